"""What an update has learned from paired text, ready to be committed."""

from dataclasses import dataclass, field
from typing import Any

from clir import stored
from corpus.store import Store, pairs, postings, terms
from corpus.store.pairs import Pair
from corpus.store.postings import Posting
from corpus.store.terms import TermRow
from lexicon.paired.model import NAME, Model


@dataclass
class Lesson:
    whole: bool  # it replaces all that was learned before
    rows: list[TermRow] = field(default_factory=list)
    added: list[tuple[Pair, bytes | None, bytes | None]] = field(default_factory=list)
    rescored: list[Pair] = field(default_factory=list)
    removed: list[Pair] = field(default_factory=list)
    postings: dict[str, dict[int, Posting]] = field(default_factory=dict)
    aligned: list[tuple[int, int, float]] = field(default_factory=list)
    model: Model | None = None
    marks: dict[str, Any] | None = None  # of a whole lesson: pairs and training examples

    def save(self, store: Store) -> None:
        """Everything but the rows."""
        if self.whole:
            pairs.clear(store)
            store.set(NAME, self.marks)
        pairs.remove(store, self.removed)
        pairs.rescore(store, self.rescored)
        pairs.add(store, self.added)
        pairs.recount(store)
        stored.add_counts(store, self.aligned)
        for lang, changed in self.postings.items():
            postings.write(store, lang, changed)
            terms.remove_paired(store, lang, [k for k, p in changed.items() if p.pairs <= 0])
        if self.model:
            self.model.save(store)
