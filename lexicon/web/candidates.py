"""A term's candidates, gathered from the project's text and from all that the engines say."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from corpus.folding import fold
from corpus.languages import language
from corpus.languages.base import Word
from corpus.store.web import Sense, without_qualifier
from lexicon.results import Translation
from lexicon.web import glosses
from lexicon.web.explaining import Explainer, Explanation
from lexicon.web.parts import Guess, Parts
from lexicon.web.phrases import Use, words_of
from lexicon.web.questions import Question
from lexicon.web.reading import Reading

_MOST_RANKED, _MOST_GUESSED, _MOST_FOUND = 10, 4, 12
_MOST_FLAWS = 3  # unexplained words on both sides, in a phrase that nothing else proposes
_PAIRED_VOTES = 4  # for a spelling, from each pair that has it; a whole use on the web has 2
_LEAST_VOTE = 0.05
_CUT = 0.1  # the worth of a phrase that is only part of a longer one
_LATIN = re.compile("[0-9A-Za-zÀ-ɏ]+")


@dataclass(eq=False)
class Candidate:
    """One translation in all its spellings."""

    text: str
    explanation: Explanation
    ranked: Translation | None = None
    guess: Guess | None = None
    uses: dict[tuple[str, str], Use] = field(default_factory=dict)  # by page and place
    searches: dict[str, Reading] = field(default_factory=dict)  # for its own spellings
    glossed: list[tuple[Use, float]] = field(default_factory=list)  # with its share of each gloss
    senses: list[tuple[Sense, float]] = field(default_factory=list)  # with the odds of each

    @property
    def is_paired(self) -> bool:
        """Whether the project's own translations propose it."""
        return bool(self.ranked and self.ranked.together)

    @property
    def wholes(self) -> int:
        return sum(use.whole for use in self.uses.values())

    @property
    def votes(self) -> float:
        return sum(share for _, share in self.glossed)

    @property
    def link_odds(self) -> float:
        return sum(odds for _, odds in self.senses)

    @property
    def promise(self) -> float:
        """A rough worth that needs no weights, so that training them changes no search."""
        attested = (self.wholes + _CUT * len(self.uses)) ** 0.5
        ranked = self.ranked.score if self.ranked else 0
        return self.explanation.fit * attested + ranked + self.votes + self.link_odds


class Pool:
    """Spellings that share a key, such as ユーザ and ユーザー, are one candidate."""

    def __init__(self, question: Question, parts: Parts, explainer: Explainer) -> None:
        self._source, self._lang, self._explainer = question.source, parts.other, explainer
        self._key, self._entries = language(parts.other).key, parts.entries
        self._found: dict[str, Candidate] = {}
        self._guesses = {self._key(guess.text): guess for guess in parts.guesses[::-1]}
        ranked = question.ranked[:_MOST_RANKED]
        texts = [one.target for one in ranked] + [g.text for g in parts.guesses[:_MOST_GUESSED]]
        for one, translation in zip(self._named(texts), ranked, strict=False):
            one.ranked = one.ranked or translation

    def add_senses(self, senses: Sequence[Sense], odds: Sequence[float]) -> None:
        titles = [_as_term(sense.target, self._source, self._lang) for sense in senses]
        for one, title, sense, own in zip(self._named(titles), titles, senses, odds, strict=True):
            one.text = one.text if one.ranked or one.senses else title
            one.senses.append((sense, own))

    def add_gloss(self, cuts: Sequence[Use], worth: float) -> None:
        explained = self._explainer.explain(use.words for use in cuts)
        for use, share in _shares(cuts, [explained[use.words] for use in cuts]):
            one = self._candidate(use.sentence.term, explained[use.words])
            one.glossed.append((use, share * worth))
            one.uses.setdefault(_place(use), use)

    def add_searches(self, searches: dict[str, tuple[Reading, list[Use]]]) -> None:
        """Each phrase of the other language, with its results and the phrases in them."""
        every = [use for _, uses in searches.values() for use in uses]
        explained = self._explainer.explain(use.words for use in every)
        source = self._source.casefold()
        for phrase, (reading, uses) in searches.items():
            key = self._key(phrase)
            if key in self._found or key in self._guesses:
                self._named([phrase])[0].searches[phrase] = reading
            for use in uses:
                text, fits = use.sentence.term, explained[use.words]
                if text.casefold().startswith(source) and glosses.is_glossed(use.sentence):
                    continue  # it is only mentioned there, beside what is used instead
                flaws = fits.missing + fits.extra if fits.chances else _MOST_FLAWS
                if flaws < _MOST_FLAWS or self._key(text) in self._found:
                    self._candidate(text, fits).uses.setdefault(_place(use), use)

    def best(self) -> list[Candidate]:
        """The most promising first."""
        every = sorted(self._found.values(), key=lambda one: -one.promise)
        fished = [o for o in every if not (o.ranked or o.guess or o.senses or o.glossed)]
        dropped = set(fished[_MOST_FOUND:])
        # A dictionary's entry that nothing attests is the dictionary's to offer.
        unseen = (o for o in every if not (o.ranked or o.uses or o.senses))
        dropped |= {one for one in unseen if fold(one.text) in self._entries}
        kept = [one for one in every if one not in dropped]
        for one in kept:
            if one.uses and not one.senses:
                one.text = _spelling(one, self._source, self._lang)
        return kept

    def _named(self, texts: Sequence[str]) -> list[Candidate]:
        words: list[tuple[Word, ...]] = [words_of(self._lang, text) for text in texts]
        explained = self._explainer.explain(words)
        return [self._candidate(t, explained[own]) for t, own in zip(texts, words, strict=True)]

    def _candidate(self, text: str, explanation: Explanation) -> Candidate:
        key = self._key(text)
        if key not in self._found:
            self._found[key] = Candidate(text, explanation, guess=self._guesses.get(key))
        one = self._found[key]
        if explanation.fit > one.explanation.fit:  # taggers cut a phrase by its sentence
            one.explanation = explanation
        return one


