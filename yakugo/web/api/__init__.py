"""The JSON API. Scripts depend on these routes and fields: add to them, but never change one."""

from flask import Blueprint

from yakugo.web.api import (
    articles,
    checks,
    exports,
    glossaries,
    library,
    lookups,
    project,
    review,
    sources,
    terms,
    updates,
)

api = Blueprint("api", __name__, url_prefix="/api")
for topic in (
    *(project, library, sources, updates),
    *(lookups, articles, terms, review, glossaries, checks, exports),
):
    api.register_blueprint(topic.routes)
