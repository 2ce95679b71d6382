"""Commands that list or export what the project holds."""

from dataclasses import astuple
from itertools import chain
from pathlib import Path
from typing import Annotated, Literal

import typer

from corpus.termhood.kinds import KINDS
from lexicon.results import GOOD_ANSWER
from yakugo.cli import options, terminal
from yakugo.cli.options import (
    Encoding,
    Method,
    Since,
    TableOrJson,
    TermLanguage,
    Until,
    argument,
    flag,
    option,
    project,
)
from yakugo.cli.terminal import as_json, as_table, as_tsv, counted


def export(
    context: typer.Context,
    output: Annotated[Path, option("FILE", "The file to write.", "--output", "-o")],
    format: Annotated[
        str | None,
        option(
            "NAME",
            "tsv, csv, xlsx, jsonl, tbx, tmx, omegat, deepl, apertium, muse or yomitan; "
            "by default what the file's name implies.",
            values=options.export_formats,
        ),
    ] = None,
    min_score: Annotated[
        float | None, option("P", "The lowest confidence; 0.5 unless given.")
    ] = None,
    since: Since = None,
    until: Until = None,
    state: Annotated[
        list[str] | None,
        option(
            "STATE",
            "accepted, unreviewed or rejected; may be repeated. By default the first two.",
            "--state",
            values=lambda: ("accepted", "unreviewed", "rejected"),
        ),
    ] = None,
    lang: TermLanguage = None,
    top: Annotated[int, option("N", "Translations a term.")] = 1,
    coverage: Annotated[
        float | None, option("SHARE", "Stop at this share of the text, such as 0.8.")
    ] = None,
    learned: Annotated[bool, flag("--learned", "Leave out what a dictionary has.")] = False,
    terms: Annotated[bool, flag("--terms", "Only what `terms` lists: a glossary.")] = False,
    kind: Annotated[
        list[str] | None,
        option("KIND", "Only terms of this kind; may be repeated.", "--kind", values=lambda: KINDS),
    ] = None,
    min_count: Annotated[int | None, option("N", "Only terms that occur this often.")] = None,
    min_termhood: Annotated[float | None, option("P", "The lowest termhood.")] = None,
    stop_list: Annotated[
        list[Path] | None, option("FILE", "Terms to leave out, one a line.", "--stop-list")
    ] = None,
) -> None:
    """Write the lexicon for a CAT tool, MT system or spreadsheet.

    \b
    Example:
      yakugo export --terms -o terms.tbx --min-score 0.9
      yakugo export -o reviewed.xlsx --state accepted --lang ja
    """
    report = project(context).export(
        output,
        format,
        lang=lang,
        min_score=min_score,
        since=since,
        until=until,
        states=[name for names in state or () for name in names.split(",")],
        top=top,
        coverage=coverage,
        learned=learned,
        terms=terms,
        kinds=kind or (),
        min_count=min_count,
        min_termhood=min_termhood,
        stop_lists=stop_list or (),
    )
    skipped = f" {report.skipped:,} did not fit the format." if report.skipped else ""
    terminal.say(f"Wrote {counted(report.written, 'record')} to {output}.{skipped}")
    if report.credit_file:
        terminal.say(f"{report.credit}\nPass on {report.credit_file} with it, which says so.")
    if not report.written and not report.skipped:
        terminal.warn("Nothing matched. Run `yakugo update` first, or loosen the filters.")


def changes(
    context: typer.Context,
    since: Annotated[str, option("DATE", "A day, a time in UTC, or days ago.")] = "7d",
    lang: TermLanguage = None,
    min_score: Annotated[float, option("P", "The lowest confidence.")] = GOOD_ANSWER,
    format: Annotated[
        Literal["table", "json", "atom"], typer.Option(help="How to print it.")
    ] = "table",
) -> None:
    """List new terms and changed translations.

    \b
    Example:
      yakugo changes --since 2024-03-01
      yakugo changes --format atom > new-terms.xml
    """
    opened = project(context)
    found = opened.changes(since, lang=lang, min_score=min_score)
    if format == "atom":
        from yakugo.feed import atom

        terminal.out([atom(found, str(opened.folder.resolve()), opened.languages)])
    elif format == "json":
        terminal.out([as_json(found, 2)])
    elif found:
        rows = [
            (
                c.time[:10],
                c.lang,
                c.source,
                c.target,
                c.score,
                (f"was {c.previous}" if c.previous else "new") + ", by the web" * c.by_web,
            )
            for c in found
        ]
        terminal.out(as_table(["date", "lang", "source", "target", "score", "change"], rows))
    else:
        terminal.say(f"No changes with --since {since}.")


def decisions(
    context: typer.Context,
    format: Annotated[
        Literal["table", "tsv", "json"], typer.Option(help="How to print it.")
    ] = "table",
) -> None:
    """List the decisions in force.

    \b
    Example:
      yakugo decisions --format tsv
    """
    found = project(context).decisions()
    header, rows = ["source", "target", "state", "time"], [astuple(made) for made in found]
    if format == "json":
        terminal.out([as_json(found, 2)])
    else:
        terminal.out(as_tsv([header, *rows]) if format == "tsv" else as_table(header, rows))


def documents(
    context: typer.Context,
    format: Annotated[
        Literal["jsonl", "tsv"], typer.Option(help="tsv leaves out the text.")
    ] = "jsonl",
    lang: Annotated[str | None, options.language("Only this language.")] = None,
) -> None:
    """Print the stored documents, as `import` reads them.

    \b
    Example:
      yakugo documents --format jsonl > documents.jsonl
    """
    found = project(context).documents(lang)
    if format == "jsonl":
        fields = ("id", "lang", "date", "title", "text", "url")
        terminal.out(as_json({field: getattr(d, field) for field in fields}) for d in found)
    else:
        rows = ((d.id, d.lang, d.date or "", d.title, d.url) for d in found)
        terminal.out(as_tsv(chain([("id", "lang", "date", "title", "url")], rows)))


def pairs(
    context: typer.Context,
    format: Annotated[Literal["tsv", "jsonl"], typer.Option(help="How to print it.")] = "tsv",
) -> None:
    """Print the paired articles: source id, target id, score.

    \b
    Example:
      yakugo pairs --format tsv
    """
    rows = ((source, target, round(score, 4)) for source, target, score in project(context).pairs())
    if format == "tsv":
        terminal.out(as_tsv(rows))
    else:
        fields = ("source", "target", "score")
        terminal.out(as_json(dict(zip(fields, row, strict=True))) for row in rows)


def evaluate(
    context: typer.Context,
    gold: Annotated[
        Path | None, argument("GOLD", "A table of terms and their accepted translations.")
    ] = None,
    method: Method = "ranker",
    lang: TermLanguage = None,
    format: TableOrJson = "table",
    encoding: Encoding = None,
) -> None:
    """Measure accuracy on a gold list or on held-out entries.

    \b
    Example:
      yakugo evaluate
      yakugo evaluate gold.tsv --method chi2
    """
    result = project(context).evaluate(gold, lang=lang, method=method, encoding=encoding)
    if format == "json":
        terminal.out([as_json(result, 2)])
        return
    header = ["group", "terms", "answered", "P@1", "P@5", "P@10", "MRR"]
    terminal.out(as_table(header, map(astuple, result.rows), decimals=3))
    if result.note:
        terminal.say(result.note)
