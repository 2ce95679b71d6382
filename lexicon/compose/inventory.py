"""One language's phrases, cut into parts. Nothing here depends on a dictionary."""

import weakref
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from corpus.folding import fold
from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.morphology import Piece, morphology
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, bounds_of, ranges
from corpus.terms import Terms
from lexicon.compose.parts import Parts, cut_words
from lexicon.compose.spans import list_lines, span_ids, whole_counts
from lexicon.compose.variants import base_nouns, commonest_variants

_MOST_SALIENT = 20_000


@dataclass(frozen=True)
class Inventory:
    """Phrases are numbered as the Terms are. After those come the lines of term lists that no
    pattern finds, then words that the text lacks but a dictionary may hold."""

    lang: str
    token_count: int
    term_count: int
    ids: Ints
    frequency: Ints
    whole: Ints  # how often each phrase is more than a fragment
    listed: Bools  # it is a line of a term list
    lemmas: dict[int, str]  # of the one-word phrases
    cuts: dict[int, list[Piece]]  # of those that take part in matching
    bases: sparse.csr_array  # from a modifier to the nouns that it may come from
    group: Ints  # the commonest variant of each phrase: contrôle glycémique, de la glycémie
    words: Parts
    pieces: Parts

    @classmethod
    def of(cls, terms: Terms) -> Self:
        lang, rules = terms.side.lang, language(terms.side.lang)
        starts, ends, ids, lines = _phrases(terms)
        lemmas = _lemmas(terms)
        derived, meanings = base_nouns(terms, lemmas), morphology(lang).meanings
        row_of, outside = _rows(terms, {noun for _, noun in derived}.union(meanings), len(ids))
        links = [(word, row_of[noun]) for word, noun in derived if row_of[noun] != word]
        nouns = {word: noun for word, noun in reversed(links) if noun in lemmas}
        cuts = cut_words(lang, {row_of[word]: word for word in meanings} | lemmas, nouns)
        lemmas = {row: word for word, row in row_of.items()} | lemmas

        size = len(ids) + len(outside)
        sizes, words = _words(terms, starts, ends)
        phrases = (
            bounds(np.append(sizes, np.ones(len(outside), np.int64))),
            np.append(words, np.arange(len(ids), size)),
        )
        frequency, whole = (
            np.maximum(_padded(counts, size), _padded(lines, size))
            for counts in (terms.frequency, whole_counts(terms))
        )
        listed = _padded(lines, size) > 0
        prose_share = 1 - lines.sum() / len(terms.side.sentence_bounds)
        weights = np.where(listed, 1.0, (whole > 0) * prose_share)
        stems = {row: [rules.stem(lemmas[row]) or fold(lemmas[row])] for row in cuts}
        names = {row: [piece.name for piece in cut] for row, cut in cuts.items()}
        linked = tuple(np.array(links, np.int64).reshape(-1, 2).T)
        bases = sparse.csr_array((np.ones(len(links), np.float32), linked), (size, size))
        return cls(
            lang=lang,
            token_count=len(terms.side.tokens),
            term_count=len(terms),
            ids=np.append(ids, outside),
            frequency=frequency,
            whole=whole,
            listed=listed,
            lemmas=lemmas,
            cuts=cuts,
            bases=bases.minimum(1),
            group=commonest_variants(phrases, nouns, whole),
            words=Parts.of(lang, stems, phrases, weights),
            pieces=Parts.of(lang, names, phrases, weights),
        )

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def views(self) -> tuple[Parts, Parts]:
        return self.words, self.pieces

    @cached_property
    def wholeness(self) -> Floats:
        """The log of the share of each phrase's occurrences in which it stands whole."""
        return np.log((self.whole + 0.5) / (self.frequency + 1))

    @cached_property
    def is_mostly_lists(self) -> bool:
        return bool(2 * self.listed.sum() > (self.whole > 0).sum())

    @cached_property
    def salient(self) -> Ints:
        """The phrases that take part in the bootstrap: lines of lists, then the commonest."""
        repeated = (self.whole > 0) & (self.frequency > 1)
        wanted = np.flatnonzero(self.listed if self.is_mostly_lists else self.listed | repeated)
        order = np.lexsort((-self.whole[wanted], ~self.listed[wanted]))
        return np.sort(wanted[order[:_MOST_SALIENT]])


_made: dict[int, Inventory] = {}


def inventory(terms: Terms) -> Inventory:
    """Made once for as long as the Terms live, since both directions and every fold need it."""
    if id(terms) not in _made:
        _made[id(terms)] = Inventory.of(terms)
        weakref.finalize(terms, _made.pop, id(terms), None)
    return _made[id(terms)]


def _padded(counts: Ints, size: int) -> Ints:
    return np.pad(counts, (0, size - len(counts)))


def _lemmas(terms: Terms) -> dict[int, str]:
    """Of each term that is ever one word: as its typical span has it, if that is one word."""
    tokens = np.full(len(terms), -1)
    alone = np.flatnonzero(terms.word_of >= 0)
    for places in (alone, terms.starts[terms.typical[terms.sizes == 1]]):
        places = places[terms.word_of[places] >= 0]
        tokens[terms.word_of[places]] = terms.side.tokens[places]
    words = terms.side.vocabulary.words
    return {term: words[token].lemma for term, token in enumerate(tokens.tolist()) if token >= 0}


def _rows(terms: Terms, words: set[str], first_free: int) -> tuple[dict[str, int], Ints]:
    """The phrase of each word, and the ids of the words that are given new ones."""
    ordered = sorted(words)
    ids = term_ids([language(terms.side.lang).word_key(word) for word in ordered])[0]
    rows = terms.index(ids)
    outside, place = np.unique(ids[rows < 0], return_inverse=True)
    rows[rows < 0] = first_free + place
    return dict(zip(ordered, rows.tolist(), strict=True)), outside


def _phrases(terms: Terms) -> tuple[Ints, Ints, Ints, Ints]:
    """A span and the id of each term and each other line, and how often it is a line."""
    starts, ends = list_lines(terms.side)
    ids = span_ids(terms.side, starts, ends)[0]
    found = np.where(ends - starts == 1, terms.word_of[starts], terms.index(ids))
    others = np.flatnonzero(found < 0)
    other_ids, first, counts = np.unique(ids[others], return_index=True, return_counts=True)
    return (
        np.concatenate([terms.starts[terms.typical], starts[others[first]]]),
        np.concatenate([terms.ends[terms.typical], ends[others[first]]]),
        np.concatenate([terms.ids, other_ids]),
        np.concatenate([np.bincount(found[found >= 0], minlength=len(terms)), counts]),
    )


def _words(terms: Terms, starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """How many words each span has, and those words, head last: "angle of attack" as "attack
    angle"."""
    rules = language(terms.side.lang)
    tokens, phrase = ranges(starts, ends)
    if rules.head_first:
        tokens = (starts + ends - 1)[phrase] - tokens
    elif rules.spaced:
        tokens = tokens[
            np.lexsort((-np.cumsum(terms.side.has_role("J")[tokens], dtype=np.int64), phrase))
        ]
    words = terms.word_of[tokens]
    return np.diff(bounds_of(phrase[words >= 0], len(starts))), words[words >= 0]
