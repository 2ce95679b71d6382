"""Which of the pages that a term leads to on a wiki the project means by it."""

import math
from collections.abc import Sequence

from corpus.folding import fold
from corpus.languages import language
from corpus.phrases import Phrase, documents_holding
from corpus.seeds import commonness
from corpus.store import Store, concordance, terms
from corpus.store.web import Sense, Way
from lexicon.web.questions import Question

# The training text has no wiki, so what a link is worth is told and not learned. These are the odds
# that it gives the translation. A redirect may lead from a product to its maker.
_ODDS: dict[Way, float] = {"title": 15, "redirect": 2, "listed": 6, "mentioned": 0.3}
_SHARES: dict[Way, float] = {"title": 6, "redirect": 3, "listed": 1, "mentioned": 0.3}
_DOCUMENTS, _PLACES, _REACH = 10, 3, 300  # that are read; in each; characters on either side
_ELSEWHERE = 0.2  # the worth of a word that the project uses, but not near the term
_SHARPNESS = 12.0
_EVERYDAY = 1000.0  # occurrences in a million words; such a word says nothing of a subject


def odds(store: Store, question: Question, senses: Sequence[Sense]) -> list[float]:
    """Several senses share by how much of each one's introduction is found around the term in the
    project's own text."""
    shares = [_SHARES[sense.way] for sense in senses]
    if len(senses) > 1:
        fits = _fits(store, question, senses)
        shares = [
            share * math.exp(_SHARPNESS * fit) for share, fit in zip(shares, fits, strict=True)
        ]
    return [_ODDS[s.way] * share / sum(shares) for s, share in zip(senses, shares, strict=True)]


def _fits(store: Store, question: Question, senses: Sequence[Sense]) -> list[float]:
    lang, own = question.lang, _words(question.lang, question.source)
    near = _words(lang, "\n".join([question.context, *_passages(store, question)]))
    described = [_words(lang, f"{sense.title}\n{sense.introduction}") - own for sense in senses]
    every = set().union(*described)
    used, common = terms.by_form(store, lang, map(fold, every)), commonness.per_million(lang, every)
    rarity = {word: max(math.log(_EVERYDAY / (common[word] + 1)), 0) for word in every}
    worth = {w: rarity[w] * (1 if w in near else _ELSEWHERE * (fold(w) in used)) for w in every}
    # The constant keeps a page with next to no introduction from winning by one word.
    return [
        math.fsum(worth[w] for w in words) / (math.fsum(rarity[w] for w in words) + 10)
        for words in described
    ]


def _passages(store: Store, question: Question) -> list[str]:
    (phrase,) = Phrase.all_of(store, question.lang, [question.source])
    return [
        text[max(start - _REACH, 0) : end + _REACH]
        for number in documents_holding(store, question.lang, question.source, _DOCUMENTS)
        for text in [concordance.content(store, number)]
        for start, end in phrase.find(text)[:_PLACES]
    ]


def _words(lang: str, text: str) -> set[str]:
    words = language(lang).analyse(text).words
    return {word.lemma.casefold() for word in words if word.role in "NPAGV"}
