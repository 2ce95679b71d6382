"""Running an update, watching it and stopping it."""

from flask import Blueprint, Response, abort

from lexicon.browsing import library
from yakugo import status
from yakugo.web.served import reading, served
from yakugo.web.updating import UpdateState
from yakugo.web.wire import Parameters, reply

routes = Blueprint("updates", __name__)


@routes.post("/update")
def start() -> Response:
    given = Parameters.of_body("crawl", "rebuild")
    served().project  # noqa: B018 - refuses a folder that has none
    served().updater.start(given.flag("crawl", default=True), given.flag("rebuild"))
    return progress()


@routes.post("/update/cancel")
def cancel() -> Response:
    Parameters.of_body()
    if not served().updater.cancel():
        abort(409, "This server is running no update. Stop any other where it was started.")
    return progress()


@routes.get("/update")
def progress() -> Response:
    Parameters.of_query()
    own = served().updater.state
    with reading() as store:
        due = library.has_unlearned(store)
    latest = next(iter(status.latest_runs(served().folder, 1)), None)
    elsewhere = latest and latest.outcome == "running" and not (own and own.outcome == "running")
    # Our own update may have ended, or another begun, between the two looks.
    elsewhere = elsewhere and own is served().updater.state
    shown = UpdateState(latest.started, stage="Updating") if latest and elsewhere else own
    if shown is None:
        return reply({"due": due, "update": None})
    record = latest if latest and latest.number == shown.run else None
    return reply({"due": due, "update": vars(shown) | {"run": record, "own": not elsewhere}})
