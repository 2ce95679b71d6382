"""The Flask application: the page's files, the API, and what every response has in common."""

import logging
import sqlite3
from pathlib import Path

from flask import Flask, Response, request, send_from_directory
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from settings.errors import YakugoError
from yakugo.project import Project
from yakugo.web.access import Access
from yakugo.web.api import Served, api
from yakugo.web.wire import reply

LARGEST_BODY = 64 * 1024

_STATIC = Path(__file__).parent / "static"
_VIEWS = ("/", "/review", "/decisions", "/pairs", "/article", "/export", "/health")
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


def create_app(project: Project, host: str = "127.0.0.1", token: str | None = None) -> Flask:
    """`host` is the address that it will be served on."""
    access = Access(host, token)
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_BODY
    app.extensions["yakugo"] = Served(project, access)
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
    if request.blueprint == "api":
        response.headers["Cache-Control"] = "no-store"
    return response


def _error(error: Exception) -> Response:
    headers = {}
    if isinstance(error, YakugoError):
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
            message = f"The request is too large: at most {LARGEST_BODY:,} bytes."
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
