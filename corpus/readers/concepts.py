"""A glossary's concepts: the terms for one thing in two languages, and which must not be used."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import product
from typing import NamedTuple

from corpus.readers import limits
from corpus.readers.direction import Pair
from corpus.readers.language_names import plain_name

# The words of TBX, MultiTerm, memoQ, IATE and of people's own columns, without spaces or accents.
_FORBIDDEN = re.compile(
    "deprecated|superseded|obsolet[eoa]|notrecommended|forbidden|prohibited|banned|rejected|"
    "nonterm|donotuse|dontuse|nottobeused|notallowed|notapproved|(?:to)?avoid|blacklisted|"
    "interdit|deconseille|aeviter|proscrit|rejete|prohibid[oa]|desaconse(?:j|ll)ad[oa]|nousar|"
    "nonusar|rechazad[oa]|verboten|abgelehnt|veraltet|proibid[oa]|"
    "(?:使用)?禁止|使用不可|非推奨|廃止|却下|ng$"
)
_PREFERRED = re.compile("preferred|recommended|privilegie|prefere|preferid[oa]|bevorzugt|推奨|優先")
_ADMITTED = re.compile(
    "admitted|approved|accepted|allowed|standard|admis|admitid[oa]|承認|許容|ok$"
)
_YES = frozenset(("yes", "y", "true", "1", "x", "oui", "si", "ja", "vrai", "はい", *"○◯〇●×✓✔"))
_NO = frozenset(("no", "n", "false", "0", "non", "nein", "faux", "いいえ", "-", "n/a"))


class Status(IntEnum):
    PREFERRED = 0
    ADMITTED = 1
    FORBIDDEN = 2


class Term(NamedTuple):
    text: str
    status: Status = Status.ADMITTED


Concept = tuple[list[Term], list[Term]]


class Forbidden(NamedTuple):
    """`term` must not be used to translate `counterpart`; or at all, if that is empty."""

    lang: str
    term: str
    counterpart: str


class Termbase(NamedTuple):
    entries: list[Pair]  # within a concept, preferred terms first
    forbidden: Sequence[Forbidden] = ()
    notes: Sequence[str] = ()  # for the user: how the file was understood


def status_named(value: str) -> Status | None:
    """What a value such as `deprecatedTerm-admn-sts` or `CasePermissive;NonTerm` says."""
    words = [re.sub(r"[\W_]+", "", part) for part in re.split("[;,|]", plain_name(value[:200]))]
    for status, names in (
        (Status.FORBIDDEN, _FORBIDDEN),
        (Status.PREFERRED, _PREFERRED),
        (Status.ADMITTED, _ADMITTED),
    ):
        if any(map(names.match, words)):
            return status
    return None


def is_ticked(value: str) -> bool | None:
    """Whether a cell says yes or no; None if it says something else."""
    word = plain_name(value[:20])
    if word in _YES or _FORBIDDEN.fullmatch(word):
        return True
    return False if not word or word in _NO else None


def strictest(statuses: Iterable[Status | None]) -> Status:
    stated = set(statuses)
    return next((s for s in (Status.FORBIDDEN, Status.PREFERRED) if s in stated), Status.ADMITTED)


def termbase(concepts: Iterable[Concept], languages: Sequence[str]) -> Termbase:
    """Every pair of good terms in each concept. A pair that any concept forbids is no entry."""
    entries: list[Pair] = []
    forbidden: list[Forbidden] = []
    for concept in concepts:
        first, second = concept
        if (
            len(first) == len(second) == 1
            and first[0].status is second[0].status is Status.ADMITTED
        ):
            if first[0].text and second[0].text:  # nearly every concept of a large dictionary
                entries.append((first[0].text, second[0].text))
            continue
        good = [_good(side) for side in concept]
        entries += product(good[0], good[1])
        for lang, side, others in zip(languages, concept, reversed(good), strict=True):
            for text, status in side[: limits.SYNONYMS]:
                if text and status is Status.FORBIDDEN:
                    forbidden += (Forbidden(lang, text, other) for other in others or [""])
    ruled_out = {(a, b) if lang == languages[0] else (b, a) for lang, a, b in forbidden}
    return Termbase([p for p in entries if p not in ruled_out], list(dict.fromkeys(forbidden)))


def _good(side: list[Term]) -> list[str]:
    ranked = sorted(side, key=lambda term: term.status) if len(side) > 1 else side
    good = [text for text, status in ranked if text and status is not Status.FORBIDDEN]
    return good[: limits.SYNONYMS]
