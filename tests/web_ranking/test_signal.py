import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.store.web import Found, Result
from lexicon.web.measures import published_bounds, translated_cosine
from lexicon.web.method import plausible
from lexicon.web.sentences import holding
from lexicon.web.stored import Score


@pytest.mark.parametrize(
    ("hits", "bounds"),
    [
        (1, (0, 10_000)),
        (100, (0, 1_000_000)),
        (200, (10, 1_000_000)),
        (20_000, (1_000, 1_000_000)),
        (30_000, (1_000, 1_500_000)),
    ],
)
def test_the_papers_three_rules(hits, bounds):
    assert published_bounds(hits) == bounds


@pytest.mark.parametrize(
    ("rules", "source", "scale", "target", "kept"),
    [
        ("published", 5, 1, 0, False),
        ("published", 200, 1, 10, False),
        ("published", 200, 1, 11, True),
        ("published", 0, 1, 7, True),
        ("published", 200, 1, None, True),
        ("scaled", 5, 1, 0, True),
        ("scaled", 1000, 1, 20, False),
        ("scaled", 1000, 0.1, 20, True),
        ("scaled", 1000, 0.1, 6000, False),
        ("scaled", 1000, 1, None, True),
        ("scaled", None, 1, 10**9, True),
        ("off", 1000, 1, 0, True),
    ],
)
def test_hit_filter(rules, source, scale, target, kept):
    assert plausible(source, target, scale, rules) is kept


def test_cosine_takes_the_translation_that_the_target_holds():
    source, target = {1: 3.0, 2: 4.0}, {11: 1.0, 30: 1.0}
    assert translated_cosine(source, target, {1: {10: 1, 11: 1}}) == pytest.approx(0.6 / 2**0.5)
    assert translated_cosine(source, target, {}) == 0


vectors = st.dictionaries(st.integers(0, 5), st.floats(0.1, 50))
fits = st.dictionaries(st.integers(0, 5), st.floats(0.01, 1))


@given(vectors, vectors, st.dictionaries(st.integers(0, 5), fits))
def test_cosine_stays_between_0_and_1(source, target, dictionary):
    assert 0 <= translated_cosine(source, target, dictionary) <= 1 + 1e-9


def test_a_stored_score_follows_the_rankers_later_odds():
    doubted = Score("港", "港", "learned", 2.0, 0.1, {}, (), None)
    assert doubted.odds_given(2.0) == pytest.approx(0.1)
    assert doubted.odds_given(50.0) > 40
    assert doubted._replace(odds=20.0).odds_given(0) < 1
    assert doubted._replace(ranker_odds=0.0, odds=20.0).odds_given(0) == 20


def sentences(phrase, snippet, page=None):
    results = (Result("https://a.example/", "Title", snippet, "1", page),) * 2
    found = holding(phrase, Found(2, False, results, True, "engine", ""))
    return [(one.text, one.text[one.start : one.end]) for one in found]


def test_only_the_sentences_that_hold_the_phrase_are_contexts():
    text = "It rained. Two Tide-Gauges broke. An antitide gauge did not."
    assert sentences("tide gauge", text) == [("Two Tide-Gauges broke.", "Tide-Gauge")]
    assert sentences("ＸＭ 端末", "晴れ。XM端末を使う。雨。") == [("XM端末を使う。", "XM端末")]
    assert sentences("Straße", "Die Straße ist lang.") == [("Die Straße ist lang.", "Straße")]
    assert sentences("port", "A portable editor.") == []
    assert sentences("c++ (x)", "See C++ (x) here") == [("See C++ (x) here", "C++ (x)")]


def test_a_whole_page_replaces_its_snippet_unless_it_lacks_the_phrase():
    assert sentences("tide", "the tide", "Low tide.\nHigh tide.") == [
        ("Low tide.", "tide"),
        ("High tide.", "tide"),
    ]
    assert sentences("tide", "the tide", "Please log in.") == [("the tide", "tide")]


@given(st.text("ab .。\n-", min_size=1, max_size=4), st.text("abAB .。\n-", max_size=40))
def test_a_marked_phrase_is_the_phrase(phrase, text):
    def letters(written):
        return "".join(written.lower().replace("-", " ").split())

    assert all(letters(marked) == letters(phrase) for _, marked in sentences(phrase, text))
