"""Listening on a port."""

import errno
import logging
import socket
import threading
import webbrowser

from waitress import create_server

from settings.errors import YakugoError
from yakugo.project import Project
from yakugo.web.access import is_loopback
from yakugo.web.app import LARGEST_BODY, create_app

logger = logging.getLogger("yakugo")

_THREADS = 8
_LARGEST_HEAD = 32 * 1024
_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(
    project: Project,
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
            # Higher than the app's own limit, so that a near miss gets the app's JSON error.
            max_request_body_size=16 * LARGEST_BODY,
        )
        name = _EVERY_ADDRESS.get(host, host)
        url = f"http://{f'[{name}]' if ':' in name else name}:{listener.getsockname()[1]}/"
        logger.info("Serving %s at %s (Ctrl-C stops it)", project.folder, url)
        if not is_loopback(host):
            logger.warning(
                "Other machines can connect, and the token travels unencrypted. "
                "Outside a network that you trust, use an SSH tunnel or an HTTPS proxy."
            )
        threading.Thread(target=app.extensions["yakugo"].prepare, daemon=True).start()
        if open_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.run()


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
