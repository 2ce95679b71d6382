"""Translation of terms from their parts."""
