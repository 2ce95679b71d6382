"""Spends a budget of requests: after an update, on the terms that the project's text leaves in
doubt, and for a glossary, on those of one document."""

from collections.abc import Iterator, Sequence
from itertools import islice

from corpus.folding import fold
from corpus.progress import Progress, silent
from corpus.store import Store, decisions, terms, web, web_scores
from corpus.store.connection import now
from corpus.termhood.kinds import LISTED
from lexicon import known
from lexicon.results import GOOD_ANSWER
from lexicon.web import Fetch
from lexicon.web.questions import Question, require_engines
from lexicon.web.stored import Rechecks
from settings.project import Settings

_SURE, _CONTENDS = 0.9, 0.1
_MOST_TERMS = 200  # in one update, where searches are stored already or cost nothing
_BATCH = 100

# Real terms with no good answer, and rare ones with no sure answer. Doubt weighs more for a better
# term, for one that is met more often, for nouns and names, and in the direction that exports take
# by default. Of equals, the newest goes first. A term with no candidate has only its termhood.
_BY_USEFULNESS = """
    WITH doubtful AS (
        SELECT lang, id, t.text, form, score, t.count, pos, first_seen, termhood, fragment
        FROM terms t LEFT JOIN termhood USING (lang, id)
        WHERE score < iif(t.count <= ?1, ?2, ?3)
        UNION ALL
        SELECT lang, id, h.text, NULL, 0, h.count, 'noun', NULL, termhood, fragment
        FROM termhood h LEFT JOIN terms t USING (lang, id) WHERE t.id IS NULL
    )
    SELECT lang, id, text FROM doubtful
    WHERE coalesce(termhood, ?4) >= ?4 AND NOT coalesce(fragment, 0)
    ORDER BY (1 - score) * coalesce(termhood * termhood, 0.25) * min(count, 10)
        * iif(pos IN ('noun', 'name'), 4, 1) * iif(lang = ?5, 2, 1) DESC, first_seen DESC, id
"""


def recheck(store: Store, settings: Settings, fetch: Fetch, progress: Progress = silent) -> int:
    """Returns how many terms got new scores. The last term may be left half asked; the next update
    goes on from there."""
    if not settings.web.query_budget:
        return 0
    require_engines(settings)
    with store.reading():
        questions = list(islice(due(store, _doubtful(store, settings.web.rare_count)), _MOST_TERMS))
    return len(check(store, settings, questions, fetch, progress))


def check(
    store: Store,
    settings: Settings,
    questions: Sequence[Question],
    fetch: Fetch,
    progress: Progress,
) -> list[Question]:
    """Asks, scores and stores. Returns the questions whose every search has an answer."""
    if not questions:
        return []
    from corpus.seeds.project import Seeds
    from lexicon.web import inquiry, scoring

    seeds = Seeds.load(store, settings.default_dictionary, progress)
    began, fresh = now(), web.fresh_since(store, store.languages[0])
    done: list[Question] = []
    unanswered: list[Question] = []
    for batch in inquiry.inquire(store, seeds, questions, fetch, progress):
        # Expired answers are better than none, but must not pass for new ones under a budget.
        kept = [
            f
            for f in batch.values()
            if f and (fetch.left != 0 or f.time > fresh or f.time >= began)
        ]
        scoring.save(store, seeds, kept)
        done += [found.question for found in kept]
        if kept and fetch.left != 0:
            unanswered += [question for question, found in batch.items() if not found]
    _postpone(store, unanswered)
    return done


def due(store: Store, questions: Iterator[Question] | Sequence[Question]) -> Iterator[Question]:
    """Terms with a contender that was never checked, and then those whose scores have expired."""
    rechecks, fresh = Rechecks(store), web.fresh_since(store, store.languages[0])
    expired = []
    for question in (one for one in questions if web.searchable(one.source)):
        found = rechecks.read(question.lang, question.id)
        contenders = {fold(one.target) for one in question.ranked[:1] if one.score >= _CONTENDS}
        if found is None or (found.targets and not found.targets.keys() >= contenders):
            yield question
        elif found.time <= fresh:
            expired.append((found.time, question))
    yield from (question for _, question in sorted(expired, key=lambda pair: pair[0]))


def _doubtful(store: Store, rare_count: int) -> Iterator[Question]:
    """Most useful first, without the terms that a dictionary or a person has settled."""
    listed = store.rows(_BY_USEFULNESS, rare_count, _SURE, GOOD_ANSWER, LISTED, store.languages[0])
    accepted = [pair[:2] for pair in decisions.verdicts(store) if pair[2] == "accepted"]
    settled = {
        lang: {*map(fold, decisions.ignored(store, lang)), *(fold(pair[side]) for pair in accepted)}
        for side, lang in enumerate(store.languages)
    }
    for at in range(0, len(listed), _BATCH):
        batch = [one for one in listed[at : at + _BATCH] if fold(one[2]) not in settled[one[0]]]
        kept: dict[tuple[str, int], Question] = {}
        for lang in store.languages:
            own = [(text, key) for code, key, text in batch if code == lang]
            rows = terms.by_id(store, lang, [key for _, key in own])
            for (text, key), entries in zip(
                own, known.dictionary_entries(store, lang, own), strict=True
            ):
                if not entries:
                    row = rows.get(key)
                    kept[lang, key] = (
                        Question.about_row(store, row) if row else Question(lang, key, text)
                    )
        yield from (kept[one[:2]] for one in batch if one[:2] in kept)


def _postpone(store: Store, questions: list[Question]) -> None:
    """A term that went unanswered beside answered ones has a phrase that the engine will not take.
    It is marked as expired, so that it does not head every later update."""
    rechecks = Rechecks(store)
    for one in questions:
        if not rechecks.read(one.lang, one.id):
            web_scores.save(store, one.lang, one.id, one.source, "", {})
