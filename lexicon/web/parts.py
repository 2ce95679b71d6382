"""A term's parts with their likely translations, and the guesses that can be coined from them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from heapq import nlargest
from itertools import combinations, pairwise
from math import prod
from typing import NamedTuple, Self

from corpus.folding import fold
from corpus.languages import language
from corpus.languages.base import Word
from corpus.languages.scripts import in_script
from corpus.seeds import commonness
from corpus.seeds.project import Seeds
from corpus.store import Store, terms
from lexicon import known, queries
from lexicon.records import Reader
from lexicon.web import transliterations
from lexicon.web.phrases import is_content, words_of

_MOST_WORDS = 8  # a longer phrase is not cut into parts
_MOST_ENTRIES, _ENTRIES_READ = 40, 12  # of a part; the later ones are too unlikely for guesses
_BEAM = 30
_LITERAL = 0.7  # the chance that a cut between two parts is translated literally
_ENTRY = 0.2  # the chance of a dictionary's first entry; the nth has an nth of it
_IN_TEXT, _LOANWORD, _UNFIT = 3, 3, 0.2  # how much likelier such entries are
_LEAST_LEARNED = 0.003
UNCHANGED = 0.6  # the chance that a word which nothing translates stays as it is, at most
_NAMES_READ, _SURE = 300, 0.8
_JOINED = 0.2  # the chance of a joining word between two parts, where none is needed
_COMMON = 20  # occurrences in the project, from which a part's results hold mostly other phrases


class Option(NamedTuple):
    """A translation of the words from `start` to `end`."""

    start: int
    end: int
    text: str
    chance: float
    frequency: int = 0  # in the project's text


class Guess(NamedTuple):
    text: str
    chance: float
    options: tuple[Option, ...]


@dataclass(frozen=True)
class Parts:
    lang: str
    other: str
    words: tuple[Word, ...]  # without joining words and marks
    joins: tuple[int, ...]  # for each word, how many joining words have come before it
    options: tuple[Option, ...]
    entries: frozenset[str]  # a dictionary's for the whole term, folded

    @classmethod
    def of(
        cls, store: Store, seeds: Seeds, lang: str, term: str, unchanged: float = UNCHANGED
    ) -> Self:
        """What the project has learned of the whole term is no option: the ranker says that.
        `unchanged` is the chance that an unknown word stays as it is."""
        tokens, other = words_of(lang, term), store.other_language(lang)
        places = [place for place, word in enumerate(tokens) if is_content(word)]
        words = tuple(tokens[place] for place in places)
        joiners = [word.role == "J" and word.surface[0].isalpha() for word in tokens]
        options: list[Option] = []
        size, entries = len(words) * (len(words) <= _MOST_WORDS), frozenset[str]()
        for start, end in combinations(range(size + 1), 2):
            surfaces = (word.surface for word in tokens[places[start] : places[end - 1] + 1])
            texts = [language(lang).separator.join(surfaces)]
            texts += {words[start].lemma} - {*texts} if end - start == 1 else ()
            chances = _known(store, lang, texts, learned=end - start < size)
            if end - start == size:
                entries = frozenset(map(fold, chances))
            if end - start == 1:
                listed = set(map(fold, chances))
                spelt = _spelt(
                    seeds, lang, words[start], max(chances.values(), default=0), unchanged
                )
                chances |= {text: p for text, p in spelt.items() if fold(text) not in listed}
            rows = terms.by_form(store, other, map(fold, chances))
            total = max(sum(chances.values()), 1)
            for text, chance in chances.items():
                frequency = row.frequency if (row := rows.get(fold(text))) else 0
                options.append(Option(start, end, text, chance / total, frequency))
        joins = tuple(sum(joiners[:place]) for place in places)
        return cls(lang, other, words, joins, tuple(options), entries)

    @cached_property
    def guesses(self) -> list[Guess]:
        """Likeliest first."""
        covers: list[list[tuple[Option, ...]]] = [[()]]
        for end in range(1, len(self.words) + 1):
            last = [option for option in self.options if option.end == end]
            longer = ((*begun, option) for option in last for begun in covers[option.start])
            covers.append(nlargest(_BEAM, longer, key=_chance))
        found: dict[str, Guess] = {}
        every = (guess for cover in covers[-1] if cover for guess in self._joined(cover))
        for guess in sorted(every, key=lambda guess: -guess.chance):
            found.setdefault(fold(guess.text), guess)
        return list(found.values())[:_BEAM]

    def probes(self) -> Iterator[Option]:
        """The parts worth searching for, best first: sure ones, and rare enough for the whole
        phrase to be among their results. A stretch of the term seldom gets a second turn."""
        worth = {
            option: option.chance
            / (1 + option.frequency / _COMMON)
            * min(_letters(option.text) / 6, 1)
            for option in (*self.options, *self._pairs())
            if option.end - option.start < len(self.words)
        }
        while worth:
            best = max(worth, key=worth.__getitem__)
            yield best
            worth = {
                o: value * (0.6 if o[:2] == best[:2] else 1)
                for o, value in worth.items()
                if o.text != best.text
            }

    def in_order(self, start: int) -> int:
        """A key that sorts parts as the other language has them."""
        source = language(self.lang)
        head_last = -start if source.head_first else start
        if source.spaced and not source.head_first:  # "angle of attack": attack first
            head_last -= len(self.words) * self.joins[start]
        return -head_last if language(self.other).head_first else head_last

    def _pairs(self) -> Iterator[Option]:
        """Two neighbours of the likeliest guesses, which are rarer than either alone."""
        for guess in self.guesses[:2]:
            for a, b in pairwise(guess.options):
                if a.end == b.start or b.end == a.start:
                    text = a.text + self._gap(a, b) + b.text
                    yield Option(min(a.start, b.start), max(a.end, b.end), text, _chance((a, b)))

    def _joined(self, cover: tuple[Option, ...]) -> Iterator[Guess]:
        """Side by side, and with a joining word in each gap in turn."""
        parts = tuple(sorted(cover, key=lambda option: self.in_order(option.start)))
        parts = parts[::-1] if self._turns_round(cover) else parts
        gaps = [self._gap(a, b) for a, b in pairwise(parts)]

        def guess(between: list[str], share: float) -> Guess:
            text = "".join(gap + part.text for gap, part in zip(["", *between], parts, strict=True))
            return Guess(text, _chance(parts) * share, parts)

        yield guess(gaps, 1)
        target = language(self.other)
        if (target.head_first or not target.spaced) and (joiner := _joiner(self.other)):
            for at, (a, b) in enumerate(pairwise(parts)):
                needed = target.head_first or self.joins[a.start] != self.joins[b.start]
                joined = [
                    *gaps[:at],
                    " " * target.spaced + joiner + target.separator,
                    *gaps[at + 1 :],
                ]
                yield guess(joined, 0.8 if needed else _JOINED)

    def _gap(self, a: Option, b: Option) -> str:
        if (a.text[-1] + b.text[0]).isascii():
            return " "
        # The project's own words are no foreign names, whatever capitals they have here.
        kinds = (
            "name" if self._is_name(part) and not part.frequency else "noun" for part in (a, b)
        )
        joined = language(self.other).join(list(zip((a.text, b.text), kinds, strict=True)))
        return joined[len(a.text) : -len(b.text)]

    def _is_name(self, part: Option) -> bool:
        return self.words[part.start].role == "P"

    def _turns_round(self, cover: tuple[Option, ...]) -> bool:
        """A native name has the family name first, and its romanised form has it last."""
        source, target = language(self.lang), language(self.other)
        if len(cover) != 2 or source.rules.family_name_first == target.rules.family_name_first:
            return False
        rules = source if source.rules.family_name_first else target
        texts = (self.words[o.start].surface if rules is source else o.text for o in cover)
        is_native = all(in_script(text, rules.code) and not rules.by_sound(text) for text in texts)
        return is_native and all(self._is_name(part) and not part.frequency for part in cover)


def unchanged_share(store: Store, lang: str) -> float:
    """How often the project leaves a name as it is. Manuals do, and newspapers transliterate."""
    sql = "SELECT form, best FROM terms WHERE lang = ? AND pos = 'name' AND score >= ? LIMIT ?"
    same = [form == fold(best) for form, best in store.rows(sql, lang, _SURE, _NAMES_READ)]
    return min((sum(same) + 4) / (len(same) + 10), UNCHANGED)


def may_be_respelt(text: str) -> bool:
    """Unlike acronyms, numbers and names such as GnuPG."""
    return all(word.isalpha() and word[1:] == word[1:].lower() for word in text.split())


def _chance(cover: tuple[Option, ...]) -> float:
    return prod(_LITERAL * option.chance for option in cover) / _LITERAL


def _letters(text: str) -> int:
    """A kanji says about as much as three letters do."""
    return sum(1 if letter < "\u2e80" else 2 if letter < "\u3400" else 3 for letter in text)


@cache
def _joiner(lang: str) -> str:
    """The commonest: の, de."""
    joiners = sorted(language(lang).rules.joiners)
    return max(joiners, key=commonness.per_million(lang, joiners).__getitem__, default="")


def _known(store: Store, lang: str, spellings: list[str], learned: bool) -> dict[str, float]:
    """What the project has learned of a part, and then what its dictionaries say."""
    ids = [key for text in spellings for key in queries.ids(lang, text) if learned]
    rows = terms.by_id(store, lang, ids)
    chances: dict[str, tuple[str, float]] = {}  # by folded text
    for place, row in enumerate(rows[key] for key in dict.fromkeys(ids) if key in rows):
        for one in Reader(store).translations(row):
            if one.score >= _LEAST_LEARNED:
                chances.setdefault(fold(one.target), (one.target, one.score / (1 + place)))
    doubt = 1 - 0.7 * max((chance for _, chance in chances.values()), default=0)
    for entries in known.commonest_first(store, lang, [(text, None) for text in spellings]):
        entries = entries[:_MOST_ENTRIES]
        in_text = terms.by_form(store, store.other_language(lang), map(fold, entries))
        for place, entry in enumerate(entries, 1):
            chance = doubt * _ENTRY / place * (_IN_TEXT if fold(entry) in in_text else 1)
            chance *= _fitness(store.other_language(lang), entry) if place <= _ENTRIES_READ else 1
            text, before = chances.get(fold(entry), (entry, 0))
            chances[fold(entry)] = (text, max(before, min(chance, 0.7)))
    return dict(chances.values())


def _fitness(lang: str, entry: str) -> float:
    """For a part of a term. New terms are made of nouns, often of loanwords, and seldom of the
    single characters that a dictionary lists first."""
    rules = language(lang)
    if not rules.spaced and rules.by_sound(entry):
        return _LOANWORD
    is_verb = not rules.spaced and any(word.role == "V" for word in words_of(lang, entry))
    return _UNFIT if is_verb or len(entry) == 1 else 1


def _spelt(seeds: Seeds, lang: str, word: Word, known: float, unchanged: float) -> dict[str, float]:
    """Names, numbers and jargon often stay as they are, or are only spelt anew. `known` is the
    chance of the word's best translation."""
    is_first, is_name = lang == seeds.languages[0], word.role == "P"
    other, is_latin = seeds.languages[is_first], word.surface.isascii() or not word.reading
    if known >= _ENTRY:
        return {word.surface: 0.02 if word.surface.islower() else 0.1} if is_latin else {}
    found = (
        {word.surface: unchanged if may_be_respelt(word.surface) else UNCHANGED} if is_latin else {}
    )
    if is_name and not is_latin and language(other).spaced:
        found[word.reading.capitalize()] = 1 - UNCHANGED
    if is_name or not known:
        model = seeds.spelling if is_first else seeds.spelling.reversed()
        sound = word.reading or word.surface
        for text, share in transliterations.spellings(model, sound, other).items():
            found.setdefault(text.capitalize() if is_name else text, (1 - unchanged) * share)
    return found
