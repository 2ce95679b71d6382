"""XML as a stream of entries, in bounded memory, with no entity ever expanded."""

import re
from collections.abc import Callable, Collection, Iterator
from html.entities import name2codepoint
from typing import cast
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from corpus.readers import limits
from corpus.readers.cleaning import clean_line
from corpus.readers.inputs import Input
from corpus.readers.language_names import language_code
from settings.errors import YakugoError

_REFERENCE = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos);)(?:(#?\w{1,12});)?", re.DOTALL
)
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PROLOGUE = re.compile(r"\s+|<\?.*?\?>|<!--.*?-->|```\w*", re.DOTALL)
_FEED_CHARACTERS = 2**16


def root_name(file: Input) -> str | None:
    """The lower-case name of the root element, or None if the file is not markup."""
    text, position = file.opening(), 0
    while skipped := _PROLOGUE.match(text, position):
        position = skipped.end()
    found = re.compile(r"<(?:!DOCTYPE\s+)?(?:\w+:)?([\w.-]+)[\s>/]", re.I).match(text, position)
    return found[1].lower() if found else None


def elements(
    file: Input, names: Collection[str], encoding: str | None, skipped: str = ""
) -> Iterator[tuple[Element, list[Element]]]:
    """Each outermost element with one of these names, and its ancestors. Tags lose namespaces.

    The content of elements named `skipped` is never parsed, so it may be of any size.
    """
    ancestors: list[Element] = []
    entry, size = None, 0
    text = _defused(file, encoding)
    for event, element in _events(file, _emptied(text, skipped) if skipped else text):
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
            if entry is None and element.tag in names:
                entry, size = element, 0
            ancestors.append(element)
            size += entry is not None
            if len(ancestors) > limits.XML_DEPTH or size > limits.XML_ENTRY_ELEMENTS:
                raise YakugoError(
                    f"{file.name} nests elements more than {limits.XML_DEPTH} deep, or has over "
                    f"{limits.XML_ENTRY_ELEMENTS:,} in one entry. Export it again."
                )
            continue
        ancestors.pop()
        if element is entry:
            entry = None
            yield element, ancestors
        if entry is None and ancestors:
            ancestors[-1].remove(element)


def _events(file: Input, pieces: Iterator[str]) -> Iterator[tuple[str, Element]]:
    parser: XMLPullParser = XMLPullParser(("start", "end"))
    events = cast(Callable[[], Iterator[tuple[str, Element]]], parser.read_events)
    silent = 0
    try:
        for text in pieces:
            for start in range(0, len(text), _FEED_CHARACTERS):
                parser.feed(text[start : start + _FEED_CHARACTERS])
                silent += _FEED_CHARACTERS
                for event in events():
                    silent = 0
                    yield event
                if silent > limits.DOCUMENT_CHARACTERS:
                    raise YakugoError(
                        f"{file.name} has an element of more than "
                        f"{limits.DOCUMENT_CHARACTERS:,} characters. Split it up."
                    )
        parser.close()
        yield from events()
    except ParseError as error:
        cause = str(error).partition(":")[0]
        raise YakugoError(
            f"{file.name}, line {error.position[0]}: broken XML ({cause}), so reading stopped "
            "there. Mend the line, or export the file again."
        ) from error


def _defused(file: Input, encoding: str | None) -> Iterator[str]:
    """The text with every reference to an entity made literal, so the parser never meets one."""
    declared = re.match(r"<\?xml[^>]*encoding=[\"']([\w-]+)", file.opening())
    held, started = "", False
    for piece in file.pieces(encoding, declared=declared[1] if declared else None):
        text = _FORBIDDEN.sub("", held + piece)
        if not started:
            text = text.lstrip()
            started = bool(text)
        unfinished = re.search(r"&#?\w*\Z", text[-16:])  # it may end in the next piece
        cut = len(text) - (len(unfinished[0]) if unfinished else 0)
        text, held = text[:cut], text[cut:]
        yield _REFERENCE.sub(_literal, text)
    yield _REFERENCE.sub(_literal, held)


def _emptied(pieces: Iterator[str], name: str) -> Iterator[str]:
    """The text without what stands between the tags of this name, except its line ends."""
    tag = re.compile(rf"(<{name}\b[^<>]{{0,500}}(?<!/)>|</{name}>)")
    inside, held = False, ""
    for piece in pieces:
        text = held + piece
        unfinished = re.search(r"<[^<>]*\Z", text[-600:])
        held = unfinished[0] if unfinished else ""
        for number, part in enumerate(tag.split(text[: len(text) - len(held)])):
            if number % 2:
                inside = not part.startswith("</")
            yield "\n" * part.count("\n") if inside and not number % 2 else part
    yield held


def _literal(found: re.Match[str]) -> str:
    name = found[1] or ""
    if found[0].startswith("<"):
        return found[0]
    if re.fullmatch("#x0*1?[0-9a-fA-F]|#0*(?:[12]?[0-9]|3[01])", name):
        return " "  # control characters, which translation tools write and XML forbids
    if re.fullmatch("#x[0-9a-fA-F]+|#[0-9]+", name):
        return found[0]
    return chr(name2codepoint[name]) if name in name2codepoint else f"&amp;{found[0][1:]}"


def text_of(element: Element | None) -> str:
    """An element's text on one line."""
    return "" if element is None else clean_line("".join(element.itertext()))


def language_of(element: Element, default: str = "") -> str:
    label = element.get("{http://www.w3.org/XML/1998/namespace}lang") or element.get("lang")
    return language_code(label) if label else default
