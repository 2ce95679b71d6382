"""Three rounds of requests about each term, each chosen by what the earlier ones found.

The choice depends only on the project and the stored answers, so repeating it asks nothing new.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from corpus.folding import fold
from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, web
from corpus.store.web import Query
from lexicon.web import Fetch, glosses, senses
from lexicon.web.candidates import Candidate, Pool
from lexicon.web.explaining import Explainer
from lexicon.web.parts import Parts, unchanged_share
from lexicon.web.phrases import around
from lexicon.web.questions import Question
from lexicon.web.reading import Reading, read

# A term's searches, its page on a wiki, and the sizes of two indexes, which are asked for once.
MOST_REQUESTS = 12
_MOST_SEARCHES = 9
_MOST_PROBES = 3
_TO_LIST_SENSES = 2  # requests
_FEW = 20  # results, where a phrase is only counted and quoted
_SURE, _POSSIBLE = 0.9, 0.1  # of the ranker
_WORTH_COUNTING = 0.03  # of the best candidate's promise
_FAR_FETCHED = 0.02  # of the best guess's chance
_TERMS_AT_ONCE = 100


@dataclass(frozen=True)
class Findings:
    question: Question
    other: str  # the candidates' language
    time: str  # of the oldest answer
    source: Reading
    candidates: list[Candidate]
    unchanged: float  # how often the project leaves a name as it is


def inquire(
    store: Store, seeds: Seeds, questions: Sequence[Question], fetch: Fetch, progress: Progress
) -> Iterator[dict[Question, Findings | None]]:
    """In batches; None where a search went unanswered. Under a budget, terms are taken up only as
    far as it can see them through, and those that it does not reach are left out."""
    done, unchanged = (
        0,
        {lang: unchanged_share(store, lang) for lang in {q.lang for q in questions}},
    )
    while done < len(questions) and fetch.left != 0:
        affordable = _TERMS_AT_ONCE if fetch.left is None else fetch.left // MOST_REQUESTS or 1
        batch = questions[done : done + min(affordable, _TERMS_AT_ONCE)]
        going = [_Inquiry(store, seeds, one, unchanged[one.lang]) for one in batch]
        for ask in (_Inquiry.first, _Inquiry.second, _Inquiry.third):
            asked = {one: one.unasked(ask(one)) for one in going}
            if due := [q for own in asked.values() for q in own if _is_due(store, q, fetch)]:
                fetch(due)
            going = [one for one, own in asked.items() if one.take_in(own)]
        done += len(batch)
        progress("Reading the web", done, len(questions))
        yield dict.fromkeys(batch) | {one.question: one.findings() for one in going}


def _is_due(store: Store, query: Query, fetch: Fetch) -> bool:
    """An answer that the budget cut short will do, or a small budget would never get past it."""
    if query.links or fetch.left is None:
        return True
    return not web.answered(store, query.lang, [query.phrase], depth=0)


def _is_confirmed(one: Candidate) -> bool:
    return bool(one.ranked and one.is_paired and one.ranked.score >= _SURE and one.wholes > 2)


class _Inquiry:
    def __init__(self, store: Store, seeds: Seeds, question: Question, unchanged: float) -> None:
        self.question, self._unchanged = question, unchanged
        self._store, self._other = store, store.other_language(question.lang)
        self._parts = Parts.of(store, seeds, question.lang, question.source, unchanged)
        self._pool = Pool(question, self._parts, Explainer(self._parts, seeds))
        self._itself = Query(question.lang, question.source, _FEW)
        self._readings: dict[Query, Reading] = {}
        self._room = _MOST_SEARCHES + 1  # the first round also follows the term's page

    def first(self) -> Iterator[Query]:
        """The term in both languages and on a wiki, and its likeliest translations."""
        source = self.question.source
        yield Query(self.question.lang, source, links=True)
        yield self._itself
        yield Query(self._other, source)
        ranked = [one.target for one in self.question.ranked[:2] if one.score >= _POSSIBLE]
        guessed = [guess.text for guess in self._parts.guesses[:3]]
        likely = self._counting([*ranked[:1], *guessed[:1], *ranked[1:], *guessed[1:]])
        yield from [q for q in self.unasked(likely) if fold(q.phrase) != fold(source)][:2]

    def second(self) -> Iterator[Query]:
        """The parts, whose results may hold the whole. Fewer, if something fits already."""
        found = self._pool.best()
        if any(one.link_odds > 1 or _is_confirmed(one) for one in found):
            return
        fits = any(one.explanation.is_complete and one.wholes > 1 for one in found)
        yield from self._probes()[: 1 if fits else _MOST_PROBES]

    def third(self) -> Iterator[Query]:
        """Hit counts for the best that has turned up, and for the guesses that may yet beat it.
        More parts, if nothing fits yet."""
        found = self._pool.best()
        best = max((one.promise for one in found), default=0)
        worth = {
            one.text: one.promise * (1 if one.promise == best else 0.2)
            for one in found
            if not one.searches
        }
        attested = {fold(use.sentence.term) for one in found for use in one.uses.values()}
        guesses = self._parts.guesses
        for text, chance, _ in guesses:
            if fold(text) not in attested and chance >= _FAR_FETCHED * guesses[0].chance:
                worth[text] = max(worth.get(text, 0), chance**0.5 * self._overlooked(text))
        likely = [text for text in worth if worth[text] > _WORTH_COUNTING * best]
        counts = self.unasked(self._counting(sorted(likely, key=lambda text: -worth[text])))
        is_open = not any(
            one.link_odds > 1 or (one.explanation.is_complete and one.wholes) for one in found
        )
        probes = self._probes() if is_open else []
        yield from (*counts[:1], *probes[:1], *counts[1:], *probes[1:])

    def unasked(self, wanted: Iterable[Query]) -> list[Query]:
        """As many as the term has requests left for."""
        seen = {(query.lang, fold(query.phrase), False) for query in self._readings}
        kept = []
        for query in wanted:
            key = (query.lang, fold(query.phrase), query.links)
            if key not in seen and web.searchable(query.phrase):
                seen.add(key)
                kept.append(query)
        return kept[: max(self._room, 0)]

    def take_in(self, asked: list[Query]) -> bool:
        """Reads the stored answers; False if a search has none. A wiki need not have links."""
        store, question, lang = self._store, self.question, self._other
        searches = [query for query in asked if not query.links]
        answers = {query: answer for query in searches if (answer := read(store, query))}
        if len(answers) < len(searches):
            return False
        self._room -= len(asked)
        self._readings |= answers
        if self._itself in answers:
            linked = web.senses(store, question.lang, question.source) or []
            self._pool.add_senses(linked, senses.odds(store, question, linked))
            self._room -= _TO_LIST_SENSES * any(s.way in ("listed", "mentioned") for s in linked)
            abroad = answers[Query(lang, question.source)].sentences
            at_home = answers[self._itself].sentences
            for cuts, worth in glosses.of(question, lang, abroad, at_home):
                self._pool.add_gloss(cuts, worth)
        own = {query.phrase: answer for query, answer in answers.items() if query.lang == lang}
        found = around(lang, [answer.sentences for answer in own.values()])
        uses = ([use for sentence in group for use in sentence] for group in found)
        self._pool.add_searches(dict(zip(own, zip(own.values(), uses, strict=True), strict=True)))
        return True

    def findings(self) -> Findings:
        time = min(reading.time for reading in self._readings.values())
        source = self._readings[self._itself]
        return Findings(
            self.question, self._other, time, source, self._pool.best(), self._unchanged
        )

    def _probes(self) -> list[Query]:
        """The next ones, but none that holds a phrase without any result."""
        probes = islice(self._parts.probes(), 3 * _MOST_PROBES)
        return self.unasked(Query(self._other, o.text) for o in probes if self._overlooked(o.text))

    def _counting(self, phrases: Iterable[str]) -> Iterator[Query]:
        return (Query(self._other, phrase, _FEW) for phrase in phrases)

    def _overlooked(self, guess: str) -> float:
        """How likely a guess is to have been missed, where all the results for a part were read."""
        form = fold(guess)
        chances = (
            0.1 * bool(reading.sentences)
            for query, reading in self._readings.items()
            if reading.complete and query.lang == self._other and fold(query.phrase) in form
        )
        return min(chances, default=1)
