"""A project's SQLite file. Each module beside this one holds the queries of one group of tables."""

from corpus.store.connection import Store

__all__ = ["Store"]
