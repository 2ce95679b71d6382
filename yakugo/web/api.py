"""The JSON API. Scripts depend on these routes and fields: add to them, but never change one."""

import re
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from itertools import islice
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, current_app

import yakugo
from corpus.languages import language
from corpus.store import Store, decisions, terms
from corpus.store.decisions import Decision
from lexicon.browsing import articles, matches, timeline
from lexicon.browsing.review_queue import PLAUSIBLE, ReviewQueue
from lexicon.browsing.usage import WordIndex
from lexicon.exports import FORMATS
from lexicon.query import listing, queries
from lexicon.query.lookup import Request
from lexicon.results import GOOD_ANSWER, Answer
from settings.errors import YakugoError
from yakugo import arguments, exporting
from yakugo.folder import Folder
from yakugo.project import Project
from yakugo.web.access import Access
from yakugo.web.wire import Parameters, reply

api = Blueprint("api", __name__, url_prefix="/api")

_FILTERS = ("lang", "min_score", "since", "until", "states", "top", "coverage", "learned")
_LONGEST_ID = 4000


class Served:
    """What the requests to one server share."""

    def __init__(self, project: Project, access: Access) -> None:
        self.project = project
        self.access = access
        self.indexes = {lang: WordIndex(lang) for lang in project.languages}
        self.queues = {lang: ReviewQueue(lang) for lang in project.languages}
        self.ranking = threading.Lock()  # the taggers serve one thread at a time

    def prepare(self) -> None:
        """Do the slow work while the first page loads. A request would report any failure."""
        with suppress(YakugoError), Folder(self.project.folder).open() as store, store.reading():
            for index in self.indexes.values():
                index.prepare(store)
            for waiting in self.queues.values():
                waiting.prepare(store)


def _served() -> Served:
    return current_app.extensions["yakugo"]


@contextmanager
def _reading() -> Iterator[Store]:
    with Folder(_served().project.folder).open() as store, store.reading():
        yield store


@api.post("/session")
def sign_in() -> Response:
    response = reply({})
    _served().access.sign_in(Parameters.of_body("token").text("token", 4000), response)
    return response


@api.get("/project")
def project() -> Response:
    Parameters.of_query()
    with _reading() as store:
        return reply(
            {
                "name": _served().project.folder.resolve().name,
                "version": yakugo.__version__,
                "languages": store.languages,
                "language_names": {lang: language(lang).name for lang in store.languages},
                "has_documents": bool(store.value("SELECT 1 FROM documents WHERE NOT retired")),
                "edition": terms.edition(store),
                "good_score": GOOD_ANSWER,
                "formats": [
                    {"name": name, "description": one.description, "sentences": one.sentences}
                    for name, one in FORMATS.items()
                ],
            }
        )


@api.get("/search")
def search() -> Response:
    given = Parameters.of_query("q", "lang", "limit")
    with _reading() as store:
        lang, limit = given.language(store.languages), given.whole("limit", 20, 1, 100)
        return reply({"matches": matches.search(store, given.optional("q") or "", lang, limit)})


@api.get("/lookup")
def lookup() -> Response:
    given = Parameters.of_query(
        "q", "lang", "top", "examples", "method", "learned", "web", "stored"
    )
    served = _served()
    text, method = " ".join(given.text("q").split()), given.optional("method") or "ranker"
    options: dict[str, Any] = {
        "lang": given.language(served.project.languages),
        "top": given.whole("top", 10, 1, 100),
        "examples": given.whole("examples", 3, 0, 20),
        "learned": given.flag("learned"),
        "explain": True,
    }
    plain = method == "ranker" and not given.flag("web")
    if given.flag("stored") and not plain:
        abort(400, "`stored` cannot be combined with `web` or `method`.")
    with _reading() as store:
        likeliest = options["lang"] or queries.possible_languages(text, store.languages)[0]
        quick = plain and matches.stored_row(store, text, likeliest) is not None
        if given.flag("stored"):
            return reply(_answer(store, matches.stored_answer(store, text, Request(**options))))
    with nullcontext() if quick else served.ranking:
        answer = served.project.lookup(text, method=method, web=given.flag("web"), **options)
    with _reading() as store:
        return reply(_answer(store, answer))


def _answer(store: Store, answer: Answer) -> dict[str, Any]:
    return vars(answer) | {
        "confident": answer.confident,
        "rejected": matches.rejected(store, answer),
    }


@api.get("/usage")
def usage() -> Response:
    given = Parameters.of_query("q", "lang")
    text = given.text("q")
    with _reading() as store:
        lang = given.language(store.languages)
        lang = lang or matches.stored_answer(store, text, Request(examples=0)).lang
        return reply(_served().indexes[lang].usage(store, text))


