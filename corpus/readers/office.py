"""The text of Word and PDF files, and the cells of workbooks."""

import datetime as dt
import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from corpus.readers import limits
from corpus.readers.archives import check_package, open_zip
from corpus.readers.cleaning import clean_text, unwrap
from settings.errors import YakugoError

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
# Furigana, text that was moved away, and the second copy that Word keeps of each text box.
_UNSEEN = (f"{_WORD}rt", f"{_WORD}moveFrom", f"{_WORD}pPr", "}Fallback")
_WORD_MARKS = {f"{_WORD}{tag}": text for tag, text in (("tab", " "), ("br", "\n"), ("cr", "\n"))}
_WORD_MARKS[f"{_WORD}noBreakHyphen"] = "-"
_SHEET_ROWS = 2**20  # Excel's own limit


@contextmanager
def _failures(name: str, kind: str) -> Iterator[None]:
    """These libraries meet a damaged file with almost any exception, and chatter on the way."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except YakugoError:
        raise
    except Exception as error:
        raise YakugoError(
            f"{name} cannot be read as {kind} ({type(error).__name__}). "
            "Open it and save it again, without a password."
        ) from error


def docx_text(stream: IO[bytes], name: str) -> str:
    """Paragraphs, table cells and text boxes in order, with tracked changes accepted."""
    import docx

    check_package(open_zip(stream, name), name)
    with _failures(name, "a Word document"):
        text = "".join(_word_text(docx.Document(stream).element.body))
    return "\n".join(filter(None, map(str.strip, clean_text(text).split("\n"))))


def _word_text(element: Any) -> Iterator[str]:
    for child in element:
        if not isinstance(child.tag, str) or child.tag.endswith(_UNSEEN):
            continue
        if child.tag == f"{_WORD}t":
            yield child.text or ""
        else:
            edge = "\n" if child.tag == f"{_WORD}p" else ""
            yield _WORD_MARKS.get(child.tag, edge)
            yield from _word_text(child)
            yield edge


def pdf_text(stream: IO[bytes], name: str) -> str:
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    pages, length = [], 0
    with _failures(name, "PDF"):
        reader = pypdf.PdfReader(stream)
        if len(reader.pages) > limits.PDF_PAGES:
            raise YakugoError(f"{name} has more than {limits.PDF_PAGES:,} pages. Split it up.")
        for page in reader.pages:
            pages.append(page.extract_text().strip())
            length += len(pages[-1])
            if length > limits.DOCUMENT_CHARACTERS:
                raise YakugoError(
                    f"{name} has more than {limits.DOCUMENT_CHARACTERS:,} characters. Split it up."
                )
    text = unwrap(clean_text("\n".join(pages)).translate(_LIGATURES))
    if not text:
        raise YakugoError(f"{name} holds no text; it may be a scan. Run it through OCR first.")
    return text


_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})


def sheets(stream: IO[bytes], name: str) -> Iterator[tuple[str, Iterator[tuple[int, list[str]]]]]:
    """Each visible sheet's title and numbered rows. A formula gives its last computed value."""
    import openpyxl

    check_package(open_zip(stream, name), name)
    with _failures(name, "an Excel workbook"):
        workbook = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    for sheet in workbook.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, _sheet_rows(sheet, name)


def _sheet_rows(sheet: Any, name: str) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # many writers state them wrongly
    rows = sheet.iter_rows(values_only=True)
    for first in range(1, _SHEET_ROWS, 256):
        with _failures(name, "an Excel workbook"):
            batch = list(zip(range(first, first + 256), rows, strict=False))
        if not batch:
            return
        for number, row in batch:
            cells = list(map(_cell_text, row))
            if any(map(str.strip, cells)):
                yield number, cells


def _cell_text(value: object) -> str:
    if isinstance(value, dt.date):
        return value.isoformat()[:10]
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).replace("_x000D_", "")
