"""The credit that the default dictionary's licence asks of a file that holds its entries."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from corpus.atomic import atomic_file
from corpus.identity import term_id
from corpus.languages import language
from corpus.seeds import default
from corpus.seeds.base import Dictionary
from lexicon.results import Entry

_BATCH_ENTRIES = 500


def due(dictionary: Dictionary, entries: Iterable[Entry]) -> tuple[str, Iterator[Entry]]:
    """The credit or "", and all the entries again. Reads only as far as it has to."""
    remaining, read = iter(entries), []
    while batch := list(islice(remaining, _BATCH_ENTRIES)):
        read += batch
        if any(_is_listed(dictionary, batch, lang) for lang in dictionary.languages):
            return dictionary.credit, chain(read, remaining)
    return "", iter(read)


def _is_listed(dictionary: Dictionary, entries: list[Entry], lang: str) -> bool:
    """An entry marked `dictionary` may be from the user's own."""
    marked = [e for e in entries if e.origin == "dictionary" and e.source_lang == lang]
    ids = [term_id(language(lang).key(entry.source)) for entry in marked]
    listed = default.translations(dictionary, lang, ids) if ids else {}
    return any(
        (key := language(entry.target_lang).key)(entry.target) in map(key, listed[source])
        for entry, source in zip(marked, ids, strict=True)
    )


def write_beside(path: Path, credit: str) -> Path:
    """For a format in which any added line would be read as an entry."""
    notice = path.with_name(f"{path.name}.license")
    with atomic_file(notice) as temporary:
        temporary.write_text(f"{credit}\n", encoding="utf-8")
    return notice
