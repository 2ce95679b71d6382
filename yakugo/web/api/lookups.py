"""Searching, looking up, the concordance, and use over time."""

from contextlib import nullcontext
from typing import Any

from flask import Blueprint, Response, abort

from corpus.store import Store
from lexicon import queries
from lexicon.browsing import matches
from lexicon.query.lookup import Request
from lexicon.results import Answer
from yakugo.web.served import reading, served
from yakugo.web.wire import Parameters, reply

routes = Blueprint("lookups", __name__)


@routes.get("/search")
def search() -> Response:
    given = Parameters.of_query("q", "lang", "limit")
    with reading() as store:
        lang, limit = given.language(store.languages), given.whole("limit", 20, 1, 100)
        return reply({"matches": matches.search(store, given.optional("q") or "", lang, limit)})


@routes.get("/lookup")
def lookup() -> Response:
    given = Parameters.of_query(
        "q", "lang", "top", "examples", "method", "learned", "web", "stored"
    )
    server = served()
    text, method = " ".join(given.text("q").split()), given.optional("method") or "ranker"
    options: dict[str, Any] = {
        "lang": given.language(server.project.languages),
        "top": given.whole("top", 10, 1, 100),
        "examples": given.whole("examples", 3, 0, 20),
        "learned": given.flag("learned"),
        "explain": True,
    }
    plain = method == "ranker" and not given.flag("web")
    if given.flag("stored") and not plain:
        abort(400, "`stored` cannot be combined with `web` or `method`.")
    with reading() as store:
        likeliest = options["lang"] or queries.possible_languages(text, store.languages)[0]
        quick = plain and matches.stored_row(store, text, likeliest) is not None
        if given.flag("stored"):
            return reply(
                with_verdicts(store, matches.stored_answer(store, text, Request(**options)))
            )
    with nullcontext() if quick else server.ranking:
        answer = server.project.lookup(text, method=method, web=given.flag("web"), **options)
    with reading() as store:
        return reply(with_verdicts(store, answer))


def with_verdicts(store: Store, answer: Answer) -> dict[str, Any]:
    return vars(answer) | {
        "confident": answer.confident,
        "rejected": matches.rejected(store, answer),
    }


@routes.get("/concordance")
def concordance() -> Response:
    given, project = Parameters.of_query("q", "lang", "limit", "offset"), served().project
    lang, (limit, offset) = given.language(project.languages), given.page(20, 1000)
    return reply(project.concordance(given.text("q"), lang=lang, limit=limit, offset=offset))


@routes.get("/usage")
def usage() -> Response:
    given = Parameters.of_query("q", "lang")
    text = given.text("q")
    with reading() as store:
        lang = given.language(store.languages)
        lang = lang or matches.stored_answer(store, text, Request(examples=0)).lang
        return reply(served().indexes[lang].usage(store, text))
