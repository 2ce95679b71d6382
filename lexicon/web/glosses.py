"""Glosses in brackets beside a term: アンゲラ・メルケル(Angela Merkel), or the other way round."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from corpus.folding import fold
from corpus.languages.scripts import marked_language, possible_languages
from corpus.store.web import without_qualifier
from lexicon.results import Sentence
from lexicon.web.phrases import Use, around
from lexicon.web.questions import Question

_QUOTES = "\"'“”‘’「」『』«»《》 "
_SEPARATORS = ",、;"
# Before the term, its bracket may hold labels and other spellings: (英: ..., (ドイツ語、...
_OPENS = re.compile(rf"[(\[【〔](?:[^()\[\]]{{0,60}}[:{_SEPARATORS}])?[{_QUOTES}]*$")
_CLOSES = re.compile(rf"[{_QUOTES}]*(?:\[[^\]]*\] ?)?[)\]】〕{_SEPARATORS}]")
_FOLLOWS = re.compile(
    rf"[{_QUOTES}]*[(【〔]([^()【】〔〕]{{1,150}})(?:[)】〕]|(?<=[{_SEPARATORS}]))"
)
_PART = re.compile(
    rf"(?:[^{_SEPARATORS}]*:)?[{_QUOTES}]*([^{_SEPARATORS}:]*[^{_SEPARATORS}:{_QUOTES}])"
)
_QUOTED = re.compile(r"[「『“«《\"] ?([^「『“«《\"]{1,80}?) ?[」』”»》\"] ?$")
_MOST_WORDS = 10
# A bracket after the term may hold many things. One that holds the term is nearly always a gloss.
_AFTER, _ACRONYM = 0.6, 0.15


class Gloss(NamedTuple):
    sentence: Sentence  # the mark is the gloss if it is `delimited`, and else its last letter
    delimited: bool


def of(
    question: Question, lang: str, abroad: Sequence[Sentence], at_home: Sequence[Sentence]
) -> Iterator[tuple[list[Use], float]]:
    """Each gloss of the term in `lang`, in all its possible cuts, and what it is worth.

    `abroad` are the term's sentences on pages in `lang`. Those `at_home` are read only where the
    script tells a translation from a remark.
    """
    languages, source = (question.lang, lang), fold(question.source)
    at_home = [] if _may_be_in(lang, question.source, languages) else at_home
    # A term that mostly stands bare abroad is used there as it is, and its brackets are remarks.
    glossed = sum(map(is_glossed, abroad)) / max(len(abroad), 1)
    marks: list[tuple[Gloss, float]] = []
    for worth, sentences in ((glossed, abroad), (1.0, at_home)):
        for sentence, gloss in ((one, gloss) for one in sentences for gloss in beside(one)):
            text = gloss.sentence.term
            follows = _ACRONYM if text.isupper() else _AFTER
            if fold(text) != source and _may_be_in(lang, text, languages):
                marks.append(
                    (gloss, worth * (follows if gloss.sentence.start > sentence.start else 1))
                )
    seen = set()
    (options,) = around(lang, [[gloss.sentence for gloss, _ in marks]])
    for (gloss, worth), every in zip(marks, options, strict=True):
        cuts = [use for use in every if _is_cut_of(gloss, use)]
        if cuts and gloss.sentence.text not in seen:
            seen.add(gloss.sentence.text)
            yield cuts, worth


def is_glossed(sentence: Sentence) -> bool:
    """Whether the marked phrase fills a bracket, or has one after it."""
    return _opening(sentence) is not None or bool(_FOLLOWS.match(sentence.text, sentence.end))


def beside(sentence: Sentence) -> Iterator[Gloss]:
    """What may translate the marked term: the words before its bracket, or else the parts of the
    bracket after it, in their order."""
    text = sentence.text
    if (opening := _opening(sentence)) is not None:
        before = text[:opening].rstrip()
        title = without_qualifier(sentence.document)
        if quoted := _QUOTED.search(before):
            yield Gloss(replace(sentence, start=quoted.start(1), end=quoted.end(1)), True)
        elif title and fold(before) == fold(title):  # an article opens with its subject
            yield Gloss(replace(sentence, start=0, end=len(before)), True)
        elif before[-1:].isalnum():
            yield Gloss(replace(sentence, start=len(before) - 1, end=len(before)), False)
    elif bracket := _FOLLOWS.match(text, sentence.end):
        for part in _PART.finditer(text, *bracket.span(1)):
            if part[1][0].isalpha() and len(part[1].split()) <= _MOST_WORDS:
                yield Gloss(replace(sentence, start=part.start(1), end=part.end(1)), True)


def _opening(sentence: Sentence) -> int | None:
    """A plural's ending may follow the mark."""
    end = sentence.end + (sentence.text[sentence.end : sentence.end + 1] == "s")
    opens = _CLOSES.match(sentence.text, end) and _OPENS.search(sentence.text, 0, sentence.start)
    return opens.start() if opens else None


def _is_cut_of(gloss: Gloss, use: Use) -> bool:
    """A bracket may also hold a remark, which is seldom a noun phrase."""
    mark, phrase, words = gloss.sentence, use.sentence, use.words
    if phrase.end != mark.end or (gloss.delimited and phrase.start != mark.start):
        return False
    is_remark = any(word.role in "OV" and word.surface[0].isalpha() for word in words)
    return not is_remark and words[0].role not in "JC" and words[-1].role not in "JTCD"


def _may_be_in(lang: str, text: str, languages: tuple[str, str]) -> bool:
    """By its script."""
    possible = possible_languages(text, languages)
    return lang in (possible[:1] if marked_language(languages) else possible)
