"""The terms of a new document, and a file of them once they are corrected."""

import re
from pathlib import PurePosixPath

from flask import Blueprint, Response
from pydantic import TypeAdapter, ValidationError

from lexicon import exports, known
from lexicon.results import Entry
from settings.errors import YakugoError
from yakugo import arguments
from yakugo.web import uploads
from yakugo.web.api.exports import file_name
from yakugo.web.served import reading, served
from yakugo.web.wire import LARGEST_LIST, Parameters, download, reply, scratch_file, takes_up_to

routes = Blueprint("glossaries", __name__)

_MOST_ENTRIES = 50_000
_PLAIN = re.compile(r"[a-z]+[\d-]*", re.ASCII)


@routes.post("/glossary")
@takes_up_to(uploads.LARGEST_UPLOAD)
def glossary() -> Response:
    given, project = Parameters.of_upload("file", "lang", "encoding"), served().project
    lang, encoding = given.language(project.languages), given.optional("encoding")
    with uploads.received(project.folder) as sent, served().ranking:
        entries = project.glossary(sent.file("file"), lang=lang, encoding=encoding)
    return reply({"entries": entries})


@routes.post("/glossary/file")
@takes_up_to(LARGEST_LIST)
def glossary_file() -> Response:
    given = Parameters.of_body("entries", "format", "name")
    of_terms = [name for name, one in exports.FORMATS.items() if not one.sentences]
    format = arguments.one_of(given.text("format"), of_terms, "format")
    entries = _entries(given)
    languages = entries[0].source_lang, entries[0].target_lang
    stem = f"{PurePosixPath(given.optional('name') or 'yakugo').stem}-terms"
    chosen = exports.FORMATS[format]
    with scratch_file(chosen.suffix) as path, reading() as store:
        report = exports.export(format, path, languages, entries, (), known.uses_default(store))
        name = file_name(stem, format)
        return download(
            path, name, chosen.media_type, report.written, report.skipped, report.credit
        )


def _entries(given: Parameters) -> list[Entry]:
    try:
        entries = TypeAdapter(list[Entry]).validate_python(given.objects("entries", _MOST_ENTRIES))
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise YakugoError(f"`entries.{place}` is not as in a glossary: {first['msg']}.") from None
    first_lang, second_lang = served().project.languages
    directions = {(entry.source_lang, entry.target_lang) for entry in entries}
    if directions not in ({(first_lang, second_lang)}, {(second_lang, first_lang)}):
        raise YakugoError(f"All entries must go one way between {first_lang} and {second_lang}.")
    for entry in entries:
        if not (0 <= entry.score <= 1 and 0 <= entry.count < 2**31 and 0 < entry.rank < 2**31):
            raise YakugoError("A `score` is between 0 and 1, and a `count` or `rank` is a number.")
        if not _PLAIN.fullmatch(f"{entry.pos}{entry.first_seen or ''}"):
            raise YakugoError("A `pos` is a word such as noun, and `first_seen` is a date.")
    return entries
