"""Candidate generation, features, ranking and calibration, for updates and look-ups alike."""
