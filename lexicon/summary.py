"""What the lexicon holds, and which signals the project's data allowed."""

from typing import Any

from corpus.store import Store, pairs, seeds
from lexicon.query.known import uses_default
from lexicon.records import PAIRED_SIGNALS, UNPAIRED_SIGNALS
from lexicon.update import MARKS

CONFIDENT = 0.9
_LINK_BYTES = 16


def summary(store: Store) -> dict[str, Any]:
    marks = store.get(MARKS, {})
    kinds = dict(store.rows("SELECT kind, count(*) FROM pairs GROUP BY kind"))
    sql = "SELECT count(*), total(score >= ?) FROM terms WHERE +lang = ?"
    counts = {lang: store.rows(sql, CONFIDENT, lang)[0] for lang in store.languages}
    unpaired = store.get("unpaired", {}) if marks.get("why_unpaired") else {}
    signals = _paired_signals(store) + unpaired.get("signals", _unused(marks))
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
        # Both kinds of text have a signal of competition, which is listed once.
        "signals": list({signal["name"]: signal for signal in signals}.values()),
        "seeds": unpaired.get("seeds") or _seeds(store),
        "ranker": unpaired.get("ranker") or _ranker(store),
    }


def _paired_signals(store: Store) -> list[dict[str, Any]]:
    count = pairs.counted(store)
    why = (
        f"{count:,} pairs of texts"
        if count
        else "needs translations, dated articles on one event, or parallel text"
    )
    return [{"name": name, "used": count > 0, "why": why} for name in PAIRED_SIGNALS]


def _unused(marks: dict[str, Any]) -> list[dict[str, Any]]:
    off = marks.get("unpaired", ("auto",))[0] == "off"
    why = "lexicon.unpaired is off" if off else "little text is undated; see lexicon.unpaired"
    return [{"name": name, "used": False, "why": why} for name in UNPAIRED_SIGNALS]


def _seeds(store: Store) -> str:
    names = ["JMdict and JMnedict"] * uses_default(store) + list(seeds.sizes(store))
    return ", ".join(names) or "no dictionary; starting from identical strings and cognates"


def _ranker(store: Store) -> str:
    marks = store.get("paired", {})
    if marks.get("tuned"):
        return f"shipped weights, tuned on {marks['examples']:,} examples from this project"
    return f"shipped weights; {marks.get('examples', 0):,} examples are too few to tune them"
