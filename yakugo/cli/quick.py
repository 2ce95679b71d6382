"""Reads a well-formed `lookup` or `concordance` command line without Typer.

Typer loads pydantic to convert any argument, which takes longer than the look-up itself. Help,
mistakes and every other command are left to Typer.
"""

import os
from typing import Any

PROJECT_VARIABLE = "YAKUGO_PROJECT"
OPTIONS: dict[str, dict[str, type]] = {
    "lookup": dict.fromkeys(("--learned", "--web", "--explain"), bool)
    | dict.fromkeys(("--top", "--examples"), int)
    | dict.fromkeys(("--batch", "--method", "--format", "--lang", "--encoding"), str),
    "concordance": {"--page": int, "--limit": int, "--format": str, "--lang": str},
}


def run(words: list[str]) -> bool:
    """Carry out the line, unless Typer should see it."""
    if (options := parse(words)) is not None:
        from yakugo.cli.answers import look_up

        look_up(**options)
        return True
    if (options := parse(words, "concordance")) is not None and len(options["terms"]) == 1:
        from yakugo.cli.sentences import show

        show(phrase=options.pop("terms")[0], **options)
        return True
    return False


def parse(words: list[str], command: str = "lookup") -> dict[str, Any] | None:
    """The folder, the terms and the options, if the line is a well-formed use of the command."""
    folder = os.environ.get(PROJECT_VARIABLE) or "."
    if len(words) > 2 and words[0] in ("-p", "--project"):
        folder, words = words[1], words[2:]
    if words[:1] != [command]:
        return None
    kinds = OPTIONS[command]
    options: dict[str, Any] = {"folder": folder, "terms": []}
    rest = iter(words[1:])
    for word in rest:
        name, equals, attached = word.partition("=")
        if not word.startswith("-"):
            options["terms"].append(word)
        elif kinds.get(word) is bool:
            options[word[2:]] = True
        elif kinds.get(name) in (int, str):
            value = attached if equals else next(rest, None)
            if value is None or (kinds[name] is int and not _is_number(value)):
                return None
            options[name[2:]] = kinds[name](value)
        else:
            return None
    return options if options["terms"] or "batch" in options else None


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10
