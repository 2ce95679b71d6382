"""How a term's translations are packed into its row, and read back without NumPy."""

import json
import struct
from typing import NamedTuple

from corpus.store import Store
from corpus.store.terms import TermRow
from lexicon.results import Example, Sentence, Translation

# What each signal said, from 0 to 1, is kept in this order.
PAIRED_SIGNALS = (
    "articles",
    "sentences",
    "alignment",
    "dictionary",
    "sound",
    "brackets",
    "boundaries",
    "competition",
)
UNPAIRED_SIGNALS = (
    "context",
    "templates",
    "spelling",
    "composition",
    "parallel",
    "frequency",
)
SIGNALS = PAIRED_SIGNALS + UNPAIRED_SIGNALS
SILENT = 255  # the signal did not take part; it otherwise says 0 to FULL
FULL = 250

# score, article pairs with both terms, count of the target, number of examples, signals
ANSWER = struct.Struct(f"<fiiB{len(SIGNALS)}s")
# For each side: document, start of the sentence, its length, then the term's start in it and
# length; document 0 is no sentence. Last, whether the two sentences are linked.
EXAMPLE = struct.Struct("<iiHHHiiHHH?")


class Passage(NamedTuple):
    content: str
    date: str | None
    url: str
    id: str


class Reader:
    """Turns rows into translations, and remembers the documents that it has quoted."""

    _REMEMBERED = 2000

    def __init__(self, store: Store) -> None:
        self._store = store
        self._passages: dict[int, Passage | None] = {}

    def translations(
        self, row: TermRow, examples: int = 0, explain: bool = False, top: int | None = None
    ) -> list[Translation]:
        derivations = json.loads(row.derivations) if row.derivations else []
        found, at = [], 0
        records = zip(row.targets.split("\t")[:top], ANSWER.iter_unpack(row.answers), strict=False)
        for rank, (target, (score, together, count, stored, said)) in enumerate(records):
            quoted = [self._example(row.examples, at + n) for n in range(stored if examples else 0)]
            shown = [one for one in quoted if one.source or one.target]
            at += stored
            found.append(
                Translation(
                    target,
                    score,
                    together=together,
                    count=count,
                    share=min(together / max(row.count, 1), 1.0) if together else None,
                    variants=_variants(target, shown),
                    examples=tuple(shown[:examples]),
                    signals=_signals(said) if explain else {},
                    derivation=tuple(map(tuple, derivations[rank])) if derivations else (),
                )
            )
        return found

    def _example(self, packed: bytes, number: int) -> Example:
        fields = EXAMPLE.unpack_from(packed, number * EXAMPLE.size)
        return Example(self.sentence(*fields[:5]), self.sentence(*fields[5:10]), fields[10])

    def sentence(
        self, document: int, start: int, length: int, term_start: int = 0, term_length: int = 0
    ) -> Sentence | None:
        passage = self._passage(document)
        if passage is None:
            return None
        text = passage.content[start : start + length]
        end = term_start + term_length
        return Sentence(text, term_start, end, passage.date, passage.url, passage.id)

    def _passage(self, document: int) -> Passage | None:
        if document not in self._passages:
            if len(self._passages) >= self._REMEMBERED:
                self._passages.clear()
            rows = self._store.rows(
                "SELECT iif(title = '', text, title || char(10) || text), date, url, id "
                "FROM documents WHERE number = ?",
                document,
            )
            self._passages[document] = Passage(*rows[0]) if rows else None
        return self._passages[document]


def _variants(target: str, examples: list[Example]) -> tuple[str, ...]:
    """The other ways in which the examples spell the same term, letter case aside."""
    spellings = {target.casefold(): target}
    for sentence in (example.target for example in examples if example.target):
        written = sentence.text[sentence.start : sentence.end]
        spellings.setdefault(written.casefold(), written)
    return tuple(spellings.values())[1:]


def quoted_documents(row: TermRow) -> set[int]:
    return {fields[side] for fields in EXAMPLE.iter_unpack(row.examples) for side in (0, 5)}


def _signals(said: bytes) -> dict[str, float]:
    pairs = zip(SIGNALS, said, strict=True)
    return {name: value / FULL for name, value in pairs if value != SILENT}
