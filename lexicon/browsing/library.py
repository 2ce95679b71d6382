"""What a project has been given: its files, and whether it has learned from them."""

from dataclasses import dataclass

from corpus.store import Store, seeds
from lexicon.plan import MARKS

_OPENING = 160  # characters


@dataclass(frozen=True)
class Origin:
    """An imported file, or a site."""

    name: str
    documents: dict[str, int]  # by language
    segments: int  # aligned ones
    added: str  # the time of its latest text


@dataclass(frozen=True)
class Reading:
    """What one import stored."""

    documents: dict[str, int]  # by language
    characters: int
    opening: dict[str, str]  # of the first text in each language


def origins(store: Store, name: str, limit: int, offset: int) -> tuple[int, list[Origin]]:
    """How many have this in their name, and a page of them, newest first."""
    rows = store.rows(
        "SELECT source, sum(kind = 'document' AND lang = ?1), "
        "sum(kind = 'document' AND lang != ?1), sum(kind = 'parallel' AND lang = ?1), max(added) "
        "FROM documents WHERE NOT retired AND instr(lower(source), lower(?2)) "
        "GROUP BY source ORDER BY max(number) DESC",
        store.languages[0],
        name,
    )
    return len(rows), [
        Origin(source, dict(zip(store.languages, counts, strict=True)), segments, added)
        for source, *counts, segments, added in rows[offset : offset + limit]
    ]


def last_number(store: Store) -> int:
    return store.value("SELECT max(number) FROM documents") or 0


def read_since(store: Store, number: int) -> Reading:
    """The imported texts after that one. A crawl may be storing articles meanwhile."""
    rows = store.rows(
        "SELECT lang, min(number), sum(kind = 'document'), sum(length(text)), "
        f"substr(ltrim(title || ' ' || text), 1, {_OPENING}) FROM documents "
        "WHERE number > ? AND source NOT GLOB 'http*://*' GROUP BY +lang",
        number,
    )
    return Reading(
        {lang: count for lang, _, count, _, _ in rows if count},
        sum(row[3] for row in rows),
        {row[0]: " ".join(row[4].split()) for row in rows},
    )


def has_unlearned(store: Store) -> bool:
    """Whether texts or dictionaries have come or gone since the last update."""
    marks = store.get(MARKS, {})
    new_documents = "SELECT 1 FROM documents WHERE number > ? AND NOT retired"
    return bool(
        store.value(new_documents, store.get("analysed", 0))
        or store.value("SELECT 1 FROM texts WHERE number > ?", marks.get("last_text", 0))
        or store.value("SELECT 1 FROM documents WHERE retired")
        or ("seeds" in marks and marks["seeds"][0] != seeds.revision(store))
    )
