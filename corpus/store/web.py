"""What search engines answered. Reading it needs only the standard library."""

import datetime as dt
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from corpus.store.connection import Store, now

_ROW_BYTES = 200  # a row's keys and index entries, so that empty answers fill the cache too
# Within every engine's limits: MediaWiki takes 300 characters, Brave 50 words.
_PHRASE_CHARACTERS = 200
_PHRASE_WORDS = 40
_QUALIFIER = re.compile(r"(?<=\S)[ _]\([^()]+\)$")
_CACHES = ("web_searches", "web_pages", "web_links")

# How a term leads to a page: it is the title, or redirects there; or its disambiguation page lists
# the page as one of its senses, or only mentions it.
Way = Literal["title", "redirect", "listed", "mentioned"]


class Query(NamedTuple):
    lang: str
    phrase: str
    results: int | None = None  # if fewer will do than the settings ask for
    links: bool = False  # no search: follow the phrase's page, where the engine is a wiki


class Sense(NamedTuple):
    """A page of a wiki, and the page in the other language that it links to."""

    way: Way
    title: str
    url: str
    introduction: str
    target: str  # the other page's title
    target_url: str


class Result(NamedTuple):
    url: str  # http(s), or empty for a document without an address
    title: str
    snippet: str  # plain text, one fragment a line
    key: str  # names the page within its engine
    text: str | None = None  # the whole page, one paragraph a line, if it was fetched


@dataclass(frozen=True)
class Found:
    hits: int | None  # None is unknown, which never means zero
    estimated: bool
    results: tuple[Result, ...]
    complete: bool  # the engine has no further results
    engine: str
    time: str

    @property
    def certainty(self) -> Literal["exact", "estimated", "unknown"]:
        return "unknown" if self.hits is None else "estimated" if self.estimated else "exact"


def found(
    store: Store, lang: str, phrases: Iterable[str], fresh_only: bool = False, pages: bool = True
) -> dict[str, Found]:
    """The stored answers of the language's present engine. Phrases never searched are left out."""
    engine, since = _engine(store, lang)
    keys = {phrase: phrase_key(phrase) for phrase in phrases}
    rows = store.rows_in(
        "SELECT phrase, hits, estimated, complete, time, results FROM web_searches "
        "WHERE phrase IN {} AND engine = ? AND lang = ? AND time > ?",
        keys.values(),
        engine,
        lang,
        since if fresh_only else "",
    )
    listed = [json.loads(row[-1]) for row in rows]
    texts = dict(
        store.rows_in(
            "SELECT key, text FROM web_pages "
            "WHERE key IN {} AND engine = ? AND lang = ? AND text != ''",
            {result[3] for results in listed for result in results} if pages else (),
            engine,
            lang,
        )
    )
    answers = {}
    for (key, hits, estimated, complete, time, _), results in zip(rows, listed, strict=True):
        whole = tuple(Result._make((*result, texts.get(result[3]))) for result in results)
        answers[key] = Found(hits, bool(estimated), whole, bool(complete), engine, time)
    return {phrase: answers[key] for phrase, key in keys.items() if key in answers}


def senses(store: Store, lang: str, phrase: str, fresh_only: bool = False) -> list[Sense] | None:
    """None if the phrase's page was never followed."""
    engine, since = _engine(store, lang)
    sql = "SELECT senses FROM web_links WHERE engine = ? AND lang = ? AND phrase = ? AND time > ?"
    stored = store.value(sql, engine, lang, phrase, since if fresh_only else "")
    return stored and [Sense(*row) for row in json.loads(stored)]


def without_qualifier(title: str) -> str:
    """Mercury for Mercury (planet)."""
    return _QUALIFIER.sub("", title)


def index_size(store: Store, lang: str) -> int | None:
    """The present engine's own number of documents, where it tells."""
    sql = "SELECT documents FROM web_sizes JOIN web_engines USING (engine, lang) WHERE lang = ?"
    return store.value(sql, lang)


def latest_hits(store: Store, lang: str, most: int) -> dict[str, int]:
    """The counts of the phrases that the present engine answered last, by `phrase_key`."""
    return dict(
        store.rows(
            "SELECT phrase, hits FROM web_searches WHERE engine = ? AND lang = ? "
            "AND hits IS NOT NULL ORDER BY time DESC, phrase LIMIT ?",
            _engine(store, lang)[0],
            lang,
            most,
        )
    )


def fresh_since(store: Store, lang: str) -> str:
    return _engine(store, lang)[1]


def searchable(phrase: str) -> bool:
    short = len(phrase) <= _PHRASE_CHARACTERS and len(phrase.split()) <= _PHRASE_WORDS
    broken = any(character < " " or "\ud800" <= character <= "\udfff" for character in phrase)
    return short and not broken and any(map(str.isalnum, phrase))


def phrase_key(phrase: str) -> str:
    """Engines take no notice of case or spacing."""
    return " ".join(phrase.lower().split())


