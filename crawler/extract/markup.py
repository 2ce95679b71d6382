"""From a response's bytes to a tree, and from a tree to the lines that a reader sees."""

import re
import unicodedata
from dataclasses import dataclass, field

from lxml import etree
from lxml.html import HtmlElement, HTMLParser

from corpus.decoding import codec_name, decode
from crawler import limits
from crawler.refusals import Reason, Refusal

_HEADER_LABEL = re.compile(r"""charset\s*=\s*["']?([\w:.-]+)""", re.I)
_PAGE_LABEL = re.compile(
    rb"""<(?:meta\s[^<>]{0,300}?charset|\?xml\s[^<>]{0,60}?encoding)\s*=\s*["']?\s*([\w:.-]+)""",
    re.I,
)
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_EARLY_END = re.compile(r"</(?:body|html)\s*>", re.I)
_HIRAGANA = re.compile("[ぁ-ん]")
_WIDE = "\u3000-\u30ff\u3400-\u9fff\uff00-\uffef"
_WRAPPED = re.compile(rf"(?<=[{_WIDE}])[ \t\r]*\n[ \t\r\n]*(?=[{_WIDE}])")
_SPACES = re.compile("[ \t\r\n\xa0\u2009\u202f]{2,}|[\t\r\n\xa0\u2009\u202f]")
_SENTENCE_END = re.compile(r"[.!?。！？…][\"”’»」』)） ]*$|[」』]$")
_INVISIBLE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]+")

HELD_BUTTON = "data-held-button"
HEADINGS = ("h1", "h2", "h3", "h4")
_BLOCKS = frozenset(
    {
        *HEADINGS,
        "h5",
        "h6",
        "p",
        "div",
        "br",
        "hr",
        "li",
        "ul",
        "ol",
        "dl",
        "dt",
        "dd",
        "pre",
        "body",
        "table",
        "tr",
        "td",
        "th",
        "caption",
        "blockquote",
        "figure",
        "figcaption",
        "center",
        "article",
        "section",
        "main",
        "header",
        "footer",
        "nav",
        "aside",
        "address",
        "form",
        "head",
        "item",
        "list",
        "lb",
        "quote",
        "row",
        "cell",  # trafilatura's names
    }
)


@dataclass(eq=False, slots=True)
class Line:
    block: HtmlElement  # the innermost block that holds it
    text: str = ""
    key: str = ""  # see `squeezed`
    linked: int = 0  # characters inside links
    href: str = ""  # of its first link
    opens_with_link: bool = False
    times: list[HtmlElement] = field(default_factory=list)

    @property
    def is_link(self) -> bool:
        return self.linked >= 0.8 * len(self.key) > 0


def decode_response(body: bytes, content_type: str = "", lang: str | None = None) -> str:
    """The label in the header, a meta tag or the XML declaration is a hint; the bytes decide."""
    labels = [match[1]] if (match := _HEADER_LABEL.search(content_type)) else []
    if inside := _PAGE_LABEL.search(body, 0, 65536):
        # Many servers add Latin-1 to every header by default.
        default = bool(labels) and labels[0].lower() == "iso-8859-1"
        labels.insert(0 if default else 1, inside[1].decode())
    label = labels[0] if labels else None
    return _CONTROLS.sub("", _as_labelled(body, label) or decode(body, label, lang))


def _as_labelled(body: bytes, label: str | None) -> str:
    """Spares a rightly labelled Japanese page the detection, which costs as much as extraction."""
    codec = codec_name(label)
    if codec not in ("cp932", "euc_jp"):
        return ""
    try:
        text = body.decode(codec)
    except UnicodeDecodeError:
        return ""
    # No wrong reading is both valid throughout and this rich in hiragana.
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return text if 8 * len(_HIRAGANA.findall(text)) > beyond_ascii > 20 else ""


def parse_html(text: str) -> HtmlElement:
    if text.count("<") > 2 * limits.PAGE_ELEMENTS:
        raise Refusal(Reason.TOO_LARGE, f"more than {limits.PAGE_ELEMENTS:,} elements")
    parser = HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    # Browsers read on after a stray </body> or </html>; libxml2 does not.
    tree = etree.fromstring(_EARLY_END.sub("", text).encode(errors="replace"), parser)
    if tree is None:
        raise Refusal(Reason.TOO_SHORT, "the page is empty")
    return tree


def squeezed(text: str) -> str:
    """Equal for two copies of a text that differ in spacing or Unicode form."""
    return unicodedata.normalize("NFKC", _INVISIBLE.sub("", text)).replace(" ", "")


def tidy(text: str) -> str:
    """White space as a browser shows it: a wrapped Japanese line gains no space."""
    if "\n" in text:
        text = _WRAPPED.sub("", text)
    return _SPACES.sub(" ", _CONTROLS.sub("", text)).strip()


def weight(text: str) -> int:
    """Length in Latin letters: a Japanese character says about as much as two."""
    return (len(text) + len(text.encode(errors="replace"))) // 2


def is_sentence(line: Line) -> bool:
    """As opposed to a label, a heading or a link."""
    if line.is_link or line.block.tag in HEADINGS:
        return False
    return weight(line.text) >= (20 if _SENTENCE_END.search(line.text[-4:]) else 80)


def has_control(element: HtmlElement) -> bool:
    """Whether it holds a form field, or held a button before those were taken out."""
    return bool(element.xpath(f"descendant-or-self::*[self::input or @{HELD_BUTTON}][1]"))


def names(element: HtmlElement) -> str:
    """What the page's author calls an element."""
    return f"{element.get('class', '')} {element.get('id', '')}".lower()


def lines_of(root: HtmlElement) -> list[Line]:
    lines: list[Line] = []
    blocks, links = [root], []
    line, pieces = Line(root), list[str]()
    for event, element in etree.iterwalk(root, events=("start", "end")):
        tag, opens = element.tag, event == "start"
        if tag in _BLOCKS or element is root:
            if opens:
                blocks.append(element)
            else:
                blocks.pop()
            if pieces or line.times:
                lines += _finished(line, "".join(pieces))
                line, pieces = Line(root), []
            line.block = blocks[-1]
        elif tag == "a" and (href := element.get("href", "#"))[:1] != "#":
            if opens:
                links.append(href)
            else:
                links.pop()
        elif tag == "time" and opens:
            line.times.append(element)
        if (text := element.text if opens else element.tail) and (pieces or not text.isspace()):
            pieces.append(text)
            if links:
                line.linked += len("".join(text.split()))
                line.href = line.href or links[-1]
                line.opens_with_link |= len(pieces) == 1
    return lines


def _finished(line: Line, text: str) -> list[Line]:
    if line.block.tag == "pre":
        parts = map(tidy, re.split(r"\n\s*\n", text))
        return [Line(line.block, part, key) for part in parts if (key := squeezed(part))]
    line.text = tidy(text)
    line.key = squeezed(line.text)
    return [line] if line.key or line.times else []
