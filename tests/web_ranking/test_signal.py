import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.store.web import Found, Result
from lexicon.results import Hits, WebEvidence
from lexicon.web.evidence import Check
from lexicon.web.measures import published_bounds, translated_cosine
from lexicon.web.method import plausible
from lexicon.web.sentences import holding
from lexicon.web.stored import lifted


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
    expected = None if source is None else source * scale
    check = Check(WebEvidence(Hits(source), Hits(target), None), expected, 0, True)
    assert plausible(check, rules) is kept


def test_cosine_takes_the_translation_that_the_target_holds():
    source, target = {1: 3.0, 2: 4.0}, {11: 1.0, 30: 1.0}
    assert translated_cosine(source, target, {1: {10: 1, 11: 1}}) == pytest.approx(0.6 / 2**0.5)
    assert translated_cosine(source, target, {}) == 0


vectors = st.dictionaries(st.integers(0, 5), st.floats(0.1, 50))
fits = st.dictionaries(st.integers(0, 5), st.floats(0.01, 1))


@given(vectors, vectors, st.dictionaries(st.integers(0, 5), fits))
def test_cosine_stays_between_0_and_1(source, target, dictionary):
    assert 0 <= translated_cosine(source, target, dictionary) <= 1 + 1e-9


def test_lifts_follow_bayes_rule():
    assert lifted([0.5, 0.25], [0, math.log(5)]) == pytest.approx([0.25, 0.625])
    assert lifted([0.5, 0.25], [0, 0]) == [0.5, 0.25]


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
