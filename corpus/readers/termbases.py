"""Dictionaries in XML: TBX, Apertium, FreeDict's TEI and JMdict."""

from collections.abc import Iterator, Sequence
from itertools import product
from xml.etree.ElementTree import Element

from corpus.readers import limits
from corpus.readers.cleaning import clean_line
from corpus.readers.direction import Pair, other_languages
from corpus.readers.inputs import Input
from corpus.readers.markup import elements, language_of, text_of
from corpus.readers.wordlists import bare, glossing_language, without_infinitive_mark

_DISCOURAGED = ("deprecated", "superseded", "obsolete", "notrecommended", "forbidden")


def tbx_pairs(file: Input, languages: Sequence[str], encoding: str | None) -> Iterator[Pair]:
    """Versions 2 and 3, in the order of `languages`, without deprecated terms."""
    seen: set[str] = set()
    for concept, _ in elements(file, ("termEntry", "conceptEntry"), encoding):
        terms: dict[str, list[str]] = {}
        for section in concept:
            if section.tag in ("langSet", "langSec"):
                terms.setdefault(language_of(section), []).extend(
                    text_of(group.find(".//term")) for group in section if not _discouraged(group)
                )
        seen.update(terms)
        yield from _crossed(terms.get(languages[0], []), terms.get(languages[1], []))
    if seen and not seen >= set(languages):
        raise other_languages(file.name, sorted(seen), languages)


def _crossed(left: list[str], right: list[str]) -> Iterator[Pair]:
    first, second = (list(filter(None, side))[: limits.SYNONYMS] for side in (left, right))
    return product(first, second)


def _discouraged(group: Element) -> bool:
    return any(
        text_of(note).lower().startswith(_DISCOURAGED)
        for note in group.iter()
        if (note.get("type") or note.tag) in ("administrativeStatus", "normativeAuthorization")
    )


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
    wanted = glossing_language(file.name, languages)
    seen = {"ja"}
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
            sides = (headwords, translations) if languages[0] == "ja" else (translations, headwords)
            yield from _crossed(*sides)
    if len(seen) > 1 and wanted not in seen:
        raise other_languages(file.name, sorted(seen), languages)
