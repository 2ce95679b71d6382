"""XLIFF 1.2 and 2, with the dialects of Trados (SDLXLIFF) and memoQ (mqxliff)."""

from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from corpus.readers.inline import segment_text
from corpus.readers.inputs import Input
from corpus.readers.language_names import language_code
from corpus.readers.markup import elements, language_of
from corpus.readers.segments import Unit

XLIFF_SUFFIXES = (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff")

_UNTRANSLATED = ("new", "needs-translation", "initial")


def xliff_units(file: Input, encoding: str | None) -> Iterator[Unit]:
    """Every segment that is to be translated. Suggestions and earlier versions are left out."""
    tags: dict[str, str] = {}  # Trados keeps the code of each placeholder in the header
    number = 0
    # Trados also embeds the whole original file, which may be larger than any element read.
    names = ("trans-unit", "unit", "tag")
    for unit, ancestors in elements(file, names, encoding, skipped="internal-file"):
        if unit.tag == "tag":
            tags[unit.get("id", "")] = unit.findtext("ph", "")
            continue
        if _inherited(unit, ancestors, "translate") == "no":
            continue
        stated = (
            _inherited(unit, ancestors, "source-language", "srcLang"),
            _inherited(unit, ancestors, "target-language", "trgLang"),
        )
        codes = {data.get("id", ""): data.text or "" for data in unit.findall("originalData/data")}
        for source, target, state in _segments(unit):
            text, translation = (segment_text(side, codes or tags) for side in (source, target))
            if translation == text and state in _UNTRANSLATED:
                translation = ""
            if text:
                number += 1
                languages = _language(source, stated[0]), _language(target, stated[1])
                yield Unit(text, translation, f"segment {number}", languages)


def _inherited(unit: Element, ancestors: list[Element], *names: str) -> str:
    values = (element.get(name) for element in (unit, *reversed(ancestors)) for name in names)
    return next(filter(None, values), "")


def _language(side: Element | None, stated: str) -> str:
    code = language_code(stated) if stated or side is None else language_of(side)
    return "" if code in ("und", "x") else code


def _segments(unit: Element) -> Iterator[tuple[Element | None, Element | None, str]]:
    """Source, target and state of each sentence of a unit."""
    for segment in unit.findall("segment"):
        yield segment.find("source"), segment.find("target"), segment.get("state", "initial")
    if unit.tag == "unit":
        return
    target = unit.find("target")
    state = "" if target is None else target.get("state", "")
    sources, targets = _marked(unit.find("seg-source")), _marked(target)
    if sources and targets:
        yield from ((source, targets.get(mark), state) for mark, source in sources.items())
    else:
        yield unit.find("source"), target, state


def _marked(side: Element | None) -> Mapping[str, Element]:
    marks = () if side is None else side.iter("mrk")
    return {mark.get("mid", ""): mark for mark in marks if mark.get("mtype") == "seg"}
