"""Measures accuracy and speed on a folder of benchmark sets."""
