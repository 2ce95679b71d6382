"""The archive: the project's untranslated text, counted, indexed and joined across languages.

It is stored whole, so a look-up reads it and never counts the text again, and it grows by addition.
"""
