"""Commands that create a project and feed it files."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpus.store import seeds
from corpus.store.binding import names as binding_names
from yakugo.cli import options, terminal
from yakugo.cli.options import Encoding, Swap, argument, flag, option, project
from yakugo.cli.terminal import ExitCode, as_table, counted
from yakugo.folder import Folder
from yakugo.project import Project

if TYPE_CHECKING:
    from yakugo.importing import ImportReport

dictionary = typer.Typer(
    name="dict", help="Seed dictionaries.\n\n\b\nExample:\n  yakugo dict add terms.xlsx"
)
language = typer.Typer(
    name="language", help="The languages on offer.\n\n\b\nExample:\n  yakugo language list"
)

_SHOWN_NOTES = 20

Strict = Annotated[bool, flag("--strict", "Exit with 3 if any row or file was passed over.")]
Columns = Annotated[
    tuple[str, str] | None,
    option("A B", "A table's two columns, by name, number or letter; 4,5 for synonyms."),
]


def _presets() -> list[str]:
    from settings.presets import names

    return list(names())


def init(
    context: typer.Context,
    languages: Annotated[
        tuple[str, str], option("SRC TGT", "Two language codes.", values=options.language_codes)
    ],
    preset: Annotated[
        str | None, option("NAME", "Start with a known bilingual site.", values=_presets)
    ] = None,
    no_default_dictionary: Annotated[
        bool, flag("--no-default-dictionary", "Do without JMdict, JMnedict and CC-CEDICT.")
    ] = False,
) -> None:
    """Create a project: a folder with yakugo.toml and yakugo.db.

    \b
    Example:
      yakugo -p news init --languages en ja --preset globalvoices
    """
    created = Project.create(
        context.obj, languages, preset=preset, default_dictionary=not no_default_dictionary
    )
    command = "yakugo" if context.obj == Path() else f"yakugo -p {shlex.quote(str(context.obj))}"
    terminal.say(f"Created a project for {' and '.join(created.languages)} in {created.folder}.")
    if preset:
        terminal.say(f"Put your `contact` in yakugo.toml, then run `{command} update`.")
    else:
        terminal.say(f"Next: `{command} source add URL --lang L`, or `{command} import PATH`.")


def import_files(
    context: typer.Context,
    paths: Annotated[
        list[Path], argument("PATH", "JSONL, CSV, text, HTML, docx, pptx, PDF, zip…; or folders.")
    ],
    lang: Annotated[str | None, options.language("Their language; by default it is found.")] = None,
    parallel: Annotated[
        bool,
        flag("--parallel", "They are translations: two files, two folders, or bilingual files."),
    ] = False,
    web_index: Annotated[
        bool, flag("--web-index", "They are for the local search engine.")
    ] = False,
    remove: Annotated[bool, flag("--remove", "Withdraw what these files once brought.")] = False,
    encoding: Encoding = None,
    date_order: Annotated[
        str | None,
        option("ORDER", "dmy or mdy, for dates like 03/04/2024.", values=lambda: ("dmy", "mdy")),
    ] = None,
    swap: Swap = None,
    columns: Columns = None,
    strict: Strict = False,
) -> None:
    """Store documents. Importing twice adds nothing.

    \b
    Example:
      yakugo import articles.jsonl.gz reports/ --lang en
      yakugo import --parallel english/ japanese/
      yakugo import --parallel memory.tmx job.sdlxliff
    """
    if parallel and web_index:
        raise typer.BadParameter("--parallel and --web-index do not go together")
    if columns and not parallel:
        raise typer.BadParameter("--columns needs --parallel")
    opened = project(context)
    if remove:
        for path in paths:
            terminal.say(f"{path}: withdrew {counted(opened.remove_documents(path), 'document')}.")
        return
    if parallel:
        report = opened.import_parallel(*paths, encoding=encoding, swap=swap, columns=columns)
        _report([report], _translations_added(report), strict, True)
    else:
        report = opened.import_documents(
            *paths, lang=lang, encoding=encoding, date_order=date_order, web_index=web_index
        )
        _report([report], counted(report.added, "document"), strict, not web_index)


def _translations_added(report: "ImportReport") -> str:
    segments = counted(report.added - report.documents, "segment")
    if not (report.pairs or report.unpaired):
        return segments
    parts = [f"{counted(report.pairs, 'pair')} by name"] if report.pairs else []
    parts += [f"{report.unpaired:,} left to be paired by content"] if report.unpaired else []
    documents = f"{counted(report.documents, 'document')} ({', '.join(parts)})"
    return f"{segments} and {documents}" if report.added > report.documents else documents


@dictionary.command("add")
def add_dictionary(
    context: typer.Context,
    paths: Annotated[
        list[Path],
        argument("FILE", "TSV, CSV, xlsx, docx, TBX, MultiTerm, Apertium, FreeDict, EDICT…"),
    ],
    languages: Annotated[
        tuple[str, str] | None,
        option("A B", "The file's languages. With a third one, it is a pivot dictionary."),
    ] = None,
    name: Annotated[str | None, option("NAME", "Its name in the project.", "--name")] = None,
    format: Annotated[str | None, option("NAME", "The format, if it is guessed wrongly.")] = None,
    encoding: Encoding = None,
    swap: Swap = None,
    columns: Columns = None,
    binding: Annotated[
        bool, flag("--binding", "A client's glossary: it outranks what was learned.")
    ] = False,
    strict: Strict = False,
) -> None:
    """Add a dictionary of your own to the seeds.

    \b
    Example:
      yakugo dict add terms.xlsx
      yakugo dict add client.xlsx --columns B D,E
      yakugo dict add fra-eng.tei --languages fr en
    """
    if binding and name and len(paths) > 1:
        raise typer.BadParameter("each binding glossary needs a name of its own")
    opened = project(context)
    reports = [
        opened.add_dictionary(
            path,
            name=name,
            languages=languages,
            format=format,
            encoding=encoding,
            swap=swap,
            columns=columns,
            binding=binding,
        )
        for path in paths
    ]
    added = counted(sum(report.added for report in reports), "entry", "entries")
    if forbidden := sum(report.forbidden for report in reports):
        added += f"; {'noted' if binding else 'left out'} {counted(forbidden, 'forbidden term')}"
    _report(reports, added, strict, not binding)
    if binding:
        terminal.say("It binds at once. `yakugo disagreements` compares past translations with it.")


def _report(reports: "list[ImportReport]", what: str, strict: bool, learn: bool) -> None:
    notes = [note for report in reports for note in report.notes]
    for note in notes[:_SHOWN_NOTES]:
        terminal.say(note)
    if len(notes) > _SHOWN_NOTES:
        terminal.say(f"And {counted(len(notes) - _SHOWN_NOTES, 'more table')}.")
    added = sum(report.added for report in reports)
    others = {
        "replaced": sum(report.changed for report in reports),
        "already stored": sum(report.known for report in reports),
    }
    problems = sum(len(report.problems) for report in reports)
    parts = [f"Added {what}"]
    parts += [f"{count:,} {what}" for what, count in others.items() if count]
    parts += [counted(problems, "problem")] if problems else []
    hint = (
        " Run `yakugo update` to learn from what is new."
        if learn and (added or others["replaced"])
        else ""
    )
    terminal.say(f"{'; '.join(parts)}.{hint}")
    if strict and problems:
        raise typer.Exit(ExitCode.PARTIAL)


@dictionary.command("list")
def list_dictionaries(context: typer.Context) -> None:
    """List the dictionaries that were added.

    \b
    Example:
      yakugo dict list
    """
    with Folder(context.obj).open() as store:
        bound = binding_names(store)
        rows = [(*row, "binding" * (row[0] in bound)) for row in seeds.sizes(store).items()]
        terminal.out(as_table(["name", "entries", ""], rows))


@dictionary.command("remove")
def remove_dictionary(
    context: typer.Context, name: Annotated[str, argument("NAME", "As `dict list` shows it.")]
) -> None:
    """Remove a dictionary.

    \b
    Example:
      yakugo dict remove terms.xlsx
    """
    terminal.say(
        f"Removed {counted(project(context).remove_dictionary(name), 'entry', 'entries')}."
    )


@language.command("add")
def add_language(
    folder: Annotated[Path, argument("FOLDER", "Holds the language's language.toml.")],
    treebanks: Annotated[list[Path], argument("TREEBANK", "CoNLL-U files to train on.")],
    test: Annotated[Path | None, option("FILE", "A CoNLL-U file to score the tagger on.")] = None,
) -> None:
    """Train a tagger for another language, and install it for this user.

    \b
    Example:
      yakugo language add it/ it-train.conllu --test it-test.conllu
    """
    from corpus.languages import training

    terminal.progress("Training the tagger", 0, None)
    terminal.say(str(training.add_language(folder, treebanks, test)))


@language.command("list")
def list_languages() -> None:
    """List the languages that a project can use.

    \b
    Example:
      yakugo language list
    """
    from corpus import languages

    every = [languages.language(code) for code in languages.codes()]
    terminal.out(as_table(["code", "language"], [(one.code, one.name) for one in every]))
    for one in every:
        if one.install_command:
            terminal.say(f"{one.name} needs: {one.install_command}")
