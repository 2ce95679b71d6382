"""The text of yakugo.toml, as people type it, to Settings."""

import re
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, Literal, TypeVar, get_args, get_origin
from unicodedata import normalize

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from settings.errors import YakugoError
from settings.project import Settings

Model = TypeVar("Model", bound=BaseModel)

_LONGEST_FILE = 2_000_000
_CASELESS_VALUES = {"lang", "languages", "kind"}
# What word processors and Japanese input methods put in place of TOML's own marks.
_TYPOGRAPHY = str.maketrans("“”„＂‘’\u00a0\u3000＝＃［］，", '""""\'\'  =#[],')
_BOOLEAN = re.compile(r"(=\s*)(true|false)\b", re.IGNORECASE)


def parse(text: str, name: str) -> Settings:
    try:
        return validated(Settings, tomllib.loads(mended(text, name)), name)
    except RecursionError:
        raise YakugoError(f"{name}: brackets are nested too deeply for a settings file.") from None


def mended(text: str, name: str = "yakugo.toml") -> str:
    """Valid TOML with LF line ends. Only a line that does not parse is retyped."""
    if len(text) > _LONGEST_FILE:
        raise YakugoError(f"{name}: over {_LONGEST_FILE:,} characters, too long for settings.")
    lines = re.split(r"\r\n|\r|\n", text.rstrip("\x1a\0"))
    while True:
        try:
            tomllib.loads("\n".join(lines))
            return "\n".join(lines)
        except tomllib.TOMLDecodeError as error:
            place = re.search(r"at line (\d+)", str(error))
            number = int(place[1]) - 1 if place else len(lines) - 1
            line = lines[number]
            retyped = line.replace("\ufeff", "").translate(_TYPOGRAPHY)
            lines[number] = _BOOLEAN.sub(lambda found: found[0].lower(), retyped)
            if lines[number] == line:
                raise YakugoError(
                    f"{name}: not valid TOML: {error}: {line.strip()[:80]}\n"
                    'A setting is written name = "text", name = 2.5 or name = true.'
                ) from None


def plain_key(key: str) -> str:
    return re.sub(r"[\s\-_]+", "_", key.strip().lower())


def validated(model: type[Model], values: Mapping[str, Any], name: str) -> Model:
    try:
        return model.model_validate(_tidied(model, values, name))
    except ValidationError as error:
        complaints = [_complaint(model, details) for details in error.errors()]
        raise YakugoError(f"{name}: " + f"\n{name}: ".join(complaints[:10])) from None


def _tidied(model: type[BaseModel], values: Any, name: str) -> Any:
    """Keys and fixed words in the letter case and spelling that the model uses."""
    if isinstance(values, list):
        return [_tidied(model, item, name) for item in values]
    if not isinstance(values, Mapping):
        return values
    fields = {field.replace("_", ""): field for field in model.model_fields}
    tidied = {}
    for typed, value in values.items():
        key = fields.get(plain_key(typed).replace("_", ""), typed)
        if key in tidied:
            raise YakugoError(f"{name}: `{key}` is set twice, once as `{typed}`. Spell it one way.")
        annotation = model.model_fields[key].annotation if key in model.model_fields else None
        if section := _section(annotation):
            value = _tidied(section, value, name)
        elif key in _CASELESS_VALUES or get_origin(annotation) is Literal:
            value = _lowered(value)
        elif key == "url" and isinstance(value, str):
            value = value.strip()
        tidied[key] = value
    return tidied


def _lowered(value: Any) -> Any:
    if isinstance(value, list):
        return [_lowered(item) for item in value]
    return normalize("NFKC", value).strip().lower() if isinstance(value, str) else value


def _section(annotation: Any) -> type[BaseModel] | None:
    """The model of a table, or of each table in an array."""
    for candidate in (annotation, *get_args(annotation)):
        if isinstance(candidate, type) and issubclass(candidate, BaseModel):
            return candidate
    return None


def _complaint(model: type[BaseModel], details: ErrorDetails) -> str:
    path = details["loc"]
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)[1:]
    if details["type"] == "extra_forbidden":
        return f"unknown setting `{place}`. {_suggestion(model, path)}"
    if details["type"] == "missing":
        return f"`{place}` is missing."
    if details["type"] == "value_error":
        reason = details["msg"].removeprefix("Value error, ")
        return f"`{place}`: {reason}" if place else reason
    wanted = {
        "tuple_type": f"Input should be a list, or tables each headed [[{place}]]",
        "model_type": "Input should be a table, with its name in [brackets] on a line above",
    }.get(details["type"], details["msg"])
    return f"`{place}` is {details['input']!r:.80}. {wanted.replace('Input', 'It')}."


def _suggestion(root: type[BaseModel], path: tuple[int | str, ...]) -> str:
    model, key = root, plain_key(str(path[-1]))
    for part in path[:-1]:
        if isinstance(part, str):
            model = _section(model.model_fields[part].annotation) or model
    homes = dict.fromkeys(root.model_fields, "at the top of the file, above every table")
    for table, field in root.model_fields.items():
        if section := _section(field.annotation):
            heading = f"[{table}]" if section is field.annotation else f"[[{table}]]"
            for name in section.model_fields:
                homes[name] = f"{homes[name]} or {heading}" if name in homes else f"under {heading}"
    if key in homes:
        return f"It belongs {homes[key]}."
    if near := get_close_matches(key, model.model_fields, 1):
        return f"Did you mean `{near[0]}`?"
    if near := get_close_matches(key, homes, 1, 0.75):
        return f"Did you mean `{near[0]}`, {homes[near[0]]}?"
    return f"The settings here are {', '.join(model.model_fields)}."
