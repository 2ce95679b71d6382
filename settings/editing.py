"""Changing yakugo.toml while its comments and layout stay."""

from collections.abc import Mapping, Sequence
from typing import Any

import tomlkit
from tomlkit.items import AoT

from settings.parsing import mended, plain_key

_DOOMED = "this heading is being removed"


def with_table(text: str, array: str, values: Mapping[str, Any], identity: Sequence[str]) -> str:
    """Add a table to an array, or update the one that has the same values for `identity`."""
    document = tomlkit.parse(mended(text))
    array = _spelling(document, array)
    tables = document.get(array)
    same = {key: values.get(key, "") for key in identity}
    if existing := [table for table in tables or () if _matches(table, same)]:
        for key, value in values.items():
            existing[0][_spelling(existing[0], key)] = value
    elif tables is None or isinstance(tables, AoT):
        # At the very end, where it cannot come between a comment and what that describes.
        addition = tomlkit.dumps({array: [dict(values)]})
        return _line_ends(f"{mended(text).rstrip()}\n\n{addition}", text)
    else:
        inline = tomlkit.inline_table()
        inline.update(values)
        tables.append(inline)
    return _line_ends(document.as_string(), text)


def with_value(text: str, section: str, key: str, value: object) -> str:
    """Set one setting of a section."""
    document = tomlkit.parse(mended(text))
    table = document.setdefault(_spelling(document, section), tomlkit.table())
    table[_spelling(table, key)] = value
    return _line_ends(document.as_string(), text)


def without_tables(text: str, array: str, values: Mapping[str, str]) -> str:
    """Remove the tables of an array that hold all of `values`."""
    document = tomlkit.parse(mended(text))
    tables = document.get(_spelling(document, array), [])
    for index, table in reversed(list(enumerate(tables))):
        if not _matches(table, values):
            continue
        if isinstance(tables, AoT):
            # Deleting the table would also take the comments above the next one.
            for key in list(table):
                del table[key]
            table.comment(_DOOMED)
        else:
            del tables[index]
    kept = [line for line in document.as_string().split("\n") if not line.endswith(_DOOMED)]
    return _line_ends("\n".join(kept).replace("\n\n\n", "\n\n"), text)


def _matches(table: Mapping[str, Any], values: Mapping[str, Any]) -> bool:
    def comparable(key: str, value: object) -> str:
        return str(value).strip() if key == "url" else str(value).strip().lower()

    return all(
        comparable(key, table.get(_spelling(table, key), "")) == comparable(key, value)
        for key, value in values.items()
    )


def _spelling(table: Mapping[str, Any], key: str) -> str:
    """The key as this file writes it."""
    return next((typed for typed in table if plain_key(typed) == key), key)


def _line_ends(edited: str, original: str) -> str:
    return edited.replace("\n", "\r\n") if "\r\n" in original else edited
