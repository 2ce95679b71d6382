"""One module a signal: pure functions from counts to named columns, one value a candidate."""
