"""A guess for a compound that the target text seems to lack, put together from its parts' stored
translations. It is made at look-up time with the standard library alone, and is never stored."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from corpus.folding import fold
from corpus.languages import language
from corpus.store import Store, decisions, terms
from corpus.store.terms import TermRow
from lexicon.results import GOOD_ANSWER, Answer, Translation

if TYPE_CHECKING:
    from corpus.languages.rules import Endings

_MOST_UNITS = 16  # words, or characters where spaces do not mark words
_MOST_PARTS = 4
_LEAST_PART = 0.2  # probability
_FAIR = 0.1  # an answer from pairs that scores this says more than any guess
_FAINT = 0.02  # or than one without spaces: parts that are run together seldom make a word
_LITERAL = 0.7  # the chance that a cut between two parts is translated literally


def with_coined(store: Store, answers: Mapping[str, Answer], top: int) -> dict[str, Answer]:
    """Each doubtful answer gains a guess, if all its parts have likely translations. Then every
    answer is cut to its `top` translations."""
    done = dict(answers)
    for lang in store.languages:
        phrases = {q: _Phrase(a) for q, a in answers.items() if a.lang == lang and _may_coin(a)}
        forms = {form for phrase in phrases.values() for form in phrase.forms()}
        rows = terms.by_form(store, lang, forms) if forms else {}
        for query, phrase in phrases.items():
            if parts := phrase.parts(rows):
                done[query] = _completed(store, answers[query], parts)
    return {
        query: a if len(a.translations) <= top else replace(a, translations=a.translations[:top])
        for query, a in done.items()
    }


def _may_coin(answer: Answer) -> bool:
    if answer.method != "ranker" or answer.confident:
        return False
    if any(one.together and one.score >= _FAIR for one in answer.translations[:1]):
        return False
    is_compound = len(language(answer.lang).units(answer.query)) > 1
    # Where the head comes first, modifiers must agree with it, which stored lemmas cannot show.
    return is_compound and not language(answer.target_lang).head_first


def _completed(store: Store, answer: Answer, parts: list[TermRow]) -> Answer:
    in_order = parts[::-1] if language(answer.lang).head_first else parts
    target = language(answer.target_lang).join([(part.best, part.pos) for part in in_order])
    form, reverse = fold(target), answer.lang != store.languages[0]
    for term in {answer.query, answer.term}:
        if any(fold(text) == form for text, _ in decisions.about(store, term, reverse)):
            return answer
    offered = [one for one in answer.translations if fold(one.target) not in form]
    if " " not in target and any(one.together and one.score >= _FAINT for one in offered[:1]):
        return answer
    # What the text offers counts against the guess, unless it is only a piece of the guess.
    doubt = 1 - sum(one.score for one in offered)
    score = min(max(doubt, 0) * _chance(parts), 0.98 * GOOD_ANSWER)
    chains = tuple((part.text, part.best) for part in parts)
    guess = Translation(target, score, "coined", derivation=chains)
    others = []
    for one in answer.translations:
        if fold(one.target) == form:  # being in the text makes it no less likely
            guess = replace(one, score=max(one.score, score))
        else:
            others.append(one)
    return replace(answer, translations=tuple(sorted([*others, guess], key=lambda t: -t.score)))


def _chance(parts: Iterable[TermRow]) -> float:
    chance = 1 / _LITERAL
    for part in parts:
        chance *= _LITERAL * part.score
    return chance


@cache
def _inflections(lang: str) -> tuple[Endings, ...]:
    from corpus.languages.rules import Endings

    rules = language(lang).rules
    return Endings(rules.singular), Endings(rules.adjective)


class _Phrase:
    def __init__(self, answer: Answer) -> None:
        self._rules = rules = language(answer.lang)
        units = rules.units(answer.query)
        self._units = units if len(units) <= _MOST_UNITS else []
        # A joining word or article adds nothing to the key of a phrase.
        self._joins = [rules.key(f"0 {unit} 0") == rules.key("0 0") for unit in self._units]

    def forms(self) -> Iterator[str]:
        for start, end in self._spans():
            yield from self._spellings(start, end)

    def parts(self, rows: dict[str, TermRow]) -> list[TermRow]:
        """The likeliest way to cover the phrase with stored terms, or none."""
        best: dict[int, dict[int, TermRow]] = {self._next_word(0): {}}  # rows by their starts
        for start, end in self._spans():
            row = self._row(start, end, rows)
            if row and start in best and len(best[start]) < _MOST_PARTS:
                parts, after = best[start] | {start: row}, self._next_word(end)
                if after not in best or _chance(parts.values()) > _chance(best[after].values()):
                    best[after] = parts
        parts = best.get(len(self._units), {})
        starts = sorted(parts)
        if self._rules.spaced and not self._rules.head_first:  # "angle of attack": attack first
            starts.sort(key=lambda start: -sum(self._joins[:start]))
        return [parts[start] for start in starts]

    def _is_grammar(self, unit: str) -> bool:
        """The row that is spelt like "a" or "it" is that of a label or an acronym."""
        return self._rules.spaced and unit in self._rules.rules.function_words

    def _next_word(self, place: int) -> int:
        while place < len(self._units) and self._joins[place]:
            place += 1
        return place

    def _spans(self) -> list[tuple[int, int]]:
        """Of every shorter phrase, by their starts."""
        words = [place for place, joins in enumerate(self._joins) if not joins]
        spans = [(first, last + 1) for first in words for last in words if first <= last]
        return [span for span in spans if span != (words[0], words[-1] + 1)]

    def _spellings(self, start: int, end: int) -> list[str]:
        """As written, and for one word also without its inflection."""
        written = fold("".join(self._units[start:end]))
        forms = [written]
        for endings in _inflections(self._rules.code) if end - start == 1 else ():
            forms += [option for form in forms for option in endings.options(form)]
        return forms

    def _row(self, start: int, end: int, rows: dict[str, TermRow]) -> TermRow | None:
        if end - start == 1 and self._is_grammar(self._units[start]):
            return None
        found = [rows[form] for form in self._spellings(start, end) if form in rows]
        if self._rules.head_first and start and not self._joins[start - 1]:
            found.sort(key=lambda row: row.pos != "adj")  # énergie éolienne: not the noun
        return found[0] if found and found[0].score >= _LEAST_PART else None
