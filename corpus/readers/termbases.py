"""Dictionaries in XML: TBX, MultiTerm, Apertium, FreeDict's TEI and JMdict."""

from collections.abc import Iterator, Sequence
from itertools import product
from xml.etree.ElementTree import Element

from corpus.readers import limits
from corpus.readers.cleaning import clean_line
from corpus.readers.concepts import Concept, Status, Term, is_ticked, status_named, strictest
from corpus.readers.direction import Pair, other_languages
from corpus.readers.inline import segment_text
from corpus.readers.inputs import Input
from corpus.readers.labels import label
from corpus.readers.language_names import language_code
from corpus.readers.markup import elements, language_of, text_of
from corpus.readers.wordlists import (
    EDICT_LANGUAGE,
    bare,
    glossing_language,
    without_infinitive_mark,
)

_SECTIONS = ("langSet", "langSec", "languageGrp")
_TERM_GROUPS = ("tig", "ntig", "termSec", "termGrp")
_NO_STATUS = ("term", "transac", "date", "note")


def xml_concepts(file: Input, languages: Sequence[str], encoding: str | None) -> Iterator[Concept]:
    """TBX 2 and 3 and MultiTerm XML, in the order of `languages`."""
    seen: set[str] = set()
    one_sided: list[Concept] = []
    for concept, _ in elements(file, ("termEntry", "conceptEntry", "conceptGrp"), encoding):
        terms: dict[str, list[Term]] = {}
        for section in concept:
            if section.tag in _SECTIONS:
                terms.setdefault(_section_language(section), []).extend(
                    Term(segment_text(group.find(".//term")), strictest(map(_status, group.iter())))
                    for group in section
                    if group.tag in _TERM_GROUPS
                )
        seen.update(terms)
        first, second = (terms.get(lang, []) for lang in languages)
        if first and second:
            yield first, second
        elif any(term.status is Status.FORBIDDEN for term in first + second):
            one_sided.append((first, second))
    if seen and not seen >= set(languages):
        raise other_languages(file.name, sorted(seen), languages)
    yield from one_sided


def _section_language(section: Element) -> str:
    if (stated := section.find("language")) is None:
        return language_of(section)
    names = (stated.get(name) for name in ("lang", "locale", "type", "name"))
    return language_code(next(filter(None, names), ""))


def _status(field: Element) -> Status | None:
    """MultiTerm's fields are named by the termbase's author, as a table's columns are."""
    if field.tag in _NO_STATUS or not (value := (field.text or "").strip()):
        return None
    name = field.get("type") or field.tag
    kind = label(name, ()).kind
    if kind == "forbidden":
        return Status.FORBIDDEN if is_ticked(value) else None
    is_status = kind == "status" or (name.lower().startswith("us") and len(value) < 20)  # "Usage"
    return status_named(value) if is_status else None


def _crossed(left: list[str], right: list[str]) -> Iterator[Pair]:
    first, second = (list(filter(None, side))[: limits.SYNONYMS] for side in (left, right))
    return product(first, second)


def dix_pairs(file: Input, encoding: str | None) -> Iterator[Pair]:
    """Left and right lemmas of a bilingual dictionary, whichever direction an entry is for."""
    for entry, ancestors in elements(file, ("e",), encoding):
        if not ancestors or ancestors[-1].tag != "section":  # a paradigm's ending
            continue
        if entry.get("i") == "yes" or entry.find("re") is not None:
            continue
        left, right = (
            clean_line(
                "".join(_lemma(part) for part in entry.iter() if part.tag in (side, "i", "ig"))
            )
            for side in "lr"
        )
        if left and right:
            yield left, right


def _lemma(side: Element) -> str:
    inner = (
        (" " if child.tag in ("b", "j") else _lemma(child)) + (child.tail or "") for child in side
    )
    return (side.text or "") + "".join(inner)


def tei_pairs(file: Input, encoding: str | None) -> Iterator[Pair]:
    """Headwords with their translations. Examples and inflected forms are left out."""
    for entry, _ in elements(file, ("entry",), encoding):
        headwords = [
            text_of(spelling)
            for form in entry.findall("form")
            if not form.get("type", "").startswith("infl")
            for spelling in form.findall("orth")
        ]
        yield from _crossed(headwords, [bare(text) for text in _translations(entry)])


def _translations(element: Element) -> Iterator[str]:
    for child in element:
        if child.tag in ("sense", "hom"):
            yield from _translations(child)
        elif child.tag == "cit" and child.get("type", "").startswith("trans"):
            yield from map(text_of, child.findall("quote") or child.findall("form/orth"))
        elif child.tag == "trans":  # TEI P4
            yield from map(text_of, child.findall("tr"))


def jmdict_pairs(file: Input, languages: Sequence[str], encoding: str | None) -> Iterator[Pair]:
    """JMdict and JMnedict, in the order of `languages`."""
    wanted = glossing_language(file.name, EDICT_LANGUAGE, languages)
    seen = {EDICT_LANGUAGE}
    for entry, _ in elements(file, ("entry",), encoding):
        spellings = [text_of(element) for element in entry.findall("k_ele/keb")]
        readings = [text_of(element) for element in entry.findall("r_ele/reb")]
        for sense in (*entry.findall("sense"), *entry.findall("trans")):
            in_kana = any(text_of(note) == "&uk;" for note in sense.findall("misc"))
            headwords = [text_of(element) for element in sense.findall("stagk")] or spellings
            if in_kana or not headwords:
                headwords = headwords + readings
            glosses = [*sense.findall("gloss"), *sense.findall("trans_det")]
            seen.update(language_of(gloss, "en") for gloss in glosses)
            translations = [
                without_infinitive_mark(bare(text_of(gloss)), wanted)
                for gloss in glosses
                if language_of(gloss, "en") == wanted and gloss.get("g_type") != "expl"
            ]
            sides = (headwords, translations)[:: 1 if languages[1] == wanted else -1]
            yield from _crossed(*sides)
    if len(seen) > 1 and wanted not in seen:
        raise other_languages(file.name, sorted(seen), languages)
