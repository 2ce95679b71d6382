"""Reads a well-formed `lookup` command line without Typer.

Typer loads pydantic to convert any argument, which takes longer than the look-up itself. Help,
mistakes and every other command are left to Typer.
"""

import os
from typing import Any

PROJECT_VARIABLE = "YAKUGO_PROJECT"
FLAGS = {"--learned", "--web", "--explain"}
NUMBERS = {"--top", "--examples"}
TEXTS = {"--batch", "--method", "--format", "--lang", "--encoding"}


def parse(words: list[str]) -> dict[str, Any] | None:
    """The arguments of `answers.look_up`, or None if Typer should see this line."""
    folder = os.environ.get(PROJECT_VARIABLE) or "."
    if len(words) > 2 and words[0] in ("-p", "--project"):
        folder, words = words[1], words[2:]
    if words[:1] != ["lookup"]:
        return None
    options: dict[str, Any] = {"folder": folder, "terms": []}
    rest = iter(words[1:])
    for word in rest:
        name, equals, attached = word.partition("=")
        if not word.startswith("-"):
            options["terms"].append(word)
        elif word in FLAGS:
            options[word[2:]] = True
        elif name in NUMBERS or name in TEXTS:
            value = attached if equals else next(rest, None)
            if value is None or (name in NUMBERS and not _is_number(value)):
                return None
            options[name[2:]] = int(value) if name in NUMBERS else value
        else:
            return None
    return options if options["terms"] or "batch" in options else None


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10
