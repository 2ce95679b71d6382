import subprocess
import sys
from contextlib import ExitStack

import pytest

from corpus.folding import fold
from corpus.identity import term_id
from corpus.store import Store, decisions, terms
from corpus.store.terms import TermRow
from lexicon.compose.coining import with_coined
from lexicon.results import Answer, Translation

FRENCH = [
    ("réservoir", "noun", "tank", 0.9),
    ("eau", "noun", "water", 0.9),
    ("douce", "noun", "darling", 0.9),
    ("doux", "adj", "soft", 0.9),
    ("eau douce", "noun", "fresh water", 0.9),
    ("mural", "adj", "wall", 0.8),
    ("murale", "noun", "fresco", 0.8),
    ("pompe", "noun", "pump", 0.9),
    ("gadoue", "noun", "sludge", 0.05),
]


@pytest.fixture
def project(tmp_path):
    def make(languages, words):
        store = stack.enter_context(Store.create(tmp_path / "yakugo.db", languages))
        rows = [
            TermRow(
                languages[0],
                term_id(text),
                text,
                fold(text),
                pos,
                1,
                1,
                None,
                best,
                score,
                best,
                b"",
                b"",
                None,
                True,
            )
            for text, pos, best, score in words
        ]
        terms.write(store, rows, 0.5)
        return store

    with ExitStack() as stack:
        yield make


def ask(store, query, *found, top=10):
    answer = Answer(query, query, *store.languages, translations=found)
    return with_coined(store, {query: answer}, top)[query].translations


@pytest.mark.parametrize(
    ("query", "targets"),
    [
        ("réservoir d'eau", ["water tank"]),
        ("réservoirs de l’eau douce", ["fresh water tank"]),
        ("pompe murale", ["wall pump"]),
        ("pompe à gadoue", []),  # a doubtful part
        ("pompe à essence", []),  # an unknown one
        ("de la", []),
        ("la pompe", []),
        ("pompe " * 40, []),
    ],
)
def test_parts_in_english_order(project, query, targets):
    assert [one.target for one in ask(project(("fr", "en"), FRENCH), query)] == targets


def test_a_guess_shows_its_parts_and_is_never_a_good_answer(project):
    (guess,) = ask(project(("fr", "en"), FRENCH), "pompe à eau")
    assert (guess.origin, guess.count) == ("coined", 0)
    assert guess.derivation == (("pompe", "pump"), ("eau", "water"))
    assert 0.4 < guess.score < 0.5


def test_the_text_comes_first_unless_it_offers_only_a_piece(project):
    store = project(("fr", "en"), FRENCH)
    assert ask(store, "pompe à eau", Translation("pump", 0.4), top=1)[0].target == "water pump"
    assert ask(store, "pompe à eau", Translation("bilge", 0.4))[0].target == "bilge"
    for found in (Translation("bilge", 0.6), Translation("bilge", 0.1, together=2)):
        assert ask(store, "pompe à eau", found) == (found,)
    weak = Translation("bilge", 0.02, together=2)
    assert ask(store, "pompe à eau", weak)[0].target == "water pump"


def test_a_guess_that_the_text_holds_keeps_its_evidence(project):
    found = (Translation("pump", 0.3), Translation("water-pump", 0.1, count=3))
    best, _ = ask(project(("fr", "en"), FRENCH), "pompe à eau", *found)
    assert (best.target, best.origin, best.count) == ("water-pump", "learned", 3)


def test_a_rejected_guess_stays_away(project):
    store = project(("fr", "en"), FRENCH)
    decisions.reject(store, "pompe à eau", "water pump")
    assert ask(store, "pompe à eau") == ()


def test_into_japanese(project):
    store = project(("en", "ja"), [("risk", "noun", "危険", 0.9), ("flood", "noun", "洪水", 0.9)])
    assert (
        ask(store, "risk of floods")[0].target == ask(store, "flood risk")[0].target == "洪水危険"
    )


def test_parts_run_together_yield_to_a_faint_answer_from_pairs_but_not_to_a_piece(project):
    store = project(("en", "ja"), [("risk", "noun", "危険", 0.9), ("flood", "noun", "洪水", 0.9)])
    assert ask(store, "flood risk", Translation("水害", 0.05, together=1))[0].target == "水害"
    assert ask(store, "flood risk", Translation("洪水", 0.05, together=1))[0].target == "洪水危険"


def test_a_function_word_is_not_translated_as_the_label_that_is_spelt_like_it(project):
    words = [("A", "name", "A", 0.9), ("risk", "noun", "危険", 0.9), ("flood", "noun", "洪水", 0.9)]
    store = project(("en", "ja"), words)
    assert ask(store, "risk of a flood") == ()
    assert ask(store, "risk A")[0].target == "危険A"


def test_a_name_in_katakana_has_its_dot(project):
    store = project(("en", "ja"), [("Ana", "name", "アナ", 0.9), ("Lima", "name", "リマ", 0.9)])
    assert ask(store, "Ana Lima")[0].target == "アナ・リマ"


def test_from_japanese(project):
    store = project(("ja", "en"), [("危険", "noun", "risk", 0.9), ("洪水", "noun", "flood", 0.9)])
    assert ask(store, "洪水の危険")[0].target == "flood risk"


def test_nothing_is_coined_where_words_must_agree(project):
    store = project(
        ("en", "fr"), [("green", "adj", "vert", 0.9), ("energy", "noun", "énergie", 0.9)]
    )
    assert ask(store, "green energy") == ()


def test_no_heavy_library_is_loaded():
    code = "import sys, lexicon.compose.coining; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
