"""The text of PDF files: glyphs, then lines, less the page's furniture, then paragraphs."""

import logging
import re
import unicodedata
from typing import IO

from corpus.folding import without_radicals
from corpus.readers import limits
from corpus.readers.cleaning import clean_text
from corpus.readers.office import library_failures
from corpus.readers.pdf.furniture import without_furniture
from corpus.readers.pdf.glyphs import UNKNOWN, pages_of
from corpus.readers.pdf.lines import Page, lines_of
from corpus.readers.pdf.paragraphs import paragraphs_of
from corpus.readers.wrapping import unbroken
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

_PRESENTATION_FORM = re.compile("[\ufb00-\ufb06\ufe10-\ufe19\ufe30-\ufe48]")  # ﬁ, and vertical ︒
_UNREADABLE = re.compile(f"[{UNKNOWN}\ue000-\uf8ff]")
_REFUSED_SHARE = 0.3
_REPORTED_SHARE = 0.01


def pdf_text(stream: IO[bytes], name: str) -> str:
    pages, scans, length = [], [], 0
    with library_failures(name, "PDF"):
        for number, drawn in enumerate(pages_of(stream, name), 1):
            pages.append(Page(drawn.width, drawn.height, lines_of(drawn.glyphs)))
            length += len(drawn.glyphs)
            if drawn.pictures and not drawn.glyphs:
                scans.append(number)
            if length > limits.DOCUMENT_CHARACTERS:
                raise YakugoError(
                    f"{name} has more than {limits.DOCUMENT_CHARACTERS:,} characters. Split it up."
                )
    paragraphs = paragraphs_of(without_furniture(pages))
    text = unbroken([[_plain(line) for line in lines] for lines in paragraphs])
    if not text:
        raise YakugoError(f"{name} holds no text; it may be a scan. Run it through OCR first.")
    if scans:
        log.warning(
            f"{name}: {len(scans):,} of its pages, such as page {scans[0]}, hold only pictures. "
            "If they are scanned text, run the file through OCR first."
        )
    return _decodable(text, name)


def _plain(line: str) -> str:
    line = _PRESENTATION_FORM.sub(lambda found: unicodedata.normalize("NFKC", found[0]), line)
    # A soft hyphen that was printed is a hyphen.
    return clean_text(without_radicals(line)).replace("\xad", "-").strip()


def _decodable(text: str, name: str) -> str:
    kept, lost = _UNREADABLE.subn(" ", text)
    if lost > _REFUSED_SHARE * len("".join(text.split())):
        raise YakugoError(
            f"{name}: its text cannot be decoded, because its fonts do not say which characters "
            "they draw. Run it through OCR, or import the document that it was made from."
        )
    if lost > _REPORTED_SHARE * len(text):
        log.warning(f"{name}: {lost:,} characters cannot be decoded, and were left out.")
    return "\n".join(" ".join(line.split()) for line in kept.split("\n") if line.strip())
