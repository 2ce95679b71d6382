"""Gettext catalogues: PO and POT."""

import re
from collections.abc import Iterator
from typing import Any

from corpus import decoding
from corpus.readers.cleaning import clean_text
from corpus.readers.inline import without_markup
from corpus.readers.inputs import Input
from corpus.readers.language_names import language_code
from corpus.readers.segments import Unit
from settings.errors import YakugoError

PO_SUFFIXES = (".po", ".pot")

_CREDITS = ("translator-credits", "translator_credits", "Your names", "Your emails")
_BRACKETED_SHORTCUT = re.compile(r" ?[(（][_&~][A-Za-z0-9][)）]")
_SHORTCUT = re.compile(r"(\w{0,40})[_&~]([^\W_]\w{0,40})")
_SHORTCUT_WORDS = 8


def looks_like_po(file: Input) -> bool:
    return all(
        re.search(rf'^{word}(\[0\])? +"', file.opening(), re.M) for word in ("msgid", "msgstr")
    )


def po_units(file: Input, encoding: str | None) -> Iterator[Unit]:
    """Each message in force. A fuzzy translation is a guess at another message, so it is none."""
    catalogue = _parsed(file, encoding)
    source, target = (
        language_code(catalogue.metadata.get(field, "").partition("@")[0])
        for field in ("X-Source-Language", "Language")
    )
    for entry in catalogue:
        if entry.obsolete or entry.msgid in _CREDITS:
            continue
        forms = [text for _, text in sorted(entry.msgstr_plural.items())] or [entry.msgstr]
        messages = [(entry.msgid, forms[0])]
        if entry.msgid_plural and len(forms) > 1:
            messages.append((entry.msgid_plural, forms[1]))
        for message, translation in messages:
            texts = _without_shortcuts(message, "" if entry.fuzzy else translation)
            text, translated = (without_markup(clean_text(text)) for text in texts)
            if text:
                yield Unit(text, translated, f"line {max(entry.linenum, 1)}", (source, target))


def _parsed(file: Input, encoding: str | None) -> Any:
    import polib

    declared = re.search(r"charset=([\w-]+)", file.opening())
    text = file.text(encoding, None, decoding.MAX_FILE_BYTES, declared[1] if declared else None)
    # polib takes a text that is a file's name for that file, and ends lines at U+2028 and the like.
    text = re.sub("[\x85\u2028\u2029]", " ", clean_text(text)) + "\n\n"
    try:
        return polib.pofile(text, encoding="utf-8")
    except (OSError, ValueError, IndexError, KeyError) as error:
        line = re.search(r"\(line (\d+)\)", str(error))
        raise YakugoError(
            f"{file.name}{f', line {line[1]}' if line else ''}: not valid PO. "
            "Mend it; `msgfmt --check` names every fault."
        ) from error


def _without_shortcuts(message: str, translation: str) -> tuple[str, str]:
    """`Sa_ve` and `保存(_S)` lose the mark of a menu's key. `file_name` on both sides keeps it."""
    texts = [_BRACKETED_SHORTCUT.sub("", text) for text in (message, translation)]
    marked = list(_SHORTCUT.finditer(texts[0])) if len(message.split()) <= _SHORTCUT_WORDS else []
    if len(marked) != 1 or re.search(r"&#?\w+;", message):
        return texts[0], texts[1]
    word = marked[0]
    mark = word[0][len(word[1])]
    is_name = word[1] and (word[0] in texts[1] or not translation)
    if is_name or texts[0].count(mark) > 1:
        return texts[0], texts[1]
    first, second = (re.sub(rf"{mark}(?=[^\W_])", "", text, count=1) for text in texts)
    return first, second
