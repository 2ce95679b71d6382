"""Reads JMdict and JMnedict from a database with the tables of the jamdict-data package."""

import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

from corpus.seeds import editions
from corpus.seeds.base import ENGLISH, Dictionary, Weighted
from corpus.seeds.editions import Edition
from corpus.store import read_only

_REMARK = re.compile(r"\s*\([^()]*\)")
_HIRAGANA = re.compile("[ぁ-ゟー]+")
_LONGEST_GLOSS = 6  # words; anything longer is a definition
_IN_KATAKANA = "k.text NOT GLOB '*[^ァ-ヺー・＝=]*'"
_NOT_IN_HIRAGANA = "k.text GLOB '*[^ぁ-ゟー]*'"
HEADWORD_TABLES = {ENGLISH: ("SenseGloss",), "ja": ("Kanji", "Kana")}
_SMALL_DATABASE_BYTES = 5_000_000


@dataclass(frozen=True)
class Jmdict(Dictionary):
    edition: Edition

    name, slug = "JMdict and JMnedict", "jmdict"
    languages = (ENGLISH, "ja")
    rule_files = (
        "seeds/jmdict.py",
        *(f"languages/ja/{name}" for name in ("language.toml", "japanese.py", "kana.py")),
    )

    @property
    def digest(self) -> str:
        return self.edition.digest

    @property
    def date(self) -> str:
        return self.edition.date

    @property
    def credit(self) -> str:
        return self.edition.credit

    @property
    def notice(self) -> tuple[str, ...]:
        return (
            f"{self.name} of {self.date}; `yakugo dict update` fetches the current ones",
            f"  by EDRDG, under its licence: {editions.LICENCE_URL}",
        )

    @property
    def is_large(self) -> bool:
        return self.edition.database.stat().st_size > _SMALL_DATABASE_BYTES

    def words(self) -> Iterator[Weighted]:
        with self._opened() as db:
            yield from _words(db, _spellings(db))

    def names(self) -> Iterator[Weighted]:
        with self._opened() as db:
            yield from _names(db, _NOT_IN_HIRAGANA)

    def by_sound(self) -> Iterator[Weighted]:
        with self._opened() as db:
            spellings = defaultdict(list)
            for table, priorities in (("Kanji", "KJP"), ("Kana", "KNP")):
                for entry, text, weight in _weighted(db, table, priorities, _IN_KATAKANA):
                    spellings[entry].append((text, weight))
            yield from _words(db, spellings)
            yield from _names(db, _IN_KATAKANA)

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(read_only.connect(self.edition.database)) as db:
                yield db
        except sqlite3.DatabaseError as error:
            raise self.edition.damaged(error) from error


def current() -> Jmdict:
    return Jmdict(editions.current())


def read_as(readings: list[str], names: bool = False) -> list[tuple[str, str, bool]]:
    """(spelling, reading, whether it is common) of the words, or the names, with these readings."""
    prefix, common = ("NE", "0") if names else ("", "EXISTS (SELECT 1 FROM KJP WHERE kid = k.ID)")
    sql = (
        f"SELECT k.text, r.text, {common} FROM {prefix}Kana r JOIN {prefix}Kanji k USING (idseq) "
        "WHERE r.text IN (SELECT value FROM json_each(?)) ORDER BY k.rowid"
    )
    with closing(read_only.connect(editions.current().database)) as db:
        return db.execute(sql, (json.dumps(readings),)).fetchall()


def _words(
    db: sqlite3.Connection, spellings: dict[int, list[tuple[str, float]]]
) -> Iterator[Weighted]:
    senses: dict[int, int] = {}
    for entry, sense, gloss in db.execute(
        "SELECT s.idseq, s.ID, g.text FROM SenseGloss g JOIN Sense s ON s.ID = g.sid "
        "WHERE g.lang = 'eng' ORDER BY g.rowid"
    ):
        if entry in spellings:
            sense_weight = 1.0 if senses.setdefault(entry, sense) == sense else 0.7
            if english := _headword(gloss):
                for japanese, weight in spellings[entry]:
                    yield english, japanese, weight * sense_weight


def _names(db: sqlite3.Connection, condition: str) -> Iterator[Weighted]:
    for table in ("NEKanji", "NEKana"):
        # Where few spellings qualify, CROSS JOIN has SQLite test them before it joins anything.
        join = "JOIN" if (table, condition) == ("NEKanji", _NOT_IN_HIRAGANA) else "CROSS JOIN"
        for gloss, japanese in db.execute(
            f"SELECT g.text, k.text FROM {table} k {join} NETranslation t USING (idseq) "
            f"{join} NETransGloss g ON g.tid = t.ID WHERE {condition} ORDER BY g.rowid"
        ):
            if english := _headword(gloss):
                yield english, japanese, 0.7


def _weighted(
    db: sqlite3.Connection, table: str, priorities: str, condition: str = "1"
) -> sqlite3.Cursor:
    return db.execute(
        f"SELECT idseq, text, iif(ID IN (SELECT kid FROM {priorities}), 1.0, 0.8) "
        f"FROM {table} k WHERE {condition} ORDER BY ID"
    )


def _spellings(db: sqlite3.Connection) -> dict[int, list[tuple[str, float]]]:
    found: dict[int, list[tuple[str, float]]] = defaultdict(list)
    for entry, text, weight in _weighted(db, "Kanji", "KJP"):
        found[entry].append((text, weight))
    in_kanji = set(found)
    usually_kana = {
        row[0]
        for row in db.execute(
            "SELECT idseq FROM Sense JOIN misc ON sid = ID WHERE text LIKE '%kana alone%'"
        )
    }
    for entry, text, weight in _weighted(db, "Kana", "KNP"):
        # The mere reading of a word in kanji has too many homophones to be worth listing.
        if entry not in in_kanji or entry in usually_kana or not _HIRAGANA.fullmatch(text):
            found[entry].append((text, weight))
    return found


def _headword(gloss: str) -> str:
    if " " not in gloss and "(" not in gloss and "." not in gloss:
        return gloss
    if "(" in gloss:
        gloss = _REMARK.sub("", _REMARK.sub("", gloss)).strip()
    gloss = gloss.removeprefix("to ").removeprefix("be ")
    return "" if gloss.count(" ") >= _LONGEST_GLOSS or "..." in gloss else gloss
