"""What a day has added, ready to be committed at once."""

from dataclasses import dataclass, field
from typing import Any

from clir import stored
from corpus.store import Store, pairs, postings, terms
from corpus.store.pairs import Pair
from corpus.store.postings import Posting
from corpus.store.terms import TermRow
from lexicon.archive.joined import Archive
from lexicon.archive.selection import PairLinks
from lexicon.pipeline.model import Model, save_archive
from lexicon.pipeline.teaching import Told
from lexicon.plan import ARCHIVE_MARKS


@dataclass
class UpdateResult:
    rows: list[TermRow] = field(default_factory=list)
    unlisted: dict[str, set[int]] = field(default_factory=dict)  # terms whose rows go, by language
    added: list[tuple[Pair, bytes | None, bytes | None]] = field(default_factory=list)
    rescored: list[Pair] = field(default_factory=list)
    removed: list[Pair] = field(default_factory=list)
    postings: dict[str, dict[int, Posting]] = field(default_factory=dict)
    aligned: list[stored.WordCounts] = field(default_factory=list)
    model: Model | None = None
    told: Told | None = None
    archive: Archive | None = None
    archive_marks: dict[str, Any] | None = None  # None: the archive stays as it is

    @property
    def links(self) -> list[PairLinks]:
        """Of the added pairs that are counted."""
        return [(*pair[:3], links) for pair, links, _ in self.added if links is not None]

    def save(self, store: Store) -> None:
        """Everything but the rows."""
        pairs.remove(store, self.removed)
        pairs.rescore(store, self.rescored)
        pairs.add(store, self.added)
        pairs.recount(store)
        for counts in self.aligned:
            stored.add_counts(store, counts)
        for lang, changed in self.postings.items():
            postings.write(store, lang, changed)
        for lang, ids in self.unlisted.items():
            terms.remove(store, lang, ids)
        if self.model:
            self.model.save(store)
        if self.told:
            self.told.save(store)
        if self.archive_marks is not None:
            save_archive(store, self.archive)
            store.set(ARCHIVE_MARKS, self.archive_marks)
