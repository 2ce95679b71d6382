"""The analyse stage: from stored documents to stored tokens."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from corpus.document import Document
from corpus.languages.identify import foreign_ranges
from corpus.numeric.arrays import Ints, bounds, run_starts
from corpus.progress import Progress
from corpus.side import Side
from corpus.store import Store, documents, texts
from corpus.store.connection import LARGE_CACHE
from corpus.workers import Workers

_BATCH_CHARACTERS = (600_000, 2_500_000)  # larger batches repeat fewer words
_BATCHES = 30
_WORTH_A_POOL = 800_000

Pending = tuple[int, str, Document]  # number, kind, document


def analyse_new(store: Store, workers: Workers, progress: Progress, again: bool = False) -> int:
    """Analyse the documents that have no text yet, or `again` all of them.

    Each batch commits, so a kill loses little.
    """
    waiting, sizes = texts.waiting(store, again)
    batches = ((batch, store.languages) for batch in _batches(store, waiting, sizes))
    worth_it = bool(sizes.sum() > _WORTH_A_POOL)
    known: texts.WordNumbers = {}
    done = 0
    with store.setting(cache_size=LARGE_CACHE):
        for numbers, analysed in workers.map(_analyse, batches, parallel=worth_it):
            texts.put(store, numbers, analysed, known)
            done += len(numbers)
            progress("Analysing documents", done, len(sizes))
    return done


def _batches(store: Store, numbers: Ints, sizes: Ints) -> Iterator[list[Pending]]:
    enough = np.clip(sizes.sum() // _BATCHES, *_BATCH_CHARACTERS)
    for some in np.split(numbers, run_starts(bounds(sizes)[:-1] // enough))[1:]:
        sql = "SELECT number, kind FROM documents WHERE number IN {} ORDER BY number"
        found = documents.by_number(store, some.tolist())
        yield [(number, kind, found[number]) for number, kind in store.rows_in(sql, found)]


def _analyse(
    batch: list[Pending], languages: tuple[str, str]
) -> tuple[list[int], dict[str, texts.Analysed]]:
    parts = [part for pending in batch for part in _by_language(*pending, languages)]
    result = {}
    for lang in languages:
        rows = [row for part_lang, row, _ in parts if part_lang == lang]
        side = Side.of(lang, [text for part_lang, _, text in parts if part_lang == lang])
        result[lang] = texts.Analysed.of(side, rows)
    return [number for number, _, _ in batch], result


def _by_language(
    number: int, kind: str, document: Document, languages: tuple[str, str]
) -> list[tuple[str, texts.Row, str]]:
    """Blank out each language's text from the other's, so that offsets stay the document's."""
    other = languages[languages[0] == document.lang]
    content = document.content
    day = document.date.toordinal() if document.date else None
    row = texts.Row(number, kind, day, document.digest)
    foreign = foreign_ranges(content, document.lang, other) if kind == "document" else []
    if not foreign:
        return [(document.lang, row, content)]
    edges = np.array([0, *(edge for span in foreign for edge in span), len(content)])
    pieces = [content[start:end] for start, end in pairwise(edges)]
    own, embedded = (
        "".join(piece if n % 2 == turn else "\n" * len(piece) for n, piece in enumerate(pieces))
        for turn in (0, 1)
    )
    return [(document.lang, row, own), (other, row._replace(kind="embedded"), embedded)]
