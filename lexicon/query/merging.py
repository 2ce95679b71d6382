"""One list for a term, from what was learned, what dictionaries say and what people decided."""

from collections.abc import Sequence
from dataclasses import replace

from corpus.folding import fold
from lexicon.results import GOOD_ANSWER, State, Translation

_CUTS_LISTED = 3  # of one phrase
_UNLIKELY_CUT = 0.001  # of the best answer's score


def merged(
    learned: Sequence[Translation],
    entries: Sequence[str],
    verdicts: Sequence[tuple[str, State]],
    plain_entries: bool,
) -> list[Translation]:
    """Accepted translations score 1 and rejected ones 0. With `plain_entries`, a dictionary's
    entries are all listed, and none scores below GOOD_ANSWER."""
    if not entries and not verdicts:
        return list(learned)
    listed = {fold(entry): entry for entry in reversed(entries)}
    found: dict[str, Translation] = {}
    for one in learned:
        form = fold(one.target)
        if form in listed:
            score = max(one.score, GOOD_ANSWER * plain_entries)
            one = replace(one, in_dictionary=True, score=score)
        found.setdefault(form, one)
    for entry in entries if plain_entries else ():
        found.setdefault(fold(entry), Translation(entry, GOOD_ANSWER, "dictionary", True))
    for target, state in verdicts:
        form = fold(target)
        one = found.get(form, Translation(target, 0, "person", form in listed))
        found[form] = replace(one, target=target, state=state, score=float(state == "accepted"))
    return sorted(found.values(), key=lambda one: (one.state != "accepted", -one.score))


def grouped(translations: Sequence[Translation]) -> list[Translation]:
    """Leave out longer and shorter cuts of a better answer, but for a few that are likely."""
    listed: list[Translation] = []
    families: list[list[str]] = []
    for one in translations:
        form = fold(one.target)
        cuts = next((f for f in families if form in f[0] or f[0] in form), None)
        settled = one.in_dictionary or one.state != "unreviewed"
        if cuts is None:
            families.append([form])
        elif settled or (len(cuts) < _CUTS_LISTED and one.score >= _UNLIKELY_CUT * listed[0].score):
            cuts.append(form)
        else:
            continue
        listed.append(one)
    return listed
