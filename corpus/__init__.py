"""Documents, languages, seed dictionaries, file readers and the store."""
