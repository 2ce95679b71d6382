from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.candidates import Candidates
from lexicon.compose.model import compete
from lexicon.features.composition import features
from tests.compose.lexicons import Lexicon, find

HEADS = {"abcès": "膿瘍", "kyste": "嚢胞", "douleur": "疼痛", "fracture": "骨折", "ulcère": "潰瘍"}
PLACES = {"du genou": "膝", "du coude": "肘", "du talon": "踵", "du menton": "顎"}
# Each place goes with its own set of heads, which is all that tells the unknown places apart.
SEEN = {
    "du genou": ["abcès", "kyste", "douleur", "ulcère"],
    "du coude": ["abcès", "kyste", "fracture"],
    "du talon": ["douleur", "fracture", "ulcère"],
    "du menton": ["abcès", "douleur", "fracture"],
}
PAIRS = {f"{head} {place}": PLACES[place] + HEADS[head] for place in SEEN for head in SEEN[place]}
KNOWN = "abcès=膿瘍, kyste=嚢胞, douleur=疼痛, fracture=骨折"


@pytest.fixture(scope="module")
def lists():
    return Lexicon.of(KNOWN, fr=list(PAIRS), ja=sorted(PAIRS.values()))


def test_remainders_teach_parts_that_no_dictionary_has(lists):
    assert {source: lists.best(source) for source in PAIRS} == PAIRS
    assert lists.best("genou") == "膝"
    assert lists.attested("ulcère du talon") == []


def test_a_pair_is_no_evidence_for_itself():
    lexicon = Lexicon.of("abcès=膿瘍", fr=["abcès du genou"], ja=["膝膿瘍"])
    assert lexicon.best("abcès du genou") == "膝膿瘍"
    assert lexicon.columns("abcès du genou", "膝膿瘍")["weakest"] == 0
    alone = Lexicon.of("genou=膝", fr=["genou"], ja=["膝"])
    assert alone.columns("genou", "膝")["source_words"] == pytest.approx(0, abs=1e-3)


def test_a_target_that_another_source_explains_is_taken():
    lexicon = Lexicon.of(
        "abcès=膿瘍, genou=膝", fr=["abcès du genou", "abcès du coude"], ja=["膝膿瘍", "肘膿瘍"]
    )
    assert lexicon.best("abcès du coude") == "肘膿瘍"
    taken = [lexicon.columns("abcès du coude", target)["taken"] for target in ("膝膿瘍", "肘膿瘍")]
    assert taken[0] > taken[1]


def test_variants_do_not_compete():
    lexicon = Lexicon.of(
        "contrôle=管理, glycémie=血糖",
        fr=["contrôle glycémique", "contrôle de la glycémie"],
        ja=["血糖管理"],
    )
    for source in ("contrôle glycémique", "contrôle de la glycémie"):
        assert lexicon.columns(source, "血糖管理")["taken"] < 0.05


def test_transliterated_names_are_parts():
    lexicon = Lexicon.of(
        "syndrome=症候群",
        fr=["syndrome de Kartagener", "syndrome de Sandifer"],
        ja=["サンディファー症候群", "カルタゲナー症候群"],
    )
    assert lexicon.best("syndrome de Kartagener") == "カルタゲナー症候群"


def test_every_pair_gets_finite_columns_and_probabilities_that_sum_to_one_at_most(lists):
    composer = lists.composer
    sources, targets = np.indices((len(composer.model.source), len(composer.model.target))).reshape(
        2, -1
    )
    columns = features(composer, Candidates(sources, targets))
    assert all(np.isfinite(values).all() for values in columns.values())
    assert next(iter(columns)) == "composition.probability"
    assert np.bincount(sources, columns["composition.probability"]).max() <= 1.0001


@pytest.mark.parametrize("french", [["le"], ["..."], ["genou"], ["12"]])
@pytest.mark.parametrize("japanese", [["は"], ["膝"]])
def test_next_to_no_text_and_no_dictionary(french, japanese):
    lexicon = Lexicon.of("", fr=french, ja=japanese)
    composer = lexicon.composer
    for sources in (np.arange(len(lexicon.source)), find(lexicon.source)):
        candidates = Candidates.of(composer.propose(sources))
        assert len(candidates) == len(lexicon.published.rank(sources)[1]) == 0
        assert len(features(composer, candidates)["composition.probability"]) == 0
        assert composer.derivations(candidates) == {}


@given(st.lists(st.floats(0.01, 3), min_size=4, max_size=4))
def test_competition_is_near_the_exact_share_of_matchings(odds):
    weights = np.array(odds).reshape(2, 2)
    exact, total = np.zeros((2, 2)), 0.0
    for matching in set(permutations([0, 1, None, None], 2)):
        pairs = [(source, target) for source, target in enumerate(matching) if target is not None]
        weight = np.prod([weights[pair] for pair in pairs])
        total += weight
        for pair in pairs:
            exact[pair] += weight
    _, beliefs = compete(*np.indices((2, 2)).reshape(2, -1), weights.ravel())
    assert beliefs == pytest.approx(exact.ravel() / total, abs=0.1)
