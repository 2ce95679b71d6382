"""The quick kernels against the plain arithmetic that they stand for."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from clir.meeting import KANJI, NAME, Meeting, Sounds
from corpus.transliteration import (
    END,
    LONGEST,
    UNRELATED,
    Letters,
    TransliterationModel,
    _chunk,
)
from corpus.workers import Workers

MODEL = TransliterationModel.learn([("photo", "foto"), ("sphere", "sufia"), ("taxi", "takushii")])
spellings = st.text("aefhiopstx", min_size=1, max_size=7)


def chance_alone(codes, model):
    return model[[END, *codes[:-1]], codes].prod()


@given(spellings, spellings)
def test_the_odds_of_a_transliteration_sum_over_every_way_to_cut_it(first, second):
    a, b = Letters.of([first]), Letters.of([second])
    chunk = _chunk.py_func

    @cache
    def ways(i, j):
        steps = ((0, 1), (1, 0), (1, 1), (1, 2), (2, 1), (2, 2))
        return (i == j == 0) + sum(
            ways(i - m, j - n)
            * MODEL.joint[chunk(a.codes.tolist(), i, m), chunk(b.codes.tolist(), j, n)]
            for m, n in steps
            if m <= i and n <= j
        )

    apart = chance_alone(a.codes, MODEL.first) * chance_alone(b.codes, MODEL.second)
    expected = max(np.log(ways(len(a.codes), len(b.codes)) / apart), UNRELATED)
    one = np.zeros(1, np.int64)
    assert MODEL.evidence(a, b, one, one)[0] == pytest.approx(expected, abs=1e-4)


@given(st.lists(st.lists(st.text("abc", max_size=LONGEST // 2), max_size=4)))
def test_joined_letters_are_those_of_the_joined_words(groups):
    words = [word for group in groups for word in group]
    group_of = np.repeat(np.arange(len(groups)), list(map(len, groups)) or 0)
    found = Letters.of(words).joined(np.arange(len(words)), group_of, len(groups))
    expected = Letters.of(list(map("".join, groups)))
    assert found.codes.tolist() == expected.codes.tolist()
    assert found.bounds.tolist() == expected.bounds.tolist()


def some_meeting(random):
    a, b = (random.random((2, 12, 6)) < 0.25).astype(np.float32)
    terms = tuple(np.flatnonzero(own) for own in random.random((2, 12)) < 0.8)
    met = np.zeros((12, 12), bool)
    met[np.ix_(*terms)] = (a @ b.T)[np.ix_(*terms)] > 0
    return Meeting(sparse.csr_array(a), sparse.csr_array(b)), terms, met


def dense(parts):
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    return sparse.csr_array((values, (rows, columns)), (12, 12)).toarray()


@given(st.integers(0, 1000))
def test_only_terms_that_meet_are_multiplied(seed):
    random = np.random.default_rng(seed)
    meeting, terms, met = some_meeting(random)
    a, b = random.integers(0, 2, (2, 12, 5)).astype(np.float32)
    found = meeting.products(terms, (sparse.csr_array(a), sparse.csr_array(b)), 1.5, Workers(1))
    assert (dense(found) == (a @ b.T) * (a @ b.T > 1.5) * met).all()


@given(st.integers(0, 1000))
def test_terms_that_meet_are_screened_by_their_sounds_and_kinds(seed):
    random = np.random.default_rng(seed)
    meeting, terms, met = some_meeting(random)
    a, b = (Letters.of(random.choice(["tato", "pot", "sotato", "ta"], 12).tolist()) for _ in "ab")
    kinds = random.integers(0, 4, (2, 12))
    sounds = [Sounds(s.lengths + 1, s.consonants, k) for s, k in zip((a, b), kinds, strict=True)]
    found = meeting.sounding_alike(terms, sounds, lambda rows, _: np.ones(len(rows)), Workers(1))
    left, right = np.indices((12, 12)).reshape(2, -1)
    alike = MODEL.evidence(a, b, left, right, screen=True) > UNRELATED
    names, kanji = kinds & NAME > 0, kinds & KANJI > 0
    alike &= (names[0, left] | ~kanji[1, right]) & (names[1, right] | ~kanji[0, left])
    assert (dense(found) == alike.reshape(12, 12) * met).all()
