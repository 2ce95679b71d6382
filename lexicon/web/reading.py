"""The stored answer to a search, read as hits and sentences."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import zip_longest

from corpus.store import Store, web
from corpus.store.web import Query
from lexicon.results import Example, Hits, Sentence
from lexicon.web.sentences import holding

EXAMPLES = 3
_TELLING = 20  # characters around the phrase, which make a sentence worth showing


@dataclass(frozen=True)
class Reading:
    hits: Hits
    time: str
    sentences: list[Sentence]  # that hold the phrase
    complete: bool  # the engine has no further results


def read(store: Store, query: Query) -> Reading | None:
    """Only as many results as the query wants, however many an earlier search has stored."""
    found = web.found(store, query.lang, [query.phrase]).get(query.phrase)
    if found is None:
        return None
    results = found.results[: query.results]
    return Reading(
        Hits(found.hits, found.certainty == "exact"),
        found.time,
        holding(query.phrase, replace(found, results=results)),
        found.complete and len(results) == len(found.results),
    )


def examples(sources: Iterable[Sentence], targets: Iterable[Sentence]) -> tuple[Example, ...]:
    """A few sentences of each side, which only show each phrase in use."""
    return tuple(Example(*pair) for pair in zip_longest(_quoted(sources), _quoted(targets)))


def _quoted(sentences: Iterable[Sentence]) -> list[Sentence]:
    bare_last = sorted(sentences, key=lambda s: len(s.text) - (s.end - s.start) < _TELLING)
    return bare_last[:EXAMPLES]
