"""Candidates that hold one another: whether the longer one's extra words come with the term.

緑の党 stands wherever 緑 renders "Greens", and nothing else in the sentence accounts for 党.
"""

import numpy as np

from corpus.numeric.arrays import Floats, Ints
from corpus.numeric.compiled import compiled
from lexicon.candidates import Features
from lexicon.parallel.cooccurrences import Cooccurrences
from lexicon.phrases import Phrases, Structure

_NAMES = ("extended", "extended_once", "extends", "extends_needlessly")


def features(cooccurrences: Cooccurrences, target: Phrases, taken: Floats) -> Features:
    """`taken` says of each candidate how surely one of its words translates something else."""
    at, candidates = cooccurrences.at, cooccurrences.candidates
    firsts = cooccurrences.occurrences.bounds[cooccurrences.source_of[at.rows]]
    seen = np.bitwise_or.reduceat(1 << at.occurrences - firsts, cooccurrences.bounds[:-1])
    free = (1 - np.minimum(taken, 1)).astype(np.float32)
    values = _measure(candidates.bounds, candidates.targets, seen, free, target.structure)
    return {f"nesting.{name}": row for name, row in zip(_NAMES, values, strict=True)}


@compiled
def _count(bits: int) -> int:
    count = 0
    while bits:
        bits &= bits - 1
        count += 1
    return count


@compiled
def _measure(limits: Ints, targets: Ints, seen: Ints, free: Floats, b: Structure) -> Floats:
    values = np.zeros((len(_NAMES), len(targets)), np.float32)
    for term in range(len(limits) - 1):
        for longer in range(limits[term], limits[term + 1]):
            for part in range(b.part_bounds[targets[longer]], b.part_bounds[targets[longer] + 1]):
                for shorter in range(limits[term], limits[term + 1]):
                    if targets[shorter] != b.parts[part] or shorter == longer:
                        continue
                    both, own = _count(seen[longer] & seen[shorter]), _count(seen[shorter])
                    again = free[longer] * max(both - 1, 0) / own
                    values[0, shorter] = max(values[0, shorter], again)
                    values[1, shorter] = max(values[1, shorter], free[longer] * both / own)
                    values[2, longer] = max(values[2, longer], again)
                    values[3, longer] = max(values[3, longer], (own - both) / (own + 1))
    return values
