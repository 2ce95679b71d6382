"""Paired articles for reading: lists, and one pair with its linked sentences."""

from dataclasses import dataclass
from typing import Any

from corpus.store import Store, pairs

_LINKED = 0.5  # the sentences more likely than not say the same thing
_HEADINGS = "p.key, p.kind, p.score, a.id, a.title, a.date, a.url, b.id, b.title, b.date, b.url"
_OPENING = 100  # characters
_OPENINGS = f"substr(a.text, 1, {_OPENING}), substr(b.text, 1, {_OPENING})"
_READABLE = "p.links IS NOT NULL AND p.kind != 'parallel'"


@dataclass(frozen=True)
class Heading:
    id: str
    lang: str
    title: str  # of an article that has none, its opening
    date: str | None
    url: str


@dataclass(frozen=True)
class ArticlePair:
    key: str  # follows from the two texts, so it outlives a rebuild
    kind: str
    score: float
    source: Heading  # in the project's first language
    target: Heading


def listed(
    store: Store, title: str, related: bool, limit: int, offset: int
) -> tuple[int, list[ArticlePair]]:
    """How many pairs have this in either title, and a page of them, newest first."""
    condition = f"{_READABLE} AND (?1 OR p.kind != 'related')"
    values: list[object] = [related]
    if title:
        first, second = (
            f"iif({side}.title = '', substr({side}.text, 1, {_OPENING}), {side}.title)"
            for side in "ab"
        )
        condition += f" AND instr(lower({first} || char(10) || {second}), lower(?2))"
        values.append(title)
    tables = pairs.WITH_DOCUMENTS if title else "pairs p"
    total = store.value(f"SELECT count(*) FROM {tables} WHERE {condition}", *values)
    page = f"{condition} ORDER BY p.day DESC, p.key LIMIT {limit:d} OFFSET {offset:d}"
    return total, _pairs(store, page, *values)


def opened(store: Store, key: int) -> dict[str, Any] | None:
    """A pair with both contents. A link names a range of code points in each."""
    import numpy as np

    from clir.stored import LINK
    from corpus.store import texts

    found = _pairs(store, f"{_READABLE} AND p.key = ?", key)
    if not found:
        return None
    row = pairs.linked(store, [key])[0]
    links = np.frombuffer(row.links, LINK)
    links = np.sort(links[links["confidence"] >= _LINKED], order="confidence")[::-1]
    links = links[np.argsort(links["sentences"][:, 0], kind="stable")]
    shown, spans = vars(found[0]).copy(), []
    for n, name in enumerate(("source", "target")):
        side = texts.load(store, store.languages[n], [row.pair[:2][n]])
        sentences = links["sentences"][:, n]
        places = side.places(side.sentence_bounds[sentences], side.sentence_bounds[sentences + 1])
        spans.append(places[:, 1:3].tolist())
        shown[name] = vars(shown[name]) | {"content": side.contents[0]}
    shown["links"] = [
        {"source": source, "target": target, "score": score}
        for source, target, score in zip(*spans, links["confidence"].tolist(), strict=True)
    ]
    return shown


def article(store: Store, id: str, lang: str | None) -> dict[str, Any] | None:
    """A document and its pairs. `lang` decides between two that share an id."""
    rows = store.rows(
        "SELECT number, id, lang, title, date, url, text FROM documents "
        "WHERE id = ? AND NOT retired ORDER BY lang IS NOT ?",
        id,
        lang,
    )
    if not rows:
        return None
    number, *heading, text = rows[0]
    own = "(SELECT number FROM texts WHERE document = ?1)"
    condition = f"{_READABLE} AND (p.first IN {own} OR p.second IN {own}) ORDER BY p.score DESC"
    return vars(Heading(*heading)) | {"text": text, "pairs": _pairs(store, condition, number)}


def _pairs(store: Store, condition: str, *values: object) -> list[ArticlePair]:
    first, second = store.languages
    sql = f"SELECT {_HEADINGS}, {_OPENINGS} FROM {pairs.WITH_DOCUMENTS} WHERE {condition}"
    return [
        ArticlePair(
            f"{row[0] % 2**64:016x}",
            row[1],
            row[2],
            Heading(row[3], first, row[4] or _first_line(row[11]), row[5], row[6]),
            Heading(row[7], second, row[8] or _first_line(row[12]), row[9], row[10]),
        )
        for row in store.rows(sql, *values)
    ]


def _first_line(opening: str) -> str:
    line = opening.strip().partition("\n")[0]
    return f"{line}…" if len(opening) == _OPENING and "\n" not in opening.strip() else line
