"""Termhood: which candidates belong in a glossary, and what kind of thing each is."""
