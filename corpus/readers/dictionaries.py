"""Bilingual dictionaries in any of the formats that people have them in."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from corpus.languages.zh import cedict
from corpus.readers import limits, termbases, wordlists
from corpus.readers.bilingual import TableReader
from corpus.readers.concepts import Termbase, termbase
from corpus.readers.direction import Pair, in_order, other_languages
from corpus.readers.inputs import Input, Problem, open_input, shown, until_broken
from corpus.readers.kinds import kind_of
from corpus.readers.language_names import pair_in_name
from corpus.readers.markup import root_name
from corpus.readers.parallel import SEGMENTED_KINDS, SegmentReader, aligned_pairs
from corpus.readers.tables import is_comment
from settings.errors import YakugoError

FORMATS = (
    "tsv",
    "csv",
    "xlsx",
    "docx",
    "tbx",
    "multiterm",
    "tmx",
    "xliff",
    "po",
    "apertium",
    "tei",
    "dictd",
    "edict",
    "cedict",
    "jmdict",
    "muse",
)

_ALIASES = {
    "dix": "apertium",
    "edict2": "edict",
    "jmnedict": "jmdict",
    "omegat": "tsv",
    "memoq": "csv",
    "iate": "csv",
}
_BY_ROOT = {
    "martif": "tbx",
    "tbx": "tbx",
    "mtf": "multiterm",
    "dictionary": "apertium",
    "tei": "tei",
    "jmdict": "jmdict",
    "jmnedict": "jmdict",
}
_TABLES = ("tsv", "csv", "xlsx", "docx")


def read_termbase(
    path: Path | str,
    languages: Sequence[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    swap: bool | None = None,
    columns: Sequence[str] | None = None,
    problem: Problem,
) -> Termbase:
    """Distinct entries in the order of `languages`, and the terms that the file forbids.

    `swap` says whether the file's first column or headword is in the second language. None finds
    out. Formats that mark the language of every term ignore it. `columns` names a table's two.
    """
    path = Path(path)
    kind = _named_format(format)
    if kind == "dictd" or (
        not kind and (path.suffix in (".index", ".dz") or wordlists.dictd_files(path))
    ):
        pairs = wordlists.dictd_pairs(path, encoding, problem)
        found = Termbase(_published(pairs, path, languages, swap, problem))
    else:
        with open_input(path) as file:
            kind = kind or _format_of(file)
            if columns and kind not in (*_TABLES, "muse"):
                raise YakugoError(f"{file.name} is {kind}, not a table. Leave out --columns.")
            if kind in _TABLES or columns:
                found = _table(
                    file, TableReader(languages, encoding, swap, columns, problem, False)
                )
            elif kind in ("tbx", "multiterm"):
                concepts = termbases.xml_concepts(file, languages, encoding)
                found = termbase(until_broken(concepts, problem), languages)
            else:
                found = Termbase(_pairs(file, path, kind, languages, encoding, swap, problem))
    distinct = dict.fromkeys(found.entries)
    entries = [pair for pair in distinct if max(map(len, pair)) <= limits.TERM_CHARACTERS]
    if overlong := len(distinct) - len(entries):
        problem(f"{shown(path)}: skipped {overlong:,} of its entries as too long for terms.")
    if not (entries or found.forbidden):
        raise YakugoError(
            f"{shown(path)} holds no entries in {' and '.join(languages)}. Write a term and its "
            "translation on each line with a tab between them, or name the format with --format."
        )
    return found._replace(entries=entries)


def _table(file: Input, reader: TableReader) -> Termbase:
    concepts = (
        (source, target) if lang == reader.languages[0] else (target, source)
        for (source, target), lang, _ in reader.read(file)
    )
    return termbase(concepts, reader.languages)._replace(notes=reader.notes)


def _named_format(format: str | None) -> str | None:
    name = (format or "").lower()
    if name in ("", "freedict"):  # it comes as TEI or as dictd
        return None
    if (name := _ALIASES.get(name, name)) not in FORMATS:
        raise YakugoError(
            f"Unknown dictionary format {format!r}. "
            f"Give --format one of {', '.join(FORMATS)}, or leave it out."
        )
    return name


def _format_of(file: Input) -> str:
    kind = kind_of(file)
    if kind in (*_TABLES, *SEGMENTED_KINDS):
        return kind
    root = (root_name(file) or "").partition(".")[0]
    if root in _BY_ROOT:
        return _BY_ROOT[root]
    if kind not in ("text", "markdown") or file.opening().lower().startswith(
        ("<?xml", "<!doctype", "<html", '{"')
    ):
        raise YakugoError(
            f"{file.name} is in no known dictionary format ({', '.join(FORMATS)}). "
            "Save it as one of them, or name its format with --format."
        )
    opening = [line.strip() for line in file.opening().splitlines()[:200]]
    lines = [line for line in opening if line and not is_comment(line)]
    if 2 * sum(1 for line in lines if wordlists.EDICT_LINE.match(line)) >= len(lines) > 0:
        return "edict"
    if 2 * sum(1 for line in lines if cedict.parse(line)) >= len(lines) > 0:
        return "cedict"
    two_words = sum(len(line.split()) == 2 and not set(line) & set("\t,;|") for line in lines)
    return "muse" if 2 * two_words > len(lines) else "tsv"


def _pairs(
    file: Input,
    path: Path,
    kind: str,
    languages: Sequence[str],
    encoding: str | None,
    swap: bool | None,
    problem: Problem,
) -> list[Pair]:
    match kind:
        case "jmdict":
            return list(until_broken(termbases.jmdict_pairs(file, languages, encoding), problem))
        case "edict":
            return wordlists.edict_pairs(file, languages, encoding, problem)
        case "cedict":
            return wordlists.cedict_pairs(file, languages, encoding, problem)
        case "apertium":
            return _published(termbases.dix_pairs(file, encoding), path, languages, swap, problem)
        case "tei":
            return _published(termbases.tei_pairs(file, encoding), path, languages, swap, problem)
        case "muse":
            pairs = list(until_broken(wordlists.muse_pairs(file, encoding, problem), problem))
            return in_order(pairs, languages, file.name, swap)
    reader = SegmentReader(languages, encoding, swap, None, problem)
    return list(aligned_pairs(reader.of_units(file, kind), languages))


def _published(
    pairs: Iterable[Pair], path: Path, languages: Sequence[str], swap: bool | None, problem: Problem
) -> list[Pair]:
    """Apertium and FreeDict state their languages in the file's name, and nowhere else."""
    stated = pair_in_name(path.name)
    if stated and swap is None:
        if set(stated) != set(languages):
            raise YakugoError(
                f"{other_languages(shown(path), stated, languages)} "
                "If its name is wrong, give --swap or --no-swap."
            )
        swap = stated[0] != languages[0]
    return in_order(list(until_broken(pairs, problem)), languages, shown(path), swap)
