"""Trains a language's tagger from CoNLL-U treebanks, scores it and installs it."""

import argparse
import shutil
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from corpus.atomic import atomic_file
from corpus.languages import IRREPLACEABLE, MODEL_FILE, RULES_FILE, forget, user_folder
from corpus.languages.examples import examples, openings
from corpus.languages.features import (
    BIAS,
    OWN,
    SLOTS,
    Features,
    universal_tag,
    word_feature,
)
from corpus.languages.lemmas import Lemmatiser
from corpus.languages.rules import Rules, read_rules
from corpus.languages.tagger import Model
from corpus.languages.treebank import GoldWord, Sentence, gold_words, read_treebank
from settings.errors import YakugoError

_CRF_SETTINGS = {"c1": 0.05, "c2": 0.2, "max_iterations": 80, "feature.possible_transitions": True}
_OPTIONAL_FILES = ("morphology.toml", "templates.toml", "termhood.toml")
_CLOSED_TAGS = ("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ")
_CLOSED_PENALTY = 3.0
_LEMMATISED_TAGS = ("NOUN", "ADJ", "VERB")


@dataclass(frozen=True)
class Accuracy:
    """Shares of a treebank's words, given its own tokens and sentences."""

    words: int
    upos: float
    lemmas: float  # of nouns, adjectives and verbs, from the predicted tag, ignoring case


@dataclass(frozen=True)
class TrainingReport:
    code: str
    name: str
    folder: Path
    words: int
    accuracy: Accuracy | None

    def __str__(self) -> str:
        trained = f"Trained {self.name} ({self.code}) on {self.words:,} words, into {self.folder}."
        if not self.accuracy:
            return trained
        return f"{trained} Test: UPOS {self.accuracy.upos:.1%}, lemmas {self.accuracy.lemmas:.1%}."


def add_language(
    folder: Path, treebanks: Sequence[Path], test: Path | None = None
) -> TrainingReport:
    """Train the language that `folder` describes, and install it for this user."""
    rules_path = Path(folder) / RULES_FILE
    code = read_rules(rules_path).code
    if code in IRREPLACEABLE:
        raise YakugoError(f"{rules_path}: {code!r} is a built-in language. Choose another code.")
    report = _train_into(user_folder() / code, rules_path, treebanks, test)
    forget()
    return report


def train(rules: Rules, sentences: Sequence[Sentence]) -> Model:
    try:
        import pycrfsuite
    except ImportError:
        raise YakugoError(
            "Training a tagger needs python-crfsuite. Install yakugo with its extra: "
            'uv tool install ".[train]"'
        ) from None
    trainer = pycrfsuite.Trainer(params=_CRF_SETTINGS, verbose=False)
    for attributes, labels in examples(rules, sentences):
        trainer.append(attributes, labels)
    with tempfile.TemporaryDirectory() as scratch:
        path = str(Path(scratch) / "model")
        trainer.train(path)
        tagger = pycrfsuite.Tagger()
        with tagger.open(path):
            learned = tagger.info()
    tags = sorted(learned.labels)
    closed = {
        (word_feature(word.form), word.tag)
        for sentence in sentences
        for word in gold_words(sentence)
        if word.tag in _CLOSED_TAGS
    }
    weighted = {attribute[1:] for attribute, _ in learned.state_features}
    names = sorted({BIAS, *weighted, *(name for name, _ in closed)})
    rows = {name: row for row, name in enumerate(names)}
    weights = np.zeros((len(rows), SLOTS, len(tags)), np.float32)
    for (attribute, tag), weight in learned.state_features.items():
        weights[rows[attribute[1:]], int(attribute[0]), tags.index(tag)] = weight
    # A word that the treebank never shows as a pronoun or the like is hardly ever one.
    weights[rows[BIAS], OWN, np.isin(tags, _CLOSED_TAGS)] -= _CLOSED_PENALTY
    for name, tag in closed:
        weights[rows[name], OWN, tags.index(tag)] += _CLOSED_PENALTY
    transitions = [[learned.transitions.get((tag, then), 0) for then in tags] for tag in tags]
    return Model(tags, rows, weights, np.array(transitions, np.float32), _lemmas(sentences))


