"""Each paper's method alone, as published. `lookup --method` runs them."""
