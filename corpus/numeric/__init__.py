"""Helpers for integer arrays, sparse matrices and compiled loops."""
