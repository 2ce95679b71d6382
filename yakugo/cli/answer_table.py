"""Answers laid out for reading."""

import os
import sys
from collections.abc import Iterator, Sequence

from lexicon.results import Answer, Example, Hits, Sentence, Translation
from yakugo.cli.terminal import (
    BOLD,
    DIM,
    HIGHLIGHT,
    WARNING,
    as_table,
    coloured,
    safe,
    styled,
    width,
)

_CONTEXT_COLUMNS = 110  # kept on each side of the term
_WORTH_AN_EXAMPLE = 0.1
_INDENT = "     "
_LINKED = "linked: the two sentences say the same thing"
_FOUND_BY = {
    "link": "a wiki's link between its languages",
    "brackets": "a gloss in brackets",
    "parts": "searching for its parts",
}
_NOT_LINKED = "not linked: each sentence only shows its term in use"


def table(answers: Sequence[Answer], every_example: bool) -> Iterator[str]:
    for number, answer in enumerate(answers):
        if number:
            yield ""
        yield from _answer(answer, every_example)


def _answer(answer: Answer, every_example: bool) -> Iterator[str]:
    facts = [f"{answer.lang} → {answer.target_lang}"]
    if answer.term and answer.term != answer.query:
        facts.append(f"listed as {safe(answer.term)}")
    if answer.count:
        facts.append(f"count {answer.count:,}")
    if answer.method != "ranker":
        facts.append(f"method {answer.method}")
    yield f"{styled(safe(answer.query), BOLD)}  {styled('(' + ', '.join(facts) + ')', DIM)}"
    if not answer.translations:
        yield styled("No answer: the project has no translation of this term.", WARNING)
    elif not answer.confident:
        yield styled("No good answer. These are only guesses:", WARNING)
    if answer.translations:
        header, *rows = as_table(
            ["#", "translation", "score", "together", "count", "share", ""],
            [
                (
                    rank,
                    found.target,
                    float(found.score),
                    found.together,
                    found.count,
                    _share(found),
                    _marks(found),
                )
                for rank, found in enumerate(answer.translations, 1)
            ],
        )
        yield header
        for rank, (row, found) in enumerate(zip(rows, answer.translations, strict=True)):
            likely = answer.method != "ranker" or found.score >= _WORTH_AN_EXAMPLE
            shown = None if every_example or not rank else int(likely)
            yield styled(row, BOLD) if not rank and answer.confident else row
            yield from (_INDENT + line for line in _evidence(answer, found, shown))
    if answer.example:
        yield "In the text:"
        yield from (_INDENT + line for line in _examples(answer, [answer.example]))
    if answer.homophones:
        alike = (
            f"{word} ({sense})" if sense else word for word, sense in answer.homophones.items()
        )
        yield f"Read alike: {safe(', '.join(alike))}"
    if answer.suggestions:
        yield f"Near matches: {safe(', '.join(answer.suggestions))}"


def _share(found: Translation) -> str | None:
    return None if found.share is None else f"{found.share:5.0%}"


def _marks(found: Translation) -> str:
    if found.origin == "binding":
        return "binding glossary"
    marks = ["dictionary"] if found.in_dictionary or found.origin == "dictionary" else []
    marks += ["coined from its parts"] * (found.origin == "coined")
    marks += ["from the web"] * (found.origin == "web")
    return ", ".join(marks if found.state == "unreviewed" else [*marks, found.state])


def _evidence(answer: Answer, found: Translation, shown: int | None) -> Iterator[str]:
    if found.variants:
        yield f"variants: {safe(', '.join(found.variants))}"
    if found.derivation:
        yield "parts: " + safe(", ".join(" → ".join(chain) for chain in found.derivation))
    if found.signals:
        yield from _signals(found.signals)
    yield from _examples(answer, found.examples[:shown])
    if web := found.web:
        if web.found_by:
            yield f"found on the web by {' and by '.join(_FOUND_BY[way] for way in web.found_by)}"
        alike = "" if web.similarity is None else f"; context similarity {web.similarity:.2f}"
        yield f"web hits: {_hits(web.source_hits)} and {_hits(web.target_hits)}{alike}"
        yield from _examples(answer, web.examples[:shown])


def _signals(signals: dict[str, float]) -> Iterator[str]:
    columns = os.get_terminal_size().columns if sys.stdout.isatty() else 100
    line = "signals:"
    for name, value in signals.items():
        item = f"  {safe(name)} {value:.3g}"
        if len(_INDENT + line + item) > max(columns, 60):
            yield line
            line = " " * len("signals:")
        line += item
    yield line


def _hits(hits: Hits) -> str:
    if hits.count is None:
        return "unknown"
    return f"{hits.count:,}" if hits.exact else f"about {hits.count:,}"


def _examples(answer: Answer, examples: Sequence[Example]) -> Iterator[str]:
    for example in examples:
        yield from example_lines(example, answer.lang, answer.target_lang)
        if example.source and example.target:
            yield styled(_LINKED if example.linked else _NOT_LINKED, DIM)


def example_lines(example: Example, lang: str, target_lang: str) -> Iterator[str]:
    for code, sentence in ((lang, example.source), (target_lang, example.target)):
        if sentence:
            yield f"{styled(code, DIM)}  {_highlighted(sentence)}"
            if place := "  ".join(filter(None, (sentence.date, sentence.url or sentence.document))):
                yield " " * (len(code) + 2) + styled(safe(place), DIM)


def _highlighted(sentence: Sentence) -> str:
    text = safe(sentence.text)
    term = text[sentence.start : sentence.end]
    if not term:  # nothing says which part matters
        return text
    term = styled(term, HIGHLIGHT) if coloured() else f"**{term}**"
    return _cropped(text[: sentence.start][::-1])[::-1] + term + _cropped(text[sentence.end :])


def _cropped(text: str) -> str:
    if 2 * len(text) <= _CONTEXT_COLUMNS:
        return text
    kept = text[:_CONTEXT_COLUMNS]
    while (excess := width(kept) - _CONTEXT_COLUMNS) > 0:
        kept = kept[: -((excess + 1) // 2)]
    if len(kept) == len(text):
        return text
    whole_words = kept.rpartition(" ")[0]
    return (whole_words if len(kept) - len(whole_words) < 20 else kept) + "…"
