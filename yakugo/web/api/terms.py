"""The terms of the project or of files, whatever their translations."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from flask import Blueprint, Response

from corpus.store import termhood
from corpus.termhood.entries import Term
from yakugo.web import uploads
from yakugo.web.served import reading, served
from yakugo.web.wire import Parameters, reply, scratch_file, takes_up_to

routes = Blueprint("terms", __name__)

TERM_FILTERS = ("kinds", "min_count", "min_termhood", "stop")

_LONGEST_STOP_LIST = 8000  # characters


@routes.get("/terms")
def of_project() -> Response:
    given = Parameters.of_query(*TERM_FILTERS, "lang", "limit", "offset")
    with term_filters(given) as filters:
        return _page(given, served().project.terms(lang=given.optional("lang"), **filters))


@routes.post("/terms")
@takes_up_to(uploads.LARGEST_UPLOAD)
def of_files() -> Response:
    names = ("files", "stop_lists", "lang", "encoding", "limit", "offset")
    given, project = Parameters.of_upload(*TERM_FILTERS, *names), served().project
    with uploads.received(project.folder) as sent, term_filters(given, new_text=True) as filters:
        if sent.has("stop_lists"):
            filters["stop_lists"] = [*filters.get("stop_lists", ()), *sent.files("stop_lists")]
        filters |= {name: given.optional(name) for name in ("lang", "encoding")}
        return _page(given, project.terms(*sent.files("files"), **filters))


@contextmanager
def term_filters(given: Parameters, new_text: bool = False) -> Iterator[dict[str, Any]]:
    """Those that were given. The taggers are held for the block if it may need them."""
    filters: dict[str, Any] = {}
    if kinds := given.optional("kinds"):
        filters["kinds"] = kinds.replace(",", " ").split()
    if given.optional("min_count"):
        filters["min_count"] = given.whole("min_count", 1)
    if given.optional("min_termhood"):
        filters["min_termhood"] = given.share("min_termhood")
    with reading() as store:
        unassessed = any(termhood.is_empty(store, lang) for lang in store.languages)
    with (
        scratch_file(".txt") as path,
        served().ranking if new_text or unassessed else nullcontext(),
    ):
        if stopped := given.optional("stop", _LONGEST_STOP_LIST):
            path.write_text(stopped.replace(",", "\n"), encoding="utf-8")
            filters["stop_lists"] = [path]
        yield filters


def _page(given: Parameters, found: list[Term]) -> Response:
    limit, offset = given.page(100, 50_000)
    return reply({"total": len(found), "terms": found[offset : offset + limit]})
