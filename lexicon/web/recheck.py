"""After an update: spends the query budget on the rare terms that the ranker is unsure of."""

from collections.abc import Iterator
from itertools import islice

from corpus.folding import fold
from corpus.progress import Progress, silent
from corpus.store import Store, terms, web, web_scores
from corpus.store.connection import now
from corpus.store.terms import TermRow
from lexicon import known
from lexicon.web import Fetch
from lexicon.web.questions import Question, about_contenders, require_engines
from settings.project import Settings
from settings.web import engine_for

_HOPELESS, _SURE = 0.1, 0.9
_MOST_TERMS = 500  # in one update, where searches are stored already or cost nothing
_BATCH = 500

# Doubt counts most near one half. It weighs more for a term that is met more often, for nouns and
# names, and in the direction that exports take by default. Of equals, the newest goes first.
_BY_USEFULNESS = """
    SELECT lang, id FROM terms WHERE count <= ?1 AND score BETWEEN ?2 AND ?3 AND iif(
        lang = ?4,
        form NOT IN (SELECT source_form FROM verdicts WHERE state = 'accepted'),
        form NOT IN (SELECT target_form FROM verdicts WHERE state = 'accepted')
    )
    ORDER BY score * (1 - score) * count * iif(pos IN ('noun', 'name'), 4, 1) * iif(lang = ?4, 2, 1)
    DESC, first_seen DESC, id
"""

Plan = dict[Question, list[tuple[str, str]]]  # each term's queries that lack a fresh answer


def recheck(store: Store, settings: Settings, fetch: Fetch, progress: Progress = silent) -> int:
    """Returns how many terms got new scores. `fetch` keeps to the budget, so the last term may be
    left half asked; the next update goes on from there."""
    if not settings.web.query_budget:
        return 0
    require_engines(settings)
    plan, began = _plan(store, settings), now()
    if not plan:
        return 0
    fetch([query for queries in plan.values() for query in queries])
    ready = [one for one, queries in plan.items() if _answered_since(store, queries, began)]
    _postpone_refused(store, plan, ready)
    if not ready:
        return 0
    from corpus.seeds.project import Seeds
    from lexicon.web import evidence, scoring

    seeds = Seeds.load(store, settings.default_dictionary, progress)
    checked = list(evidence.gather(store, seeds, ready, progress))
    scoring.save(store, checked)
    return len(checked)


def _plan(store: Store, settings: Settings) -> Plan:
    """As many terms as the budget pays for, if a phrase takes one request."""
    engines = {lang: engine_for(settings.engines, lang) for lang in store.languages}
    free = {lang for lang, engine in engines.items() if engine and engine.kind == "local"}
    plan: Plan = {}
    paid: set[tuple[str, str]] = set()
    with store.reading():
        for question in islice(_due(store, settings.web.rare_count), _MOST_TERMS):
            # An answer that the budget cut short will do, or a small budget would never pass it.
            plan[question] = [
                (lang, phrase)
                for lang, phrase in question.queries(store.languages)
                if not web.answered(store, lang, [phrase], depth=0)
            ]
            paid.update(query for query in plan[question] if query[0] not in free)
            if len(paid) >= settings.web.query_budget:
                break
    return plan


def _due(store: Store, rare_count: int) -> Iterator[Question]:
    """Terms with a contender that was never checked, and then those whose scores have expired."""
    engines, since = web_scores.engines(store), web.fresh_since(store, store.languages[0])
    expired = []
    for question in filter(None, map(about_contenders, _uncertain(store, rare_count))):
        time, targets = web_scores.read(store, engines, question.lang, question.id) or (None, {})
        if time is None or (targets and not targets.keys() >= set(map(fold, question.targets))):
            yield question
        elif time <= since:
            expired.append((time, question))
    yield from (question for _, question in sorted(expired, key=lambda pair: pair[0]))


def _uncertain(store: Store, rare_count: int) -> Iterator[TermRow]:
    """Most useful first, without the terms that a dictionary or a person has settled."""
    listed = store.rows(_BY_USEFULNESS, rare_count, _HOPELESS, _SURE, store.languages[0])
    for at in range(0, len(listed), _BATCH):
        batch = listed[at : at + _BATCH]
        kept: dict[tuple[str, int], TermRow] = {}
        for lang in store.languages:
            rows = terms.by_id(store, lang, [key for code, key in batch if code == lang]).values()
            entries = known.dictionary_entries(store, lang, [(row.text, row.id) for row in rows])
            kept |= {(lang, r.id): r for r, some in zip(rows, entries, strict=True) if not some}
        yield from (kept[key] for key in batch if key in kept)


def _answered_since(store: Store, queries: list[tuple[str, str]], time: str) -> bool:
    answers = (web.found(store, lang, [text], pages=False).get(text) for lang, text in queries)
    return all(answer and answer.time >= time for answer in answers)


def _postpone_refused(store: Store, plan: Plan, ready: list[Question]) -> None:
    """A term that went unanswered while later ones were answered has a phrase that the engine
    will not take. It is marked as expired, so that it does not head every later plan."""
    order, engines = list(plan), web_scores.engines(store)
    last = max((order.index(one) for one in ready if plan[one]), default=0)
    web_scores.save(
        store,
        (
            (one.lang, one.id, "", {})
            for one in order[:last]
            if one not in ready and not web_scores.read(store, engines, one.lang, one.id)
        ),
    )
