"""The sample sentences are model-written."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from clir.lexical_prior import identical
from clir.pseudo_parallel import Half
from clir.sentence_alignment import align_texts, band, link
from clir.sentence_alignment.in_order import align
from clir.sentence_alignment.sentences import Sentences, length
from corpus.idf import Idf
from corpus.numeric.arrays import bounds
from corpus.side import Side
from corpus.terms import Terms

ONLY = np.zeros(1, np.int64)


def text(lengths, words=None):
    """One text, from its sentences' lengths and the numbers of their words."""
    words = words or [[] for _ in lengths]
    tokens = np.array([word for sentence in words for word in sentence], np.int32)
    return Sentences(
        ONLY,
        np.array([0, len(lengths)]),
        bounds(np.array([len(sentence) for sentence in words], np.int64)),
        tokens,
        np.ones(len(tokens), np.float32),
        bounds(np.array(lengths, np.int64)).astype(float),
    )


def beads(first, second, words=100):
    """Each word translates the word with its own number."""
    return align(first, second, sparse.eye_array(words, format="csr"), ONLY)


def path(first, second, words=100):
    spans = beads(first, second, words).spans.tolist()
    return [(list(range(a, b)), list(range(c, d))) for _, a, b, c, d in spans]


def test_lengths_alone_find_a_split_and_a_merge():
    first, second = text([30, 200, 20, 90, 60, 15]), text([32, 110, 95, 21, 155, 14])
    assert path(first, second) == [([0], [0]), ([1], [1, 2]), ([2], [3]), ([3, 4], [4]), ([5], [5])]


def test_words_say_which_of_equally_long_sentences_was_left_out():
    words = [[n, n + 10, n + 20] for n in range(5)]
    first, second = text([80] * 5, words), text([80] * 4, words[:1] + words[2:])
    assert path(first, second) == [([0], [0]), ([2], [1]), ([3], [2]), ([4], [3])]


def test_a_translation_of_one_passage_runs_in_order_and_a_retelling_does_not():
    words = [[n, n + 30, n + 60] for n in range(30)]
    whole = text([80] * 30, words)
    assert path(whole, text([80] * 6, words[20:26])) == [([20 + n], [n]) for n in range(6)]
    assert beads(whole, text([80] * 6, words[20:26])).in_order().all()
    retold = [[7 * n % 30, 11 * n % 30 + 30, (13 * n + 5) % 30 + 60] for n in range(12)]
    assert not beads(whole, text([80] * 12, retold)).in_order().any()


def test_long_texts_are_searched_in_a_band_that_follows_a_long_omission():
    count = 6000
    lengths = np.random.default_rng(0).integers(20, 200, count).tolist()
    words = [[n] if n % 10 == 0 else [] for n in range(count)]
    kept = [n for n in range(count) if not 1001 <= n < 3000]
    first, second = text(lengths, words), text([lengths[n] for n in kept], [words[n] for n in kept])
    low, high = band.bands(first, second, sparse.eye_array(count, format="csr"), ONLY)
    assert (high - low + 1).sum() < count * len(kept) / 20
    assert path(first, second, count) == [([n], [at]) for at, n in enumerate(kept)]


sentences = st.lists(st.tuples(st.integers(1, 300), st.lists(st.integers(-1, 9), max_size=4)))


@settings(deadline=None, max_examples=60, derandomize=True)
@given(sentences, sentences, st.booleans())
def test_beads_move_forward_and_stay_inside_both_texts(first, second, narrow):
    a, b = (text([size for size, _ in one], [words for _, words in one]) for one in (first, second))
    with pytest.MonkeyPatch.context() as patch:
        if narrow:
            patch.setattr(band, "_NODES", 1)
            patch.setattr(band, "_LEAST_REACH", 1)
        found = beads(a, b)
    for columns, count in (([1, 2], len(first)), ([3, 4], len(second))):
        assert (np.diff([0, *found.spans[:, columns].ravel(), count]) >= 0).all()
    assert ((found.confidence > 0) & (found.confidence <= 1)).all()


def test_a_kanji_is_worth_several_letters():
    assert (length("harbour"), length("港湾"), length("はい")) == (7, 7, 3)


ENGLISH = (
    "Harbour notice\n"
    "The ferry leaves pier 4 at 9:15 and reaches the island, in calm weather, after 50 minutes.\n"
    "Dogs travel free. Bicycles cost 300 yen.\n"
    "The last boat returns at 18:40.\n"
    "This timetable was printed on recycled paper by a small firm in the old town.\n"
    "Call 555 0142 for help."
)
JAPANESE = (
    "港からのお知らせ\n"
    "フェリーは4番桟橋を9:15に出ます。海が穏やかなら、50分で島に着きます。\n"
    "犬は無料で、自転車は300円です。\n"
    "最終便は18:40に戻ります。\n"
    "お問い合わせは555 0142まで。"
)


def test_two_strings_are_aligned_with_no_dictionary():
    found = align_texts(ENGLISH, JAPANESE, ("en", "ja"))
    lines = JAPANESE.splitlines()
    assert [(ENGLISH[slice(*one.first)], JAPANESE[slice(*one.second)]) for one in found] == list(
        zip(ENGLISH.splitlines(), [*lines[:4], "", lines[4]], strict=True)
    )
    assert [one.confidence > 0.5 for one in found] == [True, True, True, True, False, True]


def test_an_empty_text_leaves_the_other_unaligned():
    assert align_texts("", "", ("en", "ja")) == []
    assert align_texts("", "はい。", ("en", "ja")) == [((0, 0), (0, 3), 0)]


def test_link_gives_each_sentence_of_a_split_its_own_link():
    halves = []
    for lang, content in (("en", ENGLISH), ("ja", JAPANESE)):
        terms = Terms.find(Side.of(lang, [content]))
        halves.append(Half(terms, Idf(np.ones(len(terms), int), 1), ONLY))
    links = link(tuple(halves), identical(halves[0].terms, halves[1].terms), ONLY)
    assert list(zip(links.first, links.second, strict=True)) == [
        (0, 0),
        (1, 1),
        (1, 2),
        (2, 3),
        (3, 3),
        (4, 4),
        (6, 5),
    ]
    assert links.confidence.min() > 0.5
