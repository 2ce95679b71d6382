"""Learning from same-domain text that has no counterparts."""
