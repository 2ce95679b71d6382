"""The Flask application: the page's files, the API, and what every response has in common."""

import logging
import sqlite3
from pathlib import Path

from flask import Flask, Request, Response, current_app, request, send_from_directory
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from settings.errors import YakugoError
from yakugo.arguments import PathLike
from yakugo.folder import Folder
from yakugo.locking import AlreadyRunningError
from yakugo.project import Project
from yakugo.web.access import Access
from yakugo.web.api import api
from yakugo.web.served import Served
from yakugo.web.uploads import MOST_FILES
from yakugo.web.wire import LARGEST_BODY, reply

_STATIC = Path(__file__).parent / "static"
_VIEWS = (
    *("/", "/concordance", "/files", "/sites", "/review", "/table", "/decisions", "/consistency"),
    *("/glossary", "/check", "/pairs", "/article", "/export", "/health"),
)
# Windows takes media types from its registry, which often has these wrong.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class _Request(Request):
    max_form_parts = MOST_FILES + 20  # and the fields beside them

    @property  # type: ignore[misc]
    def max_content_length(self) -> int:  # type: ignore[override]
        view = current_app.view_functions.get(self.endpoint or "")
        return getattr(view, "largest_body", LARGEST_BODY)


def create_app(
    project: Project | PathLike, host: str = "127.0.0.1", token: str | None = None
) -> Flask:
    """`project` may be a folder that holds none yet. `host` is where it will be served."""
    folder = Folder(project.folder if isinstance(project, Project) else project)
    if folder.store_path.exists():
        Project(folder.path)  # a damaged store is reported at once, not in the browser
    access = Access(host, token)
    app = Flask(__name__, static_folder=None)
    app.request_class = _Request
    app.extensions["yakugo"] = Served(folder, access)
    app.before_request(access.check)
    app.after_request(_with_headers)
    app.register_error_handler(Exception, _error)
    app.register_blueprint(api)
    app.add_url_rule("/static/<path:name>", view_func=_file)
    for path in _VIEWS:
        app.add_url_rule(path, view_func=_page)
    return app


def _page() -> Response:
    return _file("index.html")


def _file(name: str) -> Response:
    return send_from_directory(_STATIC, name, mimetype=_MEDIA_TYPES.get(Path(name).suffix))


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if "api" in request.blueprints:
        response.headers["Cache-Control"] = "no-store"
    return response


def _error(error: Exception) -> Response:
    headers = {}
    if isinstance(error, AlreadyRunningError):
        status, message = 409, str(error)
    elif isinstance(error, YakugoError):
        status = 503 if isinstance(error.__cause__, sqlite3.Error) else 400
        message = str(error)
    elif isinstance(error, MethodNotAllowed):
        headers["Allow"] = ", ".join(sorted(error.valid_methods or ()))
        status, message = 405, f"{request.path} takes {headers['Allow']}, not {request.method}."
    elif isinstance(error, HTTPException):
        status, message = error.code or 500, error.description or error.name
        if status == 401:
            headers["WWW-Authenticate"] = "Bearer"
        elif status == 413:
            files = f" and {MOST_FILES:,} files" if "multipart" in request.mimetype else ""
            size = request.max_content_length
            message = f"The request is too large: at most {size:,} bytes{files}."
        elif request.url_rule is None and status == 404:
            message = f"There is nothing at {request.path[:100]}. The page is at /."
    elif isinstance(error, OSError) and error.strerror:
        status, message = 503, f"The server could not use a file: {error.strerror}."
    else:
        logging.getLogger("yakugo").error("%r failed", request.path, exc_info=error)
        status, message = 500, "Something went wrong in yakugo. The server's log has the details."
    response = reply({"error": message}, status)
    response.headers.update(headers)
    return response
