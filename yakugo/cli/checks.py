"""Commands that hold translations, new and old, to the agreed terms."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Literal

import typer

from lexicon.results import CheckReport, Example, Finding, TermUse
from settings.errors import YakugoError
from yakugo.cli import options, terminal
from yakugo.cli.answer_table import example_lines
from yakugo.cli.options import Encoding, TermLanguage, argument, option, project
from yakugo.cli.terminal import BOLD, ExitCode, counted, safe, styled

Format = Annotated[Literal["table", "tsv", "json"], typer.Option(help="How to print it.")]

_INDENT = "     "


def check(
    context: typer.Context,
    source: Annotated[Path, argument("SOURCE", "The source, or a bilingual file such as XLIFF.")],
    target: Annotated[Path | None, argument("TARGET", "Its translation.")] = None,
    output: Annotated[
        Path | None, option("FILE", "Write the findings: .xlsx or .json.", "--output", "-o")
    ] = None,
    format: Annotated[
        Literal["table", "tsv", "json", "xlsx"] | None, typer.Option(help="xlsx needs -o.")
    ] = None,
    lang: Annotated[str | None, options.language("The source's language.")] = None,
    encoding: Encoding = None,
) -> None:
    """Check a translation's terms. Exits with 5 if there are findings.

    \b
    Example:
      yakugo check manual.docx manual-ja.docx
      yakugo check job.sdlxliff -o findings.xlsx
    """
    from lexicon.exports import findings

    if format == "xlsx" and not output:
        raise YakugoError("--format xlsx needs a file: add -o FILE.")
    report = project(context).check(
        source, target, lang=lang, encoding=encoding, output=output, format=format
    )
    if format == "json" and not output:
        terminal.out([terminal.as_json(report, 2)])
    elif format == "tsv":
        terminal.out(terminal.as_tsv([[*findings.COLUMNS], *map(findings.row, report.findings)]))
    elif not output:
        terminal.out(_findings(report))
    terminal.say(
        f"{counted(len(report.findings), 'finding')} in {counted(report.segments, 'segment')}, "
        f"with {counted(report.checked, 'use')} of agreed terms."
        + (f" Wrote {output}." if output else "")
    )
    if not report.checked:
        terminal.say(
            f"The source, taken to be the {report.source_lang} side, has no binding or accepted "
            "term. `dict add --binding` adds some; --lang names the source's language."
        )
    if report.findings:
        raise typer.Exit(ExitCode.FINDINGS)


def _findings(report: CheckReport) -> Iterator[str]:
    if not report.findings:
        return
    header, *rows = terminal.as_table(
        ["place", "kind", "term", "expected", "found"], map(_cells, report.findings)
    )
    yield header
    for row, finding in zip(rows, report.findings, strict=True):
        yield styled(row, BOLD)
        example = Example(finding.source, finding.target)
        lines = example_lines(example, report.source_lang, report.target_lang)
        yield from (_INDENT + line for line in lines)


def _cells(finding: Finding) -> tuple[str | None, ...]:
    found = finding.found or (None if finding.target else "(not translated)")
    return (
        finding.place,
        finding.kind,
        finding.term or None,
        " / ".join(finding.expected) or None,
        found,
    )


def disagreements(
    context: typer.Context, lang: TermLanguage = None, format: Format = "table"
) -> None:
    """Show where past translations differ from binding and accepted terms.

    \b
    Example:
      yakugo disagreements
    """
    opened = project(context)
    found = opened.disagreements(lang=lang)
    _show(found, format, opened.languages)
    if found:
        sentences = counted(sum(use.disagreeing for use in found), "linked sentence")
        terminal.say(f"{counted(len(found), 'term')}, not as agreed in {sentences}.")
    else:
        terminal.say(
            "No linked sentence differs from an agreed term. This needs `dict add --binding` or "
            "`accept`, and translations that `update` has linked."
        )


def inconsistencies(
    context: typer.Context,
    lang: TermLanguage = None,
    limit: Annotated[int, option("N", "The most terms to list.")] = 50,
    format: Format = "table",
) -> None:
    """Show the terms that the project's own text translates in several ways.

    \b
    Example:
      yakugo inconsistencies --limit 200 --format tsv
    """
    opened = project(context)
    found = opened.inconsistencies(lang=lang, limit=limit)
    _show(found, format, opened.languages)
    terminal.say(f"{counted(len(found), 'term')} with several translations in linked sentences.")


def _show(uses: Sequence[TermUse], format: str, languages: tuple[str, str]) -> None:
    if format == "json":
        terminal.out([terminal.as_json(uses, 2)])
    elif format == "tsv":
        terminal.out(terminal.as_tsv(_rows(uses)))
    else:
        terminal.out(line for use in uses for line in _table(use, languages))


def _rows(uses: Sequence[TermUse]) -> Iterator[Sequence[object]]:
    yield ("term", "rendering", "count", "status", "agreed", "source_example", "target_example")
    for use in uses:
        for one in use.renderings:
            sides = (one.examples[0].source, one.examples[0].target)
            texts = (side.text if side else "" for side in sides)
            yield (use.term, one.target, one.count, one.status, " / ".join(use.agreed), *texts)


def _table(use: TermUse, languages: tuple[str, str]) -> Iterator[str]:
    agreed = f"  (agreed: {safe(' / '.join(use.agreed))})" if use.agreed else ""
    yield styled(safe(use.term), BOLD) + agreed
    header, *rows = terminal.as_table(
        ["sentences", "rendering", ""],
        [
            (one.count, one.target or "(none that is known)", one.status.replace("other", ""))
            for one in use.renderings
        ],
    )
    yield header
    other = languages[use.lang == languages[0]]
    for row, one in zip(rows, use.renderings, strict=True):
        yield row
        if one.status != "agreed":
            yield from (_INDENT + line for line in example_lines(one.examples[0], use.lang, other))
    yield ""
