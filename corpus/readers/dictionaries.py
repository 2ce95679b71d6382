"""Bilingual dictionaries in any of the formats that people have them in."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from corpus.readers import limits, termbases, wordlists
from corpus.readers.bilingual import table_pairs, until_broken
from corpus.readers.direction import Pair, in_order, other_languages
from corpus.readers.inputs import Input, Problem, open_input, shown
from corpus.readers.language_names import pair_in_name
from corpus.readers.markup import root_name
from corpus.readers.parallel import tmx_pairs
from corpus.readers.tables import is_comment
from settings.errors import YakugoError

FORMATS = (
    "tsv",
    "csv",
    "xlsx",
    "tbx",
    "tmx",
    "apertium",
    "tei",
    "dictd",
    "edict",
    "jmdict",
    "muse",
)

_ALIASES = {"dix": "apertium", "edict2": "edict", "jmnedict": "jmdict", "omegat": "tsv"}
_BY_ROOT = {
    "martif": "tbx",
    "tbx": "tbx",
    "tmx": "tmx",
    "dictionary": "apertium",
    "tei": "tei",
    "jmdict": "jmdict",
    "jmnedict": "jmdict",
}


def read_dictionary(
    path: Path | str,
    languages: Sequence[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    swap: bool | None = None,
    problem: Problem,
) -> list[Pair]:
    """Distinct entries in the order of `languages`.

    `swap` says whether the file's first column or headword is in the second language. None finds
    out. Formats that mark the language of every term ignore it.
    """
    path = Path(path)
    kind = _named_format(format)
    if kind == "dictd" or (
        not kind and (path.suffix in (".index", ".dz") or wordlists.dictd_files(path))
    ):
        pairs = _published(
            wordlists.dictd_pairs(path, encoding, problem), path, languages, swap, problem
        )
    else:
        with open_input(path) as file:
            pairs = _read(file, path, kind or _format_of(file), languages, encoding, swap, problem)
    entries = [
        pair for pair in dict.fromkeys(pairs) if max(map(len, pair)) <= limits.TERM_CHARACTERS
    ]
    if overlong := len(set(pairs)) - len(entries):
        problem(f"{shown(path)}: skipped {overlong:,} of its entries as too long for terms.")
    if not entries:
        raise YakugoError(
            f"{shown(path)} holds no entries in {' and '.join(languages)}. Write a term and its "
            "translation on each line with a tab between them, or name the format with --format."
        )
    return entries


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
    if file.head.startswith(b"PK\3\4"):
        return "xlsx"
    root = (root_name(file) or "").partition(".")[0]
    if root in _BY_ROOT:
        return _BY_ROOT[root]
    if file.opening().lower().startswith(("<?xml", "<!doctype", "<html", '{"')):
        raise YakugoError(
            f"{file.name} is in no known dictionary format ({', '.join(FORMATS)}). "
            "Save it as one of them, or name its format with --format."
        )
    opening = [line.strip() for line in file.opening().splitlines()[:200]]
    lines = [line for line in opening if line and not is_comment(line)]
    if 2 * sum(1 for line in lines if wordlists.EDICT_LINE.match(line)) >= len(lines) > 0:
        return "edict"
    two_words = sum(len(line.split()) == 2 and not set(line) & set("\t,;|") for line in lines)
    return "muse" if 2 * two_words > len(lines) else "tsv"


def _read(
    file: Input,
    path: Path,
    kind: str,
    languages: Sequence[str],
    encoding: str | None,
    swap: bool | None,
    problem: Problem,
) -> list[Pair]:
    match kind:
        case "tbx":
            return until_broken(termbases.tbx_pairs(file, languages, encoding), problem)
        case "tmx":
            return until_broken(tmx_pairs(file, languages, encoding, problem), problem)
        case "jmdict":
            return until_broken(termbases.jmdict_pairs(file, languages, encoding), problem)
        case "edict":
            return wordlists.edict_pairs(file, languages, encoding, problem)
        case "apertium":
            return _published(termbases.dix_pairs(file, encoding), path, languages, swap, problem)
        case "tei":
            return _published(termbases.tei_pairs(file, encoding), path, languages, swap, problem)
        case "muse":
            pairs = until_broken(wordlists.muse_pairs(file, encoding, problem), problem)
            return in_order(pairs, languages, file.name, swap)
    return table_pairs(file, languages, encoding, swap, problem, sentences=False)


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
    return in_order(until_broken(pairs, problem), languages, shown(path), swap)
