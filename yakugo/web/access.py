"""Who may ask: the Host and Origin checks, and the token."""

import hashlib
import hmac
import ipaddress
import re

from flask import Response, abort, request

from settings.errors import YakugoError

_HOST = re.compile(r"(?:\[(?P<v6>[0-9a-f:.]+)\]|(?P<name>[\w.-]+))(?::\d{1,5})?", re.ASCII)
_SESSION_SECONDS = 30 * 24 * 3600


def is_loopback(host: str) -> bool:
    """By spelling alone: what a name resolves to is in other people's hands."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Access:
    def __init__(self, host: str, token: str | None) -> None:
        token = (token or "").strip()
        if not token and not is_loopback(host):
            raise YakugoError(
                f"Serving on {host or 'every address'} lets other machines in, so it needs a "
                "token. Set YAKUGO_TOKEN or --token to a long secret, or leave out --host."
            )
        self._session = _session_of(token) if token else None

    @property
    def shared(self) -> bool:
        """Whether visitors may be other people. Behind a proxy, even a loopback address is."""
        return self._session is not None

    def check(self) -> None:
        """Refuse the current request, or do nothing."""
        host = request.headers.get("Host", "").lower()
        if self._session is None:  # with a token, a rebound name gains nothing
            named = _HOST.fullmatch(host)
            if not (named and is_loopback(named["v6"] or named["name"])):
                abort(403, "Without a token, only localhost and loopback addresses are served.")
        origin = request.headers.get("Origin")
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            abort(403, "Requests from another origin are refused.")
        if "api" not in request.blueprints:  # the page's own files hold nothing of the project
            return
        if request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
            abort(403, "Requests from another site are refused.")
        if request.endpoint != "api.project.sign_in" and not self._signed_in():
            abort(401, "This server needs its token: send `Authorization: Bearer TOKEN`.")

    def sign_in(self, token: str, response: Response) -> None:
        if self._session is None:
            return
        if not self._is_session(_session_of(token.strip())):
            abort(401, "That is not this server's token.")
        response.set_cookie(
            _cookie_name(),
            self._session,
            max_age=_SESSION_SECONDS,
            httponly=True,
            samesite="Strict",
            secure=request.headers.get("Origin", "").startswith("https:"),
        )

    def _signed_in(self) -> bool:
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            typed = token.encode("latin-1", "replace").decode(errors="replace")
            return self._is_session(_session_of(typed.strip()))
        return self._is_session(request.cookies.get(_cookie_name(), ""))

    def _is_session(self, offered: str) -> bool:
        return self._session is None or hmac.compare_digest(
            offered.encode(errors="replace"), self._session.encode()
        )


def _session_of(token: str) -> str:
    return hmac.new(token.encode(errors="replace"), b"yakugo session", hashlib.sha256).hexdigest()


def _cookie_name() -> str:
    """Browsers share cookies between ports, where other projects may be served."""
    return f"yakugo-{request.environ['SERVER_PORT']}"
