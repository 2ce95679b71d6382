"""Re-ranks rare terms with the monolingual web (Utsuro et al. 2004, section 3)."""

from collections.abc import Callable, Sequence

from corpus.store.terms import TermRow
from lexicon.results import Translation

# Searches for (language, phrase) queries and stores the results. The front door supplies it,
# since the lexicon may not import the crawler.
Fetch = Callable[[Sequence[tuple[str, str]]], None]

# From a term's translations as the news ranks them, to the same as the web does.
Rerank = Callable[[TermRow, list[Translation]], list[Translation]]
