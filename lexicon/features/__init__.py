"""One module a signal. Each turns candidates into features named "signal.feature"."""
