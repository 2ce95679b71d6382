"""Adding files to the project, listing them and taking them out again."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, Response

from corpus.readers.documents import SUFFIXES
from corpus.readers.inputs import suffix_of
from corpus.store import binding, seeds
from lexicon.browsing import library
from settings.errors import YakugoError
from yakugo import arguments
from yakugo.importing import ImportReport
from yakugo.web import uploads
from yakugo.web.served import reading, served
from yakugo.web.wire import Parameters, reply, takes_up_to

routes = Blueprint("library", __name__)

_KINDS = ("documents", "memory", "glossary")
# Files that can be nothing else are not refused for being sent as documents.
_KIND_BY_SUFFIX = {
    **dict.fromkeys((".tmx", ".xliff", ".xlf", ".sdlxliff", ".mqxliff", ".mqxlz", ".po"), "memory"),
    **dict.fromkeys((".tbx", ".dix", ".tei"), "glossary"),
}
_SIDES = ("originals", "translations")
_LONGEST_NAME = 2000
_MOST_NOTES = 20  # of one file


@routes.get("/library")
def listed() -> Response:
    given = Parameters.of_query("q", "limit", "offset")
    with reading() as store:
        total, found = library.origins(store, given.optional("q") or "", *given.page(50, 1000))
        bound = binding.names(store)
        dictionaries = [
            {"name": name, "entries": size, "binding": name in bound}
            for name, size in seeds.sizes(store).items()
        ]
    return reply({"total": total, "origins": found, "dictionaries": dictionaries})


@routes.post("/library/remove")
def remove() -> Response:
    given, project = Parameters.of_body("origin", "dictionary"), served().project
    origin, dictionary = (given.optional(name, _LONGEST_NAME) for name in ("origin", "dictionary"))
    if origin and not dictionary:
        return reply({"removed": project.remove_documents(origin)})
    if dictionary and not origin:
        return reply({"removed": project.remove_dictionary(dictionary)})
    raise YakugoError("Give either `origin` or `dictionary`.")


@routes.post("/import")
@takes_up_to(uploads.LARGEST_UPLOAD)
def import_files() -> Response:
    given, project = (
        Parameters.of_upload("files", "kind", "lang", "encoding", "binding"),
        served().project,
    )
    asked = arguments.one_of(given.optional("kind") or "documents", _KINDS, "kind of file")
    lang, encoding = given.language(project.languages), given.optional("encoding")
    importers: dict[str, Callable[[Path], ImportReport]] = {
        "documents": partial(project.import_documents, lang=lang, encoding=encoding),
        "memory": partial(project.import_parallel, encoding=encoding),
        "glossary": partial(
            project.add_dictionary, encoding=encoding, binding=given.flag("binding")
        ),
    }
    if given.flag("binding") and asked != "glossary":
        raise YakugoError("Only a glossary can be binding. Give `kind` as glossary.")
    reports = []
    with uploads.received(project.folder) as sent:
        for path in sent.files("files"):
            name = sent.name(path)
            if kind := _kind_of(name, asked):
                outcome = _imported(sent, partial(importers[kind], path))
            else:
                outcome = {"error": "It is not a kind of document, so it was passed over."}
            reports.append({"name": name, "kind": kind} | outcome)
    return reply({"files": reports})


@routes.post("/import/translations")
@takes_up_to(uploads.LARGEST_UPLOAD)
def import_translations() -> Response:
    given, project = Parameters.of_upload(*_SIDES, "encoding"), served().project
    with uploads.received(project.folder) as sent:
        sides = [sent.file_or_folder(side) for side in _SIDES]
        run = partial(project.import_parallel, *sides, encoding=given.optional("encoding"))
        name = " + ".join(sent.name(path) or path.name for path in sides)
        return reply({"files": [{"name": name, "kind": "translations"} | _imported(sent, run)]})


def _kind_of(name: str, asked: str) -> str | None:
    """None for what a folder holds beside its documents, such as pictures."""
    if asked != "documents":
        return asked
    suffix = suffix_of(name)
    return _KIND_BY_SUFFIX.get(suffix, asked if suffix in SUFFIXES or "/" not in name else None)


def _imported(sent: uploads.Uploads, run: Callable[[], ImportReport]) -> dict[str, Any]:
    """What an import stored, or why it stored nothing. One bad file does not stop the others."""
    with served().adding, uploads.overheard() as warnings:
        with reading() as store:
            before = library.last_number(store)
        try:
            report = run()
        except YakugoError as error:
            return {"error": sent.as_sent(warnings[0] if warnings else str(error))}
        with reading() as store:
            read = library.read_since(store, before)
    problems = list(dict.fromkeys([*report.problems, *warnings]))
    return (
        vars(report)
        | {"error": None, "read": read, "problem_count": len(problems)}
        | {"notes": [sent.as_sent(text) for text in report.notes]}
        | {"problems": [sent.as_sent(text) for text in problems[:_MOST_NOTES]]}
    )
