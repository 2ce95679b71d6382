"""Readers for documents, dictionaries, aligned text and term lists, as people save them."""
