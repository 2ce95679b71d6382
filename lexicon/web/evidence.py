"""From the stored search results to what they say of each candidate."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, web
from lexicon.results import Example, Hits, Sentence, WebEvidence
from lexicon.web.contexts import Contexts
from lexicon.web.measures import describe, hit_ratio
from lexicon.web.questions import Question
from lexicon.web.sentences import holding
from lexicon.web.sizes import size_ratio

_PHRASES_AT_ONCE = 1000
_PHRASES_READ_AT_ONCE = 10  # each may come with a hundred whole pages
_EXAMPLES = 3
_TELLING = 20  # characters around the phrase, which make a sentence worth showing


@dataclass(frozen=True)
class Check:
    """What the web says of one candidate."""

    shown: WebEvidence
    expected: float | None  # hits, given the source's and the sizes of the indexes
    words: float  # the cosine of the two phrases' own words
    source_seen: bool

    @property
    def ratio(self) -> float | None:
        hits = self.shown.target_hits.count
        return None if hits is None or self.expected is None else hit_ratio(self.expected, hits)

    @property
    def columns(self) -> dict[str, float]:
        return describe(self.ratio, self.shown.similarity, self.source_seen)

    @property
    def signals(self) -> dict[str, float]:
        """From 0 to 1, for explaining."""
        agreement = None if self.ratio is None else math.exp(-abs(self.ratio))
        said = {"web_hits": agreement, "web_contexts": self.shown.similarity}
        return {name: value for name, value in said.items() if value is not None}


@dataclass(frozen=True)
class Checked:
    question: Question
    time: str  # of the oldest answer
    checks: dict[str, Check]  # by candidate


@dataclass(frozen=True)
class _Seen:
    hits: Hits
    time: str
    sentences: list[Sentence]


def gather(
    store: Store, seeds: Seeds, questions: Sequence[Question], progress: Progress
) -> Iterator[Checked]:
    """For the questions whose every phrase has a stored answer."""
    ratio, done = size_ratio(store), 0
    for lang, other, scale in ((*store.languages, ratio), (*store.languages[::-1], 1 / ratio)):
        for batch in _batches([one for one in questions if one.lang == lang]):
            sources = _read(store, lang, [one.source for one in batch])
            targets = _read(store, other, [text for one in batch for text in one.targets])
            whole = [q for q in batch if q.source in sources and targets.keys() >= set(q.targets)]
            if whole:
                sentences = ({p: s.sentences for p, s in x.items()} for x in (sources, targets))
                contexts = Contexts.of(store, seeds, lang, *sentences)
                for one in whole:
                    yield _checked(one, sources[one.source], targets, contexts, scale)
            done += len(batch)
            progress("Comparing web contexts", done, len(questions))


def _batches(questions: list[Question]) -> Iterator[list[Question]]:
    batch: list[Question] = []
    size = 0
    for question in questions:
        batch.append(question)
        size += 1 + len(question.targets)
        if size >= _PHRASES_AT_ONCE or question is questions[-1]:
            yield batch
            batch, size = [], 0


def _read(store: Store, lang: str, phrases: list[str]) -> dict[str, _Seen]:
    wanted, seen = list(dict.fromkeys(phrases)), {}
    for at in range(0, len(wanted), _PHRASES_READ_AT_ONCE):
        answers = web.found(store, lang, wanted[at : at + _PHRASES_READ_AT_ONCE])
        for phrase, found in answers.items():
            hits = Hits(found.hits, found.certainty == "exact")
            seen[phrase] = _Seen(hits, found.time, holding(phrase, found))
    return seen


def _checked(
    question: Question,
    source: _Seen,
    targets: Mapping[str, _Seen],
    contexts: Contexts,
    scale: float,
) -> Checked:
    expected = None if source.hits.count is None else source.hits.count * scale
    quoted, checks = _quoted(source), {}
    for text in question.targets:
        examples = tuple(Example(*pair) for pair in zip_longest(quoted, _quoted(targets[text])))
        similarity = contexts.of_sentences(question.source, text)
        checks[text] = Check(
            WebEvidence(source.hits, targets[text].hits, similarity, examples),
            expected,
            contexts.of_words(question.source, text),
            bool(contexts.sources[question.source].contexts),
        )
    return Checked(question, min(source.time, *(targets[text].time for text in checks)), checks)


def _quoted(seen: _Seen) -> list[Sentence]:
    bare_last = sorted(seen.sentences, key=lambda s: len(s.text) - (s.end - s.start) < _TELLING)
    return bare_last[:_EXAMPLES]
