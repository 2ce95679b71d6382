"""Accuracy of the shipped taggers, and the speed of analysis beside bare MeCab."""

import argparse
import gzip
import json
import time
from itertools import islice
from pathlib import Path

import MeCab

from corpus.languages import MODEL_FILE, RULES_FILE, SHIPPED_FOLDER, language
from corpus.languages.identify import foreign_ranges
from corpus.languages.rules import read_rules
from corpus.languages.tagger import Model
from corpus.languages.training import Accuracy, score
from corpus.languages.treebank import read_treebank

_SPEED_SETS = {"en": "wikinews", "es": "parliament", "gl": "parliament", "fr": "medical"}
_SPEED_DOCUMENTS = 3_000


def tagging_accuracy(data: Path) -> dict[str, Accuracy]:
    """UPOS and lemma accuracy on each language's test treebank."""
    return {
        code: score(
            read_rules(SHIPPED_FOLDER / code / RULES_FILE),
            Model.load(SHIPPED_FOLDER / code / MODEL_FILE),
            read_treebank(data / "treebanks" / f"{code}-test.conllu.gz"),
        )
        for code in _SPEED_SETS
    }


def analysis_speed(data: Path) -> dict[str, float]:
    """Tokens a second of processor time for each language, and for MeCab with nothing after it."""
    speeds = {}
    for code, name in {**_SPEED_SETS, "ja": "wikinews"}.items():
        texts = _texts(data / name / f"{code}.jsonl.gz", _SPEED_DOCUMENTS)
        started = time.process_time()
        tokens = sum(len(language(code).analyse(text).tokens) for text in texts)
        speeds[code] = tokens / (time.process_time() - started)
    texts = _texts(data / "wikinews" / "ja.jsonl.gz", _SPEED_DOCUMENTS)
    mecab, started = MeCab.Tagger(), time.process_time()
    tokens = sum(mecab.parse(text).count("\n") - 1 for text in texts)
    return speeds | {"bare MeCab": tokens / (time.process_time() - started)}


def bilingual_documents(data: Path) -> dict[str, int]:
    """How many French medical documents hold an English abstract, and how many are found."""
    texts = _texts(data / "medical" / "fr.jsonl.gz")
    verdicts = [("\nAbstract\n" in text, bool(foreign_ranges(text, "fr", "en"))) for text in texts]
    return {
        "bilingual": sum(is_bilingual for is_bilingual, _ in verdicts),
        "found": verdicts.count((True, True)),
        "false": verdicts.count((False, True)),
    }


def _texts(path: Path, limit: int | None = None) -> list[str]:
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return [json.loads(line)["text"] for line in islice(lines, limit)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the benchmark data folder")
    data = parser.parse_args().data
    for code, speed in analysis_speed(data).items():
        print(f"{code}\t{speed:,.0f} tokens/s")
    for code, accuracy in tagging_accuracy(data).items():
        print(f"{code}\tUPOS {accuracy.upos:.1%}\tlemmas {accuracy.lemmas:.1%}")
    print("medical", *(f"{name} {n}" for name, n in bilingual_documents(data).items()), sep="\t")


if __name__ == "__main__":
    main()
