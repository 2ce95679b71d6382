"""The default dictionaries, each between English and one language, indexed once in the user's cache
folder."""

import hashlib
import mmap
import os
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cache
from importlib import import_module
from pathlib import Path

from corpus.languages import registered
from corpus.progress import Progress, silent
from corpus.seeds.base import ENGLISH, Dictionary
from corpus.user_folders import cache_folder

PARTS = ("words", "names")

# Below corpus/, what decides the content of any index. Each dictionary names more.
RULE_FILES = (
    "folding.py",
    "identity.py",
    "transliteration.py",
    *(f"languages/{ENGLISH}/{name}.toml" for name in ("language", "morphology")),
    *(f"languages/{name}.py" for name in ("characters", "morphology", "rules", "spaced")),
    "languages/tokeniser.py",
    *(f"seeds/{name}.py" for name in ("default_index", "tables")),
)


def with_english(lang: str) -> Dictionary | None:
    module = registered(lang).dictionary
    return import_module(f"corpus.seeds.{module}").current() if module else None


def direct(languages: Sequence[str]) -> Dictionary | None:
    """The dictionary of just these two languages, whose entries look-ups show."""
    if ENGLISH not in languages:
        return None
    return with_english(languages[languages[0] == ENGLISH])


def for_learning(languages: Sequence[str]) -> Dictionary | None:
    """That one, or else the two languages' dictionaries joined through English."""
    first, second = map(with_english, sorted(languages))
    if first and second:
        from corpus.seeds.pivot import Pivot

        return Pivot(first, second)
    return direct(languages)


def digest(languages: Sequence[str]) -> str | None:
    """Of every dictionary that a project may use, directly or to translate through English."""
    return "+".join(one.digest for one in map(with_english, languages) if one) or None


def folder(dictionary: Dictionary, progress: Progress = silent) -> Path:
    """Its index, which is built if need be."""
    rules = _rules_digest(dictionary.rule_files)
    index = cache_folder() / f"{dictionary.slug}-{dictionary.digest}-{rules}"
    if not index.is_dir():
        from corpus.seeds.default_index import build

        build(dictionary, index, progress)
    return index


def translations(dictionary: Dictionary, lang: str, ids: list[int]) -> dict[int, list[str]]:
    """The entries of the terms with these ids, commonest first."""
    found = weighted(dictionary, lang, ids)
    return {key: [text for text, _ in entries] for key, entries in found.items()}


def weighted(
    dictionary: Dictionary, lang: str, ids: list[int]
) -> dict[int, list[tuple[str, float]]]:
    """As `translations`, with the weight of each."""
    index = folder(dictionary)
    found: dict[int, list[tuple[str, float]]] = {key: [] for key in ids}
    for part in PARTS:
        for key, weight, text in _entries(index / f"{part}-{lang}", list(found)):
            found[key].append((text, round(weight, 4)))
    return {key: sorted(entries, key=lambda entry: -entry[1]) for key, entries in found.items()}


def _entries(table: Path, wanted: list[int]) -> Iterator[tuple[int, float, str]]:
    """Reads the columns that `default_index` writes, without NumPy, which is slow to load."""
    ids, starts, ends = (_mapped(table, name).cast("q") for name in ("ids", "starts", "ends"))
    weights, texts = _mapped(table, "weights").cast("f"), _mapped(table, "texts")
    for key in wanted:
        for row in range(bisect_left(ids, key), bisect_right(ids, key)):
            yield key, weights[row], str(texts[starts[row] : ends[row]], "utf-8")


def _mapped(table: Path, column: str) -> memoryview:
    with table.with_suffix(f".{column}").open("rb") as file:
        if not os.fstat(file.fileno()).st_size:  # an empty file cannot be mapped
            return memoryview(b"")
        return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))


@cache
def _rules_digest(own_files: tuple[str, ...]) -> str:
    package = Path(__file__).parents[1]
    rules = b"".join((package / name).read_bytes() for name in (*RULE_FILES, *own_files))
    return hashlib.sha256(rules).hexdigest()[:12]
