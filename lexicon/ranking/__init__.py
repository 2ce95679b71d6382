"""The ranker, its training and the calibration of its scores."""
