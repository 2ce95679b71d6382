"""The command that lists terms."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from corpus.termhood.kinds import KINDS
from yakugo.cli import options, terminal
from yakugo.cli.options import Encoding, argument, option
from yakugo.folder import Folder

_HEADER = ("term", "termhood", "count", "kind", "lang", "variants")


def terms(
    context: typer.Context,
    files: Annotated[
        list[Path] | None, argument("FILE", "Documents or folders; by default, the project's text.")
    ] = None,
    lang: Annotated[
        str | None, options.language("The files' language, or which side of the project.")
    ] = None,
    top: Annotated[int | None, option("N", "List no more than this many.")] = None,
    kind: Annotated[
        list[str] | None,
        option("KIND", f"{', '.join(KINDS)}; may be repeated.", "--kind", values=lambda: KINDS),
    ] = None,
    min_count: Annotated[int, option("N", "The fewest occurrences.")] = 1,
    min_termhood: Annotated[
        float | None, option("P", "The lowest termhood; 0.5 unless given.")
    ] = None,
    stop_list: Annotated[
        list[Path] | None, option("FILE", "Terms to leave out, one a line.", "--stop-list")
    ] = None,
    format: Annotated[Literal["table", "tsv", "json"], typer.Option(help="How to print it.")] = (
        "table"
    ),
    encoding: Encoding = None,
) -> None:
    """List the terms and names of documents, or of the project, best first.

    \b
    Example:
      yakugo terms report.docx --top 50
      yakugo terms --lang ja --kind person --min-count 3 --format tsv
    """
    from yakugo import terminology

    folder = Folder(context.obj)
    needs_none = files and context.obj == Path() and not folder.store_path.exists()
    filters = terminology.TermFilters(
        lang=lang,
        top=top,
        kinds=kind or (),
        min_count=min_count,
        min_termhood=min_termhood,
        stop_lists=stop_list or (),
        encoding=encoding,
    )
    found = terminology.terms(None if needs_none else folder, files or (), filters)
    found = [replace(term, termhood=round(term.termhood, 4)) for term in found]
    rows = [(t.term, t.termhood, t.count, t.kind, t.lang, "; ".join(t.variants)) for t in found]
    if format == "json":
        terminal.out([terminal.as_json(found, 2)])
    elif format == "tsv":
        terminal.out(terminal.as_tsv([_HEADER, *rows]))
    elif rows:
        terminal.out(terminal.as_table(_HEADER, rows))
    if found:
        terminal.say(f"{terminal.counted(len(found), 'term')}.")
    else:
        source = "" if files else " import some text, name a FILE, or"
        terminal.say(f"No terms. To see more,{source} loosen the filters: try --min-termhood 0.3.")
