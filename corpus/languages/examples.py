"""Training sequences for the tagger: a treebank's sentences, and variations on them."""

import random
import re
from collections.abc import Iterator, Sequence
from functools import cache

from corpus.languages.features import (
    BOUNDARY,
    KINDS,
    NEIGHBOURS,
    OPENERS,
    OPENING,
    OWN,
    Features,
    as_if_unknown,
)
from corpus.languages.rules import Rules
from corpus.languages.tokeniser import INNER_MARKS, Tokeniser
from corpus.languages.treebank import Sentence, gold_words

Labelled = list[tuple[str, str]]  # form and label
_PHRASE_LETTERS = {"NOUN": "N", "ADJ": "A", "ADP": "J", "DET": "T"}
_NOUN_PHRASE = re.compile("A*N[NA]*(?:JT?A*N[NA]*)*")
_HEADING_SHARE = 0.4
_UNKNOWN_SHARE = 0.35
_SHORTEST_UNKNOWN = 6


def examples(
    rules: Rules, sentences: Sequence[Sentence]
) -> Iterator[tuple[list[list[str]], list[str]]]:
    """CRFsuite's attributes and labels. Treebanks are short of headings, term lists and technical
    words, so some noun phrases also come on their own, with some of their words disguised."""
    features, tokeniser = cache(Features(rules).of), Tokeniser(rules)
    chance = random.Random(0)
    for sentence in sentences:
        gold = [(word.form, word.label) for word in gold_words(sentence)]
        ours = list(_retokenised(sentence, tokeniser))
        versions = [(gold, 0.0)] if ours == gold else [(gold, 0.0), (ours, _UNKNOWN_SHARE)]
        versions += [
            (heading, _UNKNOWN_SHARE)
            for heading in _headings(ours)
            if chance.random() < _HEADING_SHARE
        ]
        for version, unknown_share in versions:
            described = [
                as_if_unknown(form)
                if _can_disguise(form, label) and chance.random() < unknown_share
                else features(form)
                for form, label in version
            ]
            forms, labels = zip(*version, strict=True)
            yield _attributes(forms, described), list(labels)


def _can_disguise(form: str, label: str) -> bool:
    return label in ("NOUN", "ADJ") and len(form) >= _SHORTEST_UNKNOWN and form.isalpha()


def _headings(sentence: Labelled) -> Iterator[Labelled]:
    letters = "".join(_PHRASE_LETTERS.get(label, "O") for _, label in sentence)
    for match in _NOUN_PHRASE.finditer(letters):
        (form, label), *rest = sentence[match.start() : match.end()]
        if rest:
            yield [(form[0].upper() + form[1:], label), *rest]


def _retokenised(sentence: Sentence, tokeniser: Tokeniser) -> Iterator[tuple[str, str]]:
    for written in sentence:
        forms = [token.form for token in tokeniser.split(written.form)]
        tags = [word.label for word in written.words]
        if len(forms) == len(tags):
            yield from zip(forms, tags, strict=True)
        elif len(forms) == 1:  # a verb with its clitics
            yield forms[0], tags[0]
        elif written.form.isalpha() and len(forms) == 2:  # French "des", even as a plain article
            yield from zip(forms, ("ADP", "DET"), strict=True)
        else:
            yield from ((form, "PUNCT" if form in INNER_MARKS else tags[0]) for form in forms)


def openings(forms: Sequence[str]) -> list[bool]:
    return [True, *(form in OPENERS for form in forms[:-1])]


def _attributes(forms: Sequence[str], features: Sequence[list[str]]) -> list[list[str]]:
    """CRFsuite's view of a sentence: each feature's name after the number of its slot."""
    items = []
    for index, opening in enumerate(openings(forms)):
        voters = {OWN: features[index], OPENING: features[index] if opening else []}
        for slot, offset in NEIGHBOURS.items():
            voters[slot] = (
                features[index + offset] if 0 <= index + offset < len(forms) else BOUNDARY
            )
        items.append(
            [f"{slot}{name}" for slot in voters for name in voters[slot] if name[0] in KINDS[slot]]
        )
    return items
