"""German. A closed compound is a term of several tokens, like its open English counterpart."""

import re
from collections.abc import Sequence
from itertools import accumulate

from corpus.folding import fold
from corpus.languages.base import Analysis, Word
from corpus.languages.characters import plain
from corpus.languages.de.nouns import PLURAL, Part, nouns
from corpus.languages.spaced import SpacedLanguage

_ADJECTIVE_ENDING = re.compile("(?<=...)e[mnrs]?$")
_ARTICLE = "der"
_NOMINATIVE = {"m": "er", "f": "e", "n": "es", PLURAL: "e"}
_LINKING_S = ("ung", "heit", "keit", "schaft", "ion", "tät", "ling", "tum", "ment", "arbeit")


class German(SpacedLanguage):
    declines = True

    def analyse(self, text: str) -> Analysis:
        from corpus.languages.de.compounds import with_parts

        return with_parts(super().analyse(text))

    def stem(self, surface: str) -> str:
        """Without case, number or linking letters, whether or not the word is cut into tokens."""
        word = plain(surface).lower()
        if not word.isalpha():
            return super().stem(surface)
        if word in self.rules.articles:  # it counts, or "Zelle im Bereich" would be Zellbereich
            return _ARTICLE
        parts = [part.written for part in nouns().parts(word)]
        return _stem(word) or "".join(map(_stem, parts)) or fold(_ADJECTIVE_ENDING.sub("", word))

    def word_key(self, lemma: str) -> str:
        is_compound = len(nouns().parts(plain(lemma).lower())) > 1
        return self.stem(lemma) if is_compound else super().word_key(lemma)

    def _stems(self, chunk: str) -> tuple[str, ...]:
        return tuple(self.stem(token.form) for token in self._tokeniser.split(chunk))

    def usual_spelling(self, word: Word) -> str:
        """A compound's parts have forms that never stand alone."""
        return (word.lemma if word.role in "NF" else word.surface).lower()

    def pieces(self, word: str) -> list[str]:
        return [root for unit in _lemmas(word) for root in SpacedLanguage.pieces(self, unit)]

    def units(self, phrase: str) -> list[str]:
        return [lemma for word in re.findall(r"[^\s-]+", phrase) for lemma in _lemmas(word)]

    def join(self, parts: Sequence[tuple[str, str]]) -> str:
        """Leading adjectives agree with the rest, which is written as one word."""
        count = next((n for n, (_, kind) in enumerate(parts) if kind != "adj"), len(parts) - 1)
        *modifiers, head = (text for text, _ in parts[count:])
        if all(kind == "name" for _, kind in parts) or any(" " in text for text, _ in parts):
            return super().join(parts)
        if all(word.isalpha() and word[1:].islower() for word in (*modifiers, head)):
            noun = "".join([*map(_linked, modifiers), head]).capitalize()
        else:
            noun = "-".join([*modifiers, head])
        last = nouns().last(head.lower())
        ending = _NOMINATIVE[last.entry.gender] if last else "e"
        return " ".join([*(text.removesuffix("e") + ending for text, _ in parts[:count]), noun])

    def citation_form(self, words: Sequence[Word], written: str, keep_number: bool) -> str:
        """The first noun and its adjectives in the nominative, as they stand without an article."""
        chunks = written.split()
        count = next((n for n, word in enumerate(words) if word.role not in "AGR"), len(words))
        if count >= len(chunks) or [w.surface for w in words[:count]] != chunks[:count]:
            return written
        noun = chunks[count]
        last = nouns().last(noun.rpartition("-")[2].lower())
        # "Zellen verbinden" has an object, and a name its own form.
        governed = words[-1].role in "VGA"
        if governed or not last or not (last.entry.is_common or words[count].role == "N"):
            return written
        ends = accumulate(len(word.surface) for word in words)
        taken = sum(map(len, chunks[: count + 1]))
        rest = [word for word, end in zip(words, ends, strict=True) if end > taken]
        if rest and rest[0].role in "NPF":  # the tagger may have taken an adjective for a noun
            return written
        form, is_plural = _nominative(last, keep_number or bool(rest))
        front, old = noun[: -len(last.written)], noun[-len(last.written) :]
        chunks[count] = front + (form.capitalize() if old[0].isupper() else form)
        for place, word in enumerate(words[:count]):
            ending = "e" if is_plural else _ending(word.surface, last)
            root = _ADJECTIVE_ENDING.sub("", word.surface)
            chunk = root + ending if word.surface.lower() != word.lemma.lower() else word.surface
            keeps_capital = place > 0 or not word.lemma.islower() or words[count].role == "P"
            chunks[place] = chunk if keeps_capital else chunk[0].lower() + chunk[1:]
        return " ".join(chunks)


def _stem(part: str) -> str:
    """Empty for what is no part of compounds."""
    if not (entry := nouns().head(part) or nouns().modifier(part)):
        return ""
    return fold(entry.lemma if entry.is_noun else part).removesuffix("e")


def _lemmas(word: str) -> list[str]:
    parts = nouns().parts(word.lower())
    return [part.entry.lemma for part in parts] if len(parts) > 1 else [word]


def _linked(word: str) -> str:
    """As it stands before another noun. Usage varies, and this is only the commonest way."""
    if word.islower():
        return word.removesuffix("en")
    return word + ("s" if word.endswith(_LINKING_S) else "n" if word.endswith("e") else "")


def _nominative(last: Part, keep_number: bool) -> tuple[str, bool]:
    """The noun's form in lower case, and whether that is a plural."""
    written, entry = last
    lemma = entry.lemma.lower()
    if entry.gender == PLURAL:
        return lemma, True
    is_genitive = written in (lemma + "s", lemma + "es") and entry.gender != "f"
    if not keep_number or fold(written) == fold(lemma) or is_genitive:
        return written if fold(written) == fold(lemma) else lemma, False
    # The dative adds n to a plural that lacks it: Feldern, Graden.
    shorter = written.removesuffix("n")
    return shorter if shorter != lemma and nouns().forms.get(shorter) == entry else written, True


def _ending(adjective: str, last: Part) -> str:
    """The text's own ending says more than the list, which only guesses at a gender."""
    gender, is_bare = last.entry.gender, last.written == last.entry.lemma.lower()
    if is_bare and gender in "mn" and adjective.endswith(("er", "es")):
        return adjective[-2:]
    return _NOMINATIVE[gender]
