"""From a tagged token of a spaced language to its Word: final tag, lemma and role."""

import re
from enum import IntEnum

from corpus.languages.base import LONGEST_WORD, Word
from corpus.languages.features import PARTICIPLE, universal_tag
from corpus.languages.lemmas import Lemmatiser
from corpus.languages.rules import Rules
from corpus.languages.tokeniser import ACRONYM_PLURAL, INNER_MARKS, Token

_ROLES = {"NOUN": "N", "PROPN": "P", "ADJ": "A", "VERB": "V", "ADV": "R", "NUM": "D", "X": "N"}
_ADDRESS = re.compile(r"://|@|^www\.")


class Place(IntEnum):
    """What a token's position says about it, beyond its tag."""

    PLAIN = 0
    CAPITAL_EXPECTED = 1  # it opens a sentence or stands in a headline
    BETWEEN_CAPITALS = 2
    VERB_AFTER_SINGULAR = 3


class WordMaker:
    def __init__(self, rules: Rules, lemmatiser: Lemmatiser) -> None:
        self._rules = rules
        self._lemmatiser = lemmatiser
        self._participle_endings = tuple(rules.participle_endings)

    def word(self, token: Token, label: str, place: Place) -> Word:
        form, tag = token.form, universal_tag(label)
        if form in INNER_MARKS:
            return Word(form, form, "PUNCT", "H" if token.bound_left else "O")
        if len(form) > LONGEST_WORD or _ADDRESS.search(form):
            return Word(form, form, "X", "O")
        if not any(map(str.isalnum, form)):
            if form in self._rules.conjunctions:
                return Word(form, form, "CCONJ", "C")
            return Word(form, form, tag if tag in ("SYM", "PART") else "PUNCT", "O")
        if not any(map(str.isalpha, form)):
            return Word(form, form, "NUM", "D")
        if form[0] == "-":  # the tokeniser leaves a hyphen only on pronouns
            return Word(form, form, "PRON", "O")
        tag = self._corrected(form, tag, place)
        lemma = self._lemma(form, tag, place)
        role = self._role(token, lemma, tag, place)
        if role == "V" and self._may_be_nominal(form, lemma, label, place):
            role = "G"
        return Word(form, lemma, tag, role)

    def _may_be_nominal(self, form: str, lemma: str, label: str, place: Place) -> bool:
        # A participle before a noun is often taken for a past tense, so its ending counts too.
        if label == PARTICIPLE or form.lower().endswith(self._participle_endings):
            return True
        # A bare verb cannot agree with a singular subject: "the Debian archive".
        return place == Place.VERB_AFTER_SINGULAR and form == lemma and not self._rules.head_first

    def _corrected(self, form: str, tag: str, place: Place) -> str:
        word = form.lower()
        is_common = self._lemmatiser.listed.get(word) is not None
        if form.islower():
            if tag in ("PUNCT", "SYM") or (tag == "PROPN" and is_common):
                return "NOUN"
            if tag == "VERB" and is_common and not self._lemmatiser.known_verb(word):
                return "ADJ" if word.endswith(self._participle_endings) else tag
            return tag
        if place != Place.CAPITAL_EXPECTED and form[0].isupper() and tag != "NUM":
            if form.isupper() and form != "I" and (len(form) == 1 or tag not in _ROLES):
                return "PROPN"
            if self._rules.capitals_mark_names and tag in ("NOUN", "VERB", "AUX", "INTJ"):
                return "PROPN"
        return "PROPN" if tag in ("X", "PUNCT", "SYM") else tag

    def _lemma(self, form: str, tag: str, place: Place) -> str:
        word = form.lower()
        if ACRONYM_PLURAL.fullmatch(form):
            return form[:-1]
        if tag in ("PROPN", "X"):
            return form
        if tag in ("NOUN", "ADJ") and not form.islower():
            is_acronym = not form[1:].islower() and (
                len(form) < 5 or word not in self._lemmatiser.listed
            )
            if is_acronym or self._is_proper_adjective(form, tag, place):
                return form
        return self._lemmatiser.lemma(word, tag)

    def _is_proper_adjective(self, form: str, tag: str, place: Place) -> bool:
        if not (self._rules.capitals_mark_names and tag == "ADJ" and form[0].isupper()):
            return False
        listed = self._lemmatiser.listed
        return place != Place.CAPITAL_EXPECTED or listed.get(form.lower(), form).istitle()

    def _role(self, token: Token, lemma: str, tag: str, place: Place) -> str:
        form, rules = token.form, self._rules
        word = form.lower()
        if not (tag == "PROPN" and form.isupper()):
            if word in rules.joiners and tag not in ("AUX", "VERB", "PRON", "DET"):
                return "J"
            if word in rules.articles and tag != "PRON":
                return "T"
            if word in rules.conjunctions and not (token.bound_right and word in rules.prefixes):
                return "C"
            if form in rules.links and place == Place.BETWEEN_CAPITALS:
                return "J"
        if word in rules.prefixes and (token.bound_right or place == Place.BETWEEN_CAPITALS):
            return "F"
        role = _ROLES.get(tag, "O")
        is_bound = token.bound_left or token.bound_right
        if is_bound and role in "VRO" and tag != "PRON":
            return "F" if token.bound_right else "S"
        is_noun = role == "P" or (role == "N" and self._lemmatiser.attested(word, "NOUN"))
        if not is_noun and not rules.stop_words.isdisjoint((word, lemma)):
            return "O"
        if rules.capitals_mark_names and role in "AR" and form[0].isupper():
            return role if place == Place.CAPITAL_EXPECTED else "P"
        return role
