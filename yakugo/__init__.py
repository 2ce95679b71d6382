"""The front door: the Project class, the commands and the review page."""
