"""Weighs the ranker's odds and the web's evidence into scores that a plain look-up can use."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from corpus.folding import fold
from corpus.seeds.project import Seeds
from corpus.store import Store
from corpus.store.web import Sense, without_qualifier
from lexicon.results import Example, Origin, Sentence, WebEvidence, WebSource
from lexicon.web import features, model, reading, sentences, stored
from lexicon.web.candidates import Candidate
from lexicon.web.contexts import Contexts
from lexicon.web.inquiry import Findings
from lexicon.web.measures import agreement, hit_ratio
from lexicon.web.parts import UNCHANGED, may_be_respelt
from lexicon.web.sizes import size_ratio

# The training text has few glosses, so what one is worth is told, as links are: the odds that the
# words beside the bracket are the translation, however little else speaks for them.
_GLOSS_ODDS = 3.0
_UNATTESTED_ODDS = 0.96  # at most, so that a mere guess is never a good answer
_AGAINST_GUESSES = 10  # the weight of a gloss or a link against a mere guess
_OUTCOUNTED = 0.2  # at least so much of its odds is left to a candidate with far fewer hits
_CONTENDS = 0.1  # a score of the ranker's
_LEAST_DOUBT = 0.005
_WORTH_KEEPING = 0.003  # of the odds of all candidates and of "none of these"


@dataclass(frozen=True)
class Described:
    candidate: Candidate
    ranker_odds: float
    features: dict[str, float]
    ratio: float | None  # of hits
    similarity: float | None


def described(
    store: Store, seeds: Seeds, every: Sequence[Findings]
) -> Iterator[tuple[Findings, list[Described]]]:
    ratio = size_ratio(store)
    for lang, scale in zip(store.languages, (ratio, 1 / ratio), strict=True):
        if not (own := [found for found in every if found.question.lang == lang]):
            continue
        sources = {found.question.source: found.source.sentences for found in own}
        searches = (one.searches for found in own for one in found.candidates)
        targets = {phrase: read.sentences for each in searches for phrase, read in each.items()}
        contexts = Contexts.of(store, seeds, lang, sources, targets)
        for found in own:
            yield found, [_described(found, one, scale, contexts) for one in found.candidates]


def _described(found: Findings, one: Candidate, scale: float, contexts: Contexts) -> Described:
    ranked = found.question.ranked
    odds = stored.odds(ranked)[ranked.index(one.ranked)] if one.ranked else 0.0
    cosines = (contexts.of_sentences(found.question.source, phrase) for phrase in one.searches)
    similarity = max((cosine for cosine in cosines if cosine is not None), default=None)
    ratio = hit_ratio(found.source.hits.count, features.hits(one).count, scale)
    return Described(
        one, odds, features.describe(found, one, odds, ratio, similarity), ratio, similarity
    )


def save(store: Store, seeds: Seeds, every: Sequence[Findings]) -> None:
    scored = [(found, _scores(found, own)) for found, own in described(store, seeds, every)]
    with store.writing():
        for found, scores in scored:
            stored.save(store, found.question, found.time, scores)


def _scores(found: Findings, own: list[Described]) -> list[stored.Score]:
    odds = _odds(found, own)
    least = _WORTH_KEEPING * (sum(odds) + 1)
    return [
        stored.Score(
            one.candidate.text,
            fold(one.candidate.ranked.target if one.candidate.ranked else one.candidate.text),
            _origin(one.candidate),
            one.ranker_odds,
            value,
            _signals(one),
            one.candidate.explanation.derivation if one.candidate.explanation.is_complete else (),
            _evidence(found, one),
        )
        for one, value in zip(own, odds, strict=True)
        if one.candidate.ranked or value >= least or (one.candidate.senses and value >= least / 10)
    ]


def _odds(found: Findings, own: list[Described]) -> list[float]:
    """Against "none of these"."""
    if not own:
        return []
    chances = model.shipped().probabilities([one.features for one in own]).tolist()
    doubt = max(1 - sum(chances), _LEAST_DOUBT)
    return [_told(found, one.candidate, p / doubt) for p, one in zip(chances, own, strict=True)]


def _told(found: Findings, one: Candidate, odds: float) -> float:
    """The network's odds, with what its training text could not teach it."""
    source = found.question.source
    odds *= _outcounted(one, found.candidates)
    if not one.ranked and fold(one.text) == fold(source) and may_be_respelt(source):
        odds *= (found.unchanged / UNCHANGED) ** 2  # that text leaves nearly all names as they are
    if _origin(one) != "coined":
        return max(odds, _GLOSS_ODDS * one.votes) + one.link_odds
    stated = sum(other.votes + other.link_odds for other in found.candidates)
    return min(odds, _UNATTESTED_ODDS) / (1 + _AGAINST_GUESSES * stated)


