"""What the web's weights know of each candidate. Zero means no evidence."""

import math

from corpus.folding import fold
from corpus.languages import language
from lexicon.results import Hits
from lexicon.web.candidates import Candidate
from lexicon.web.inquiry import Findings
from lexicon.web.phrases import words_of

# Each feature is kept within what the training text has, however much larger a real web is.
_LEAST_ODDS, _MOST_ODDS = 0.002, 200  # of the ranker
MOST_USES = 20  # as many as a phrase's own search brings
_MOST_SIMILAR = 0.5


def hits(one: Candidate) -> Hits:
    """Of all its spellings that were searched for."""
    counts = [reading.hits.count for reading in one.searches.values()]
    if not counts or None in counts:
        return Hits(None)
    return Hits(
        sum(filter(None, counts)), all(reading.hits.exact for reading in one.searches.values())
    )


def shape(lang: str, text: str) -> dict[str, float]:
    """A term seldom ends in a verb, or in a word for a position such as 上."""
    words = words_of(lang, text)
    suffixes = () if language(lang).spaced else language(lang).rules.suffixes
    return {
        "shape.loose_end": any(word.role == "V" or word.surface in suffixes for word in words[-1:]),
        "shape.joiners": min(sum(word.role in "JC" for word in words), 2),
    }


def describe(
    found: Findings, one: Candidate, odds: float, ratio: float | None, similarity: float | None
) -> dict[str, float]:
    """`odds` are the ranker's. Beyond them, it only tells in how many pairs it saw the two."""
    explained, words = one.explanation, len(one.explanation.chances) + one.explanation.missing
    uses, wholes = min(len(one.uses), MOST_USES), min(one.wholes, MOST_USES)
    is_complete, is_compound = explained.is_complete, words > 1
    fitting = [other for other in found.candidates if other.explanation.is_complete]
    most = min(max((other.wholes for other in fitting), default=0), MOST_USES)
    return {
        "ranker.log_odds": math.log(min(max(odds, _LEAST_ODDS), _MOST_ODDS) / _LEAST_ODDS),
        "ranker.paired": one.is_paired,
        "ranker.pairs": math.log1p(min(one.ranked.together if one.ranked else 0, MOST_USES)),
        "parts.complete": is_complete,
        "parts.fit": explained.fit**0.5,
        "parts.surprise": -sum(map(math.log, explained.chances)) / max(words, 1),
        "parts.missing": min(explained.missing, 3) * is_compound,
        "parts.extra": min(explained.extra, 3) * bool(explained.chances),
        "parts.none": not explained.chances,
        "parts.single": not is_compound,
        "parts.affixes": min(explained.affixes, 2),
        "parts.swaps": min(explained.swaps, 2),
        "parts.copied": explained.copied / max(words, 1),
        "parts.untranslated": min(explained.untranslated, 2),
        "parts.sounded": explained.sounded / max(words, 1),
        "parts.same": fold(one.text) == fold(found.question.source),
        "parts.guessed": one.guess is not None,
        "parts.guess_chance": one.guess.chance**0.5 if one.guess else 0,
        **shape(found.other, one.text),
        "uses.any": uses > 0,
        "uses.count": math.log1p(uses),
        "uses.wholes": math.log1p(wholes),
        "uses.whole_share": wholes / (uses + 0.5),
        "uses.complete": is_complete and uses > 0,
        "uses.complete_wholes": is_complete * math.log1p(wholes),
        "uses.outnumbered": max(math.log((most + 1) / (wholes + 1)), 0),
        "uses.unattested": bool(one.searches) and not uses,
        "uses.of_source": math.log1p(min(len(found.source.sentences), MOST_USES)),
        "glosses.votes": math.log1p(min(one.votes, 3)),
        "hits.too_many": max(ratio or 0, 0),
        "hits.too_few": max(-(ratio or 0), 0),
        "contexts.similarity": min(similarity or 0, _MOST_SIMILAR),
    }
