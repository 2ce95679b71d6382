"""One language's phrases, cut into parts. Nothing here depends on a dictionary."""

import re
import weakref
from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from corpus.arrays import Bools, Floats, Ints, bounds, bounds_of, owners, ranges
from corpus.folding import fold, unaccented
from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.kana import romanise
from corpus.terms import Terms
from lexicon.compose.morphology import morphology, noun_rules
from lexicon.compose.spans import list_lines, span_ids, whole_counts

MOST_PARTS = 24
_SCRIPT_RUN = re.compile("[㐀-鿿々]|[ァ-ヺー]+|[^぀-ヿ㐀-鿿々]+")
_KATAKANA = re.compile("[ァ-ヺー]+")
_SHORTEST_LOANWORD = 3
_SHARED_LETTERS = 4


@dataclass(frozen=True)
class Parts:
    """Phrase p is parts[limits[p]:limits[p + 1]], modifiers before their head in any language."""

    names: list[str]
    limits: Ints
    parts: Ints
    shares: Floats  # of each part among those of all whole phrases
    linking: Bools  # affixes that a translation may leave out

    @classmethod
    def of(
        cls, cuts: Sequence[Sequence[str]], words: tuple[Ints, Ints], weights: Floats, lang: str
    ) -> Self:
        """From each word's parts, and the bounds and words of the phrases."""
        index: dict[str, int] = {}
        flat = np.array([index.setdefault(p, len(index)) for cut in cuts for p in cut], np.int32)
        cut_limits = bounds(np.array([len(cut) for cut in cuts], np.int64))
        at, which = ranges(cut_limits[words[1]], cut_limits[words[1] + 1])
        phrase = owners(words[0])[which]
        kept = np.arange(len(at)) - bounds_of(phrase, len(weights))[phrase] < MOST_PARTS
        parts, phrase = flat[at[kept]], phrase[kept]
        counts = np.bincount(parts, weights[phrase], len(index)) + 1.0
        linking = set(morphology(lang).linking)
        return cls(
            list(index),
            bounds_of(phrase, len(weights)),
            parts,
            (counts / counts.sum()).astype(np.float32),
            np.array([name in linking for name in index], bool),
        )

    @property
    def sizes(self) -> Ints:
        return np.diff(self.limits)

    def matrix(self) -> sparse.csr_array:
        """Ones, phrases by parts."""
        cells = (owners(self.limits), self.parts)
        shape = (len(self.limits) - 1, len(self.names))
        return sparse.csr_array((np.ones(len(self.parts), np.float32), cells), shape).minimum(1)

    def sounds(self) -> list[str]:
        """Each part in Latin letters; empty for kanji."""
        return [romanise(name) if _KATAKANA.fullmatch(name) else name for name in self.names]


@dataclass(frozen=True)
class Inventory:
    """Phrases are numbered as the Terms are. After those come the lines of term lists that no
    pattern finds, then words that the text lacks but a dictionary may hold."""

    lang: str
    term_count: int
    ids: Ints
    lemmas: dict[int, str]  # of the one-word phrases
    bases: sparse.csr_array  # from a derived word to the nouns that it may come from
    whole: Ints  # how often each phrase is not a fragment
    listed: Bools  # it is a line of a term list
    words: Parts
    pieces: Parts
    group: Ints  # the commonest variant of each phrase: contrôle glycémique, de la glycémie

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def views(self) -> tuple[Parts, Parts]:
        return self.words, self.pieces


_made: dict[int, Inventory] = {}


def inventory(terms: Terms) -> Inventory:
    """Made once for as long as the Terms live, since both directions and every fold need it."""
    if id(terms) not in _made:
        _made[id(terms)] = _inventory(terms)
        weakref.finalize(terms, _made.pop, id(terms))
    return _made[id(terms)]


