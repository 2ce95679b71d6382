"""The text of PowerPoint files."""

from collections.abc import Iterator
from functools import reduce
from typing import IO, Any

from corpus.readers.archives import check_package, open_zip
from corpus.readers.cleaning import clean_line, joined
from corpus.readers.office import library_failures

_A = "{http://schemas.openxmlformats.org/drawingml/2006/main}"
_P = "{http://schemas.openxmlformats.org/presentationml/2006/main}"
_FURNITURE = ("sldNum", "dt", "ftr", "hdr")
_PARTS_WITH_TEXT = ("/diagramData", "/chart", "/notesSlide")


def pptx_text(stream: IO[bytes], name: str) -> str:
    """Each slide's shapes and tables, then its diagrams, chart titles and notes."""
    import pptx
    from pptx.oxml import parse_xml

    check_package(open_zip(stream, name), name)
    lines: list[str] = []
    with library_failures(name, "a PowerPoint file"):
        for slide in pptx.Presentation(stream).slides:
            lines += _paragraphs(slide.element)
            for link in slide.part.rels.values():
                if link.reltype.endswith(_PARTS_WITH_TEXT) and not link.is_external:
                    lines += _paragraphs(parse_xml(link.target_part.blob))
    return "\n".join(filter(None, lines))


def _paragraphs(element: Any) -> Iterator[str]:
    for child in element:
        if child.tag == f"{_A}p":
            yield _paragraph(child)
        elif isinstance(child.tag, str) and not child.tag.endswith("}Fallback"):
            placeholder = child.find(f"{_P}nvSpPr/{_P}nvPr/{_P}ph")
            if placeholder is None or placeholder.get("type") not in _FURNITURE:
                yield from _paragraphs(child)


def _paragraph(paragraph: Any) -> str:
    """A line break within it only fits the words to their box."""
    text = "".join(
        "\n" if part.tag == f"{_A}br" else part.findtext(f"{_A}t", "")
        for part in paragraph
        if part.tag in (f"{_A}r", f"{_A}br")
    )
    return reduce(joined, map(clean_line, text.split("\n")))
