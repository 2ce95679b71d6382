"""Aligned text: a table with a segment and its translation on each row, or TMX."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from corpus.readers.bilingual import table_pairs, until_broken
from corpus.readers.direction import Pair, other_languages
from corpus.readers.inputs import Input, Problem, open_input
from corpus.readers.markup import elements, language_of, root_name, text_of
from settings.errors import YakugoError


def read_parallel(
    path: Path | str,
    languages: Sequence[str],
    *,
    encoding: str | None = None,
    swap: bool | None = None,
    problem: Problem,
) -> list[Pair]:
    """Segments in the order of `languages`. TMX names its languages, so `swap` is for tables."""
    with open_input(path) as file:
        root = root_name(file)
        if root == "tmx" or file.suffix == ".tmx":
            pairs = until_broken(tmx_pairs(file, languages, encoding, problem), problem)
        elif root and file.opening().startswith("<?xml"):
            raise YakugoError(f"{file.name} is XML but not TMX. Export it as TMX or TSV.")
        else:
            pairs = table_pairs(file, languages, encoding, swap, problem, sentences=True)
    if not pairs:
        raise YakugoError(
            f"{file.name} holds no aligned text in {' and '.join(languages)}. "
            "Give TMX, or a segment and its translation on each line with a tab between them."
        )
    return pairs


def tmx_pairs(
    file: Input, languages: Sequence[str], encoding: str | None, problem: Problem
) -> Iterator[Pair]:
    first, second = languages
    seen: set[str] = set()
    lacking = []
    for number, (unit, _) in enumerate(elements(file, ("tu",), encoding), 1):
        texts = {
            language_of(variant): text
            for variant in reversed(unit.findall("tuv"))
            if (text := text_of(variant.find("seg")))
        }
        seen.update(texts)
        if first in texts and second in texts:
            yield texts[first], texts[second]
        else:
            lacking.append(number)
    if seen and not seen >= {first, second}:
        raise other_languages(file.name, sorted(seen), languages)
    if lacking:
        problem(
            f"{file.name}: skipped {len(lacking):,} of its units for lack of {first} or {second} "
            f"text. The first is unit {lacking[0]}."
        )
