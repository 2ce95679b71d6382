"""What the lexicon holds, and which signals the project's data allowed."""

from typing import Any

from corpus.seeds import default
from corpus.store import Store, pairs, seeds
from lexicon.known import wants_default
from lexicon.plan import ARCHIVE_MARKS, MARKS, PAIR_MARKS
from lexicon.records import PAIRED_SIGNALS, UNPAIRED_SIGNALS

CONFIDENT = 0.9
_LINK_BYTES = 16


def summary(store: Store) -> dict[str, Any]:
    marks = store.get(MARKS, {})
    kinds = dict(store.rows("SELECT kind, count(*) FROM pairs GROUP BY kind"))
    sql = "SELECT count(*), total(score >= ?) FROM terms WHERE +lang = ?"
    counts = {lang: store.rows(sql, CONFIDENT, lang)[0] for lang in store.languages}
    archive = store.get(ARCHIVE_MARKS, {})
    signals = _signals(store) | {signal["name"]: signal for signal in archive.get("signals", ())}
    return {
        "updated": marks.get("updated"),
        "pairs": sum(kinds.get(kind, 0) for kind in pairs.LISTED),
        "counterparts": pairs.counterparts(store),
        "related_pairs": kinds.get("related", 0),
        "parallel_segments": kinds.get("parallel", 0),
        "bilingual_documents": kinds.get("bilingual", 0),
        "links": int(store.value("SELECT total(length(links)) FROM pairs")) // _LINK_BYTES,
        "terms": {lang: every for lang, (every, _) in counts.items()},
        "confident": {lang: int(sure) for lang, (_, sure) in counts.items()},
        "signals": list(signals.values()),
        "seeds": archive.get("seeds") or _seeds(store),
        "ranker": _ranker(store),
    }


def _signals(store: Store) -> dict[str, dict[str, Any]]:
    """Before the archive has had its say."""
    count = pairs.counted(store)
    why = f"{count:,} pairs of texts" if count else "needs articles on one event, or translations"
    found = dict.fromkeys(PAIRED_SIGNALS, (count > 0, why))
    found |= dict.fromkeys(UNPAIRED_SIGNALS, (False, "needs text without a translation"))
    found["parallel"] = (count > 0, why)
    return {name: {"name": name, "used": used, "why": why} for name, (used, why) in found.items()}


def _seeds(store: Store) -> str:
    dictionary = default.for_learning(store.languages) if wants_default(store) else None
    names = ([dictionary.name] if dictionary else []) + list(seeds.sizes(store))
    return ", ".join(names) or "no dictionary; starting from identical strings and cognates"


def _ranker(store: Store) -> str:
    marks = store.get(PAIR_MARKS, {})
    if marks.get("tuned"):
        return f"shipped weights, tuned on {marks['examples']:,} examples from this project"
    return f"shipped weights; {marks.get('examples', 0):,} examples are too few to tune them"
