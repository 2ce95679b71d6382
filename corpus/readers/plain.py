"""The text of one document that someone is about to translate."""

import re
from collections.abc import Callable
from pathlib import Path

from corpus import decoding
from corpus.document import Document
from corpus.readers import archives, limits, office, slides, word
from corpus.readers.cleaning import clean_line, clean_text
from corpus.readers.inputs import Input, open_input
from corpus.readers.kinds import kind_of
from corpus.readers.markdown import markdown_text
from corpus.readers.po import po_units
from corpus.readers.segments import Unit
from corpus.readers.subtitles import subtitle_text
from corpus.readers.wrapping import unwrap
from corpus.readers.xliff import xliff_units
from settings.errors import YakugoError

HtmlReader = Callable[[bytes, str, str | None], Document]  # page, URL or "", stated language

UNIT_KINDS = ("xliff", "mqxlz", "po")

_KINDS = "txt, Markdown, HTML, docx, pptx, xlsx, PDF, XLIFF, PO or subtitle"
_BLOCKS = (
    "p div br li tr td th dt dd h1 h2 h3 h4 h5 h6 title pre blockquote figcaption option button"
)


def read_plain(path: Path | str, *, encoding: str | None = None, html: HtmlReader) -> str:
    """The text of a file that is one document, a paragraph a line. Of XLIFF and PO, the source."""
    with open_input(path) as file:
        kind = kind_of(file)
        if kind == "html":
            text = _page_text(page_bytes(file, encoding), html)
        elif kind in ("zip", "warc", "tmx", "unreadable"):
            raise YakugoError(f"{file.name} is not a {_KINDS} file. Save it as one of them.")
        else:
            text = prose_text(file, kind, encoding, None)
    if not text.strip():
        raise YakugoError(f"{file.name} holds no text. Check that it is the right file.")
    return unwrap(text) if kind == "text" and _is_wrapped(text) else text


def prose_text(file: Input, kind: str, encoding: str | None, lang: str | None) -> str:
    if kind == "pdf":
        from corpus.readers.pdf import pdf_text

        return pdf_text(file.seekable(), file.name)
    if kind == "docx":
        return word.docx_text(file.seekable(), file.name)
    if kind == "pptx":
        return slides.pptx_text(file.seekable(), file.name)
    if kind == "xlsx":
        rows = (row for _, rows in office.sheets(file.seekable(), file.name) for _, row in rows)
        return "\n".join(clean_line(cell) for row in rows for cell in row if cell.strip())
    if kind in UNIT_KINDS:
        return "\n".join(unit.source for unit in units(file, kind, encoding))
    text = clean_text(file.text(encoding, lang, limits.DOCUMENT_CHARACTERS))
    if kind == "markdown":
        return markdown_text(text.lstrip("\n"))
    if kind == "subtitles":
        return subtitle_text(text)
    return "\n".join(map(str.rstrip, text.split("\n"))).strip("\n")


def units(file: Input, kind: str, encoding: str | None) -> list[Unit]:
    if kind == "mqxlz":
        with archives.open_mqxlz(file) as inner:
            return list(xliff_units(inner, encoding))
    return list(po_units(file, encoding) if kind == "po" else xliff_units(file, encoding))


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
