"""Asking search engines for phrases. The answers go to the store: see corpus.store.web."""

from crawler.search.choice import KINDS, make_engine, use_engines
from crawler.search.plan import SearchReport
from crawler.search.run import search

__all__ = ["KINDS", "SearchReport", "make_engine", "search", "use_engines"]
