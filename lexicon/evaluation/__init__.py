"""Accuracy on a gold list, or on dictionary entries that are held out."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from corpus.progress import Progress, silent
from corpus.readers.terms import GoldTerm
from corpus.store import Store, terms
from lexicon.evaluation.outcomes import Outcome, first_right
from lexicon.query import finding
from lexicon.query.listing import coverage_floors
from lexicon.query.lookup import Request, lookup
from lexicon.web import Fetch
from settings.errors import YakugoError
from settings.project import Settings

_COVERAGES = (0.5, 0.8, 0.9)
_DEPTH = 10


@dataclass(frozen=True)
class Figures:
    group: str
    terms: int
    answered: float  # this and the rest are shares of the terms
    p1: float
    p5: float
    p10: float
    mrr: float


@dataclass(frozen=True)
class Evaluation:
    rows: list[Figures]
    note: str


def evaluate(
    store: Store,
    settings: Settings,
    gold: Sequence[GoldTerm] | None,
    *,
    lang: str | None = None,
    method: str = "ranker",
    fetch: Fetch | None = None,
    progress: Progress = silent,
) -> Evaluation:
    if not terms.edition(store):
        raise YakugoError("There is no lexicon to measure yet. Run `yakugo update` first.")
    if gold is None:
        from lexicon.evaluation.held_out import outcomes

        with store.reading():
            found = outcomes(store, settings, lang or store.languages[0], method, progress)
        note = (
            f"{len(found):,} dictionary terms found in the text, ranked with their entries hidden. "
            "A right answer that the dictionary lacks counts as wrong, so these are lower bounds."
        )
    else:
        request = Request(lang, _DEPTH, method, learned=True, examples=0)
        found = _on_gold(store, settings, gold, request, fetch, progress)
        note = (
            f"{len(found):,} gold terms, without plain dictionary entries. Case, width, spaces, "
            "hyphens and inflection do not make an answer wrong; no answer does."
        )
    return Evaluation(_figures(store, found), note)


def _on_gold(
    store: Store,
    settings: Settings,
    gold: Sequence[GoldTerm],
    request: Request,
    fetch: Fetch | None,
    progress: Progress,
) -> list[Outcome]:
    answers = lookup(
        store, [term.source for term in gold], request, lambda: settings, fetch, progress
    )
    rows = {
        lang: finding.stored(
            store, lang, [answer.term for answer in answers if answer.lang == lang]
        )
        for lang in store.languages
    }
    found = []
    for term, answer in zip(gold, answers, strict=True):
        given = [one.target for one in answer.translations]
        rank = first_right(given, term.targets, answer.target_lang)
        found.append(Outcome(rank, bool(given), rows[answer.lang].get(answer.term), term.groups))
    return found


def _figures(store: Store, found: list[Outcome]) -> list[Figures]:
    floors = {
        (lang, level): coverage_floors(store, lang, level)
        for lang in {one.row.lang for one in found if one.row}
        for level in _COVERAGES
    }
    listed: dict[str, list[Outcome]] = defaultdict(list)
    covered: dict[str, list[Outcome]] = defaultdict(list)
    for one in found:
        for group in one.groups:
            listed[group].append(one)
        for level in _COVERAGES:
            if one.row and one.row.frequency >= floors[one.row.lang, level].get(one.row.pos, 0):
                covered[f"{one.row.pos}, {level:.0%} coverage"].append(one)
    groups = [("all", found), *sorted(listed.items()), *sorted(covered.items())]
    return [_summed(name, members) for name, members in groups if members]


def _summed(group: str, found: list[Outcome]) -> Figures:
    ranks = [one.rank for one in found if one.rank]
    p1, p5, p10 = (sum(rank <= depth for rank in ranks) / len(found) for depth in (1, 5, 10))
    answered = sum(one.answered for one in found) / len(found)
    return Figures(group, len(found), answered, p1, p5, p10, sum(1 / r for r in ranks) / len(found))
