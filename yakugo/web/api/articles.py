"""Paired articles, and single ones."""

import re

from flask import Blueprint, Response, abort

from lexicon.browsing import articles
from yakugo.web.served import reading
from yakugo.web.wire import Parameters, reply

routes = Blueprint("articles", __name__)

_LONGEST_ID = 4000


@routes.get("/pairs")
def pairs() -> Response:
    given = Parameters.of_query("q", "related", "limit", "offset")
    with reading() as store:
        title, related = given.optional("q") or "", given.flag("related")
        total, found = articles.listed(store, title, related, *given.page(50, 1000))
    return reply({"total": total, "pairs": found})


@routes.get("/pairs/<key>")
def pair(key: str) -> Response:
    Parameters.of_query()
    found = None
    if re.fullmatch("[0-9a-f]{16}", key):
        with reading() as store:
            found = articles.opened(store, int.from_bytes(bytes.fromhex(key), signed=True))
    return reply(found or abort(404, "There is no such pair. An update may have replaced it."))


@routes.get("/article")
def article() -> Response:
    given = Parameters.of_query("id", "lang")
    with reading() as store:
        lang = given.language(store.languages)
        found = articles.article(store, given.text("id", _LONGEST_ID), lang)
    return reply(found or abort(404, "There is no such article. It may have been removed."))
