"""The questions that the review page asks: matches, use over time, articles, the queue."""