def _inventory(terms: Terms) -> Inventory:
    side, rules = terms.side, language(terms.side.lang)
    starts, ends, ids, line_counts = _phrases(terms)
    singles = np.flatnonzero(np.bincount(terms.word_of + 1)[1:])
    tokens = side.tokens[_single_starts(terms)[singles]].tolist()
    lemmas = {
        term: side.vocabulary.words[token].lemma
        for term, token in zip(singles.tolist(), tokens, strict=True)
    }
    limits, words = _words(terms, starts, ends)
    derived = _derived(terms, lemmas) if rules.spaced else []
    wanted = sorted({noun for _, noun in derived}.union(morphology(side.lang).meanings))
    wanted_ids = term_ids([rules.word_key(word) for word in wanted])[0]
    rows = terms.index(wanted_ids)
    outside = np.flatnonzero(rows < 0)
    rows[outside] = len(ids) + np.arange(len(outside))
    row_of = dict(zip(wanted, rows.tolist(), strict=True))
    ids = np.concatenate([ids, wanted_ids[outside]])
    derived = [(word, noun) for word, noun in derived if row_of[noun] != word]
    nouns = {word: row_of[noun] for word, noun in reversed(derived) if row_of[noun] in lemmas}
    cut = lemmas | {
        row_of[word]: word for word in morphology(side.lang).meanings if row_of[word] >= len(terms)
    }
    lemmas = {row: word for word, row in row_of.items()} | lemmas
    limits = np.concatenate([limits, limits[-1] + 1 + np.arange(len(outside))])
    words = np.concatenate([words, rows[outside]])

    whole, listed = np.zeros(len(ids), np.int64), np.zeros(len(ids), bool)
    whole[: len(terms)] = whole_counts(terms)
    whole[: len(line_counts)] = np.maximum(whole[: len(line_counts)], line_counts)
    listed[: len(line_counts)] = line_counts > 0
    weights = np.where(
        listed, 1.0, (whole > 0) * (1 - line_counts.sum() / (len(side.sentence_bounds)))
    )
    stems: list[Sequence[str]] = [()] * len(ids)
    pieces = stems.copy()
    for row, parts in _pieces(side.lang, cut, nouns).items():
        stems[row], pieces[row] = [rules.stem(cut[row]) or fold(cut[row])], parts
    cells = ([word for word, _ in derived], [row_of[noun] for _, noun in derived])
    bases = sparse.csr_array((np.ones(len(derived), np.float32), cells), (len(ids), len(ids)))
    return Inventory(
        *(side.lang, len(terms), ids, lemmas, bases.minimum(1), whole, listed),
        *(Parts.of(cuts, (limits, words), weights, side.lang) for cuts in (stems, pieces)),
        _groups(limits, words, nouns, whole),
    )


def _single_starts(terms: Terms) -> Ints:
    """A token at which each one-word term stands alone: its typical one, where that is one."""
    starts = terms.starts[terms.typical]
    alone = np.flatnonzero(terms.word_of >= 0)
    any_start = starts.copy()
    any_start[terms.word_of[alone]] = alone
    return np.where(terms.word_of[starts] == np.arange(len(terms)), starts, any_start)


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
    """Bounds and one-word terms of the spans, head last: "angle of attack" as "attack angle"."""
    rules = language(terms.side.lang)
    tokens, phrase = ranges(starts, ends)
    if rules.head_first:
        tokens = (starts + ends - 1)[phrase] - tokens
    elif rules.spaced:
        tokens = tokens[np.lexsort((-np.cumsum(terms.side.has_role("J")[tokens]), phrase))]
    words = terms.word_of[tokens]
    return bounds_of(phrase[words >= 0], len(starts)), words[words >= 0]


