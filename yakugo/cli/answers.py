"""The `lookup` command's work and its three formats."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from settings.errors import YakugoError
from yakugo import arguments
from yakugo.cli import terminal
from yakugo.project import Project

if TYPE_CHECKING:
    from lexicon.results import Answer

FORMATS = ("table", "tsv", "json")

_COLUMNS = ("source", "target", "score", "rank", "origin", "state", "together", "count", "lang")


def look_up(
    folder: str,
    terms: Sequence[str],
    batch: str | None = None,
    encoding: str | None = None,
    format: str = "table",
    top: int | None = None,
    examples: int | None = None,
    lang: str | None = None,
    method: str = "ranker",
    learned: bool = False,
    web: bool = False,
    explain: bool = False,
) -> None:
    format = arguments.one_of(format, FORMATS, "format")
    if batch is None and not any(term.strip() for term in terms):
        raise YakugoError("Give a term to look up, or a file of them with --batch.")
    usual_examples = 2 if batch is None else 1
    project = Project(folder, progress=terminal.progress)
    answers = project.lookup_many(
        [*terms, *([] if batch is None else _batch(batch, encoding))],
        lang=lang,
        top=(5 if format == "table" else 10) if top is None else top,
        method=method,
        learned=learned,
        web=web,
        explain=explain,
        examples=0 if format == "tsv" else usual_examples if examples is None else examples,
    )
    if format == "table":
        from yakugo.cli.answer_table import table

        terminal.out(table(answers, every_example=examples is not None))
    elif format == "tsv":
        terminal.out(_tsv(answers, explain, web or method.lower() == "web"))
        _mention_unanswered(answers)
    else:
        records = (terminal.as_json(vars(a) | {"confident": a.confident}) for a in answers)
        terminal.out(["[", ",\n".join(records), "]"])


def _batch(name: str, encoding: str | None) -> list[str]:
    if name == "-":
        from corpus.decoding import decode

        lines = decode(sys.stdin.buffer.read(), encoding).splitlines()
        return [term for line in lines if (term := line.strip())]
    from corpus.readers.terms import read_terms

    return read_terms(Path(name), encoding=encoding)


def _tsv(answers: Sequence[Answer], explain: bool, web: bool) -> Iterator[str]:
    safe = terminal.safe
    extra = ("source_hits", "target_hits", "similarity") * web + ("signals",) * explain
    yield "\t".join(_COLUMNS + extra)
    for answer in answers:
        source = safe(answer.query)
        for rank, found in enumerate(answer.translations, 1):
            line = (
                f"{source}\t{safe(found.target)}\t{found.score:.6g}\t{rank}\t{found.origin}\t"
                f"{found.state}\t{found.together}\t{found.count}\t{answer.lang}"
            )
            if web:
                seen = found.web
                cells = (
                    (seen.source_hits.count, seen.target_hits.count, seen.similarity)
                    if seen
                    else [None] * 3
                )
                line += "".join("\t" if cell is None else f"\t{round(cell, 4)}" for cell in cells)
            if explain:
                line += "\t" + " ".join(
                    f"{name}={value:.4g}" for name, value in found.signals.items()
                )
            yield line


def _mention_unanswered(answers: Sequence[Answer]) -> None:
    missing = [answer for answer in answers if not answer.translations]
    if len(missing) > 5:
        terminal.say(f"{len(missing):,} of {len(answers):,} terms have no answer.")
        return
    for answer in missing:
        near = f" Near matches: {', '.join(answer.suggestions)}" if answer.suggestions else ""
        terminal.say(f"No answer for {answer.query}.{near}")
