"""Dictionaries in plain text: EDICT, CC-CEDICT, dictd and MUSE."""

import re
import string
from collections.abc import Iterator, Sequence
from pathlib import Path

from corpus import decoding
from corpus.languages.zh import cedict
from corpus.readers import limits
from corpus.readers.cleaning import clean_line
from corpus.readers.direction import Pair, odds, other_languages, spread
from corpus.readers.inputs import Input, Problem, open_input
from corpus.readers.tables import is_comment
from settings.errors import YakugoError

EDICT_LINE = re.compile(r"([^ \t/]+) +(?:\[([^\]]*)\] *)?/(.*)/\s*$")
EDICT_LANGUAGE, CEDICT_LANGUAGE = "ja", "zh"  # of the headwords, which the formats fix
DICTD_SUFFIXES = (".index", ".dict.dz", ".dict")

_REMARK = re.compile(r"\([^()]*\)|\{[^{}]*\}|\[[^\[\]]*\]|<[^<>]*>")
_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"
_PRONUNCIATION = re.compile(r"(?<!\S)/+[^/]+/+")
_SENSE_NUMBER = re.compile(r" ?\d+\.(?: |$)")
_DICTD_NOTE = re.compile(r'\s*(?:"|(?:see(?: also)?|synonyms?|antonyms?|note)\s*:)', re.I)
_DICTD_ENTRY_BYTES = 2**16


def bare(gloss: str) -> str:
    """A gloss without its bracketed remarks."""
    for _ in range(3):  # remarks nest
        gloss, count = _REMARK.subn("", gloss)
        if not count:
            break
    return clean_line(gloss)


def without_infinitive_mark(gloss: str, lang: str) -> str:
    return gloss.removeprefix("to ") if lang == "en" else gloss


def glossing_language(name: str, own: str, languages: Sequence[str]) -> str:
    """The language in which a dictionary with headwords in `own` is wanted."""
    if own not in languages:
        raise other_languages(name, [own], languages)
    return next(lang for lang in languages if lang != own)


def edict_pairs(
    file: Input, languages: Sequence[str], encoding: str | None, problem: Problem
) -> list[Pair]:
    """EDICT, EDICT2 and ENAMDICT, in the order of `languages`."""
    wanted = glossing_language(file.name, EDICT_LANGUAGE, languages)
    pairs = []
    for number, line in file.lines(encoding, EDICT_LANGUAGE, problem):
        line = line.strip()
        if not line or line.startswith("？？？") or is_comment(line):  # the first is its header
            continue
        if not (found := EDICT_LINE.match(line)):
            problem(f"{file.name}, line {number}: skipped. Write it as 漢字 [かな] /gloss/gloss/.")
            continue
        written = f"{found[1]};{found[2]}" if found[2] and "(uk)" in found[3] else found[1]
        headwords = list(filter(None, bare(written).split(";")))[: limits.SYNONYMS]
        for field in found[3].split("/")[: limits.SYNONYMS]:
            gloss = without_infinitive_mark(bare(field), wanted)
            if gloss and not re.fullmatch(r"EntL\d+X?", gloss):
                pairs += [(headword, gloss) for headword in headwords]
    return _in_order(file.name, pairs, EDICT_LANGUAGE, wanted, languages)


def cedict_pairs(
    file: Input, languages: Sequence[str], encoding: str | None, problem: Problem
) -> list[Pair]:
    """CC-CEDICT and its kin, by their Simplified headwords, in the order of `languages`."""
    wanted = glossing_language(file.name, CEDICT_LANGUAGE, languages)
    pairs = []
    for number, line in file.lines(encoding, CEDICT_LANGUAGE, problem):
        if entry := cedict.parse(line.strip()):
            glosses = entry.glosses()[: limits.SYNONYMS]
            pairs += [(entry.simplified, clean_line(gloss)) for gloss in glosses]
        elif line.strip() and not line.lstrip().startswith("#"):
            problem(f"{file.name}, line {number}: skipped. Write it as 書 书 [shu1] /book/.")
    return _in_order(file.name, pairs, CEDICT_LANGUAGE, wanted, languages)


def _in_order(
    name: str, pairs: list[Pair], own: str, wanted: str, languages: Sequence[str]
) -> list[Pair]:
    # The formats name no language for their glosses, and most such files are English.
    if wanted != "en" and sum(odds(gloss, "en", wanted) for _, gloss in spread(pairs)) > 20:
        raise other_languages(name, [own, "en"], languages)
    return pairs if languages[0] == own else [(gloss, word) for word, gloss in pairs]


def muse_pairs(file: Input, encoding: str | None, problem: Problem) -> Iterator[Pair]:
    for number, line in file.lines(encoding, None, problem):
        words = clean_line(line).split()
        if not words or is_comment(line):
            continue
        if len(words) == 2:
            yield words[0], words[1]
        else:
            problem(
                f"{file.name}, line {number}: skipped, because it is not two words. "
                "For phrases, put a tab between the languages on every line."
            )


def dictd_files(path: Path) -> tuple[Path, Path] | None:
    """The index and the text of the database that `path` is either file or the stem of."""
    suffix = next((end for end in DICTD_SUFFIXES if path.name.endswith(end)), "")
    index, *texts = (Path(str(path).removesuffix(suffix) + end) for end in DICTD_SUFFIXES)
    text = next(filter(Path.is_file, texts), None)
    return (index, text) if text and index.is_file() and (suffix or not path.exists()) else None


def dictd_pairs(path: Path, encoding: str | None, problem: Problem) -> Iterator[Pair]:
    """Headwords with their translations, from entries laid out as FreeDict does."""
    files = dictd_files(path)
    if not files:
        raise YakugoError(
            f"{path}: a dictd database is two files, NAME.index and NAME.dict.dz. "
            "Put both in one folder."
        )
    with open_input(files[1]) as file:
        data = file.data()
    codec = decoding.chosen_codec(data, encoding) if encoding else decoding.detect(data)
    done = set()
    with open_input(files[0]) as index:
        for number, line in index.lines(None, None, problem):
            if not line.strip() or line.startswith(("00database", "00-database")):
                continue
            found = re.match(r"[^\t]*\t([A-Za-z0-9+/]{1,8})\t([A-Za-z0-9+/]{1,8})", line)
            if not found or (start := _number(found[1])) >= len(data):
                problem(f"{index.name}, line {number}: points to no entry. Install it again.")
            elif start not in done:
                done.add(start)
                end = start + min(_number(found[2]), _DICTD_ENTRY_BYTES)
                yield from _dictd_entry(data[start:end].decode(codec, "replace"))


def _number(digits: str) -> int:
    return sum(_DIGITS.index(digit) * 64**place for place, digit in enumerate(reversed(digits)))


def _dictd_entry(entry: str) -> Iterator[Pair]:
    head, *body = entry.strip().split("\n")
    # A line that follows a sense is a definition or an example, not a translation.
    lines = [line for line in body if bare(line) and not _DICTD_NOTE.match(line)]
    senses = [line for line in lines if _SENSE_NUMBER.match(line) and line[0] != " "] or lines[:1]
    translations = [
        word for sense in senses for word in _listed(re.sub(r"^ ?\d+\.| \d+\.$", "", sense))
    ]
    for headword in _listed(head):
        yield from ((headword, word) for word in translations[: limits.SYNONYMS])


def _listed(text: str) -> list[str]:
    words = re.split("[,;] ", bare(_PRONUNCIATION.sub("", text)))
    return list(filter(None, map(str.strip, words)))[: limits.SYNONYMS]
