"""What is done to the ranker's probabilities. The texts are model-written."""

from types import SimpleNamespace

import numpy as np
import pytest

from corpus.boundaries import Trimmings
from corpus.identity import term_id
from corpus.languages import language
from corpus.side import Side
from corpus.terms import Terms
from lexicon.candidates import Candidates
from lexicon.phrases import Phrases
from lexicon.pipeline.edges import completed, trimmed
from lexicon.ranking.priors import ENTRY_WEIGHT, PAIR_SCORE, with_priors

SILENT = dict.fromkeys(
    [
        *("spelling.same", "kind.source_standard", "kind.target_standard", "kind.source_name"),
        *(
            "frequency.source",
            "frequency.ratio",
            "shape.source_words",
            "shape.target_words",
            ENTRY_WEIGHT,
            PAIR_SCORE,
        ),
    ],
    np.zeros(2),
)


def found(lang, text, *phrases):
    terms = Terms.find(Side.of(lang, [text]))
    numbers = terms.index(np.array([term_id(language(lang).key(phrase)) for phrase in phrases]))
    assert numbers.min() >= 0
    return terms, numbers


@pytest.mark.parametrize(
    ("whole", "together", "taken", "name", "winner"),
    [(0, 2, 0, 0, 1), (1, 2, 0, 0, 0), (0, 1, 0, 0, 0), (0, 2, 0.9, 0, 0), (0, 2, 0, 1, 0)],
)
def test_a_cut_yields_to_a_recurring_phrase_whose_words_are_free(
    whole, together, taken, name, winner
):
    terms, targets = found("ja", "爆発物処理班が来た。", "処理班", "爆発物処理班")
    order = np.argsort(targets)
    features = {
        "boundaries.whole": np.array([whole, 1])[order],
        "shape.source_name": np.full(2, name),
        "shape.target_name": np.array([name, name / 2])[order],
        "shape.source_verbal": np.zeros(2),
        "boundaries.source_right": np.zeros(2),
        "layout.ever_apart": np.zeros(2),
        "competition.most_aligned_elsewhere": np.array([0, taken])[order],
    }
    met = SimpleNamespace(candidates=Candidates(np.zeros(2, int), targets[order]))
    described = SimpleNamespace(cooccurrences=met, features=features, together=np.full(2, together))
    chances = completed(described, Phrases.of(terms), np.array([0.9, 0.05])[order])
    assert order[chances.argmax()] == winner and sorted(chances) == [0.05, 0.9]


@pytest.mark.parametrize(
    ("term", "longer", "winner"),
    [
        ("general election", "2005年議会選挙", 1),
        ("2005 Election", "2005年議会選挙", 0),
        ("general election", "選挙と投票", 1),
        ("Trinidad and Tobago", "選挙と投票", 0),
    ],
)
def test_a_number_or_conjunction_needs_one_in_the_source(term, longer, winner):
    english, [source] = found("en", f"They saw the {term} today.", term)
    japanese, targets = found("ja", "2005年議会選挙は選挙と投票だ。", longer, "議会選挙")
    sides = (SimpleNamespace(trimmings=Trimmings.of(terms)) for terms in (english, japanese))
    chances = trimmed(Candidates(np.full(2, source), targets), *sides, np.array([0.6, 0.2]))
    assert chances.argmax() == winner and chances.sum() == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("chances", "name", "winner"),
    [([0.6, 0.05], 0, 1), ([0.98, 0.001], 0, 0), ([0.6, 0.05], 1, 0)],
)
def test_pairs_outvote_a_doubtful_answer_from_another_story(chances, name, winner):
    features = SILENT | {"kind.source_name": np.full(2, name), PAIR_SCORE: np.array([0, 0.6])}
    features |= dict.fromkeys(("shape.source_words", "shape.target_words"), np.log([2, 2]))
    scores = with_priors(np.array(chances), np.zeros(2, int), features)
    assert scores.argmax() == winner and scores.sum() == pytest.approx(sum(chances))


@pytest.mark.parametrize(("count", "name", "winner"), [(100, 0, 1), (10, 0, 0), (100, 1, 0)])
def test_a_far_rarer_word_is_not_the_usual_translation_of_a_common_one(count, name, winner):
    features = SILENT | {
        "frequency.source": np.log([count, count]),
        "frequency.ratio": np.log([0.08, 1]),
        "kind.source_name": np.full(2, name),
    }
    assert with_priors(np.array([0.85, 0.05]), np.zeros(2, int), features).argmax() == winner
