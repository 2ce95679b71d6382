import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.languages import codes, forget, language
from corpus.languages.identify import identify
from corpus.languages.tagger import _viterbi
from corpus.languages.training import add_language
from settings.errors import YakugoError

RULES = f"""
code = "qaa"
name = "Toy"
term_pattern = "NA+"
function_words = "la"
months = {list("abcdefghijkl")}
"""
SENTENCES = ["la/la/DET katoj/kato/NOUN nigraj/nigra/ADJ dormas/dormi/VERB ././PUNCT"] * 5


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("YAKUGO_LANGUAGES", str(tmp_path / "installed"))
    (tmp_path / "language.toml").write_text(RULES)
    rows = [
        "".join(
            "\t".join([str(number), *word.split("/"), *"______"]) + "\n"
            for number, word in enumerate(sentence.split(), 1)
        )
        for sentence in SENTENCES
    ]
    (tmp_path / "toy.conllu").write_text("\n".join(rows))
    yield tmp_path
    forget()


def test_a_folder_and_a_treebank_make_a_language(folder):
    report = add_language(folder, [folder / "toy.conllu"], folder / "toy.conllu")
    assert (report.words, report.accuracy.upos) == (25, 1)
    assert codes() == ["de", "en", "es", "fr", "gl", "ja", "ko", "pt", "qaa", "zh"]
    analysis = language("qaa").analyse("La katoj nigraj dormas.")
    assert [analysis.words[token].lemma for token in analysis.tokens[1:4]] == [
        "kato",
        "nigra",
        "dormi",
    ]
    assert identify("la katoj", ["en", "qaa"]) == "qaa"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("language.toml", RULES + "joiner = 'de'", "unknown setting joiner"),
        ("language.toml", RULES + "joiners = ['de']", "joiners must be of type str"),
        ("language.toml", RULES.replace("NA+", "N(A"), "language.toml"),
        ("language.toml", RULES.replace("qaa", "../x"), "lower-case letters"),
        ("language.toml", RULES.replace("qaa", "fr"), "built-in"),
        ("language.toml", "code = 'qaa'", "name is missing"),
        ("toy.conllu", "just words", "line 1"),
        ("toy.conllu", "", "no sentence"),
    ],
)
def test_bad_input_is_named_and_installs_nothing(folder, name, content, message):
    (folder / name).write_text(content)
    with pytest.raises(YakugoError, match=message):
        add_language(folder, [folder / "toy.conllu"], None)
    assert not (folder / "installed").exists()


def test_a_copy_that_a_user_added_outranks_a_language_that_came_later(folder):
    (folder / "language.toml").write_text(RULES.replace("qaa", "pt"))
    add_language(folder, [folder / "toy.conllu"], None)
    assert language("pt").name == "Toy"


def test_an_unknown_code_lists_the_known_ones():
    with pytest.raises(YakugoError, match="en, es, fr, gl, ja"):
        language("xx")


@given(lengths=st.lists(st.integers(1, 4), min_size=1, max_size=4), seed=st.integers(0, 99))
def test_viterbi_finds_the_best_path_of_every_sentence(lengths, seed):
    random = np.random.default_rng(seed)
    scores, transitions = random.normal(size=(sum(lengths), 3)), random.normal(size=(3, 3))
    ends = np.cumsum(lengths)
    expected = []
    for rows in np.split(scores, ends[:-1]):
        paths = np.array(list(itertools.product(range(3), repeat=len(rows))))
        totals = rows[np.arange(len(rows)), paths].sum(axis=1)
        totals += transitions[paths[:, :-1], paths[:, 1:]].sum(axis=1)
        expected += paths[totals.argmax()].tolist()
    assert _viterbi(scores, transitions, ends).tolist() == expected
