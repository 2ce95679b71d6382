"""Translates articles with the user's own MT command, for pairing without a dictionary."""

import shlex
import subprocess
import sys
from dataclasses import replace

from corpus.side import Side
from settings.errors import YakugoError

_SECONDS = 3600


def command_words(command: str) -> list[str]:
    """Split as the system's own prompt would: on Windows, backslashes and apostrophes stay."""
    if sys.platform != "win32":
        return shlex.split(command)
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.quotes, words.escape, words.commenters = True, '"', "", ""
    return list(words)


def translated(side: Side, lang: str, command: str) -> Side:
    """The same texts in `lang`. The command reads and prints one article a line."""
    lines = [" ".join(content.split()) for content in side.contents]
    remedy = "Correct or remove pairing.mt_command in yakugo.toml."
    try:
        done = subprocess.run(
            command_words(command),
            input="".join(f"{line}\n" for line in lines),
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_SECONDS,
        )
    except (OSError, ValueError, subprocess.TimeoutExpired) as error:
        raise YakugoError(f"The MT command `{command}` could not run: {error}. {remedy}") from None
    if done.returncode:
        said = " ".join(done.stderr.split())[-300:]
        raise YakugoError(
            f"The MT command `{command}` exited with {done.returncode}: {said} {remedy}"
        )
    output = done.stdout.removesuffix("\n").split("\n") if lines else []
    if len(output) != len(lines):
        raise YakugoError(
            f"The MT command `{command}` printed {len(output)} lines for {len(lines)}; it must "
            f"print one for each. {remedy}"
        )
    return replace(Side.of(lang, output), numbers=side.numbers, days=side.days)