def use_engines(store: Store, names: Mapping[str, str], fresh_days: float) -> None:
    """Say whose results count for each language. Writes only when that changes."""
    rows = sorted((lang, name, fresh_days) for lang, name in names.items())
    if rows != store.rows("SELECT * FROM web_engines ORDER BY lang"):
        with store.writing():
            store.db.execute("DELETE FROM web_engines")
            store.write_many("INSERT INTO web_engines VALUES (?, ?, ?)", rows)


def answered(store: Store, lang: str, phrases: Sequence[str], depth: int) -> set[str]:
    """The phrases with a fresh answer that goes `depth` results deep, or to the engine's end."""
    rows = store.rows_in(
        "SELECT phrase FROM web_searches "
        "WHERE phrase IN {} AND engine = ? AND time > ? AND lang = ? AND (complete OR depth >= ?)",
        map(phrase_key, phrases),
        *_engine(store, lang),
        lang,
        depth,
    )
    keys = {key for (key,) in rows}
    return {phrase for phrase in phrases if phrase_key(phrase) in keys}


def missing_pages(
    store: Store, lang: str, phrases: Sequence[str], depth: int
) -> dict[str, list[str]]:
    """For each phrase that has any, the keys of its first results that lack a fresh page."""
    keys = {
        phrase: [result.key for result in answer.results[:depth]]
        for phrase, answer in found(store, lang, phrases, pages=False).items()
    }
    rows = store.rows_in(
        "SELECT key FROM web_pages WHERE key IN {} AND engine = ? AND time > ? AND lang = ?",
        {key for listed in keys.values() for key in listed},
        *_engine(store, lang),
        lang,
    )
    fresh = {key for (key,) in rows}
    missing = {phrase: [key for key in keys[phrase] if key not in fresh] for phrase in keys}
    return {phrase: listed for phrase, listed in missing.items() if listed}


def knows_size(store: Store, lang: str) -> bool:
    """Whether the engine was lately asked for its size, whatever it said."""
    sql = "SELECT 1 FROM web_sizes WHERE engine = ? AND time > ? AND lang = ?"
    return store.value(sql, *_engine(store, lang), lang) is not None


def save(store: Store, lang: str, phrase: str, answer: Found, depth: int) -> None:
    results = json.dumps([result[:4] for result in answer.results], ensure_ascii=False)
    size = len(results.encode()) + _ROW_BYTES
    with store.writing():
        store.db.execute(
            "REPLACE INTO web_searches VALUES (?,?,?,?,?,?,?,?,?,?)",
            (
                answer.engine,
                lang,
                phrase_key(phrase),
                answer.time,
                size,
                answer.hits,
                answer.estimated,
                answer.complete,
                depth,
                results,
            ),
        )
        for result in answer.results:
            if result.text is not None:
                save_page(store, answer.engine, lang, result.key, result.text)


def save_page(store: Store, engine: str, lang: str, key: str, text: str) -> None:
    row = (engine, lang, key, now(), len(text.encode()) + _ROW_BYTES, text)
    store.db.execute("REPLACE INTO web_pages VALUES (?,?,?,?,?,?)", row)


def save_senses(store: Store, engine: str, lang: str, phrase: str, found: list[Sense]) -> None:
    packed = json.dumps(found, ensure_ascii=False)
    row = (engine, lang, phrase, now(), len(packed.encode()) + _ROW_BYTES, packed)
    store.db.execute("REPLACE INTO web_links VALUES (?,?,?,?,?,?)", row)


def save_size(store: Store, engine: str, lang: str, documents: int | None) -> None:
    store.db.execute("REPLACE INTO web_sizes VALUES (?,?,?,?)", (engine, lang, documents, now()))


def forget(store: Store, engine: str, lang: str) -> None:
    with store.writing():
        for table in (*_CACHES, "web_sizes"):
            store.db.execute(f"DELETE FROM {table} WHERE engine = ? AND lang = ?", (engine, lang))
        if _engine(store, lang)[0] == engine:
            store.db.execute("UPDATE web_scores SET time = ''")


def trim(store: Store, max_bytes: float) -> None:
    """Drop the oldest searches, pages and links until each kind fits in `max_bytes`."""
    for table in _CACHES:
        if store.value(f"SELECT total(bytes) FROM {table}") > max_bytes:
            store.db.execute(
                f"DELETE FROM {table} WHERE rowid IN (SELECT number FROM ("
                "SELECT rowid AS number, sum(bytes) OVER (ORDER BY time DESC, rowid DESC) AS filled"
                f" FROM {table}) WHERE filled > ?)",
                (max_bytes,),
            )


def _engine(store: Store, lang: str) -> tuple[str, str]:
    """The language's engine, and the time after which its answers are fresh."""
    rows = store.rows("SELECT engine, fresh_days FROM web_engines WHERE lang = ?", lang)
    engine, days = rows[0] if rows else ("", 0)
    return engine, (dt.datetime.now(dt.UTC) - dt.timedelta(days)).isoformat(timespec="seconds")
