"""The termhood stage of an update. It comes last, since it reads the lexicon just stored."""

from typing import NamedTuple

from corpus.progress import Progress
from corpus.store import Store, decisions, terms

_MARKS = "termhood"
_SMALL = 100_000  # tokens, which take a moment to assess again
_GROWTH = 0.25  # of the text, after which the counts behind older terms are out of date
_LOSS = 0.02  # of the texts; corrected articles withdraw a few every day


class _Marks(NamedTuple):
    """How far the table has come."""

    last_text: int
    edition: int
    decisions: int
    # As of the last time that everything was assessed:
    tokens: int
    texts: int
    last_of_all: int


def catch_up(
    store: Store, progress: Progress, rebuild: bool = False, scheduler: str | None = None
) -> None:
    """Assess the new texts, or all of them. With nothing new it loads no heavy library."""
    sql = "SELECT coalesce(max(number), 0), total(size), count(*) FROM texts WHERE NOT stale"
    last_text, tokens, count = store.rows(sql)[0]
    now = _Marks(
        last_text, terms.edition(store), decisions.revision(store), int(tokens), count, last_text
    )
    then = _Marks(*store.get(_MARKS, (0,) * len(_Marks._fields)))
    # The plus makes SQLite count in an index, and not among the tokens.
    kept = store.value("SELECT count(*) FROM texts WHERE +number <= ?", then.last_of_all)
    changed = (now.last_text, now.edition) != (then.last_text, then.edition)
    outgrown = not _SMALL < now.tokens <= (1 + _GROWTH) * then.tokens
    whole = rebuild or (changed and outgrown) or kept < (1 - _LOSS) * then.texts
    if not (whole or changed or now.decisions != then.decisions):
        return
    from corpus.termhood import updating
    from corpus.workers import Workers

    progress("Weighing terms", 0, None)
    revised = None
    if not whole:
        revised = updating.of_new_texts(store, then.last_text) if changed else {}
    if revised is None:
        with Workers(len(store.languages), scheduler) as workers:
            whole, revised = True, updating.of_all_texts(store, workers)
    with store.writing():
        updating.write(store, revised, whole)
        if not whole and now.decisions != then.decisions:
            updating.teach_again(store)
        store.set(_MARKS, now if whole else (*now[:3], *then[3:]))