@api.get("/queue")
def queue() -> Response:
    given = Parameters.of_query("lang", "since", "limit", "offset")
    since = given.optional("since")
    with _reading() as store:
        total, waiting = (
            _served()
            .queues[given.language(store.languages) or store.languages[0]]
            .page(store, since and arguments.day(since).isoformat(), *given.page(20, 200))
        )
        found = [
            _answer(store, one.answer) | {"pos": one.pos, "first_seen": one.first_seen}
            for one in waiting
        ]
    return reply({"total": total, "least_score": PLAUSIBLE, "terms": found})


@api.post("/accept")
def accept() -> Response:
    return _decided("accept", "translation")


@api.post("/reject")
def reject() -> Response:
    return _decided("reject", "translation")


@api.post("/correct")
def correct() -> Response:
    return _decided("correct", "wrong", "right")


def _decided(action: str, *names: str) -> Response:
    given, served = Parameters.of_body("term", *names, "lang"), _served()
    texts = [given.text(name) for name in ("term", *names)]
    lang = given.language(served.project.languages)
    with nullcontext() if lang else served.ranking:  # finding the direction may rank the term
        made: list[Decision] = getattr(served.project, action)(*texts, lang=lang)
    return reply({"decisions": made})


@api.post("/undo")
def undo() -> Response:
    Parameters.of_body()
    return reply({"decisions": _served().project.undo()})


@api.get("/decisions")
def decided() -> Response:
    limit, offset = Parameters.of_query("limit", "offset").page(100, 10_000)
    with _reading() as store:
        found = decisions.in_force(store)[::-1]
    return reply({"total": len(found), "decisions": found[offset : offset + limit]})


@api.get("/pairs")
def pairs() -> Response:
    given = Parameters.of_query("q", "related", "limit", "offset")
    with _reading() as store:
        title, related = given.optional("q") or "", given.flag("related")
        total, found = articles.listed(store, title, related, *given.page(50, 1000))
    return reply({"total": total, "pairs": found})


@api.get("/pairs/<key>")
def pair(key: str) -> Response:
    Parameters.of_query()
    found = None
    if re.fullmatch("[0-9a-f]{16}", key):
        with _reading() as store:
            found = articles.opened(store, int.from_bytes(bytes.fromhex(key), signed=True))
    return reply(found or abort(404, "There is no such pair. An update may have replaced it."))


@api.get("/article")
def article() -> Response:
    given = Parameters.of_query("id", "lang")
    with _reading() as store:
        lang = given.language(store.languages)
        found = articles.article(store, given.text("id", _LONGEST_ID), lang)
    return reply(found or abort(404, "There is no such article. It may have been removed."))


@api.get("/entries")
def entries() -> Response:
    given = Parameters.of_query(*_FILTERS, "limit", "offset")
    limit, offset = given.page(100, 10_000)
    with _reading() as store:
        every = listing.entries(store, exporting.selection(store, _filters(given)))
        found = list(islice(every, offset, offset + limit + 1))
    return reply({"entries": found[:limit], "more": len(found) > limit})


@api.get("/export")
def export() -> Response:
    given, served = Parameters.of_query(*_FILTERS, "format"), _served()
    name = arguments.one_of(given.text("format"), FORMATS, "format")
    languages = served.project.languages
    turned = given.language(languages) == languages[1] and not FORMATS[name].sentences
    label = "" if FORMATS[name].suffix == f".{name}" else f"-{name}"
    file = f"yakugo-{'-'.join(languages[:: -1 if turned else 1])}{label}{FORMATS[name].suffix}"
    with tempfile.TemporaryDirectory(prefix="yakugo-") as folder:
        path = Path(folder, file)
        report = served.project.export(path, name, **_filters(given))
        content = path.read_bytes()
    headers = {
        "Content-Disposition": f'attachment; filename="{file}"',
        "Yakugo-Written": str(report.written),
        "Yakugo-Skipped": str(report.skipped),
    }
    return Response(content, mimetype=FORMATS[name].media_type, headers=headers)


def _filters(given: Parameters) -> exporting.Filters:
    return {
        "lang": given.optional("lang"),
        "min_score": given.share("min_score"),
        "since": given.optional("since"),
        "until": given.optional("until"),
        "states": (given.optional("states") or "").replace(",", " ").split(),
        "top": given.whole("top", 1, 1, 100),
        "coverage": given.share("coverage"),
        "learned": given.flag("learned"),
    }


@api.get("/status")
def status() -> Response:
    Parameters.of_query()
    return reply(_served().project.status())


@api.get("/growth")
def growth() -> Response:
    Parameters.of_query()
    with _reading() as store:
        return reply(timeline.growth(store))
