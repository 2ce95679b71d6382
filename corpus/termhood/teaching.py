"""What people's decisions say of terms that nobody has decided on yet."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self, TypeVar

import numpy as np

from corpus.identity import term_id
from corpus.languages import language
from corpus.numeric.arrays import Floats, Ints
from corpus.store import Store, decisions, termhood
from corpus.termhood.kinds import KINDS, NAME_KINDS
from corpus.termhood.odds import DECISIVE

# An acceptance is mostly about the translation, so it says less than ignoring does.
_ACCEPTED, _IGNORED = 0.5, -1.0
# Decisions assumed to have gone both ways: three alike move a word halfway, and thirty a kind.
_DOUBT_OF_WORD, _DOUBT_OF_KIND = 3, 30

End = tuple[bool, str]  # whether it is the last, and the word
Key = TypeVar("Key")


@dataclass(frozen=True)
class Lesson:
    """Log-odds for the words that begin and end compounds, and for the kinds of names."""

    lang: str
    accepted: list[str]
    ignored: list[str]
    of_end: dict[End, float]
    of_kind: Floats

    @classmethod
    def learn(cls, store: Store, lang: str) -> Self:
        turn = lang != store.languages[0]
        ignored = decisions.ignored(store, lang)
        accepted = [row[turn] for row in decisions.verdicts(store) if row[2] == "accepted"]
        votes = dict.fromkeys(accepted, _ACCEPTED) | dict.fromkeys(ignored, _IGNORED)
        by_end = [(end, vote) for text, vote in votes.items() for end in _ends(lang, text)]
        by_id = {term_id(language(lang).key(text)): vote for text, vote in votes.items()}
        rows = termhood.by_id(store, lang, by_id)
        by_kind = [(row.kind, by_id[row.id]) for row in rows if row.kind in NAME_KINDS]
        of_kind = _shrunk(by_kind, _DOUBT_OF_KIND)
        # That many names were accepted does not make a name of what never stands whole.
        lowered = np.array([min(of_kind.get(kind, 0), 0) for kind in KINDS], float)
        return cls(lang, accepted, ignored, _shrunk(by_end, _DOUBT_OF_WORD), lowered)

    def odds(self, texts: Sequence[str] | np.ndarray, natures: Ints) -> Floats:
        if not self.of_end:
            return self.of_kind[natures]
        by_words = [sum(self.of_end.get(end, 0) for end in _ends(self.lang, t)) for t in texts]
        return self.of_kind[natures] + np.array(by_words, float)


def _ends(lang: str, text: str) -> Iterator[End]:
    """A compound's first and last word; without spaces, its first and last two characters."""
    if language(lang).spaced:
        words = text.lower().split()
    else:
        words = [text[:2], text[-2:]] if len(text) > 3 else []
    if len(words) > 1:
        yield False, words[0]
        yield True, words[-1].removesuffix("s")


def _shrunk(votes: Sequence[tuple[Key, float]], doubt: int) -> dict[Key, float]:
    counts = Counter(key for key, _ in votes)
    weights = dict.fromkeys(counts, 0.0)
    for key, vote in votes:
        weights[key] += DECISIVE * vote / (counts[key] + doubt)
    return weights
