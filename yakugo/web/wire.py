"""Reading a request's parameters, and writing JSON."""

import json
from collections.abc import Mapping
from typing import Any, Self

from flask import Response, abort, request

from settings.errors import YakugoError
from yakugo import arguments

_LONGEST_TEXT = 300  # characters
_FLAGS = {"true": True, "1": True, "false": False, "0": False}


class Parameters:
    """An empty value is the same as none, since that is what an empty field sends."""

    def __init__(self, values: Mapping[str, Any], known: tuple[str, ...]) -> None:
        for name, value in values.items():
            if name not in known:
                offered = f"This route takes {', '.join(known)}" if known else "This route has none"
                raise YakugoError(f"Unknown parameter {name[:40]!r}. {offered}.")
            if not isinstance(value, str | None):
                raise YakugoError(f"`{name}` must be a string.")
        self._values = values

    @classmethod
    def of_query(cls, *known: str) -> Self:
        for name, values in request.args.lists():
            if len(values) > 1:
                raise YakugoError(f"The parameter {name[:40]!r} is given more than once.")
        return cls(request.args, known)

    @classmethod
    def of_body(cls, *known: str) -> Self:
        # No form can send this type, and no other site's script may.
        if not request.is_json:
            abort(415, "Send a JSON object, with `Content-Type: application/json`.")
        try:
            values = json.loads(request.get_data() or b"{}")
        except (ValueError, RecursionError):
            raise YakugoError("The body is not valid JSON in UTF-8.") from None
        if not isinstance(values, dict):
            raise YakugoError("The body must be a JSON object.")
        return cls(values, known)

    def optional(self, name: str, longest: int = _LONGEST_TEXT) -> str | None:
        text = (self._values.get(name) or "").strip()
        if len(text) > longest:
            raise YakugoError(f"`{name}` is too long: at most {longest:,} characters.")
        return text or None

    def text(self, name: str, longest: int = _LONGEST_TEXT) -> str:
        if (text := self.optional(name, longest)) is None:
            raise YakugoError(f"`{name}` is missing or empty.")
        return text

    def language(self, languages: tuple[str, str]) -> str | None:
        return arguments.optional_language(self.optional("lang"), languages)

    def flag(self, name: str) -> bool:
        text = (self.optional(name) or "false").lower()
        if text not in _FLAGS:
            raise YakugoError(f"`{name}` must be true or false, not {text!r}.")
        return _FLAGS[text]

    def whole(self, name: str, default: int, least: int = 0, most: int = 10**9) -> int:
        text = self.optional(name) or str(default)
        if not (text.isdecimal() and least <= int(text) <= most):
            raise YakugoError(
                f"`{name}` must be a whole number from {least} to {most:,}, not {text!r}."
            )
        return int(text)

    def share(self, name: str) -> float | None:
        if (text := self.optional(name)) is None:
            return None
        try:
            return arguments.share(float(text), f"`{name}`")
        except ValueError:
            raise YakugoError(f"`{name}` must be a number, such as 0.8, not {text!r}.") from None

    def page(self, usual: int, most: int) -> tuple[int, int]:
        """The limit and the offset."""
        return self.whole("limit", usual, 1, most), self.whole("offset", 0)


def reply(value: object, status: int = 200) -> Response:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=_plain)
    return Response(text.encode(errors="backslashreplace"), status, mimetype="application/json")


def _plain(value: object) -> object:
    return value.isoformat() if hasattr(value, "isoformat") else vars(value)
