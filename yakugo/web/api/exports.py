"""The lexicon as entries and as files."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import cast

from flask import Blueprint, Response

from lexicon.exports import FORMATS
from lexicon.query import listing
from yakugo import arguments, exporting
from yakugo.web.api.terms import TERM_FILTERS, term_filters
from yakugo.web.served import reading, served
from yakugo.web.wire import Parameters, download, reply, scratch_file

routes = Blueprint("exports", __name__)

_FILTERS = ("lang", "min_score", "since", "until", "states", "top", "coverage", "learned", "terms")


@routes.get("/entries")
def entries() -> Response:
    given = Parameters.of_query(*_FILTERS, *TERM_FILTERS, "limit", "offset")
    limit, offset = given.page(100, 10_000)
    with _filters(given) as filters, reading() as store:
        every = listing.entries(store, exporting.selection(store, filters))
        found = list(islice(every, offset, offset + limit + 1))
    return reply({"entries": found[:limit], "more": len(found) > limit})


@routes.get("/export")
def export() -> Response:
    given, server = Parameters.of_query(*_FILTERS, *TERM_FILTERS, "format"), served()
    name = arguments.one_of(given.text("format"), FORMATS, "format")
    languages = server.project.languages
    turned = given.language(languages) == languages[1] and not FORMATS[name].sentences
    file = file_name(f"yakugo-{'-'.join(languages[:: -1 if turned else 1])}", name)
    with scratch_file(FORMATS[name].suffix) as path, _filters(given) as filters:
        report = server.project.export(path, name, **filters)
        media_type = FORMATS[name].media_type
        return download(path, file, media_type, report.written, report.skipped, report.credit)


def file_name(stem: str, format: str) -> str:
    """It names the format, unless its ending does."""
    suffix = FORMATS[format].suffix
    return f"{stem}{suffix}" if suffix == f".{format}" else f"{stem}-{format}{suffix}"


@contextmanager
def _filters(given: Parameters) -> Iterator[exporting.Filters]:
    filters = {
        "lang": given.optional("lang"),
        "min_score": given.share("min_score"),
        "since": given.optional("since"),
        "until": given.optional("until"),
        "states": (given.optional("states") or "").replace(",", " ").split(),
        "top": given.whole("top", 1, 1, 100),
        "coverage": given.share("coverage"),
        "learned": given.flag("learned"),
        "terms": given.flag("terms"),
    }
    with term_filters(given) as of_terms:
        yield cast(exporting.Filters, filters | of_terms)
