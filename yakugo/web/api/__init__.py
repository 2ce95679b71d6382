"""The JSON API. Scripts depend on these routes and fields: add to them, but never change one."""

from flask import Blueprint

from yakugo.web.api import (
    articles,
    exports,
    glossaries,
    library,
    lookups,
    project,
    review,
    sources,
    updates,
)

api = Blueprint("api", __name__, url_prefix="/api")
for topic in (articles, exports, glossaries, library, lookups, project, review, sources, updates):
    api.register_blueprint(topic.routes)
