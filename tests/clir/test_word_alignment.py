"""The word aligner on a few model-written sentence pairs."""

import numpy as np
import pytest
from scipy import sparse

from clir.pseudo_parallel import Half
from clir.sentence_alignment import Links
from clir.word_alignment import FIRST_JUMPS, REACH, Learned, align
from corpus.idf import Idf
from corpus.side import Side
from corpus.terms import Terms
from corpus.workers import Workers


def aligned(sentences, entries=()):
    """For each pair of sentences, the words that both directions tie together. Also the jumps."""
    halves = []
    for lang, lines in zip(("en", "es"), zip(*sentences, strict=True), strict=True):
        terms = Terms.find(Side.of(lang, lines), longest=1)
        halves.append(Half(terms, Idf(terms.frequency, len(lines)), np.arange(len(lines))))
    sides = [half.terms.side for half in halves]
    words = [
        {s.written(t, t + 1): h.terms.word_of[t] for t in range(len(s.tokens))}
        for s, h in zip(sides, halves, strict=True)
    ]
    prior = np.zeros([len(half.terms) for half in halves], np.float32)
    for first, second in entries:
        prior[words[0][first], words[1][second]] = 1
    each, ones = np.arange(len(sentences), dtype=np.int32), np.ones(len(sentences), np.float32)
    bitext, links = tuple(halves), Links(each, each, each, ones, ones)
    found, jumps = align(
        bitext, links, sparse.csr_array(prior), Learned.nothing(bitext), Workers(1)
    )
    assert np.bincount(found.first, found.of_first).max() <= 1.02
    pairs = [set() for _ in sentences]
    for k in np.flatnonzero(np.minimum(found.of_first, found.of_second) > 0.5):
        a, b = found.first[k], found.second[k]
        pairs[found.links[k]].add((sides[0].written(a, a + 1), sides[1].written(b, b + 1)))
    return pairs, jumps


def test_words_that_keep_meeting_are_aligned_with_no_dictionary():
    nouns = {"dog": "perro", "king": "rey", "ship": "barco", "tree": "árbol"}
    sentences = [
        (f"the {a} of the {b}", f"el {nouns[b]} con el {nouns[a]}")
        for a in nouns
        for b in nouns
        if a != b
    ]
    pairs, _ = aligned(sentences)
    assert all(len(found) == 2 and found <= nouns.items() for found in pairs)


def test_the_prior_aligns_a_sentence_seen_once_against_its_order():
    entries = {("red", "rojo"), ("ship", "barco")}
    assert aligned([("the red ship", "el barco rojo")], entries)[0] == [entries]


def test_a_pair_seen_once_does_not_vouch_for_itself():
    pairs, _ = aligned([("the dog and the ship and the king", "el queso y el libro y el río")])
    assert pairs == [set()]


def test_jumps_are_learned_from_the_order_of_the_words():
    entries = [("dog", "perro"), ("king", "rey"), ("ship", "barco")]
    backwards = [("the dog, the king, the ship", "el barco, el rey, el perro")] * 30
    pairs, jumps = aligned(backwards, entries)
    assert pairs[0] == set(entries)
    assert (jumps.argmax(axis=1) == REACH - 1).all()
    assert jumps[0, REACH - 1] == pytest.approx(FIRST_JUMPS[0, REACH - 1] + 2 * 30)
