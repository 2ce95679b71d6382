"""Romanised Japanese against kanji, by every reading that each kanji has in the text's own words.

The tagger gives a word one reading, and for names it is often the wrong one: 広隆寺 is Koryu-ji,
not Hirotaka-ji. But other words show that 広 and 隆 can be read kō and ryū.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from corpus.languages.ja.kana import romanise
from corpus.numeric.arrays import Floats, Ints, bounds, bounds_of, owners, positions, ranges
from corpus.numeric.compiled import compiled
from corpus.numeric.matrices import scaled
from corpus.numeric.nearest import Index, strongest
from corpus.transliteration import END, LONGEST, Letters
from lexicon.comparable.inventory import Inventory

_KANJI = re.compile("[㐀-鿿]{1,2}")
_KANA = [chr(code) for code in (*range(0x3041, 0x3097), *range(0x30A1, 0x30F7))]
_ROMAJI = re.compile("(?:[kstpc]?(?:[kgnhbpmr]y|sh|ch|ts|[kgsztdnhfbpmyrwj])?[aiueo]|[nm])+")
_MORA_END = re.compile(r"[aiueo](?=.)|n(?![aiueoy]|$)|([kstp])(?=\1)")
# A reading's first sound may be voiced inside a word, and its last n written m.
_CHANGES = (
    "^k g",
    "^sh j",
    "^s(?!h) z",
    "^ch j",
    "^ts z",
    "^t(?!s) d",
    "^[hf] b",
    "^[hf] p",
    "n$ m",
)
_CHANGED = 0.15
_ROUNDS, _READINGS, _INDEXED_READINGS = 4, 16, 6  # the last two are of one character
_CHANCE_OF_A_LETTER = np.log(0.15)  # about what a bigram model gives each letter of romaji
_STRINGS, _LONGEST_STRING = 2**20, 12  # the readings of two characters are hashed
_QUERY_PAIRS, _POSTINGS = 1000, 200


class Table(NamedTuple):
    """Character c has the readings from bounds[c] to bounds[c + 1], likeliest first."""

    characters: Ints  # code points, ascending
    bounds: Ints
    codes: Ints  # with `code_bounds`, the readings as plain Letters
    code_bounds: Ints
    log_chances: Floats


class Matches(NamedTuple):
    """One value for each pair of a romanised term and one in kanji."""

    odds: Floats  # the log odds of the words that read as some run of its characters
    letters: Floats  # the share of the first that those words are
    characters: Floats  # the share of the second that they cover


@dataclass(frozen=True)
class Readings:
    table: Table
    pairs_read: sparse.csr_array  # hashed strings by the pairs of characters that can be read so
    index: Index  # of terms, by their pairs of characters

    @classmethod
    def learn(cls, japanese: Inventory) -> Self:
        table, terms = _table(japanese), np.flatnonzero(japanese.frequency)
        characters, limits = _characters(table, japanese, terms)
        term, at = owners(limits), np.flatnonzero(np.minimum(characters[:-1], characters[1:]) >= 0)
        at = at[term[at] == term[at + 1]]
        pairs, column = np.unique(characters[at] << 32 | characters[at + 1], return_inverse=True)
        shape = (len(japanese), len(pairs))
        vectors = sparse.csr_array((np.ones(len(at), np.float32), (terms[term[at]], column)), shape)
        # Of terms that hold the same runs, the shorter and the commoner go first.
        vectors = scaled(
            vectors, (1 + 0.03 * np.log1p(japanese.frequency)) / (vectors.sum(axis=1) + 1) ** 0.3
        )
        return cls(
            table, _pairs_read(table, pairs >> 32, pairs & 0xFFFFFFFF), Index(vectors, _POSTINGS)
        )

    def nearest(self, letters: Letters, count: int) -> tuple[Ints, Ints]:
        """Places among the `letters`, and the terms that hold most of their runs."""
        letters = letters.plain()
        string, hashes = owners(letters.bounds), np.zeros(len(letters.codes), np.int64)
        room, rows, columns = letters.bounds[string + 1] - 1 - np.arange(len(string)), [], []
        for size in range(1, _LONGEST_STRING + 1):
            hashes = _hashed(hashes, np.roll(letters.codes, 1 - size))
            rows.append(string[room >= size])
            columns.append(hashes[room >= size])
        cells, shape = (
            (np.concatenate(rows), np.concatenate(columns)),
            (len(letters.lengths), _STRINGS),
        )
        runs = sparse.csr_array((np.ones(len(cells[0]), np.float32), cells), shape).sign()
        queries = strongest(runs @ self.pairs_read, _QUERY_PAIRS)
        return self.index.nearest(queries, np.arange(shape[0]), count)[:2]

    def match(self, latin: Inventory, japanese: Inventory, left: Ints, right: Ints) -> Matches:
        """Word by word, so that names match in either order, and beside translated words."""
        (a, left), (b, right) = (np.unique(terms, return_inverse=True) for terms in (left, right))
        limits = latin.phrases.structure.bounds
        words = latin.phrases.word_letters[ranges(limits[a], limits[a + 1])[0]].plain()
        written = (bounds(latin.phrases.sizes[a]), words.codes, words.bounds)
        return Matches(
            *_match(self.table, *written, left, *_characters(self.table, japanese, b), right)
        )


def romanised(latin: Inventory, terms: Ints) -> tuple[Ints, Letters]:
    """The terms with a longer word that is made of Japanese syllables and is no ordinary word, and
    the letters of all their words that are so made."""
    limits, words = latin.phrases.structure[:2]
    slots, term = ranges(limits[terms], limits[terms + 1])
    letters = latin.phrases.word_letters[slots]
    fits = np.array([_ROMAJI.fullmatch(word) is not None for word in _strings(letters)], bool)
    foreign = (latin.facts.standard[words[slots]] < 1) | latin.is_name[words[slots]]
    kept = np.flatnonzero(np.bincount(term, fits & foreign & (letters.lengths > 3), len(terms)))
    return terms[kept], letters.joined(np.flatnonzero(fits), term[fits], len(terms))[kept]


def _strings(letters: Letters) -> list[str]:
    return (letters.codes + ord("a")).tobytes().decode().split(chr(ord("a") + END))[:-1]


def _cuts(japanese: Inventory) -> Iterator[tuple[int, tuple[str, str], tuple[str, str]]]:
    """Each way to share the reading of a word of one or two kanji between them."""
    words = [
        w for w in np.flatnonzero(japanese.is_word).tolist() if _KANJI.fullmatch(japanese.texts[w])
    ]
    for word, reading in zip(words, _strings(japanese.letters[np.array(words, int)]), strict=True):
        first, last = japanese.texts[word][0], japanese.texts[word][-1]
        if len(japanese.texts[word]) == 1 and reading:
            yield word, (first, reading), ("", "")
        for cut in _MORA_END.finditer(reading) if len(japanese.texts[word]) == 2 else ():
            # The first half of a doubled consonant is no part of either plain reading.
            yield (
                word,
                (first, reading[: cut.start() if cut[1] else cut.end()]),
                (last, reading[cut.end() :]),
            )


def _learned(japanese: Inventory) -> dict[tuple[str, str], float]:
    """How many words read each kanji in each way, by EM over the cuts."""
    numbers: dict[tuple[str, str], int] = {("", ""): 0}
    cuts = [
        (word, *(numbers.setdefault(half, len(numbers)) for half in halves))
        for word, *halves in _cuts(japanese)
    ]
    word, first, second = np.array(cuts, np.int64).reshape(-1, 3).T
    kanji = np.array([ord(character or " ") for character, _ in numbers])
    # Most readings have two to four letters, which settles the cuts of kanji seen once.
    prior = np.array([0.2 if 1 < len(reading) < 5 else 0.05 for _, reading in numbers])
    chances = counts = prior
    for _ in range(_ROUNDS):
        likely = chances[first] * chances[second]
        shares = likely / np.bincount(word, likely)[word]
        counts = np.bincount(np.append(first, second), np.tile(shares, 2), len(numbers))
        chances = (counts + 0.01) * prior / np.bincount(kanji, counts + 0.01)[kanji]
    return {
        pair: n for pair, n in zip(numbers, counts.tolist(), strict=True) if pair[1] and n > 0.3
    }


def _table(japanese: Inventory) -> Table:
    found: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    changes = [(re.compile(change.split()[0]), change.split()[1]) for change in _CHANGES]
    for (kanji, reading), count in _learned(japanese).items():
        found[kanji][reading] += count**0.5  # names favour a kanji's rarer readings
        for pattern, sound in changes:
            if pattern.search(reading):
                found[kanji][pattern.sub(sound, reading)] += _CHANGED * count**0.5
    found |= {kana: {romanise(kana): 1.0} for kana in _KANA if romanise(kana).isalpha()}
    rows = [
        (number, reading, np.log(count / sum(own.values())))
        for number, (_, own) in enumerate(sorted(found.items()))
        for reading, count in sorted(own.items(), key=lambda item: -item[1])[:_READINGS]
    ]
    owner, readings, chances = zip(*rows, strict=True)
    letters, characters = Letters.of(readings).plain(), np.array([ord(c) for c in sorted(found)])
    limits = bounds_of(np.array(owner), len(characters))
    return Table(characters, limits, letters.codes, letters.bounds, np.array(chances, np.float32))


def _characters(table: Table, japanese: Inventory, terms: Ints) -> tuple[Ints, Ints]:
    """Each term's characters as numbers in the table, or -1, and their bounds. A の between two
    names is often left unwritten in the one language or the other, and so is left out."""
    texts = [japanese.texts[term].replace("の", "") for term in terms.tolist()]
    points = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.int32)
    return positions(table.characters, points), bounds(np.fromiter(map(len, texts), np.int64))


def _hashed(hashes: Ints, codes: Ints) -> Ints:
    return (hashes * 1_000_003 + codes + 1) % (_STRINGS - 3)


def _pairs_read(table: Table, first: Ints, second: Ints) -> sparse.csr_array:
    def readings(characters: Ints) -> tuple[Ints, Ints]:
        starts = table.bounds[characters]
        return ranges(starts, np.minimum(table.bounds[characters + 1], starts + _INDEXED_READINGS))

    a, pair = readings(first)
    b, of_a = readings(second[pair])
    a, pair = a[of_a], pair[of_a]
    hashes, lengths = _pair_hashes(table, a, b)
    odds = table.log_chances[a] + table.log_chances[b] - _CHANCE_OF_A_LETTER * lengths
    kept = odds > 1
    return sparse.csr_array(
        (odds[kept].astype("f"), (hashes[kept], pair[kept])), (_STRINGS, len(first))
    )


def _pair_hashes(table: Table, a: Ints, b: Ints) -> tuple[Ints, Ints]:
    """Of two readings in a row, as `Letters.plain` would write them."""
    hashes, lengths, last = np.zeros((3, len(a)), np.int64)
    last -= 1
    for readings in (a, b):
        going, at = np.arange(len(a)), table.code_bounds[readings]
        while len(going := going[table.codes[at[going]] != END]):
            codes = table.codes[at[going]]
            new = going[codes != last[going]]
            last[going], at[going] = codes, at[going] + 1
            hashes[new], lengths[new] = _hashed(hashes[new], last[new]), lengths[new] + 1
    return hashes, lengths


@compiled
def _best_run(table: Table, word: Ints, characters: Ints, scratch: Floats) -> tuple[float, int]:
    """The log chance of reading a whole word from a run of characters, and a bit for each."""
    best, covered = -np.inf, 0
    for start in range(len(characters)):
        here, there = scratch[0, : len(word) + 1], scratch[1, : len(word) + 1]
        here[:], here[0] = -np.inf, 0
        for end in range(start, len(characters)):
            character, alive = characters[end], False
            there[:] = -np.inf
            for done in range(len(word) + 1 if character >= 0 else 0):
                if here[done] == -np.inf:
                    continue
                for reading in range(table.bounds[character], table.bounds[character + 1]):
                    code, at = table.code_bounds[reading], done
                    code += done > 0 and table.codes[code] == word[done - 1]  # o + o is one o
                    while at < len(word) and table.codes[code] == word[at]:
                        code, at = code + 1, at + 1
                    if table.codes[code] == END:
                        there[at], alive = (
                            max(there[at], here[done] + table.log_chances[reading]),
                            True,
                        )
            if not alive:
                break
            if there[len(word)] > best:
                best, covered = there[len(word)], (1 << end + 1) - (1 << start)
            here, there = there, here
    return best, covered


@compiled
def _match(
    table: Table,
    word_bounds: Ints,
    codes: Ints,
    code_bounds: Ints,
    left: Ints,
    characters: Ints,
    character_bounds: Ints,
    right: Ints,
) -> Floats:
    found, scratch = np.zeros((3, len(left)), np.float32), np.zeros((2, LONGEST + 1))
    for k in range(len(left)):
        own = characters[character_bounds[right[k]] : character_bounds[right[k] + 1]][:LONGEST]
        letters, taken = 0, 0
        for word in range(word_bounds[left[k]], word_bounds[left[k] + 1]):
            size = code_bounds[word + 1] - 1 - code_bounds[word]
            letters += size
            chance, covered = _best_run(table, codes[code_bounds[word] :][:size], own, scratch)
            if size and covered and not covered & taken:
                taken |= covered
                found[0, k] += chance - _CHANCE_OF_A_LETTER * size
                found[1, k] += size
        found[1, k] /= max(letters, 1)
        for at in range(len(own)):
            found[2, k] += (taken >> at & 1) / len(own)
    return found
