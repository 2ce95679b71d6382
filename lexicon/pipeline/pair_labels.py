"""The candidates in paired text that can be taken as right without asking anyone."""

import numpy as np
from scipy import sparse

from corpus.numeric.arrays import Bools, Floats, owners
from corpus.numeric.matrices import largest
from lexicon.candidates import Features
from lexicon.features import coverage
from lexicon.parallel.corpus import Direction
from lexicon.pipeline.pair_evidence import Described, PairEvidence

MATCHED = 0.55  # the least coverage of a word that counts as translated
_SURE_LINK = 0.85
_LONGEST_HEADING = 6  # words
_OPEN_END = 0.7  # enough to deny a label, where the next word translates nothing else


def headings(evidence: PairEvidence) -> sparse.csr_array:
    """Ones for the terms that fill two surely linked sentences, unless one merely copies the
    other. People translated these as wholes, so they need no dictionary."""
    direction, aligned = evidence.direction, evidence.direction.aligned
    sentences, found = (aligned.keys & 0xFFFFFFFF, aligned.sentences), []
    halves = zip(
        (direction.source, direction.target), (evidence.source, evidence.target), strict=True
    )
    for (half, traits), linked in zip(halves, sentences, strict=True):
        terms, lines = half.terms, traits.layout.line
        filling = np.full(len(terms.side.sentence_bounds), -1)
        filling[terms.side.sentence_of[terms.starts[lines]]] = terms.term_of[lines]
        filling[:-1][np.bincount(linked, minlength=len(filling) - 1) > 1] = -1
        found.append(filling[linked])
    kept = (np.minimum(*found) >= 0) & (aligned.confidence >= _SURE_LINK)
    a, b, rows, columns = direction.source.terms, direction.target.terms, *(f[kept] for f in found)
    kept = (a.ids[rows] != b.ids[columns]) & (
        np.maximum(a.sizes[rows], b.sizes[columns]) <= _LONGEST_HEADING
    )
    return largest(rows[kept], columns[kept], np.ones(kept.sum()), (len(a), len(b)))


def recurring(described: Described) -> Bools:
    """Compounds and names that stand together in several pairs, and hardly ever apart. Their
    words need not match one for one, as those of other labels must."""
    features = described.features
    specific = (features["shape.source_name"] > 0) | (features["shape.source_words"] > 0)
    often = (features["articles.both"] > np.log(2.5)) & (features["sentences.both"] > np.log(3.5))
    whole = (features["boundaries.whole"] > 0.7) & (features["nesting.extended"] < 0.3)
    free = (features["competition.most_aligned_elsewhere"] < 0.25) & (
        features["alignment.mass"] > 0.3
    )
    own = (
        features["boundaries.source_attached_left"] + features["boundaries.source_attached_right"]
        < 0.6
    )
    return specific & often & whole & free & own & (features["sentences.dice"] > 0.7)


def plausible(described: Described) -> Bools:
    """A listed translation that merely occurs somewhere in a long text is no example."""
    features = described.features
    specific = (features["shape.source_name"] > 0) | (features["shape.source_words"] > 0)
    return (features["sentences.linked"] > 0) | specific


def explained(features: Features) -> Floats:
    return np.minimum(features["dictionary.source_least"], features["dictionary.target_least"])


def matched_by_parts(evidence: PairEvidence, informed: Direction, described: Described) -> Bools:
    candidates, features = described.cooccurrences.candidates, described.features
    both = (evidence.source.phrases, evidence.target.phrases)
    covered = coverage.features(
        coverage.measure(*both, informed.entries, informed.prior, candidates)
    )
    several = informed.source.terms.sizes[candidates.sources] > 1
    alike = covered["dictionary.target_same"] > 0.9
    broken = features["boundaries.left_mid_word"] + features["boundaries.right_mid_word"]
    # A neighbour that nothing else explains may belong to the translation.
    broken += features["boundaries.left_cut"] * features["competition.before_free"]
    broken += features["boundaries.right_cut"] * features["competition.after_free"]
    # So may words that come with it wherever the term stands.
    broken += features["nesting.extended"] + features["nesting.extended_once"] ** 4 * _OPEN_END
    return (explained(covered) > MATCHED) & (several | alike) & (broken < 0.6)


def prevailing(described: Described, right: Bools) -> Bools:
    """Only answers that account for most of their term's occurrences: where they do not, the
    text has another translation, which would be taught as wrong. And where Japanese text both
    translates a term and repeats it in Latin letters, the translation is the answer."""
    features, limits = described.features, described.cooccurrences.candidates.bounds
    term = owners(limits)
    # Only sure links can show that a term was translated otherwise.
    share = features["sentences.of_source"] * np.maximum(features["sentences.best_link"] - 0.6, 0)
    copy = (features["shape.target_latin"] > 0.9) & (features["dictionary.target_same"] > 0.6)
    translated = np.logical_or.reduceat(right & ~copy, limits[:-1])[term]
    enough = np.add.reduceat(share * right, limits[:-1]) >= 0.7 * np.maximum.reduceat(
        share, limits[:-1]
    )
    right = right & ~(copy & translated) & enough[term]
    return right & (share >= 0.5 * np.maximum.reduceat(share * right, limits[:-1])[term])
