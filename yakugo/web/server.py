"""Listening on a port."""

import errno
import logging
import socket
import threading
import webbrowser
from copy import copy

from flask import Flask, request
from waitress import create_server
from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from werkzeug.exceptions import HTTPException

from settings.errors import YakugoError
from yakugo.arguments import PathLike
from yakugo.project import Project
from yakugo.web.access import is_loopback
from yakugo.web.app import create_app
from yakugo.web.served import served
from yakugo.web.uploads import remove_abandoned
from yakugo.web.wire import LARGEST_BODY

logger = logging.getLogger("yakugo")

_THREADS = 8
_LARGEST_HEAD = 32 * 1024
# A body is read this far past its limit, so that a near miss gets the app's JSON error.
_NEAR_MISS = 15 * LARGEST_BODY
_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(
    project: Project | PathLike,
    host: str = "127.0.0.1",
    port: int = 8765,
    token: str | None = None,
    open_browser: bool = False,
) -> None:
    """Answer until interrupted."""
    host = host.strip().strip("[]")
    app = create_app(project, host, token)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is no news
    with _listening(host, port) as listener:
        server = create_server(
            app,
            sockets=[listener],
            threads=_THREADS,
            ident="yakugo",
            max_request_header_size=_LARGEST_HEAD,
            max_request_body_size=LARGEST_BODY + _NEAR_MISS,
        )
        port = listener.getsockname()[1]
        server.channel_class = _channel_for(app, port)
        state = app.extensions["yakugo"]
        name = _EVERY_ADDRESS.get(host, host)
        url = f"http://{f'[{name}]' if ':' in name else name}:{port}/"
        logger.info("Serving %s at %s (Ctrl-C stops it)", state.folder.path, url)
        if state.has_project:
            remove_abandoned(state.folder.path)
        else:
            logger.info("The folder has no project yet. The page will create one.")
        if not is_loopback(host):
            logger.warning(
                "Other machines can connect, and the token travels unencrypted. "
                "Outside a network that you trust, use an SSH tunnel or an HTTPS proxy."
            )
        threading.Thread(target=state.prepare, daemon=True).start()
        if open_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.run()


def _channel_for(app: Flask, port: int) -> type[HTTPChannel]:
    """Waitress stores a whole body before the app sees its request. So only a request that the app
    would admit, to a route that takes large bodies, may send one."""

    class Parser(HTTPRequestParser):
        adj: Adjustments

        def parse_header(self, header_plus: bytes) -> None:
            super().parse_header(header_plus)
            if self.chunked or self.content_length > LARGEST_BODY:
                self.adj = copy(self.adj)
                self.adj.max_request_body_size = _largest_body(app, port, self) + _NEAR_MISS

    class Channel(HTTPChannel):
        parser_class = Parser

    return Channel


def _largest_body(app: Flask, port: int, head: HTTPRequestParser) -> int:
    environ = {f"HTTP_{name}": value for name, value in head.headers.items()}
    environ |= {"REQUEST_METHOD": head.command, "PATH_INFO": head.path, "wsgi.url_scheme": "http"}
    environ |= {"SERVER_NAME": "yakugo", "SERVER_PORT": str(port)}
    with app.request_context(environ):
        try:
            served().access.check()
        except HTTPException:
            return LARGEST_BODY
        return request.max_content_length or LARGEST_BODY


def _listening(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:  # TypeError: a name that cannot be encoded
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            reason = (
                "it is in use, perhaps by another `yakugo serve`. "
                "Choose another with --port, or a free one with --port 0"
            )
        elif code == errno.EACCES:
            reason = "permission denied. Choose a --port above 1023"
        else:
            reason = "that is not an address of this machine. Check --host"
        raise YakugoError(f"Cannot listen on port {port} of {host}: {reason}.") from error
