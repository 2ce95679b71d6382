"""Relational adjectives and their nouns, and the variants of a term that they make."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

import numpy as np
from rapidfuzz.distance import Prefix

from corpus.languages import language
from corpus.languages.morphology import SURE_LENGTH, morphology
from corpus.languages.rules import Endings
from corpus.numeric.arrays import Ints, bounds, owners
from lexicon.comparable.inventory import KIND_COUNTS, KINDS, Inventory

_LONGEST_ENDING = 6
_LEAST_RULE_PAIRS = 3
_LEAST_TRUSTED = 4  # occurrences, before the tagger's word for a part of speech is taken


def base_nouns(inventory: Inventory) -> list[tuple[int, str]]:
    """Each modifier with every noun that a stripping-and-recoding rule makes of it, likeliest
    first. Most of these nouns do not exist."""
    if not language(inventory.lang).spaced:
        return []
    rules = noun_rules(morphology(inventory.lang).nouns, _alternating(inventory))
    noun, _, adjective, participle, *_ = inventory.facts.counts[:, KIND_COUNTS].T
    may_modify = (4 * (adjective + participle) > noun) | (inventory.frequency < _LEAST_TRUSTED)
    return [
        (word, noun)
        for word in np.flatnonzero(inventory.is_word & may_modify).tolist()
        for noun in rules.options(inventory.lemmas[word])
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


def _alternating(inventory: Inventory) -> set[tuple[str, str]]:
    """An adjective and a noun that begin alike and modify the same head."""
    phrases = inventory.phrases
    slots = phrases.structure.bounds[:-1][phrases.sizes == 2]
    modifiers, heads = phrases.head_last[slots], phrases.head_last[slots + 1]
    kinds = inventory.facts.counts[modifiers, KIND_COUNTS].argmax(axis=1)
    is_noun = kinds == KINDS.index("N")
    kept = is_noun | (kinds == KINDS.index("A"))
    found: dict[tuple[int, str], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    columns = (heads, inventory.lemmas[modifiers], is_noun)
    for head, lemma, noun in zip(*(column[kept].tolist() for column in columns), strict=True):
        found[head, lemma[:SURE_LENGTH]][noun].append(lemma)
    return {(a, n) for adjectives, nouns in found.values() for a in adjectives for n in nouns}


def commonest_variants(phrases: tuple[Ints, Ints], nouns: Ints, counts: Ints) -> Ints:
    """Phrases, given as bounds and words with the head last, are variants if they are equal once
    each modifier is replaced by its noun. `nouns` is -1 for a word that has none."""
    limits, words = phrases
    noun_of = np.where(nouns >= 0, nouns, np.arange(len(nouns)))
    before_end = limits[owners(limits) + 1] - 1 - np.arange(len(words))
    codes = np.random.default_rng(0).integers(1, 2**62, len(counts))
    marks = codes[np.where(before_end > 0, noun_of[words], words)] * (2 * before_end + 1)
    order = np.argsort(-counts, kind="stable")
    keys = np.diff(bounds(marks)[limits])[order]
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    commonest = np.empty(len(counts), np.int64)
    commonest[order] = order[first[group]]
    return commonest
