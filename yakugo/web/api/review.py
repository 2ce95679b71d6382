"""The review queue, and decisions."""

from contextlib import nullcontext
from typing import get_args

from flask import Blueprint, Response

from corpus.store import decisions
from corpus.store.decisions import Decision
from corpus.termhood.kinds import KINDS, LISTED
from lexicon.browsing import review_table
from lexicon.browsing.review_queue import PLAUSIBLE, ReviewState, Verdicts
from yakugo import arguments
from yakugo.web.api.lookups import with_verdicts
from yakugo.web.served import reading, served
from yakugo.web.wire import LARGEST_LIST, Parameters, reply, takes_up_to

routes = Blueprint("review", __name__)

_MOST_ROWS = 50_000


@routes.get("/queue")
def queue() -> Response:
    given = Parameters.of_query("lang", "since", "limit", "offset")
    since = given.optional("since")
    with reading() as store:
        total, waiting = (
            served()
            .queues[given.language(store.languages) or store.languages[0]]
            .page(store, since and arguments.day(since).isoformat(), *given.page(20, 200))
        )
        found = [
            with_verdicts(store, one.answer) | {"pos": one.pos, "first_seen": one.first_seen}
            for one in waiting
        ]
    return reply({"total": total, "least_score": PLAUSIBLE, "terms": found})


@routes.get("/review")
def table() -> Response:
    given = Parameters.of_query(
        *("lang", "q", "states", "kinds", "min_score", "max_score", "min_count", "min_termhood"),
        *("since", "learned", "sort", "descending", "limit", "offset"),
    )
    since = given.optional("since")
    wanted = review_table.Filters(
        text=given.optional("q") or "",
        states=given.choices("states", get_args(ReviewState)),
        kinds=given.choices("kinds", KINDS),
        min_score=given.share("min_score") or 0,
        max_score=given.share("max_score"),
        min_count=given.whole("min_count", 0),
        min_termhood=given.share("min_termhood"),
        since=arguments.day(since).isoformat() if since else "",
        learned=given.flag("learned"),
    )
    order = arguments.one_of(given.optional("sort") or "usefulness", review_table.ORDERS, "order")
    limit, offset = given.page(100, _MOST_ROWS)
    with reading() as store:
        lang = given.language(store.languages) or store.languages[0]
        ranked = served().queues[lang].prepare(store, (wanted.min_termhood or 0) < LISTED)
        rows = review_table.rows(ranked, Verdicts(store, lang), wanted)
    rows = review_table.in_order(rows, order, given.flag("descending"))
    return reply({"total": len(rows), "lang": lang, "rows": rows[offset : offset + limit]})


@routes.post("/decide")
@takes_up_to(LARGEST_LIST)
def decide() -> Response:
    given, project = Parameters.of_body("rows", "lang"), served().project
    rows = [
        (row.text("term"), row.optional("translation") or "", row.text("action"))
        for values in given.objects("rows", _MOST_ROWS)
        for row in [Parameters(values, ("term", "translation", "action"))]
    ]
    lang = given.required_language(project.languages)
    return reply({"decisions": project.decide(rows, lang=lang)})


@routes.post("/ignore")
def ignore() -> Response:
    given, project = Parameters.of_body("term", "lang", "restore"), served().project
    lang, restore = given.language(project.languages), given.flag("restore")
    return reply({"decisions": project.ignore(given.text("term"), lang=lang, restore=restore)})


@routes.post("/accept")
def accept() -> Response:
    return _decided("accept", "translation")


@routes.post("/reject")
def reject() -> Response:
    return _decided("reject", "translation")


@routes.post("/correct")
def correct() -> Response:
    return _decided("correct", "wrong", "right")


def _decided(action: str, *names: str) -> Response:
    given, server = Parameters.of_body("term", *names, "lang"), served()
    texts = [given.text(name) for name in ("term", *names)]
    lang = given.language(server.project.languages)
    with nullcontext() if lang else server.ranking:  # finding the direction may rank the term
        made: list[Decision] = getattr(server.project, action)(*texts, lang=lang)
    return reply({"decisions": made})


@routes.post("/undo")
def undo() -> Response:
    Parameters.of_body()
    return reply({"decisions": served().project.undo()})


@routes.get("/decisions")
def decided() -> Response:
    limit, offset = Parameters.of_query("limit", "offset").page(100, 10_000)
    with reading() as store:
        found = decisions.in_force(store)[::-1]
    return reply({"total": len(found), "decisions": found[offset : offset + limit]})
