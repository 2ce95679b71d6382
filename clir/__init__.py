"""Pairs articles across languages and links their sentences: the pseudo-parallel corpus."""
