"""Reading a request's parameters, and writing JSON and files."""

import json
import re
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self, TypeVar
from urllib.parse import quote

from flask import Response, abort, request
from werkzeug.datastructures import MultiDict

from settings.errors import YakugoError
from yakugo import arguments

View = TypeVar("View", bound=Callable[..., Response])

LARGEST_BODY = 64 * 1024  # bytes, unless the route says otherwise
LARGEST_LIST = 16 * 2**20  # of a route that takes a list of rows

_LONGEST_TEXT = 300  # characters
_SURROGATE = re.compile("[\ud800-\udfff]")
_FLAGS = {"true": True, "1": True, "false": False, "0": False}


def takes_up_to(size: int) -> Callable[[View], View]:
    """Let a route's body be this many bytes."""

    def mark(view: View) -> View:
        vars(view)["largest_body"] = size
        return view

    return mark


class Parameters:
    """An empty value is the same as none, since that is what an empty field sends."""

    def __init__(self, values: Mapping[str, Any], known: tuple[str, ...]) -> None:
        for name in values:
            if name not in known:
                offered = f"This route takes {', '.join(known)}" if known else "This route has none"
                raise YakugoError(f"Unknown parameter {name[:40]!r}. {offered}.")
        self._values = values

    @classmethod
    def of_query(cls, *known: str) -> Self:
        return cls(_given_once(request.args), known)

    @classmethod
    def of_upload(cls, *known: str) -> Self:
        """The fields beside the files. `known` names the files' fields too."""
        # No form can send this header, and no other site's script may.
        if request.mimetype != "multipart/form-data" or "X-Requested-With" not in request.headers:
            abort(415, "Send `multipart/form-data`, with the header `X-Requested-With: yakugo`.")
        cls.of_query()
        return cls(dict.fromkeys(request.files) | dict(_given_once(request.form)), known)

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
        if not isinstance(value := self._values.get(name), str | None):
            raise YakugoError(f"`{name}` must be a string.")
        text = (value or "").strip()
        if len(text) > longest:
            raise YakugoError(f"`{name}` is too long: at most {longest:,} characters.")
        if _SURROGATE.search(text):
            raise YakugoError(f"`{name}` holds a broken byte. Send it as UTF-8.")
        return text or None

    def text(self, name: str, longest: int = _LONGEST_TEXT) -> str:
        if (text := self.optional(name, longest)) is None:
            raise YakugoError(f"`{name}` is missing or empty.")
        return text

    def language(self, languages: tuple[str, str]) -> str | None:
        return arguments.optional_language(self.optional("lang"), languages)

    def required_language(self, languages: tuple[str, str]) -> str:
        return arguments.project_language(self.text("lang"), languages)

    def flag(self, name: str, default: bool = False) -> bool:
        if isinstance(value := self._values.get(name), bool):
            return value
        text = (self.optional(name) or str(default)).lower()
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

    def choices(self, name: str, known: Sequence[str]) -> tuple[str, ...]:
        """Separated by commas or spaces."""
        words = (self.optional(name) or "").replace(",", " ").split()
        return tuple(arguments.one_of(word, known, f"value of `{name}`") for word in words)

    def objects(self, name: str, most: int) -> list[dict[str, Any]]:
        rows = self._values.get(name)
        if not (rows and isinstance(rows, list) and all(isinstance(row, dict) for row in rows)):
            raise YakugoError(f"`{name}` must be a list of one or more objects.")
        if len(rows) > most:
            raise YakugoError(f"`{name}` is too long: at most {most:,} at a time.")
        return rows

    def page(self, usual: int, most: int) -> tuple[int, int]:
        """The limit and the offset."""
        return self.whole("limit", usual, 1, most), self.whole("offset", 0)


def _given_once(values: MultiDict[str, str]) -> MultiDict[str, str]:
    for name, given in values.lists():
        if len(given) > 1:
            raise YakugoError(f"The parameter {name[:40]!r} is given more than once.")
    return values


@contextmanager
def scratch_file(suffix: str) -> Iterator[Path]:
    """Where to write a download."""
    with tempfile.TemporaryDirectory(prefix="yakugo-") as folder:
        yield Path(folder, f"download{suffix}")


def download(
    path: Path, name: str, media_type: str, written: int, skipped: int = 0, credit: str = ""
) -> Response:
    plain = "".join(c if c.isascii() and (c.isalnum() or c in " .-") else "_" for c in name)
    exact = "" if plain == name else f"; filename*=UTF-8''{quote(name, safe='', errors='replace')}"
    headers = {
        "Content-Disposition": f'attachment; filename="{plain}"{exact}',
        "Yakugo-Written": str(written),
        "Yakugo-Skipped": str(skipped),
        **({"Yakugo-Credit": credit} if credit else {}),
    }
    return Response(path.read_bytes(), mimetype=media_type, headers=headers)


def reply(value: object, status: int = 200) -> Response:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=_plain)
    return Response(text.encode(errors="backslashreplace"), status, mimetype="application/json")


def _plain(value: object) -> object:
    return value.isoformat() if hasattr(value, "isoformat") else vars(value)