def _place(use: Use) -> tuple[str, str]:
    """Two searches may quote one sentence with different ends."""
    sentence = use.sentence
    near = sentence.text[max(sentence.start - 10, 0) : sentence.end + 10]
    return sentence.url or sentence.document, near.lower()


def _shares(cuts: Sequence[Use], explained: Sequence[Explanation]) -> list[tuple[Use, float]]:
    """Nothing marks where the words before a bracket begin. A whole phrase is likeliest, unless
    the term's parts explain only its end."""
    worths = [
        (1 if use.whole else _CUT)
        * 0.05**one.missing
        * (0.7 if one.missing else 0.03) ** (one.extra + one.affixes / 2)
        * 0.3 ** sum(word.role in "JC" for word in use.words)
        for use, one in zip(cuts, explained, strict=True)
    ]
    shared = ((use, worth / sum(worths)) for use, worth in zip(cuts, worths, strict=True))
    return [(use, share) for use, share in shared if share >= _LEAST_VOTE]


def _as_term(title: str, source: str, lang: str) -> str:
    """A title's first capital may be only the wiki's."""
    text = without_qualifier(title)
    is_common = source.islower() or (source.lower() == source.upper() and " " in text)
    is_common &= text[1:].islower() and not language(lang).rules.capital_nouns
    return text.lower() if is_common else text


def _spelling(one: Candidate, source: str, lang: str) -> str:
    """The commonest, on the web and in the project's text. Of those that are nearly as common, the
    one made of the project's words."""
    rules, usual = language(lang), fold(one.guess.text) if one.guess and not one.ranked else ""
    votes: Counter[str] = Counter()
    written: dict[str, Counter[str]] = {}
    if one.ranked:
        votes[fold(one.ranked.target)] = _PAIRED_VOTES * one.ranked.together or 2 * one.ranked.count
        written[fold(one.ranked.target)] = Counter({one.ranked.target: len(one.uses) + 1})
    for use in one.uses.values():
        text, last = use.sentence.term, use.words[-1]
        if rules.spaced and not rules.head_first and last.role == "N" and not one.glossed:
            is_head = all(word.role != "J" for word in use.words) and text.endswith(last.surface)
            text = text.removesuffix(last.surface) + last.lemma if is_head else text
        if not use.sentence.start and use.words[0].lemma.islower() and text[1:].islower():
            text = text.lower()
        form = fold(text)
        # Long vowels and the like are a house style, in which the project's own text decides.
        if one.ranked and _unjoined(use.words) != _unjoined(words_of(lang, one.ranked.target)):
            continue
        votes[form] += (1 + use.whole) * (2 if form == usual else 1)
        written.setdefault(form, Counter())[" ".join(text.split())] += 1
    text = written[votes.most_common(1)[0][0]].most_common(1)[0][0]
    if one.ranked and text == one.ranked.target:
        return text
    return _recased(text, [source, one.guess.text if one.guess else ""])


def _unjoined(words: Iterable[Word]) -> str:
    return fold("".join(word.surface for word in words if word.role != "J"))


def _recased(text: str, models: Iterable[str]) -> str:
    """Some engines quote a match in lower case."""
    cased = {w.lower(): w for model in models for w in _LATIN.findall(model) if not w.islower()}
    return _LATIN.sub(lambda word: cased.get(word[0], word[0]), text)
