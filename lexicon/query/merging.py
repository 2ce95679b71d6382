"""One list for a term, from what was learned, what dictionaries say and what people decided."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from corpus.folding import fold
from lexicon.results import GOOD_ANSWER, State, Translation

_SUPPORTED = 0.1  # a learned score
_CUTS_LISTED = 3  # of one phrase
_UNLIKELY_CUT = 0.001  # of the best answer's score


def merged(
    learned: Sequence[Translation],
    entries: Sequence[str],
    verdicts: Sequence[tuple[str, State]],
    plain_entries: bool,
    binding: Sequence[str] = (),
) -> list[Translation]:
    """Accepted translations score 1 and rejected ones 0. With `plain_entries`, a dictionary's
    entries are all listed, and none scores below GOOD_ANSWER. A binding glossary's come first of
    all, in its own order, and count as accepted."""
    if not (entries or verdicts or binding):
        return list(learned)
    listed: dict[str, str] = {}
    for entry in entries:
        listed.setdefault(fold(entry), entry)
    found: dict[str, Translation] = {}
    unsupported: dict[str, Translation] = {}
    for one in learned:
        form, group = fold(one.target), found
        if form in listed:
            group = unsupported if plain_entries and one.score < _SUPPORTED else found
            score = max(one.score, GOOD_ANSWER * plain_entries)
            one = replace(one, in_dictionary=True, score=score)
        group.setdefault(form, one)
    # Entries that tie keep the dictionary's order, unless the text speaks for one of them.
    for form, entry in listed.items() if plain_entries else ():
        if form not in found:
            found[form] = unsupported.get(form) or Translation(
                entry, GOOD_ANSWER, "dictionary", True
            )
    for target, state in verdicts:
        form = fold(target)
        one = found.get(form, Translation(target, 0, "person", form in listed))
        found[form] = replace(one, target=target, state=state, score=float(state == "accepted"))
    first = [
        replace(
            found.pop(fold(target), Translation(target, 1)),
            target=target,
            score=1.0,
            origin="binding",
            in_dictionary=True,
            state="accepted",
        )
        for target in {fold(target): target for target in binding}.values()
    ]
    return first + sorted(found.values(), key=lambda one: (one.state != "accepted", -one.score))


def grouped(translations: Iterable[Translation], top: int | None = None) -> list[Translation]:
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
        if len(listed) == top:
            break
    return listed