def _derived(terms: Terms, lemmas: dict[int, str]) -> list[tuple[int, str]]:
    """Each modifier with every noun that a stripping-and-recoding rule makes of it."""
    side = terms.side
    rules = noun_rules(morphology(side.lang).nouns, _variants(terms, lemmas))
    modifying = np.bincount(terms.word_of[side.has_role("AG")] + 1, minlength=len(terms) + 1)[1:]
    is_noun = np.bincount(terms.word_of[side.has_role("N")] + 1, minlength=len(terms) + 1)[1:]
    rarely_seen = terms.frequency < 4  # too seldom for the tagger to be trusted
    words = np.flatnonzero((4 * modifying > is_noun) | rarely_seen).tolist()
    return [
        (word, noun)
        for word in words
        if word in lemmas
        for noun in rules.options(lemmas[word].lower())
        if len(noun) >= _SHARED_LETTERS
    ]


def _variants(terms: Terms, lemmas: dict[int, str]) -> set[tuple[str, str]]:
    """An adjective and a noun that begin alike and modify the same head."""
    side = terms.side
    pairs = terms.typical[terms.sizes == 2]
    head, modifier = terms.starts[pairs], terms.ends[pairs] - 1
    if not language(side.lang).head_first:
        adjacent = modifier - head == 1
        head, modifier = np.where(adjacent, modifier, head), np.where(adjacent, head, modifier)
    found: dict[tuple[int, str], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    is_noun = side.has_role("N")[modifier]
    kept = is_noun | side.has_role("A")[modifier]
    columns = (terms.word_of[head], terms.word_of[modifier], is_noun)
    for first, second, noun in zip(*(column[kept].tolist() for column in columns), strict=True):
        lemma = lemmas.get(second, "").lower()
        found[first, lemma[:_SHARED_LETTERS]][noun].append(lemma)
    return {(a, n) for adjectives, nouns in found.values() for a in adjectives for n in nouns}


def _pieces(lang: str, lemmas: dict[int, str], nouns: dict[int, int]) -> dict[int, list[str]]:
    if not language(lang).spaced:
        runs = {row: _SCRIPT_RUN.findall(language(lang).stem(t)) for row, t in lemmas.items()}
        loanwords = {run for found in runs.values() for run in found}
        return {
            row: [piece for run in found for piece in _loanwords(run, loanwords)] or [lemmas[row]]
            for row, found in runs.items()
        }
    rules = morphology(lang)
    known = {rules.root(lemma.lower()) for lemma in lemmas.values()}
    own = {row: rules.pieces(lemma.lower(), known) for row, lemma in lemmas.items()}
    meanings = {unaccented(rules.root(word)) for word in rules.meanings}
    return {
        row: own[nouns[row]] if row in nouns and parts[-1] not in meanings else parts
        for row, parts in own.items()
    }


def _loanwords(run: str, known: Container[str]) -> list[str]:
    """MeCab leaves whole a katakana compound that it does not know."""
    if _KATAKANA.fullmatch(run):
        for cut in range(len(run) - _SHORTEST_LOANWORD, _SHORTEST_LOANWORD - 1, -1):
            if run[:cut] in known and run[cut:] in known:
                return _loanwords(run[:cut], known) + _loanwords(run[cut:], known)
    return [run]


def _groups(limits: Ints, words: Ints, nouns: dict[int, int], whole: Ints) -> Ints:
    """Compounds are variants if they are equal once each modifier is replaced by its noun."""
    noun_of = np.arange(len(whole))
    noun_of[list(nouns)] = list(nouns.values())
    phrase = owners(limits)
    is_head = np.arange(len(words)) == limits[phrase + 1] - 1
    codes = np.random.default_rng(0).integers(1, 2**62, len(whole))
    marks = codes[np.where(is_head, words, noun_of[words])]
    keys = np.diff(bounds(marks * (2 * (limits[phrase + 1] - np.arange(len(words))) + 1))[limits])
    order = np.argsort(-whole, kind="stable")
    _, first, group = np.unique(keys[order], return_index=True, return_inverse=True)
    commonest = np.empty(len(whole), np.int64)
    commonest[order] = order[first[group]]
    return commonest
