"""Signals, the ranker, look-ups, web re-ranking and exports."""
