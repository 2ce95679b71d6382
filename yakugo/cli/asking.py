"""Commands that ask the lexicon, and that decide on its answers."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from corpus.store.decisions import Decision
from lexicon.results import GOOD_ANSWER, Entry
from settings.errors import YakugoError
from yakugo.cli import answers, options, sentences, terminal
from yakugo.cli.options import Encoding, Method, TermLanguage, argument, flag, option, project
from yakugo.project import Project

Term = Annotated[str, argument("TERM", "A term in either language.")]

_MOST_REPORTED = 20  # decisions


def lookup(
    context: typer.Context,
    terms: Annotated[list[str] | None, argument("TERM", "Words, names or phrases.")] = None,
    batch: Annotated[str | None, option("FILE", "One term a line; - is standard input.")] = None,
    top: Annotated[int | None, option("N", "Translations a term: 5 in a table, else 10.")] = None,
    method: Method = "ranker",
    learned: Annotated[bool, flag("--learned", "Leave out plain dictionary entries.")] = False,
    web: Annotated[bool, flag("--web", "Also ask the search engines.")] = False,
    explain: Annotated[bool, flag("--explain", "Show what each signal said.")] = False,
    examples: Annotated[int | None, option("N", "Examples for every translation.")] = None,
    lang: TermLanguage = None,
    format: Annotated[
        str, option("NAME", "table, tsv or json.", values=lambda: answers.FORMATS)
    ] = "table",
    encoding: Encoding = None,
) -> None:
    """Translate terms, and show the sentences that prove it.

    \b
    Example:
      yakugo lookup "tropical storm" 熱帯低気圧
      yakugo lookup --batch terms.txt --top 1 --format tsv
    """
    answers.look_up(
        context.obj,
        terms or [],
        batch=batch,
        encoding=encoding,
        format=format,
        top=top,
        examples=examples,
        lang=lang,
        method=method,
        learned=learned,
        web=web,
        explain=explain,
    )


def concordance(
    context: typer.Context,
    phrase: Annotated[str, argument("PHRASE", "Any word or phrase, in either language.")],
    lang: Annotated[str | None, options.language("The phrase's language.")] = None,
    format: Annotated[
        str, option("NAME", "table, tsv or json.", values=lambda: answers.FORMATS)
    ] = "table",
    page: Annotated[
        int | None, option("N", "Which page. Without it, tsv and json give all.")
    ] = None,
    limit: Annotated[int | None, option("N", "Sentences a page; 20 unless given.")] = None,
) -> None:
    """Show the sentences that hold a phrase, beside their translations.

    \b
    Example:
      yakugo concordance 銀行 --page 2
      yakugo concordance "tropical storm" --format tsv > storms.tsv
    """
    sentences.show(context.obj, phrase, lang=lang, format=format, page=page, limit=limit)


def glossary(
    context: typer.Context,
    document: Annotated[Path, argument("FILE", "Text, HTML, docx, PDF or XLIFF.")],
    output: Annotated[Path | None, option("FILE", "Write a file.", "--output", "-o")] = None,
    format: Annotated[
        str | None,
        option(
            "NAME", "table, tsv or json; with -o, any of export's.", values=options.export_formats
        ),
    ] = None,
    lang: Annotated[str | None, options.language("The document's language.")] = None,
    encoding: Encoding = None,
    web: Annotated[bool, flag("--web", "Send the unanswered terms to the search engines.")] = False,
    budget: Annotated[int | None, option("N", "With --web, the most requests.")] = None,
) -> None:
    """Make a glossary for a document that you are about to translate.

    \b
    Example:
      yakugo glossary report.docx -o report-terms.xlsx
      yakugo glossary report.docx --web --budget 100
    """
    if not output and format not in (None, *answers.FORMATS):
        raise YakugoError(
            f"--format {format} needs a file: add -o FILE, or use table, tsv or json."
        )
    entries = project(context).glossary(
        document, lang=lang, encoding=encoding, output=output, format=format, web=web, budget=budget
    )
    header = ["source", "target", "score", "origin", "note"]
    rows = [
        (entry.source, entry.target, round(float(entry.score), 4), entry.origin, _note(entry))
        if entry.target
        else (entry.source, "", "", "", "no answer")
        for entry in entries
    ]
    if format == "json" and not output:
        terminal.out([terminal.as_json(entries, 2)])
    elif not output:
        terminal.out(
            terminal.as_tsv([header, *rows]) if format == "tsv" else terminal.as_table(header, rows)
        )
    terms = {entry.source for entry in entries}
    missing = sum(not entry.target for entry in entries)
    written = f" Wrote {output}." if output else ""
    terminal.say(f"{terminal.counted(len(terms), 'term')}, {missing:,} with no answer.{written}")


def _note(entry: Entry) -> str:
    if entry.state != "unreviewed" and entry.origin != "binding":
        return entry.state
    return "uncertain" if entry.score < GOOD_ANSWER else ""


def serve(
    context: typer.Context,
    host: Annotated[str, option("ADDRESS", "Any but loopback needs a token.")] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 picks a free one.")
    ] = 8765,
    token: Annotated[
        str | None,
        typer.Option(envvar="YAKUGO_TOKEN", metavar="SECRET", help="Required of every visitor."),
    ] = None,
    open_browser: Annotated[
        bool | None, flag("--open/--no-open", "Open a browser; by default, if run from a terminal.")
    ] = None,
) -> None:
    """Work in a browser. In an empty folder, the page creates the project.

    \b
    Example:
      yakugo serve --port 8000
    """
    from yakugo.web.server import serve

    opened = sys.stdout.isatty() if open_browser is None else open_browser
    serve(context.obj, host, port, token, opened)


def mcp(context: typer.Context) -> None:
    """Offer look-up, concordance, glossary and check to an assistant, read-only.

    \b
    Example:
      yakugo -p news mcp
    """
    opened = Project(context.obj)
    try:
        from yakugo.assistant import server
    except ImportError as error:
        if (error.name or "").partition(".")[0] != "mcp":
            raise
        raise YakugoError(
            "This needs version 2 of the protocol's SDK. Install yakugo with its `mcp` extra: "
            "pip install '.[mcp]'"
        ) from None
    server(opened).run()


def accept(
    context: typer.Context,
    term: Term,
    translation: Annotated[str, argument("TRANSLATION", "A candidate, or your own.")],
    lang: TermLanguage = None,
) -> None:
    """Confirm a translation. It wins over scores and outlives every rebuild.

    \b
    Example:
      yakugo accept "tidal kite" 潮流カイト
    """
    opened = project(context)
    _report(opened.accept(term, translation, lang=lang), opened.languages)


def reject(
    context: typer.Context,
    term: Term,
    translation: Annotated[str, argument("TRANSLATION", "The wrong candidate.")],
    lang: TermLanguage = None,
) -> None:
    """Rule a translation out.

    \b
    Example:
      yakugo reject "tidal kite" カイト
    """
    opened = project(context)
    _report(opened.reject(term, translation, lang=lang), opened.languages)


def correct(
    context: typer.Context,
    term: Term,
    wrong: Annotated[str, argument("WRONG", "The translation to reject.")],
    right: Annotated[str, argument("RIGHT", "The translation to accept.")],
    lang: TermLanguage = None,
) -> None:
    """Replace a wrong translation with the right one.

    \b
    Example:
      yakugo correct "tidal kite" カイト 潮流カイト
    """
    opened = project(context)
    _report(opened.correct(term, wrong, right, lang=lang), opened.languages)


def ignore(
    context: typer.Context,
    terms: Annotated[list[str], argument("TERM", "Words or phrases in either language.")],
    lang: TermLanguage = None,
    restore: Annotated[bool, flag("--restore", "Stop ignoring them.")] = False,
) -> None:
    """Say that something is not a term. This says nothing about its translation.

    \b
    Example:
      yakugo ignore "Friday morning" "upcoming game"
    """
    opened = project(context)
    made = opened.ignore(*terms, lang=lang, restore=restore)
    _report(made, opened.languages)
    if not made:
        terminal.say(f"Nothing changed: {'not' if restore else 'already'} ignored.")


def undo(context: typer.Context) -> None:
    """Take back the latest accept, reject, correct or ignore.

    \b
    Example:
      yakugo undo
    """
    opened = project(context)
    undone = opened.undo()
    _report(undone, opened.languages, "no longer ")
    if not undone:
        terminal.say("There is nothing to undo.")


def _report(decisions: Sequence[Decision], languages: tuple[str, str], prefix: str = "") -> None:
    for made in decisions[:_MOST_REPORTED]:
        verb = f"{prefix}{made.state}".capitalize()
        sides = zip((made.source, made.target), languages, strict=True)
        terminal.say(f"{verb}: {' = '.join(f'{text} ({lang})' for text, lang in sides if text)}")
    if len(decisions) > _MOST_REPORTED:
        terminal.say(f"And {len(decisions) - _MOST_REPORTED:,} more.")
