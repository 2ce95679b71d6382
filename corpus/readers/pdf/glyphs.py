"""The characters that each page draws, in the order of drawing, with their places."""

import logging
import math
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any, BinaryIO, NamedTuple, cast

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdfdocument import PDFDocument
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import LITERALS_FLATE_DECODE, PDFStream
from pdfminer.psparser import LIT
from pdfminer.utils import Matrix, mult_matrix

from corpus.readers import limits
from corpus.readers.inputs import bomb_error
from settings.errors import YakugoError

UNKNOWN = "\ufffd"
RIGHT, DOWN, LEFT, UP = (1, 0), (0, -1), (-1, 0), (0, 1)

_MIDDLE = 0.38  # of the type size, from the baseline to the middle of a kanji
_MOST_DRAWN = 500_000  # glyphs and figures on one page

Direction = tuple[int, int]


class Glyph(NamedTuple):
    text: str
    x: float  # of its centre
    y: float
    length: float  # in the direction of writing
    size: float
    direction: Direction


class Drawn(NamedTuple):
    width: float
    height: float
    glyphs: list[Glyph]
    pictures: int


def pages_of(stream: IO[bytes], name: str) -> Iterator[Drawn]:
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    pages = list(islice(PDFPage.create_pages(_Document(stream, name)), limits.PDF_PAGES + 1))
    if len(pages) > limits.PDF_PAGES:
        raise YakugoError(f"{name} has more than {limits.PDF_PAGES:,} pages. Split it up.")
    resources = PDFResourceManager()
    for page in pages:
        device = _Device(resources, name)
        PDFPageInterpreter(resources, device).process_page(page)
        left, bottom, right, top = page.mediabox
        sides = (abs(right - left), abs(top - bottom))
        width, height = sides[::-1] if page.rotate in (90, 270) else sides
        yield Drawn(width, height, device.glyphs, device.pictures)


class _Document(PDFDocument):
    """pdfminer unpacks a stream of any size, so each is measured first."""

    def __init__(self, stream: IO[bytes], name: str) -> None:
        self._name = name
        self._measured: set[int] = set()
        super().__init__(PDFParser(cast(BinaryIO, stream)))

    def getobj(self, objid: int) -> object:
        found = super().getobj(objid)
        if isinstance(found, PDFStream) and objid not in self._measured:
            self._measured.add(objid)
            if found.get("Subtype") is not LIT("Image"):  # pictures are never unpacked
                self._measure(found)
        return found

    def _measure(self, stream: PDFStream) -> None:
        data = stream.rawdata or b""
        most = limits.EXPANSION_ALLOWANCE + limits.EXPANSION * len(data)
        if stream.decipher and stream.objid is not None and stream.genno is not None:
            data = stream.decipher(stream.objid, stream.genno, data, stream.attrs)
        for method, _ in stream.get_filters():
            if method not in LITERALS_FLATE_DECODE:
                return
            try:
                data = zlib.decompressobj().decompress(data, most + 1)
            except zlib.error:
                return
            if len(data) > most:
                raise bomb_error(self._name)


class _Device(PDFTextDevice):
    def __init__(self, resources: PDFResourceManager, name: str) -> None:
        super().__init__(resources)
        self.glyphs: list[Glyph] = []
        self.pictures = 0
        self._name = name
        self._drawn = 0
        self._outer: list[Matrix | None] = []
        self._furniture: list[bool] = []  # for each open tag, whether it marks a head or a foot

    def _count(self) -> None:
        self._drawn += 1
        if self._drawn > _MOST_DRAWN:
            raise YakugoError(f"{self._name} draws too much on one page. Print it to a new PDF.")

    def begin_tag(self, tag: Any, props: Any = None) -> None:
        is_artifact = tag is LIT("Artifact") and isinstance(props, dict)
        self._furniture.append(is_artifact and props.get("Type") is LIT("Pagination"))

    def end_tag(self) -> None:
        del self._furniture[-1:]

    def begin_figure(self, name: str, bbox: Any, matrix: Matrix) -> None:
        self._count()
        self._outer.append(self.ctm)

    def end_figure(self, name: str) -> None:
        self.ctm = self._outer.pop()  # pdfminer leaves the figure's in place

    def render_image(self, name: str, stream: PDFStream) -> None:
        self.pictures += 1

    def render_char(
        self,
        matrix: Matrix,
        font: PDFFont,
        fontsize: float,
        scaling: float,
        rise: float,
        cid: int,
        *colour: Any,
    ) -> float:
        self._count()
        try:
            text = font.to_unichr(cid)
        except PDFUnicodeNotDefined:
            text = UNKNOWN
        advance = font.char_width(cid) * fontsize * scaling
        if font.is_vertical():
            centre, forward = (0.0, advance / 2), (0.0, -fontsize)
        else:
            centre, forward = (advance / 2, rise + _MIDDLE * fontsize), (fontsize, 0.0)
        a, b, c, d, x, y = mult_matrix((1, 0, 0, 1, *centre), matrix)
        dx, dy = a * forward[0] + c * forward[1], b * forward[0] + d * forward[1]
        size = abs(fontsize) * math.hypot(c, d)
        if text and size > 0 and math.isfinite(x + y + size + advance) and not any(self._furniture):
            direction = (RIGHT, LEFT)[dx < 0] if abs(dx) >= abs(dy) else (UP, DOWN)[dy < 0]
            length = abs(advance / fontsize) * math.hypot(dx, dy)
            self.glyphs.append(Glyph(text, x, y, length, size, direction))
        return advance
