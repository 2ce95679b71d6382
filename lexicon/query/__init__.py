"""The serve stage: look-ups, lists, the concordance and checks. No learning code imports it."""
