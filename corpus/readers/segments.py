"""A segment with its translation, and the direction of a file of them."""

from collections.abc import Sequence
from typing import NamedTuple

from corpus.readers.direction import Pair, is_swapped, other_languages


class Unit(NamedTuple):
    """A segment as its file has it. The target is empty if it has not been translated."""

    source: str
    target: str
    place: str
    languages: tuple[str, str] = ("", "")  # as far as the file states them


class Segment(NamedTuple):
    source: str
    target: str
    source_lang: str
    place: str  # such as "unit 12" or "line 8"

    def pair(self, languages: Sequence[str]) -> Pair:
        """The two texts in the order of `languages`."""
        turned = self.source_lang != languages[0]
        return (self.target, self.source) if turned else (self.source, self.target)


def directed(
    units: list[Unit], languages: Sequence[str], name: str, swap: bool | None
) -> tuple[list[Segment], list[Unit]]:
    """The translated units with their source language, and the units in other languages."""
    translated = [unit for unit in units if unit.source and unit.target]
    unstated = [unit[:2] for unit in translated if not any(unit.languages)]
    usual = languages[is_swapped(unstated, languages, name, swap)] if unstated else ""
    segments, foreign = [], []
    for unit in translated:
        source, target = unit.languages
        if not {source, target} <= {*languages, ""} or source == target != "":
            foreign.append(unit)
        else:
            lang = source or (languages[languages[0] == target] if target else usual)
            segments.append(Segment(unit.source, unit.target, lang, unit.place))
    if foreign and not segments:
        raise other_languages(name, [lang for lang in foreign[0].languages if lang], languages)
    return segments, foreign