def score(rules: Rules, model: Model, sentences: Sequence[Sentence]) -> Accuracy:
    features, lemmatiser = Features(rules), Lemmatiser(rules, model.lemmas)
    by_sentence = [gold_words(sentence) for sentence in sentences]
    words = [word for sentence in by_sentence for word in sentence]
    forms, numbers = np.unique([word.form for word in words], return_inverse=True)
    votes = np.array([model.votes(features.of(form)) for form in forms.tolist()])
    opening = np.concatenate([openings([word.form for word in each]) for each in by_sentence])
    ends = np.cumsum([len(sentence) for sentence in by_sentence])
    tags = [universal_tag(model.tags[tag]) for tag in model.tag(votes, numbers, opening, ends)]
    tagged = list(zip(words, tags, strict=True))
    lemmas = [
        lemmatiser.lemma(word.form.lower(), tag).lower() == word.lemma.lower()
        for word, tag in tagged
        if word.tag in _LEMMATISED_TAGS and _has_lemma(word)
    ]
    upos = sum(word.tag == tag for word, tag in tagged) / len(words)
    return Accuracy(len(words), upos, sum(lemmas) / max(len(lemmas), 1))


def _train_into(
    target: Path, rules_path: Path, treebanks: Sequence[Path], test: Path | None
) -> TrainingReport:
    rules = read_rules(rules_path)
    sentences = [sentence for path in treebanks for sentence in read_treebank(Path(path))]
    words = [word for sentence in sentences for word in gold_words(sentence)]
    if not any(word.tag == "NOUN" for word in words):
        raise YakugoError(
            f"No treebank for {rules_path} has a word tagged NOUN. "
            "Give a CoNLL-U file with Universal Dependencies tags in its fourth column."
        )
    test_sentences = read_treebank(Path(test)) if test else None
    model = train(rules, sentences)
    try:
        target.mkdir(parents=True, exist_ok=True)
        with atomic_file(target / MODEL_FILE) as temporary:
            model.save(temporary)
        # The rules come last, as they are what makes the language known.
        optional = (rules_path.with_name(name) for name in _OPTIONAL_FILES)
        for path in (*filter(Path.is_file, optional), rules_path):
            with atomic_file(target / path.name) as temporary:
                shutil.copyfile(path, temporary)
    except OSError as error:
        raise YakugoError(
            f"Cannot write to {target}: {error}. Set YAKUGO_LANGUAGES to a writable folder."
        ) from error
    accuracy = score(rules, model, test_sentences) if test_sentences else None
    return TrainingReport(rules.code, rules.name, target, len(words), accuracy)


def _has_lemma(word: GoldWord) -> bool:
    return word.lemma not in ("_", "")


def _lemmas(sentences: Sequence[Sentence]) -> dict[str, str]:
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for sentence in sentences:
        for word in filter(_has_lemma, gold_words(sentence)):
            if word.tag not in ("PROPN", "PUNCT", "NUM", "SYM", "X"):
                counts[f"{word.form.lower()} {word.tag}"][word.lemma.lower()] += 1
    return {entry: lemmas.most_common(1)[0][0] for entry, lemmas in sorted(counts.items())}


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Train the model inside a language's folder.")
    parser.add_argument("folder", type=Path, help=f"the folder that holds {RULES_FILE}")
    parser.add_argument("treebanks", type=Path, nargs="+", help="CoNLL-U files to train on")
    parser.add_argument("--test", type=Path, help="a CoNLL-U file to score on")
    given = parser.parse_args(arguments)
    try:
        print(_train_into(given.folder, given.folder / RULES_FILE, given.treebanks, given.test))
    except YakugoError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
