"""Writes nouns.txt.gz from simplemma's German forms and wordfreq's frequencies.

    python -m corpus.languages.de.word_list

German keys depend on that file, so changing it needs a migration that forces a rebuild.
"""

import gzip
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import wordfreq
from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY

from corpus.languages import language
from corpus.languages.de.nouns import FILE, MODIFIER, PLURAL, WHOLE, Nouns

# Occurrences in running text.
_LEAST_NOUN, _LEAST_SHORT, _LEAST_NAME, _LEAST_MODIFIER = 1.5e-7, 1.5e-6, 2e-6, 1.5e-6
_LEAST_KNOWN = 5e-8
_PRODUCTIVE = 4  # listed compounds that end in a noun, which shows it to be no mere name
_SHORT = 5  # letters
_RAREST_PART = 0.4  # against the compound; a rarer part is only spelt like a piece of it
_SUFFIXES = ("ung", "heit", "keit", "ismus", "ik", "chen")
_FEMININE = ("ung", "heit", "keit", "tion", "sion", "tät", "schaft", "enz", "anz", "tur")
_WEAK_MASCULINE = ("ent", "ant", "ist", "oge", "and", "graf", "soph", "nom", "ot", "et")
_ADJECTIVE_ENDINGS = ("er", "es", "em", "en")


class Listed(NamedTuple):
    frequency: float
    lemma: str
    kind: str
    forms: tuple[str, ...]


