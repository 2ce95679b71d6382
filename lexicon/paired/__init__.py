"""Ranks translations from paired texts: news on one event, and parallel text."""
