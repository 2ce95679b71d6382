"""The words of a segment, without the codes and markup that translation tools leave in it."""

import html
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from corpus.readers.cleaning import clean_line, is_unspaced

# Stand-ins for a code until its neighbours are known. XML text can hold neither.
_GAP = "\x01"  # something stood between the words
_WRAP = "\x02"  # a line ended there, which in Japanese may be the middle of a word

_BLOCKS = (
    "p|div|li|ul|ol|dl|dt|dd|table|thead|tbody|tr|td|th|h[1-6]|hr|img|blockquote|pre|html|body|"
    "head|section|caption|figure|figcaption"
)
_STYLES = (
    "a|b|i|u|s|em|strong|span|font|sub|sup|small|big|code|tt|kbd|var|samp|abbr|cite|mark|ins|del|"
    "ruby|rb|wbr|nobr|emph|emphasis|literal|guilabel|uicontrol|xliff:g|cf|ph|qt"
)
_ATTRIBUTES = r"(?:\s+[\w:-]+\s*=[^<>]{0,2000})?\s*/?>"
_TAG = re.compile(
    rf"</?(?:(?P<wrap>br)|(?P<gap>{_BLOCKS})|{_STYLES}){_ATTRIBUTES}"
    r"|<(rt|rp)>[^<>]{0,200}</(?:rt|rp)>|<!--[^<>]{0,2000}-->",
    re.IGNORECASE,
)
_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}\d{0,2}|#\d{1,7}|#[xX][0-9a-fA-F]{1,6});")
_ESCAPED_BREAK = re.compile(r"(?:\\r)?\\n")
_PATH = re.compile(r"\b[A-Za-z]:\\|\\[^rnt\"']")

# Inline elements of TMX and XLIFF that hold formatting code, or stand for it.
_PLACEHOLDERS = frozenset(("ph", "x", "ut"))
_PAIRED = frozenset(("bpt", "ept", "it", "bx", "ex", "sc", "ec"))
_TYPES = ("ctype", "type", "subType")
_CODE_ATTRIBUTES = ("equiv-text", "equiv", "disp")
_LINE_BREAK = re.compile(r"(?<![a-z])(?:lb|br|cr|line-?break|soft-?return)(?![a-z])|\\n|\n", re.I)
_BLOCK_CODE = re.compile(rf"(?:</?|x-html-)(?:{_BLOCKS}|tab)(?![\w-])|\\(?:par|tab|cell)\b", re.I)
_WITHIN_A_WORD = re.compile(
    rf"\A</?(?:{_STYLES})\b|\A[&_~]\Z|\xad|soft-?hyphen|optional-?hyphen|bookmark|prooferr", re.I
)
_MEMOQ_CHARACTER = re.compile(r'<mq:ch val="([^"]{1,8})"')
_MEMOQ_CODE = re.compile(r'</?mq:rxt\b.* val="([^"]*)"', re.DOTALL)


def segment_text(element: Element | None, codes: Mapping[str, str] | None = None) -> str:
    """An element's words on one line, with tracked changes accepted.

    `codes` holds the original code of each placeholder, by id, where a file keeps them apart.
    """
    return "" if element is None else without_markup("".join(_parts(element, codes or {})))


def without_markup(text: str) -> str:
    """One line, without HTML tags and entities. Angle brackets round other words are text."""
    if "<" in text:
        text = _TAG.sub(lambda tag: _WRAP if tag["wrap"] else _GAP if tag["gap"] else "", text)
    if "&" in text:
        text = _ENTITY.sub(_character, text)
    if "\\n" in text and not _PATH.search(text):
        text = _ESCAPED_BREAK.sub(_WRAP, text)
    text = text.replace("\xad", "").replace("\n", _WRAP)
    return clean_line(re.sub(f"[{_GAP}{_WRAP}]+", _separator, text))


def _character(entity: re.Match[str]) -> str:
    character = html.unescape(entity[0])
    return character if len(character) == 1 else entity[0]  # "&notes;" is not "¬es;"


def _separator(found: re.Match[str]) -> str:
    before = found.string[max(found.start() - 1, 0) : found.start()]
    after = found.string[found.end() : found.end() + 1]
    if before in "([「『（“" or after in ".,;:!?)]、。」』）”":
        return ""
    if is_unspaced(before) and is_unspaced(after):
        return " " if _GAP in found[0] and before.isalnum() and after.isalnum() else ""
    return " "


def _parts(element: Element, codes: Mapping[str, str]) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in _PLACEHOLDERS or child.tag in _PAIRED:
            yield _stand_in(child, codes)
        elif child.tag in ("br", "lb"):
            yield _WRAP
        elif child.tag == "cp":  # a character that XML cannot hold
            yield _GAP
        elif not _is_deleted(child):
            edge = _GAP if _BLOCK_CODE.search(child.get("ctype", "") or f"<{child.tag}") else ""
            yield edge
            yield from _parts(child, codes)
            yield edge
        yield child.tail or ""


def _stand_in(element: Element, codes: Mapping[str, str]) -> str:
    code = element.text or codes.get(element.get("dataRef") or element.get("id", ""), "")
    code = code or next(filter(None, map(element.get, _CODE_ATTRIBUTES)), "")
    if wrapped := _MEMOQ_CHARACTER.match(code) or _MEMOQ_CODE.match(code[:2000]):
        code = html.unescape(wrapped[1])
    if _ENTITY.fullmatch(code) and code != "&amp;amp;":
        return code
    types = " ".join(element.get(name, "") for name in _TYPES)
    if re.search("no-?break-?hyphen|non-?breaking-?hyphen", code + types, re.I) or code in (
        "-",
        "‑",
    ):
        return "-"
    if _WITHIN_A_WORD.search(code) and not _BLOCK_CODE.search(code):
        return _WRAP if re.search(r"<br\b", code, re.I) else ""
    if _BLOCK_CODE.search(code) or _BLOCK_CODE.search(types):
        return _GAP
    if _LINE_BREAK.search(types) or _LINE_BREAK.search(code):
        return _WRAP
    # A pair of codes only changes the look of words. One alone is a variable, a picture or a tab.
    return "" if element.tag in _PAIRED else _GAP


def _is_deleted(element: Element) -> bool:
    """Trados and memoQ keep tracked deletions in the segment."""
    return element.get("mtype") == "x-sdl-deleted" or any(
        name.endswith("}tctype") and value == "del" for name, value in element.items()
    )
