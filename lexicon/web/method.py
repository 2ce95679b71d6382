"""The paper's method: the best candidates by χ², the hit filter, the cosine."""

from collections.abc import Iterable
from dataclasses import replace

from corpus.store.terms import TermRow
from lexicon.results import Translation
from lexicon.web.evidence import Check, Checked
from lexicon.web.measures import published_bounds, scaled_bounds
from settings.web import HitFilter, WebSettings

CANDIDATES = 50


def plausible(check: Check, rules: HitFilter) -> bool:
    """An unknown count rules nothing out."""
    source, target = check.shown.source_hits.count, check.shown.target_hits.count
    if rules == "off" or source is None or check.expected is None or target is None:
        return True
    low, high = published_bounds(source) if rules == "published" else scaled_bounds(check.expected)
    return low < target <= high


class Method:
    def __init__(
        self, checked: Iterable[Checked], options: WebSettings, examples: int, explain: bool
    ) -> None:
        self._checks = {(one.question.lang, one.question.id): one.checks for one in checked}
        self._options, self._examples, self._explain = options, examples, explain

    def rerank(self, row: TermRow, translations: list[Translation]) -> list[Translation]:
        """Equal scores stay in the order of χ². A filter that would leave nothing is not used."""
        checks = self._checks.get((row.lang, row.id))
        if not checks:
            return translations
        rules = self._options.hit_filter
        kept = {text: check for text, check in checks.items() if plausible(check, rules)} or checks
        scored = [self._scored(one, kept[one.target]) for one in translations if one.target in kept]
        return sorted(scored, key=lambda one: -one.score)

    def _scored(self, one: Translation, check: Check) -> Translation:
        share = self._options.own_words
        signals = {"chi2": one.score, "own_words": check.words, **check.signals}
        return replace(
            one,
            score=round(share * check.words + (1 - share) * (check.shown.similarity or 0), 9),
            signals=signals if self._explain else {},
            web=replace(check.shown, examples=check.shown.examples[: self._examples]),
        )
