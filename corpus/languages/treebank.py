"""Reads CoNLL-U files, plain or gzipped."""

import gzip
import re
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from corpus.languages.characters import plain
from corpus.languages.features import INFINITIVE, PARTICIPLE
from settings.errors import YakugoError

_COLUMNS = 10


class GoldWord(NamedTuple):
    form: str
    lemma: str
    tag: str
    label: str  # what the tagger learns: the tag, and for a verb its form


class Written(NamedTuple):
    """One written token and the words that it stands for."""

    form: str
    words: list[GoldWord]


Sentence = list[Written]


def read_treebank(path: Path) -> list[Sentence]:
    try:
        data = path.read_bytes()
        if data.startswith(b"\x1f\x8b"):
            data = gzip.decompress(data)
        sentences = list(_sentences(data.decode("utf-8-sig").split("\n")))
        if not sentences:
            raise ValueError("it holds no sentence")
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise YakugoError(
            f"Cannot read the treebank {path}: {error}. Give a CoNLL-U file in UTF-8."
        ) from error
    return sentences


def gold_words(sentence: Sentence) -> list[GoldWord]:
    return [word for written in sentence for word in written.words]


def _label(tag: str, features: str) -> str:
    if tag == "VERB" and re.search("VerbForm=(Part|Ger)", features):
        return PARTICIPLE
    return INFINITIVE if tag == "VERB" and "VerbForm=Inf" in features else tag


def _sentences(lines: Iterable[str]) -> Iterator[Sentence]:
    sentence: Sentence = []
    contraction_end = 0
    for number, line in enumerate([*lines, ""], 1):
        if not line.strip():
            if gold_words(sentence):
                yield [written for written in sentence if written.words]
            sentence, contraction_end = [], 0
        elif not line.startswith("#"):
            columns = line.split("\t")
            if len(columns) != _COLUMNS:
                raise ValueError(f"line {number} does not have {_COLUMNS} columns")
            index, form, lemma, tag = columns[:4]
            form = "".join(plain(form).split()) or "_"
            label = _label(tag, columns[5])
            if "-" in index:
                contraction_end = int(index.partition("-")[2])
                sentence.append(Written(form, []))
            elif "." not in index:
                if int(index) > contraction_end:
                    sentence.append(Written(form, []))
                sentence[-1].words.append(GoldWord(form, plain(lemma), tag, label))
