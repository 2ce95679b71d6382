"""What editors, terminals and exports leave in text, taken out. Clean text is left as it is."""

import re
import unicodedata

# Kana, kanji and their punctuation, which are written without spaces. For a character class.
UNSPACED = "\u2e80-\u2fdf\u3000-\u30ff\u3400-\u9fff\uf900-\ufaff\uff01-\uff9f\U00020000-\U000e01ef"

_UNSPACED = re.compile(f"[{UNSPACED}]")
_DEBRIS = re.compile("\x1b\\[[0-9;]*m|[\0-\x08\x0e-\x1f\x7f\ud800-\udfff\ufeff\ufffe\uffff]")
_LINE_END = re.compile("\r\n?|[\v\f]")
_DECOMPOSED = re.compile(".[\u0300-\u036f\u3099\u309a]{1,8}")
_SUSPECT = re.compile(
    "[\0-\x08\x0b-\x1f\x7f\u0300-\u036f\u3099\u309a\ud800-\udfff\ufeff\ufffe\uffff]"
)
# What makes a spreadsheet compute a cell, after any apostrophes that already guard it.
_FORMULA = re.compile("'*[=+\\-@＝＋－＠]")


def clean_text(text: str) -> str:
    """Text that SQLite and XML can hold, with Unix line ends and composed accents."""
    if not _SUSPECT.search(text):
        return text
    text = _LINE_END.sub("\n", _DEBRIS.sub("", text))
    # NFC over the whole text would also replace the variant kanji of personal names.
    return _DECOMPOSED.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)


def clean_line(text: str) -> str:
    """As `clean_text`, on one line with single spaces."""
    return " ".join(clean_text(text).split())


def is_unspaced(character: str) -> bool:
    return _UNSPACED.match(character) is not None


def joined(line: str, following: str) -> str:
    """Two lines as one: with a space between them, except in Japanese and Chinese."""
    tight = not (line and following) or is_unspaced(line[-1]) or is_unspaced(following[0])
    return line + following if tight else f"{line} {following}"


def guard_formula(cell: str) -> str:
    """Put an apostrophe before a cell that a spreadsheet would compute."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def unguard_formula(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
