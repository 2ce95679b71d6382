"""The text of one document that someone is about to translate."""

import re
from collections.abc import Callable
from pathlib import Path

from corpus import decoding
from corpus.document import Document
from corpus.readers import limits, office
from corpus.readers.archives import open_zip
from corpus.readers.cleaning import clean_text, unwrap
from corpus.readers.inputs import Input, open_input
from corpus.readers.markup import elements, root_name, text_of
from settings.errors import YakugoError

HtmlReader = Callable[[bytes, str, str | None], Document]  # page, URL or "", stated language

HTML_SUFFIXES = (".html", ".htm", ".xhtml", ".shtml")

_HTML_ROOTS = ("html", "head", "body", "meta", "title")
_BLOCKS = (
    "p div br li tr td th dt dd h1 h2 h3 h4 h5 h6 title pre blockquote figcaption option button"
)


def read_plain(path: Path | str, *, encoding: str | None = None, html: HtmlReader) -> str:
    """The text of a txt, HTML, docx, PDF or XLIFF file, a paragraph a line."""
    with open_input(path) as file:
        kind = prose_kind(file)
        if kind == "html":
            text = _page_text(page_bytes(file, encoding), html)
        elif kind in ("xlsx", "zip", "other office"):
            raise YakugoError(
                f"{file.name} is not a txt, HTML, docx, PDF or XLIFF file. Save it as one of them."
            )
        else:
            text = prose_text(file, kind, encoding, None)
    if not text.strip():
        raise YakugoError(f"{file.name} holds no text. Check that it is the right file.")
    return unwrap(text) if kind == "text" and _is_wrapped(text) else text


def prose_kind(file: Input) -> str:
    """pdf, docx, xlsx, other office, zip, html, xliff or text, by content before suffix."""
    if b"%PDF-" in file.head[: 1024 if file.suffix == ".pdf" else 5]:
        return "pdf"
    if file.head.startswith((b"PK\3\4", b"PK\5\6")):
        names = open_zip(file.seekable(), file.name).namelist()
        if "[Content_Types].xml" not in names:
            return "other office" if names[:1] == ["mimetype"] else "zip"
        folders = {name.partition("/")[0] for name in names}
        return "docx" if "word" in folders else "xlsx" if "xl" in folders else "other office"
    if file.suffix in (".pdf", ".docx", ".xlsx", ".zip"):
        file.check_is_text()
        raise YakugoError(
            f"{file.name} is not really a {file.suffix} file. Save it again, or correct its name."
        )
    root = root_name(file)
    if root == "xliff":
        return "xliff"
    return "html" if root in _HTML_ROOTS or file.suffix in HTML_SUFFIXES else "text"


def prose_text(file: Input, kind: str, encoding: str | None, lang: str | None) -> str:
    if kind == "pdf":
        return office.pdf_text(file.seekable(), file.name)
    if kind == "docx":
        return office.docx_text(file.seekable(), file.name)
    if kind == "xliff":
        return _xliff_text(file, encoding)
    text = clean_text(file.text(encoding, lang, limits.DOCUMENT_CHARACTERS))
    return "\n".join(map(str.rstrip, text.split("\n"))).strip("\n")


def page_bytes(file: Input, encoding: str | None) -> bytes:
    """A saved page. One in a named encoding is passed on as marked UTF-8, which beats any label."""
    file.check_is_text()
    page = file.data(limits.PAGE_BYTES)
    return decoding.decode_as(page, encoding, file.name).encode("utf-8-sig") if encoding else page


def _is_wrapped(text: str) -> bool:
    return max(map(len, text.split("\n"))) <= 100


def _page_text(page: bytes, html: HtmlReader) -> str:
    try:
        return clean_text(html(page, "", None).content)
    except YakugoError:  # no article, but a short notice or a form needs translating too
        return _visible_text(decoding.decode(page))


def _visible_text(page: str) -> str:
    from bs4 import BeautifulSoup

    soup = BeautifulSoup(re.sub(r"\s+", " ", clean_text(page)), "lxml")
    for unseen in soup(("script", "style", "template", "rt", "rp")):
        unseen.extract()
    for block in soup(_BLOCKS.split()):
        block.insert(0, "\n")
        block.append("\n")
    return "\n".join(filter(None, map(str.strip, soup.get_text().split("\n"))))


def _xliff_text(file: Input, encoding: str | None) -> str:
    """The source text of XLIFF 1.2 and 2, without the units that are not to be translated."""
    lines: list[str] = []
    for unit, ancestors in elements(file, ("trans-unit", "unit"), encoding):
        marks = [mark for element in (*ancestors, unit) if (mark := element.get("translate"))]
        if marks[-1:] != ["no"]:
            lines += map(text_of, unit.findall("source") or unit.findall("segment/source"))
    return "\n".join(filter(None, lines))
