"""Glossaries and translation memories, in the formats of the tools that translators use."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

from corpus.atomic import atomic_file
from corpus.readers.cleaning import clean_line
from corpus.seeds import default
from lexicon.exports import apertium, credit, exchange, tables, wordlists, yomitan
from lexicon.results import Entry, SentencePair
from settings.errors import YakugoError


@dataclass(frozen=True)
class Format:
    description: str
    suffix: str
    media_type: str
    write: Callable[..., int]  # of path, languages and items; returns how many it wrote
    sentences: bool = False  # it holds linked sentences, not entries
    credits: bool = False  # it has a place for a credit, which `write` takes last


@dataclass(frozen=True)
class ExportReport:
    written: int
    skipped: int  # what the format cannot hold
    credit: str = ""  # for the default dictionary, if the file holds entries of it
    credit_file: Path | None = None  # where that is, if the format has no place for it


_TSV = "text/tab-separated-values"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

FORMATS: Mapping[str, Format] = {
    "tsv": Format("Tab-separated table", ".tsv", _TSV, tables.write_tsv),
    "csv": Format("Comma-separated table", ".csv", "text/csv", tables.write_csv),
    "xlsx": Format("Excel workbook", ".xlsx", _XLSX, tables.write_xlsx, credits=True),
    "jsonl": Format(
        "JSON Lines", ".jsonl", "application/x-ndjson", tables.write_jsonl, credits=True
    ),
    "tbx": Format("TBX termbase", ".tbx", "application/xml", exchange.write_tbx, credits=True),
    "tmx": Format("TMX linked sentences", ".tmx", "application/xml", exchange.write_tmx, True),
    "omegat": Format("OmegaT glossary", ".txt", "text/plain", wordlists.write_omegat, credits=True),
    "deepl": Format("DeepL glossary", ".tsv", _TSV, wordlists.write_deepl),
    "apertium": Format(
        "Apertium dictionary", ".dix", "application/xml", apertium.write_dix, credits=True
    ),
    "muse": Format("MUSE word list", ".txt", "text/plain", wordlists.write_muse),
    "yomitan": Format(
        "Yomitan dictionary", ".zip", "application/zip", yomitan.write_yomitan, credits=True
    ),
}


def export(
    format: str,
    path: Path | str,
    languages: tuple[str, str],
    entries: Iterable[Entry],
    sentence_pairs: Iterable[SentencePair] = (),
    uses_default: bool = False,
) -> ExportReport:
    """Write one file atomically. Only the iterable that the format needs is read.

    `uses_default` says that entries may come from the default dictionary, which must be credited.
    """
    chosen = FORMATS.get(format.lower())
    if chosen is None:
        near = get_close_matches(format.lower(), FORMATS, n=1)
        hint = f" Did you mean {near[0]}?" if near else ""
        raise YakugoError(
            f"Unknown export format {format!r}.{hint} Give --format one of {', '.join(FORMATS)}."
        )
    offered, owed, beside = 0, "", None
    if uses_default and not chosen.sentences and (dictionary := default.direct(languages)):
        owed, entries = credit.due(dictionary, entries)

    def counted() -> Iterator[Entry | SentencePair]:
        nonlocal offered
        for item in sentence_pairs if chosen.sentences else map(_cleaned, entries):
            offered += 1
            yield item

    with atomic_file(path) as temporary:
        written = chosen.write(temporary, languages, counted(), *[owed] * chosen.credits)
        if owed and not chosen.credits:
            beside = credit.write_beside(Path(path), owed)
    return ExportReport(written, offered - written, owed, beside)


def _cleaned(entry: Entry) -> Entry:
    source, target = clean_line(entry.source), clean_line(entry.target)
    if (source, target) == (entry.source, entry.target):
        return entry
    return replace(entry, source=source, target=target)
