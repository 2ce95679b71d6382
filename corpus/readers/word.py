"""The text and tables of Word files, as they print with tracked changes accepted."""

import re
from collections.abc import Iterator
from typing import IO, Any

from corpus.readers.archives import check_package, open_zip
from corpus.readers.cleaning import clean_text
from corpus.readers.office import library_failures

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_REMOVED = (f"{_W}del", f"{_W}moveFrom")
# Furigana, properties, and the second copy that Word keeps of each text box.
_UNSEEN = (*_REMOVED, f"{_W}rt", f"{_W}pPr", f"{_W}rPr", "}Fallback")
_MARKS = {
    f"{_W}tab": " ",
    f"{_W}ptab": " ",
    f"{_W}sym": " ",
    f"{_W}br": "\n",
    f"{_W}cr": "\n",
    f"{_W}noBreakHyphen": "-",
}
_STYLE_DEPTH = 20
# The numbered tags in the review tables that Trados and memoQ export.
_REVIEW_TAG = re.compile(r"</?\d+>|\[\d+\}|\{\d+\]")


def docx_text(stream: IO[bytes], name: str) -> str:
    """Paragraphs, table cells and text boxes in order."""
    document = _Document(stream, name)
    return "\n".join(document.lines(document.body))


def docx_tables(stream: IO[bytes], name: str) -> Iterator[list[tuple[int, list[str]]]]:
    """The numbered rows of each table."""
    document = _Document(stream, name)
    for table in document.body.iter(f"{_W}tbl"):
        if table.find(f".//{_W}tbl") is None:  # one that holds another only frames it
            rows = enumerate(filter(_is_kept, table.iter(f"{_W}tr")), 1)
            yield [(n, cells) for n, row in rows for cells in _split(document.cells(row))]


def _split(cells: list[list[str]]) -> Iterator[list[str]]:
    """A row whose two long cells have as many paragraphs becomes a row for each paragraph."""
    counts = [len(lines) for lines in cells if len(lines) > 1]
    if len(counts) == 2 and counts[0] == counts[1]:
        for n in range(counts[0]):
            yield [lines[n] if len(lines) > 1 else "".join(lines) for lines in cells]
    elif any(cells):
        yield ["\n".join(lines) for lines in cells]


def _is_kept(row: Any) -> bool:
    return row.find(f"{_W}trPr/{_W}del") is None


class _Document:
    def __init__(self, stream: IO[bytes], name: str) -> None:
        import docx

        check_package(open_zip(stream, name), name)
        with library_failures(name, "a Word document"):
            opened = docx.Document(stream)
            self.body = opened.element.body
            if self.body is None:
                raise ValueError("no body")
            styles = opened.styles.element.findall(f"{_W}style")
        self._styles = {style.get(f"{_W}styleId"): style for style in styles}
        self._hiding = {key for key in self._styles if key and self._style_hides(key)}

    def lines(self, container: Any) -> list[str]:
        text = clean_text("".join(self._blocks(container))).replace("\xad", "")
        return list(filter(None, map(str.strip, text.split("\n"))))

    def cells(self, row: Any) -> list[list[str]]:
        """The lines of each column. A merged cell fills the first of its columns."""
        cells: list[list[str]] = []
        for cell in row.iter(f"{_W}tc"):
            lines = self.lines(cell)
            cells.append([re.sub(r"<\d+/>", " ", _REVIEW_TAG.sub("", line)) for line in lines])
            span = _value(cell, "tcPr", "gridSpan") or ""
            cells += [[] for _ in range(int(span) - 1 if re.fullmatch("[0-9]{1,2}", span) else 0)]
        return cells

    def _blocks(self, container: Any) -> Iterator[str]:
        for child in container:
            if child.tag == f"{_W}p":
                yield from self._paragraph(child)
            elif isinstance(child.tag, str) and not child.tag.endswith(_UNSEEN) and _is_kept(child):
                edge = "\n" if child.tag == f"{_W}tc" else ""
                yield edge
                yield from self._blocks(child)
                yield edge

    def _paragraph(self, paragraph: Any) -> Iterator[str]:
        hidden = _value(paragraph, "pPr", "pStyle") in self._hiding
        boxes: list[Any] = []  # they are anchored mid-sentence, so they come after it
        yield from self._runs(paragraph, hidden, boxes)
        mark = paragraph.find(f"{_W}pPr")
        runs_on = mark is not None and (
            any(mark.find(f"{_W}rPr/{tag}") is not None for tag in _REMOVED)
            or (self._hides(mark, hidden) and mark.find(f"{_W}rPr/{_W}specVanish") is None)
        )
        if boxes or not runs_on:
            yield "\n"
        for box in boxes:
            yield from self._blocks(box)
            yield "\n"

    def _runs(self, parent: Any, hidden: bool, boxes: list[Any]) -> Iterator[str]:
        for child in parent:
            if not isinstance(child.tag, str) or child.tag.endswith(_UNSEEN):
                continue
            if child.tag == f"{_W}t":
                yield child.text or ""
            elif child.tag == f"{_W}txbxContent":
                boxes.append(child)
            elif child.tag != f"{_W}r" or not self._hides(child, hidden):
                yield _MARKS.get(child.tag, "")
                yield from self._runs(child, hidden, boxes)

    def _hides(self, run: Any, inherited: bool) -> bool:
        own = _vanishes(run)
        return (inherited or _value(run, "rPr", "rStyle") in self._hiding) if own is None else own

    def _style_hides(self, key: str | None) -> bool:
        for _ in range(_STYLE_DEPTH):
            if key is None or (style := self._styles.get(key)) is None:
                break
            if (own := _vanishes(style)) is not None:
                return own
            key = _value(style, "basedOn")
        return False


def _vanishes(element: Any) -> bool | None:
    """Whether it is formatted as hidden text, or None if it does not say."""
    mark = element.find(f"{_W}rPr/{_W}vanish")
    return None if mark is None else mark.get(f"{_W}val") not in ("0", "false", "off")


def _value(element: Any, *path: str) -> str | None:
    found = element.find("/".join(_W + tag for tag in path))
    return None if found is None else found.get(f"{_W}val")
