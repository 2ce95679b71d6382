"""The plain lists of OmegaT, DeepL and MUSE. They have no escapes, so some entries are left out."""

import csv
import re
from collections.abc import Iterable
from pathlib import Path

from corpus.readers.cleaning import guard_formula
from lexicon.exports.selection import provenance, usable
from lexicon.results import Entry

_DEEPL_TERM_BYTES = 1024
_DEEPL_BYTES = 10 * 2**20


def _inert(entry: Entry) -> bool:
    """A guarding apostrophe would become part of the term, and people open these files in Excel."""
    terms = (entry.source.lstrip('" '), entry.target.lstrip('" '))
    return all(guard_formula(term) == term for term in terms)


def _write(path: Path, lines: list[str], heading: str = "") -> int:
    path.write_text(heading + "".join(f"{line}\n" for line in lines), "utf-8", newline="")
    return len(lines)


def write_omegat(
    path: Path, languages: tuple[str, str], entries: Iterable[Entry], credit: str = ""
) -> int:
    lines = [
        f"{entry.source}\t{entry.target}\t{provenance(entry)}"
        for entry in usable(entries, languages)
        if _inert(entry) and not entry.source.startswith("#")
    ]
    # OmegaT takes the encoding from this comment, and otherwise guesses.
    heading = "# yakugo glossary -*- coding: utf-8 -*-\n"
    return _write(path, lines, heading + (credit and f"# {credit}\n"))


def write_deepl(path: Path, languages: tuple[str, str], entries: Iterable[Entry]) -> int:
    """One target a source: TSV, or CSV if the file's name asks for it."""
    best: dict[str, str] = {}
    size = 0
    for entry in filter(_inert, usable(entries, languages)):
        sizes = [len(term.encode()) for term in (entry.source, entry.target)]
        printable = not re.search("[\x80-\x9f]", entry.source + entry.target)
        if entry.source not in best and printable and max(sizes) <= _DEEPL_TERM_BYTES:
            size += sum(sizes) + 2
            if size <= _DEEPL_BYTES:
                best[entry.source] = entry.target
    if path.suffix.lower() != ".csv":
        return _write(path, list(map("\t".join, best.items())))
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(best.items())
    return len(best)


def write_muse(path: Path, languages: tuple[str, str], entries: Iterable[Entry]) -> int:
    lines = (f"{e.source} {e.target}".lower() for e in usable(entries, languages) if _inert(e))
    return _write(path, [line for line in dict.fromkeys(lines) if line.count(" ") == 1])
