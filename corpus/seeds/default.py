"""The default English-Japanese dictionary, indexed once in the user's cache folder."""

import hashlib
import mmap
import os
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from corpus.progress import Progress, silent
from corpus.seeds import editions
from corpus.seeds.editions import Edition
from corpus.user_folders import cache_folder

LANGUAGES = ("en", "ja")
PARTS = ("words", "names")

# Below corpus/, all that decides what an index holds.
RULE_FILES = (
    "folding.py",
    "identity.py",
    "transliteration.py",
    *(f"languages/{code}/{name}.toml" for code in LANGUAGES for name in ("language", "morphology")),
    *(f"languages/{name}.py" for name in ("characters", "japanese", "kana", "morphology")),
    *(f"languages/{name}.py" for name in ("rules", "spaced", "tokeniser")),
    *(f"seeds/{name}.py" for name in ("default_index", "jmdict", "tables")),
)


def folder(progress: Progress = silent, edition: Edition | None = None) -> Path:
    """The index of an edition, by default the current one. It is built if need be."""
    edition = edition or editions.current()
    index = cache_folder() / f"jmdict-{edition.digest}-{_rules_digest()}"
    if not index.is_dir():
        from corpus.seeds.default_index import build

        build(edition, index, progress)
    return index


def translations(lang: str, ids: list[int]) -> dict[int, list[str]]:
    """The entries of the terms with these ids, commonest first."""
    return {key: [text for text, _ in found] for key, found in weighted(lang, ids).items()}


def weighted(lang: str, ids: list[int]) -> dict[int, list[tuple[str, float]]]:
    """As `translations`, with the weight of each."""
    index = folder()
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
def _rules_digest() -> str:
    package = Path(__file__).parents[1]
    rules = b"".join((package / name).read_bytes() for name in RULE_FILES)
    return hashlib.sha256(rules).hexdigest()[:12]
