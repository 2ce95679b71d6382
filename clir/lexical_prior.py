"""What says, before any counting, that a word of one language may translate a word of the other."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from clir.meeting import KANJI, NAME, Cells, Meeting, Sounds
from clir.pseudo_parallel import Bitext
from clir.read_alike import odds_between_words
from clir.sentence_alignment import Links
from corpus.identity import term_ids
from corpus.languages import language
from corpus.languages.scripts import can_write
from corpus.numeric.arrays import Bools, Floats, Ints, bounds, owners, positions, ranges
from corpus.numeric.matrices import cells, largest, with_values
from corpus.readings import Readings
from corpus.seeds.project import Seeds
from corpus.seeds.tables import rooted_side
from corpus.terms import Terms
from corpus.transliteration import TransliterationModel
from corpus.workers import Workers

# The one-word terms, the ids of their pieces, and each piece's share in each term.
Pieces = tuple[Ints, Ints, sparse.csr_array]

LOOSE_WORTH = 0.7  # of a loose relation, against an entry
_LEAST_SHARE = 0.02  # of two words' pieces, that the dictionary relates
_LEAST_ODDS = 0.0


@dataclass(frozen=True)
class LexicalPrior:
    """Strengths from 0 to 1 between one-word terms that meet in some pair."""

    listed: sparse.csr_array  # in the dictionary, alone or as parts of an entry
    same: sparse.csr_array  # written alike
    loose: sparse.csr_array  # their relatives are in the dictionary
    sound: sparse.csr_array

    def reversed(self) -> Self:
        return type(self)(*(matrix.T.tocsr() for matrix in vars(self).values()))

    def strongest(self) -> sparse.csr_array:
        return self.listed.maximum(self.same).maximum(self.sound).maximum(self.loose * LOOSE_WORTH)


@dataclass(frozen=True)
class Knowledge:
    """What dictionaries and spelling say about the terms of a Bitext."""

    entries: sparse.csr_array
    glosses: sparse.csr_array
    relatives: sparse.csr_array
    same: sparse.csr_array
    sound: sparse.csr_array
    spelling: TransliterationModel
    readings: Readings | None

    @classmethod
    def of(cls, bitext: Bitext, seeds: Seeds, workers: Workers) -> Self:
        first, second = (half.terms for half in bitext)
        meeting = Meeting(*(half.in_pairs for half in bitext))
        with workers.meanwhile(_sound, first, second, seeds, meeting, workers) as alike:
            cut = (word_pieces(first), word_pieces(second))
            entries, glosses = seeds.entries(first, second), _glosses((first, second), cut, seeds)
            same, relatives = identical(first, second), _relatives(cut, seeds, meeting, workers)
        sound = _spread(first, second, alike.result(), evenly=True)
        return cls(entries, glosses, relatives, same, sound, seeds.spelling, seeds.readings)

    def hiding(self, first: Bools, second: Bools) -> Self:
        """As if no dictionary had ever heard of the marked terms."""

        def without(matrix: sparse.csr_array) -> sparse.csr_array:
            rows, columns, values = cells(matrix)
            kept = ~first[rows] & ~second[columns]
            return sparse.csr_array((values[kept], (rows[kept], columns[kept])), matrix.shape)

        shown = {name: without(getattr(self, name)) for name in ("entries", "glosses", "relatives")}
        return replace(self, **shown)

    def prior(self, bitext: Bitext) -> LexicalPrior:
        first, second = (half.terms for half in bitext)
        meeting = Meeting(*(half.in_pairs for half in bitext))
        listed, glossed = (
            _spread(first, second, meeting.only(cells(matrix)))
            for matrix in (self.entries, self.glosses)
        )
        return LexicalPrior(listed, self.same, self.relatives.maximum(glossed), self.sound)

    def with_readings(self, prior: LexicalPrior, bitext: Bitext, links: Links) -> LexicalPrior:
        """Kanji can be read in so many ways that only linked sentences are compared."""
        if self.readings is None:
            return prior
        odds = odds_between_words(bitext, links, self.readings)
        return replace(
            prior, sound=prior.sound.maximum(with_values(odds, sound_strength(odds.data)))
        )


def identical(first: Terms, second: Terms) -> sparse.csr_array:
    """Words that both languages write alike: numbers, names in Latin letters, shared kanji."""
    rows, columns = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    if first.side.lang == second.side.lang:
        rows[0], columns[0] = np.intersect1d(first.ids, second.ids, return_indices=True)[1:]
        single = first.sizes[rows[0]] == 1
        rows[0], columns[0] = rows[0][single], columns[0][single]
    for own, other in ((first, second), (second, first)):
        rules = language(other.side.lang)
        if language(own.side.lang).spaced and not rules.spaced:
            continue  # the other way round finds the same few words far quicker
        words = np.flatnonzero(own.ends[own.typical] - own.starts[own.typical] == 1)
        vocabulary = own.side.vocabulary.words
        written = [vocabulary[n] for n in own.side.tokens[own.starts[own.typical[words]]].tolist()]
        shared = [
            n for n, w in enumerate(written) if not w.reading or can_write(w.surface, rules.code)
        ]
        cognates = [rules.as_cognate(written[n].surface) for n in shared]
        for spelt in (str, str.lower):  # as a name, and as a common word
            found = other.index(term_ids([rules.word_key(spelt(word)) for word in cognates])[0])
            rows.append((words[shared] if own is first else found)[found >= 0])
            columns.append((found if own is first else words[shared])[found >= 0])
    left, right = np.concatenate(rows), np.concatenate(columns)
    return _spread(first, second, (left, right, np.ones(len(left), np.float32)), evenly=True)


def _spread(first: Terms, second: Terms, found: Cells, evenly: bool = False) -> sparse.csr_array:
    """From pairs of terms to every pair of their words."""
    rows, columns, weights = found
    (first_limits, first_words), (second_limits, second_words) = first.words, second.words
    sizes = np.diff(first_limits)[rows] * np.diff(second_limits)[columns]
    weights = weights * np.maximum(sizes, 1) ** (-0.1 if evenly else -0.4)
    left, entry = ranges(first_limits[rows], first_limits[rows + 1])
    right, at = ranges(second_limits[columns[entry]], second_limits[columns[entry] + 1])
    shape = (len(first), len(second))
    return largest(first_words[left[at]], second_words[right], weights[entry[at]], shape)


def word_pieces(terms: Terms) -> Pieces:
    side = terms.side
    words = np.flatnonzero(np.bincount(terms.word_of + 1)[1:])
    tokens = side.tokens[terms.starts[terms.typical[words]]]
    pieces = language(side.lang).pieces
    cut = [pieces(side.vocabulary.words[token].lemma) for token in tokens.tolist()]
    sizes = np.array([len(parts) for parts in cut], np.int64)
    every = term_ids([piece for parts in cut for piece in parts])[0]
    ids = np.unique(every)
    word = owners(bounds(sizes))
    shares = (1 / sizes[word]).astype(np.float32)
    found = (words[word], positions(ids, every))
    return words, ids, sparse.csr_array((shares, found), shape=(len(terms), len(ids)))


def _glosses(
    terms: tuple[Terms, Terms], cut: tuple[Pieces, Pieces], seeds: Seeds
) -> sparse.csr_array:
    if rooted_side(seeds.languages):
        return (seeds.relation("glosses", terms[0].ids, cut[1][1]) @ cut[1][2].T).tocsr()
    return cut[0][2] @ seeds.relation("glosses", cut[0][1], terms[1].ids)


def _relatives(
    cut: tuple[Pieces, Pieces], seeds: Seeds, meeting: Meeting, workers: Workers
) -> sparse.csr_array:
    (a_words, a_ids, a), (b_words, b_ids, b) = cut
    reached = a @ seeds.relation("pieces", a_ids, b_ids)
    words = (a_words[np.diff(reached.indptr)[a_words] > 0], b_words[np.diff(b.indptr)[b_words] > 0])
    rows, columns, shares = _joined(meeting.products(words, (reached, b), _LEAST_SHARE, workers))
    return sparse.csr_array((np.minimum(3 * shares, 1), (rows, columns)), (a.shape[0], b.shape[0]))


def _sound(first: Terms, second: Terms, seeds: Seeds, meeting: Meeting, workers: Workers) -> Cells:
    """Word against word, and against short compounds, since scripts cut names differently."""
    (a_words, a_compounds), (b_words, b_compounds) = workers.in_threads(
        _by_sound, [(first,), (second,)]
    )
    groups = [(a_words, b_words)]
    if not (language(first.side.lang).spaced and language(second.side.lang).spaced):
        groups += [(a_words, b_compounds), (a_compounds, b_words)]
    sounds = (_sounds(first), _sounds(second))

    def strength(rows: Ints, columns: Ints) -> Floats:
        odds = seeds.spelling.evidence(first.letters, second.letters, rows, columns)
        return sound_strength(odds) * (odds > _LEAST_ODDS)

    found = (meeting.sounding_alike(group, sounds, strength, workers) for group in groups)
    return _joined([part for parts in found for part in parts])


def _sounds(terms: Terms) -> Sounds:
    names, kanji = (
        terms.typical_sums(own) > 0 for own in (terms.side.has_role("P"), terms.side.native)
    )
    return Sounds(terms.letters.lengths + 1, terms.letters.consonants, NAME * names + KANJI * kanji)


def _joined(parts: list[Cells]) -> Cells:
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    return rows, columns, values


def sound_strength(odds: Floats) -> Floats:
    """From log odds, allowing for the many words that each is compared with."""
    return 1 / (1 + np.exp((4.0 - odds) / 1.5))


def _by_sound(terms: Terms) -> tuple[Ints, Ints]:
    side = terms.side
    # Latin letters in another script are either the very same word or another one.
    transcribed = side.marked(lambda word: word.reading) | language(side.lang).spaced
    spoken = terms.typical_sums(
        side.vocabulary.spelt_by_sound[side.tokens] & side.content & transcribed
    )
    length = (terms.ends - terms.starts)[terms.typical]
    usable = (spoken == length) & (terms.letters.lengths > 1)
    longest = 2 if language(side.lang).spaced else 3
    compounds = usable & (length > 1) & (length <= longest)
    return np.flatnonzero(usable & (length == 1)), np.flatnonzero(compounds)
