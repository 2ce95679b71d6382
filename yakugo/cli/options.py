"""What several commands share."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any, Literal

import typer

from yakugo.cli import terminal
from yakugo.project import Project


def option(
    metavar: str, help: str, *names: str, values: Callable[[], Iterable[str]] | None = None
) -> Any:
    """An option with a value. `values` lists what the shell should offer for it."""

    def complete(incomplete: str) -> list[str]:
        return [value for value in values() if value.startswith(incomplete)] if values else []

    return typer.Option(
        *names, metavar=metavar, help=help, autocompletion=complete if values else None
    )


def flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


def argument(metavar: str, help: str) -> Any:
    return typer.Argument(metavar=metavar, help=help, show_default=False)


def language_codes() -> list[str]:
    from corpus.languages import codes

    return codes()


def methods() -> Iterable[str]:
    from lexicon.query.lookup import METHODS

    return METHODS


def export_formats() -> Iterable[str]:
    from lexicon.exports import FORMATS

    return FORMATS


def language(help: str) -> Any:
    return option("L", help, "--lang", values=language_codes)


def project(context: typer.Context) -> Project:
    return Project(context.obj, progress=terminal.progress)


Encoding = Annotated[str | None, option("NAME", "The file's encoding, if it is guessed wrongly.")]
Delay = Annotated[float | None, option("SECONDS", "Wait between requests; 0 lifts the throttle.")]
Method = Annotated[str, option("NAME", "The ranker, or one signal alone.", values=methods)]
Since = Annotated[str | None, option("DATE", "From this day on: 2024-03-05, or 7d for a week ago.")]
Until = Annotated[str | None, option("DATE", "Up to and including this day.")]
TermLanguage = Annotated[str | None, language("The language of the terms.")]
TableOrJson = Annotated[Literal["table", "json"], typer.Option(help="How to print it.")]
Swap = Annotated[
    bool | None,
    flag("--swap/--no-swap", "Whether the second language comes first, if guessed wrongly."),
]
