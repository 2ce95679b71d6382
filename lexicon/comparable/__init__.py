"""Counts and indexes of comparable text, which need have no counterpart."""
