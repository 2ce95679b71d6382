import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.store import Store, decisions
from tests.front.projects import first_answer
from yakugo import YakugoError


def test_the_latest_decision_holds_whatever_the_spelling(store):
    decisions.accept(store, "Tidal Kite", "潮流カイト")
    decisions.reject(store, "tidal-kite", "潮流ｶｲﾄ")
    assert decisions.about(store, "TIDAL KITE", False) == [("潮流ｶｲﾄ", "rejected")]
    decisions.undo(store)
    assert decisions.about(store, "潮流・カイト", True) == [("Tidal Kite", "accepted")]
    assert decisions.revision(store) == 3


def test_correcting_only_the_spelling_rejects_nothing(store):
    decisions.correct(store, ("Ekrund", "トマスエクルンド"), ("Ekrund", "トマス・エクルンド"))
    assert decisions.verdicts(store) == [("Ekrund", "トマス・エクルンド", "accepted")]


def test_undo_walks_back_through_every_earlier_state(tmp_path):
    pairs = st.tuples(st.sampled_from("ab"), st.sampled_from("xy"))
    actions = st.one_of(
        st.tuples(st.sampled_from([decisions.accept, decisions.reject]), pairs),
        st.tuples(st.just(decisions.correct), st.tuples(pairs, pairs)),
    )
    with Store.create(tmp_path / "yakugo.db", ("en", "ja")) as store:
        store.db.execute("PRAGMA synchronous = OFF")

        @given(st.lists(actions, max_size=6))
        def check(steps):
            states = []
            for decide, texts in steps:
                states.append(decisions.verdicts(store))
                decide(store, *texts)
            for state in reversed(states):
                assert decisions.undo(store)
                assert decisions.verdicts(store) == state
            assert decisions.undo(store) == []

        check()


@pytest.mark.parametrize("text", ["", " - ", "x" * 501, "a\x1b[2J", "caf\udce9"])
def test_what_cannot_be_a_term_is_refused(store, text):
    with pytest.raises(YakugoError):
        decisions.correct(store, ("kite", "凧"), ("kite", text))
    assert decisions.verdicts(store) == []


def test_a_pair_may_be_typed_in_either_order(yakugo, empty):
    yakugo(empty, "accept", "昆布電池", "kelp battery")
    yakugo(empty, "reject", "kelp battery", "電池")
    yakugo(empty, "accept", "NDL", "Nordalis", "--lang", "ja")
    assert [row[:3] for row in yakugo(empty, "decisions", "--format", "tsv").rows[1:]] == [
        ["kelp battery", "昆布電池", "accepted"],
        ["kelp battery", "電池", "rejected"],
        ["Nordalis", "NDL", "accepted"],
    ]


def test_a_correction_wins_at_once_outlives_a_rebuild_and_is_undone_whole(yakugo, learned):
    yakugo(learned, "correct", "tidal kite", "潮流カイト", "潮凧")
    assert first_answer(learned, "tidal kite") == "潮凧"
    yakugo(learned, "update", "--rebuild")
    assert first_answer(learned, "tidal kite") == "潮凧"
    assert yakugo(learned, "undo").err.count("No longer") == 2
    assert "nothing to undo" in yakugo(learned, "undo").err
    yakugo(learned, "update")
    assert first_answer(learned, "tidal kite") == "潮流カイト"
