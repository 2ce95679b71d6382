"""Relational adjectives and their nouns, and the variants of a term that they make."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

import numpy as np
from rapidfuzz.distance import Prefix

from corpus.languages import language
from corpus.languages.morphology import SURE_LENGTH, morphology
from corpus.languages.rules import Endings
from corpus.numeric.arrays import Ints, bounds, owners
from corpus.terms import Terms

_LONGEST_ENDING = 6
_LEAST_RULE_PAIRS = 3
_LEAST_TRUSTED = 4  # occurrences, before the tagger's word for a part of speech is taken


def base_nouns(terms: Terms, lemmas: Mapping[int, str]) -> list[tuple[int, str]]:
    """Each modifier with every noun that a stripping-and-recoding rule makes of it, likeliest
    first. Most of these nouns do not exist."""
    side = terms.side
    if not language(side.lang).spaced:
        return []
    rules = noun_rules(morphology(side.lang).nouns, _alternating(terms, lemmas))
    as_modifier, as_noun = (
        np.bincount(terms.word_of[side.has_role(roles)] + 1, minlength=len(terms) + 1)[1:]
        for roles in ("AG", "N")
    )
    may_modify = ((4 * as_modifier > as_noun) | (terms.frequency < _LEAST_TRUSTED)).tolist()
    return [
        (word, noun)
        for word, lemma in lemmas.items()
        if may_modify[word]
        for noun in rules.options(lemma.lower())
        if len(noun) >= SURE_LENGTH
    ]


def noun_rules(written: Mapping[str, str], pairs: Iterable[tuple[str, str]]) -> Endings:
    """The written rules, then those that several pairs of an adjective and a noun follow."""
    counts: Counter[tuple[str, str]] = Counter()
    for adjective, noun in pairs:
        shared = Prefix.similarity(adjective, noun)
        ending, recoding = adjective[shared:], noun[shared:]
        if ending and shared >= SURE_LENGTH and max(len(ending), len(recoding)) <= _LONGEST_ENDING:
            counts[ending, recoding] += 1
    rules = {ending: options.split("|") for ending, options in written.items()}
    for (ending, recoding), count in sorted(counts.items(), key=lambda item: (-item[1], item[0])):
        if count >= _LEAST_RULE_PAIRS and recoding not in rules.setdefault(ending, []):
            rules[ending].append(recoding)
    return Endings({ending: "|".join(options) for ending, options in rules.items()})


def _alternating(terms: Terms, lemmas: Mapping[int, str]) -> set[tuple[str, str]]:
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
        found[first, lemma[:SURE_LENGTH]][noun].append(lemma)
    return {(a, n) for adjectives, nouns in found.values() for a in adjectives for n in nouns}


def commonest_variants(phrases: tuple[Ints, Ints], nouns: Mapping[int, int], counts: Ints) -> Ints:
    """Phrases, given as bounds and words with the head last, are variants if they are equal once
    each modifier is replaced by its noun."""
    limits, words = phrases
    noun_of = np.arange(len(counts))
    noun_of[list(nouns)] = list(nouns.values())
    before_end = limits[owners(limits) + 1] - 1 - np.arange(len(words))
    codes = np.random.default_rng(0).integers(1, 2**62, len(counts))
    marks = codes[np.where(before_end > 0, noun_of[words], words)] * (2 * before_end + 1)
    order = np.argsort(-counts, kind="stable")
    keys = np.diff(bounds(marks)[limits])[order]
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    commonest = np.empty(len(counts), np.int64)
    commonest[order] = order[first[group]]
    return commonest
