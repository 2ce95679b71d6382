"""Lists of terms as users get them: one entry a group of variants, best first."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from corpus.folding import fold
from corpus.termhood.kinds import KINDS, LISTED, Kind
from corpus.termhood.stop_lists import StopList


@dataclass(frozen=True)
class Term:
    term: str
    termhood: float  # from 0 to 1; a glossary lists what has 0.5 or more
    count: int  # occurrences, those of its variants included
    kind: Kind
    lang: str
    variants: tuple[str, ...] = ()  # its acronym and its other spellings


class Member(NamedTuple):
    """One spelling. Those with the same `entry` are variants, and the one with that id leads."""

    id: int
    entry: int
    text: str
    termhood: float
    count: int  # type: ignore[assignment]
    kind: Kind


@dataclass(frozen=True)
class Wanted:
    kinds: tuple[str, ...] = KINDS
    min_count: int = 1
    min_termhood: float = LISTED
    stop_list: StopList | None = None

    def admits(self, term: Term) -> bool:
        if term.kind not in self.kinds or term.count < self.min_count:
            return False
        stopped = self.stop_list and self.stop_list.stops(term.term, term.lang)
        return term.termhood >= self.min_termhood and not stopped


def grouped(lang: str, members: Iterable[Member]) -> Iterator[Term]:
    groups: dict[int, list[Member]] = defaultdict(list)
    for member in members:
        groups[member.entry].append(member)
    for group in groups.values():
        head, *others = sorted(group, key=lambda one: (one.id != one.entry, -one.count))
        variants = tuple(one.text for one in others if fold(one.text) != fold(head.text))
        count = sum(one.count for one in group)
        termhood = max(one.termhood for one in group)
        yield Term(head.text, termhood, count, head.kind, lang, variants)


def best_first(terms: Iterable[Term], wanted: Wanted) -> list[Term]:
    order = sorted(terms, key=lambda term: (-term.termhood, -term.count, term.term))
    return [*filter(wanted.admits, order)]