class Sources:
    def __init__(self) -> None:
        text = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
        self.lists = {name: set(words.split()) for name, words in tomllib.loads(text).items()}
        self._frequencies = wordfreq.get_frequency_dict("de")
        self._lemmas: Mapping[str, str] = DEFAULT_DICTIONARY_FACTORY.get_dictionary("de")
        self._forms: defaultdict[str, set[str]] = defaultdict(set)
        self._plurals = irregular = language("de").rules.irregular
        for form, lemma in self._lemmas.items():
            if form.isalpha() and lemma.isalpha() and form.istitle() == lemma.istitle():
                own = form.istitle() and irregular.get(form.lower(), "").title()
                self._forms[own or lemma].add(form.lower())

        self._compounds = Counter(
            lemma[cut:].title()
            for lemma in filter(str.istitle, self._forms)
            for cut in range(4, len(lemma) - 3)
            if self._lemmas.get(lemma[:cut], "").istitle()
        )

    def frequency(self, *forms: str) -> float:
        return sum(self._frequencies.get(form.casefold(), 0) for form in forms)

    def nouns(self) -> Iterator[Listed]:
        for lemma, forms in self._forms.items():
            word = lemma.lower()
            if (
                not lemma.istitle()
                or word in self.lists["never"]
                or self._is_adjective(word, forms)
            ):
                continue
            forms = {form for form in forms if len(form) >= len(word) - 2} - {word}
            gender, frequency = self._gender(lemma, forms), self._as_noun(word, forms)
            is_known = self._is_known(lemma)
            may_be_name = forms <= {word + "s", word + "n" * word.endswith("er")} and not is_known
            least = _LEAST_SHORT if len(word) <= _SHORT else _LEAST_NOUN
            least = _LEAST_NAME if may_be_name else _LEAST_KNOWN if is_known else least
            if lemma in self.lists["short_nouns"] or (len(word) > 3 and frequency >= least):
                forms |= {word + "n"} if gender == "f" and word[-1] == "e" and is_known else set()
                kind = gender.upper() if may_be_name else gender
                yield Listed(frequency, lemma, kind, tuple(sorted(forms - self.lists["never"])))

    def modifiers(self) -> Iterator[Listed]:
        """Adjectives, and the stems of verbs."""
        for lemma, _, form in (one.partition(":") for one in self.lists["modifiers"]):
            yield Listed(self.frequency(lemma, form), lemma, MODIFIER, (form,))
        for lemma, forms in self._forms.items():
            stem = lemma.removesuffix("n").removesuffix("e")
            is_verb = lemma.endswith("n") and not forms.isdisjoint((stem + "t", stem + "et"))
            stems = (stem, stem + "e") if is_verb else (lemma,) * (lemma + "em" in forms)
            stems = tuple(s for s in stems if len(s) > 3 and s not in self.lists["never"])
            if (
                lemma.islower()
                and stems
                and (frequency := self.frequency(*forms)) >= _LEAST_MODIFIER
            ):
                yield Listed(frequency, lemma, MODIFIER, stems)

    def other_words(self) -> Iterator[str]:
        """Common verbs and adjectives, which must not be cut as if they were nouns."""
        for lemma, forms in self._forms.items():
            if lemma.islower():
                yield from (form for form in forms if self.frequency(form) >= _LEAST_NAME)

    def _as_noun(self, word: str, forms: set[str]) -> float:
        """The lists ignore case, so a form that is also another word counts for little."""
        return sum(
            self.frequency(form) * (0.1 if self._lemmas.get(form, "").islower() else 1)
            for form in sorted({word, *forms})
        )

    def _is_known(self, lemma: str) -> bool:
        is_listed = lemma in self.lists["neuter"] or lemma.lower() in self._plurals
        return is_listed or self._compounds[lemma] >= _PRODUCTIVE or lemma.endswith(_SUFFIXES)

    def _is_adjective(self, word: str, forms: set[str]) -> bool:
        """Neuer is listed as a noun, and so is Alter, which has a genitive."""
        lemma = self._lemmas.get(word, word)
        is_inflected = word.endswith(_ADJECTIVE_ENDINGS) and word[:-2] == lemma
        return (
            is_inflected and lemma + "em" in self._forms.get(lemma, ()) and word + "s" not in forms
        )

    def _gender(self, lemma: str, forms: set[str]) -> str:
        word = lemma.lower()
        if word in self._plurals:
            return PLURAL
        if lemma in self.lists["masculine"] or lemma in self.lists["neuter"]:
            return "m" if lemma in self.lists["masculine"] else "n"
        if word.endswith(_FEMININE):
            return "f"
        if not (word.endswith("s") or forms & {word + "s", word + "es"}):
            return "m" if word.endswith(_WEAK_MASCULINE) else "f"
        if word.endswith("is") and not forms & {word + "es", word + "ses"}:
            return "f"
        adds_er = any(form.endswith("er") and len(form) == len(word) + 2 for form in forms)
        is_infinitive = word.endswith("en") and self._lemmas.get(word) == word
        is_neuter = word.endswith((*self.lists["neuter_endings"], "nis"))
        return "n" if adds_er or is_infinitive or is_neuter else "m"


def lines() -> Iterator[str]:
    sources = Sources()
    every = sorted([*sources.nouns(), *sources.modifiers()], key=lambda one: (-one.frequency, one))
    frequency = {one.lemma: one.frequency for one in reversed(every)}
    simple, kept = Nouns(), set()
    # Short words first: a noun is left out if it can be cut into those that are kept.
    for rank, one in sorted(
        enumerate(every), key=lambda item: (item[1].kind != MODIFIER, len(item[1].lemma))
    ):
        parts = simple.cut(one.lemma.lower()) if one.kind != MODIFIER else ()
        rarest = min((frequency[part.entry.lemma] for part in parts), default=0)
        is_name = one.kind.isupper() and bool(parts) and parts[-1].entry.is_common
        if len(parts) < 2 or rarest < _RAREST_PART * one.frequency or is_name:
            simple.add(rank, one.lemma, one.kind, *one.forms)
            kept.add(rank)
    yield from (" ".join((*every[rank][1:3], *every[rank].forms)) for rank in sorted(kept))
    for word in sorted(set(sources.other_words())):
        if len(simple.cut(word)) > 1:
            yield f"{word} {WHOLE}"


if __name__ == "__main__":
    FILE.write_bytes(gzip.compress("\n".join(lines()).encode(), mtime=0))
