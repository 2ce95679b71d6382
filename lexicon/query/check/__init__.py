"""Checking a translation's terms against what was agreed, and against each other."""
