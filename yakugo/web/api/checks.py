"""Checking a translation, and the project's own past translations."""

from pathlib import PurePosixPath

from flask import Blueprint, Response

from lexicon.exports import FORMATS
from yakugo import arguments
from yakugo.web import uploads
from yakugo.web.served import served
from yakugo.web.wire import Parameters, download, reply, scratch_file, takes_up_to

routes = Blueprint("checks", __name__)


@routes.post("/check")
@takes_up_to(uploads.LARGEST_UPLOAD)
def check() -> Response:
    given = Parameters.of_upload("source", "target", "lang", "encoding", "format")
    project = served().project
    lang, encoding = given.language(project.languages), given.optional("encoding")
    format = arguments.one_of(given.optional("format") or "json", ("json", "xlsx"), "format")
    with uploads.received(project.folder) as sent, served().ranking, scratch_file(".xlsx") as path:
        source, target = sent.file("source"), sent.optional_file("target")
        output = path if format == "xlsx" else None
        with uploads.overheard() as warnings:
            report = project.check(source, target, lang=lang, encoding=encoding, output=output)
        if output is None:
            return reply(vars(report) | {"warnings": [*map(sent.as_sent, warnings)]})
        name = f"{PurePosixPath((target or source).name).stem}-check.xlsx"
        return download(path, name, FORMATS["xlsx"].media_type, len(report.findings))


@routes.get("/disagreements")
def disagreements() -> Response:
    given, project = Parameters.of_query("lang", "limit", "offset"), served().project
    limit, offset = given.page(20, 1000)
    found = project.disagreements(lang=given.language(project.languages))
    return reply({"terms": found[offset : offset + limit], "more": len(found) > offset + limit})


@routes.get("/inconsistencies")
def inconsistencies() -> Response:
    given, project = Parameters.of_query("lang", "limit", "offset"), served().project
    limit, offset = given.page(20, 1000)
    lang = given.language(project.languages)
    found = project.inconsistencies(lang=lang, limit=offset + limit + 1)
    return reply({"terms": found[offset : offset + limit], "more": len(found) > offset + limit})
