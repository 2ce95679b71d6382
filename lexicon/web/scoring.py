"""Weighs the web's evidence into scores that a plain look-up can use."""

import json
from collections.abc import Iterable, Mapping
from functools import cache

from corpus.folding import fold
from corpus.store import Store, web_scores
from lexicon.ranking import manifest
from lexicon.web.evidence import Check, Checked
from lexicon.web.questions import LARGEST_LIFT
from lexicon.web.stored import packed

WEIGHTS = manifest.WEIGHTS / "web.json"


@cache
def _shipped() -> dict[str, dict[str, float]]:
    return json.loads(WEIGHTS.read_text(encoding="utf-8"))


def lift(columns: Mapping[str, float], weights: Mapping[str, float]) -> float:
    """What the evidence adds to a candidate's log odds."""
    total = sum(weight * columns[name] for name, weight in weights.items())
    return max(-LARGEST_LIFT, min(total, LARGEST_LIFT))


def save(store: Store, checked: Iterable[Checked]) -> None:
    web_scores.save(
        store,
        ((one.question.lang, one.question.id, one.time, _targets(one.checks)) for one in checked),
    )


def _targets(checks: Mapping[str, Check]) -> web_scores.Targets:
    targets = {}
    for text, check in checks.items():
        weights = _shipped()["uncounted" if check.ratio is None else "counted"]
        targets[fold(text)] = packed(lift(check.columns, weights), check.signals, check.shown)
    return targets