def _outcounted(one: Candidate, rivals: list[Candidate]) -> float:
    """The training web is small, and the network cannot tell a few hits from thousands. So a
    candidate loses by the root of its share of a rival's, if that fits the term as well."""

    def hits(candidate: Candidate) -> int:
        return max(features.hits(candidate).count or 0, features.MOST_USES)

    equals = (
        hits(rival)
        for rival in rivals
        if fold(rival.text) not in fold(one.text)  # a cut has all the hits of the whole
        and rival.explanation.missing <= one.explanation.missing
        and rival.explanation.extra <= one.explanation.extra
        and (rival.explanation.is_complete or (rival.ranked and rival.ranked.score >= _CONTENDS))
        and rival.explanation.copied <= one.explanation.copied
    )
    return min(max((hits(one) / max(equals, default=1)) ** 0.5, _OUTCOUNTED), 1)


def _origin(one: Candidate) -> Origin:
    return "learned" if one.ranked else "web" if one.uses or one.senses else "coined"


def _signals(one: Described) -> dict[str, float]:
    """From 0 to 1, for explaining."""
    candidate, parts = one.candidate, one.candidate.explanation
    words = len(parts.chances) + parts.missing + parts.extra + parts.affixes / 2
    said = {
        "web_hits": agreement(one.ratio),
        "web_contexts": one.similarity,
        "web_parts": len(parts.chances) / words if parts.chances else None,
        "web_boundaries": candidate.wholes / len(candidate.uses) if candidate.uses else None,
        "web_brackets": min(candidate.votes, 1) or None,
        "web_link": candidate.link_odds / (1 + candidate.link_odds) or None,
    }
    return {name: value for name, value in said.items() if value is not None}


def _evidence(found: Findings, one: Described) -> WebEvidence | None:
    """What proposed the candidate is quoted first."""
    candidate = one.candidate
    if not (candidate.searches or candidate.uses or candidate.senses):
        return None
    senses = sorted(candidate.senses, key=lambda pair: -pair[1])
    glossed = [use.sentence for use, _ in sorted(candidate.glossed, key=lambda pair: -pair[1])]
    uses = sorted(
        candidate.uses.values(),
        key=lambda use: (not use.whole, fold(use.sentence.term) != fold(candidate.text)),
    )
    others = [use.sentence for use in uses if use.sentence not in glossed]
    examples = (
        *(_linked(found, candidate, sense) for sense, _ in senses[:1]),
        *(Example(None, sentence) for sentence in glossed[:2]),
        *reading.examples(found.source.sentences, others),
    )
    sources: dict[WebSource, object] = {
        "link": senses,
        "brackets": glossed,
        "parts": candidate.uses and not (senses or glossed or candidate.ranked),
    }
    return WebEvidence(
        found.source.hits,
        features.hits(candidate),
        one.similarity,
        examples[: reading.EXAMPLES],
        tuple(name for name, applies in sources.items() if applies),
    )


def _linked(found: Findings, one: Candidate, sense: Sense) -> Example:
    """The first sentence of each page that holds its term, or else the page's title."""

    def title(text: str, url: str) -> Sentence:
        return Sentence(text, 0, len(without_qualifier(text)), url=url, document=text)

    page = title(sense.title, sense.url)
    source = next(sentences.within(sense.introduction, found.question.source, page), page)
    on_page = (use.sentence for use in one.uses.values() if use.sentence.document == sense.target)
    target = next(on_page, title(sense.target, ""))
    return Example(source, replace(target, url=sense.target_url or target.url))
