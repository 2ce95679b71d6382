"""Paired text, linked and aligned, and where terms and their candidates stand in it."""
