"""Phrase extraction: the stretches of text that terms are aligned with become terms themselves.

A translation need not fit its language's term pattern. It may hold a verb or a particle, as
リンクされたセル does, or be a name that the tagger cut into words of any kind.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from clir.pseudo_parallel import Half
from corpus.boundaries import Segments, edges
from corpus.languages import language
from corpus.numeric.arrays import Bools, Floats, Ints, bounds
from corpus.numeric.compiled import compiled
from corpus.terms import LONGEST, Terms
from corpus.workers import Workers
from lexicon.parallel.corpus import Aligned, Linking, ParallelCorpus, Spans

_SURE_LINK = 0.8
_TIED, _TAKEN = 0.3, 0.5  # chances: a token goes with the term, or with something else
_PARTICLES = ("ADP", "AUX", "SCONJ", "CCONJ", "PART", "DET", "PRON", "VERB", "PUNCT", "SYM")
_LONGEST_SNAP = 3  # tokens


class _Layout(NamedTuple):
    """One value a token of the target."""

    segment_starts: Ints
    segment_ends: Ints
    quoted: Bools
    glued: Bools  # it touches the token before it, and neither is a particle

    @classmethod
    def of(cls, terms: Terms) -> Self:
        side = terms.side
        segments, glued = Segments.of(side), np.zeros(len(side.tokens) + 1, bool)
        plain = side.marked(lambda word: word.tag not in _PARTICLES)
        glued[1:-1] = (side.starts[1:] == side.ends[:-1]) & plain[1:] & plain[:-1]
        glued[side.sentence_bounds] = False
        return cls(segments.starts, segments.ends, segments.quoted, glued)


def with_stretches(
    corpus: ParallelCorpus, workers: Workers, asked: Sequence[Ints] = ()
) -> ParallelCorpus:
    """For the terms that stand whole, or only for each language's `asked` ids."""

    def target_half(reverse: bool) -> Half:
        linking = Linking.turned(corpus.bitext, corpus.links, corpus.alignment, reverse)
        source = linking.source.terms
        wanted = np.isin(source.ids, asked[reverse])[source.term_of] if asked else None
        apart = Segments.of(source.side).filled(source)
        starts, ends = _stretches(linking, edges(source).whole if wanted is None else wanted, apart)
        if not asked:
            # No listed term begins with a determiner or ends in a particle, nor does its answer.
            marked = linking.target.terms.side.marked
            loose = marked(lambda word: word.tag == "DET")[starts]
            loose |= marked(lambda word: word.tag == "ADP")[ends - 1]
            starts, ends = starts[~loose], ends[~loose]
        return linking.target.with_phrases(starts, ends)

    first, second = workers.in_threads(target_half, [(True,), (False,)])
    return corpus.within((first, second))


def _stretches(linking: Linking, wanted: Bools, apart: Bools) -> tuple[Ints, Ints]:
    target = linking.target.terms
    spans = (Spans.of(linking.source), Spans.of(linking.target))
    layout = _Layout.of(target)
    lengths = _extract(*spans, linking.aligned, layout, wanted, apart)
    firsts = np.flatnonzero(lengths)
    place, size = np.nonzero(lengths[firsts, None] >> np.arange(LONGEST + 1) & 1)
    starts, ends = firsts[place], firsts[place] + size
    stemmed, content = target.side.stemmed, bounds(target.side.content)
    kept = stemmed[starts] & stemmed[ends - 1] & (content[ends] > content[starts])
    if language(target.side.lang).spaced:  # never part of a closed compound
        kept &= ~layout.glued[starts] & ~layout.glued[ends]
    return starts[kept], ends[kept]


@compiled
def _note(b: Spans, lengths: Ints, start: int, end: int) -> None:
    """Set the bit of this length at its first token, unless the span is a term already."""
    for span in range(b.span_bounds[start], b.span_bounds[start + 1]):
        if b.ends[span] == end:
            return
    if 1 < end - start <= LONGEST:
        lengths[start] |= 1 << end - start


@compiled
def _extract(
    a: Spans, b: Spans, aligned: Aligned, layout: _Layout, wanted: Bools, apart: Bools
) -> Ints:
    lengths = np.zeros(len(b.words), np.int32)
    # For each target token: its chance with the term, and with the sentence's other words.
    tied: Floats = np.zeros((len(b.words), 2), np.float32)
    for link in range(len(aligned.keys)):
        if aligned.confidence[link] < _SURE_LINK:
            continue
        sentence, cells = aligned.keys[link] & 0xFFFFFFFF, aligned.bounds[link : link + 2]
        first = b.sentence_bounds[aligned.sentences[link]]
        last = b.sentence_bounds[aligned.sentences[link] + 1]
        for span in range(
            a.span_bounds[a.sentence_bounds[sentence]],
            a.span_bounds[a.sentence_bounds[sentence + 1]],
        ):
            if not wanted[span]:
                continue
            low, high = last, first
            for cell in range(cells[0], cells[1]):
                j, outside = aligned.target[cell], 1
                if a.starts[span] <= aligned.source[cell] < a.ends[span]:
                    outside = 0
                tied[j, outside] += (aligned.of_source[cell] + aligned.of_target[cell]) / 2
                if tied[j, 0] >= _TIED:
                    low, high = min(low, j), max(high, j + 1)
            is_clean = low < high and high <= layout.segment_ends[low]
            for j in range(low, high):
                is_clean &= tied[j, 1] < max(_TAKEN, tied[j, 0])
            if is_clean:
                _note(b, lengths, low, high)
                start, end = low, high
                while (
                    low - start < _LONGEST_SNAP
                    and layout.glued[start]
                    and tied[start - 1, 1] < _TAKEN
                ):
                    start -= 1
                while end - high < _LONGEST_SNAP and layout.glued[end] and tied[end, 1] < _TAKEN:
                    end += 1
                while end > high and b.words[end - 1] < 0:  # such as さん
                    end -= 1
                _note(b, lengths, start, end)
            if low < high and (apart[span] or layout.quoted[low]):
                _note(b, lengths, layout.segment_starts[low], layout.segment_ends[low])
            elif apart[span] and last - first <= LONGEST:  # headings, with no word aligned
                _note(b, lengths, layout.segment_starts[first], layout.segment_ends[first])
            for cell in range(cells[0], cells[1]):
                tied[aligned.target[cell], 0] = tied[aligned.target[cell], 1] = 0
    return lengths
