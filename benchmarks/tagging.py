"""Accuracy of the shipped taggers, and of finding bilingual documents."""

from pathlib import Path

from benchmarks.sets import Bench
from corpus.languages import MODEL_FILE, RULES_FILE, SHIPPED_FOLDER
from corpus.languages.identify import foreign_ranges
from corpus.languages.rules import read_rules
from corpus.languages.tagger import Model
from corpus.languages.training import Accuracy, score
from corpus.languages.treebank import read_treebank


def tagging_accuracy(data: Path) -> dict[str, Accuracy]:
    """UPOS and lemma accuracy on each language's test treebank."""
    return {
        code: score(
            read_rules(SHIPPED_FOLDER / code / RULES_FILE),
            Model.load(SHIPPED_FOLDER / code / MODEL_FILE),
            read_treebank(data / "treebanks" / f"{code}-test.conllu.gz"),
        )
        for code in ("en", "es", "gl", "fr", "de", "pt")
    }


def bilingual_documents(bench: Bench) -> dict[str, int]:
    """How many French medical documents hold an English abstract, and how many are found."""
    texts = [one.text for one in bench.documents("medical") if one.lang == "fr"]
    verdicts = [("\nAbstract\n" in text, bool(foreign_ranges(text, "fr", "en"))) for text in texts]
    return {
        "bilingual": sum(is_bilingual for is_bilingual, _ in verdicts),
        "found": verdicts.count((True, True)),
        "false": verdicts.count((False, True)),
    }
