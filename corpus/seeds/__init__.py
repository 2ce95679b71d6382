"""Seed dictionaries: the default one, the user's, and what is derived from them."""
