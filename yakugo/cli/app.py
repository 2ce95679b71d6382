"""The table of commands."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import yakugo
from yakugo.cli import (
    asking,
    checks,
    dictionary_update,
    inputs,
    listings,
    operating,
    quick,
    sources,
    terminal,
    terms,
    tour,
)
from yakugo.cli.options import flag, option

app = typer.Typer(
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode="rich" if sys.stdout.isatty() else None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        terminal.out([f"yakugo {yakugo.__version__}"])
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    project: Annotated[
        Path,
        typer.Option(
            "--project",
            "-p",
            metavar="DIR",
            envvar=quick.PROJECT_VARIABLE,
            help="The project folder.",
        ),
    ] = Path(),
    quiet: Annotated[bool, flag("--quiet", "Show no progress; only warnings and errors.")] = False,
    log: Annotated[Path | None, option("FILE", "Write messages to a log of bounded size.")] = None,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Find translations of the terms and names that dictionaries lack.

    \b
    Example:
      yakugo -p news init --languages en ja --preset globalvoices
      yakugo -p news update
      yakugo -p news lookup "tropical storm"
    """
    context.obj = project
    if quiet or log:
        terminal.be_quiet(log)


_PANELS: dict[str, dict[str, Callable[..., None]]] = {
    "Set up": {"demo": tour.demo, "init": inputs.init, "import": inputs.import_files},
    "Run": {
        "update": operating.update,
        "crawl": operating.crawl,
        "status": operating.status,
        "schedule": operating.schedule,
        "backup": operating.backup,
    },
    "Translate and review": {
        "lookup": asking.lookup,
        "concordance": asking.concordance,
        "terms": terms.terms,
        "glossary": asking.glossary,
        "check": checks.check,
        "serve": asking.serve,
        "mcp": asking.mcp,
        "accept": asking.accept,
        "reject": asking.reject,
        "correct": asking.correct,
        "ignore": asking.ignore,
        "undo": asking.undo,
    },
    "List and export": {
        "export": listings.export,
        "changes": listings.changes,
        "disagreements": checks.disagreements,
        "inconsistencies": checks.inconsistencies,
        "decisions": listings.decisions,
        "documents": listings.documents,
        "pairs": listings.pairs,
        "evaluate": listings.evaluate,
    },
}
for panel, commands in _PANELS.items():
    for name, command in commands.items():
        app.command(name, rich_help_panel=panel)(command)
inputs.dictionary.command("update")(dictionary_update.update)
for group in (sources.source, sources.engine, inputs.dictionary, inputs.language):
    app.add_typer(group, rich_help_panel="Set up", no_args_is_help=True)
