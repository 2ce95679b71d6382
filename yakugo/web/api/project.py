"""Signing in, creating the project, and how it is doing."""

from flask import Blueprint, Response, abort

import yakugo
from corpus.languages import codes, language, registered
from corpus.store import binding, termhood, terms
from corpus.termhood.kinds import LISTED
from lexicon.browsing import timeline
from lexicon.exports import FORMATS
from lexicon.results import GOOD_ANSWER
from yakugo.project import Project
from yakugo.web.served import reading, served
from yakugo.web.uploads import LARGEST_UPLOAD, MOST_FILES
from yakugo.web.wire import Parameters, reply

routes = Blueprint("project", __name__)


@routes.post("/session")
def sign_in() -> Response:
    response = reply({})
    served().access.sign_in(Parameters.of_body("token").text("token", 4000), response)
    return response


@routes.get("/setup")
def setup() -> Response:
    Parameters.of_query()
    return reply(
        {
            "folder": str(served().folder.path),
            "has_project": served().has_project,
            "language_names": {code: language(code).name for code in codes()},
            "with_dictionary": [code for code in codes() if registered(code).dictionary],
        }
    )


@routes.post("/project")
def create() -> Response:
    given, server = Parameters.of_body("first", "second", "default_dictionary"), served()
    with server.adding:
        if server.has_project:
            abort(409, "This folder has a project already. Another one needs a folder of its own.")
        Project.create(
            server.folder.path,
            (given.text("first"), given.text("second")),
            default_dictionary=given.flag("default_dictionary", default=True),
        )
    return project()


@routes.get("/project")
def project() -> Response:
    Parameters.of_query()
    with reading() as store:
        return reply(
            {
                "name": served().project.folder.resolve().name,
                "version": yakugo.__version__,
                "languages": store.languages,
                "language_names": {lang: language(lang).name for lang in store.languages},
                "has_documents": bool(store.value("SELECT 1 FROM documents WHERE NOT retired")),
                "has_binding": bool(binding.names(store)),
                "has_termhood": not all(termhood.is_empty(store, lang) for lang in store.languages),
                "edition": terms.edition(store),
                "good_score": GOOD_ANSWER,
                "formats": [
                    {"name": name, "description": one.description, "sentences": one.sentences}
                    for name, one in FORMATS.items()
                ],
                "listed_termhood": LISTED,
                "shared": served().access.shared,
                "upload_limits": {"bytes": LARGEST_UPLOAD, "files": MOST_FILES},
            }
        )


@routes.get("/status")
def status() -> Response:
    Parameters.of_query()
    return reply(served().project.status())


@routes.get("/growth")
def growth() -> Response:
    Parameters.of_query()
    with reading() as store:
        return reply(timeline.growth(store))
