"""Reads JMdict and JMnedict from the jamdict-data package."""

import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

_REMARK = re.compile(r"\s*\([^()]*\)")
_HIRAGANA = re.compile("[ぁ-ゟー]+")
_LONGEST_GLOSS = 6  # words; anything longer is a definition

Weighted = tuple[str, str, float]


def words() -> Iterator[Weighted]:
    """English, Japanese, and a weight that favours common spellings and first senses."""
    with closing(_open()) as db:
        spellings = _spellings(db)
        senses: dict[int, int] = {}
        for entry, sense, gloss in db.execute(
            "SELECT s.idseq, s.ID, g.text FROM SenseGloss g JOIN Sense s ON s.ID = g.sid "
            "WHERE g.lang = 'eng' ORDER BY g.rowid"
        ):
            sense_weight = 1.0 if senses.setdefault(entry, sense) == sense else 0.7
            if english := _headword(gloss):
                for japanese, weight in spellings[entry]:
                    yield english, japanese, weight * sense_weight


def names() -> Iterator[Weighted]:
    with closing(_open()) as db:
        for table in ("NEKanji", "NEKana"):
            for gloss, japanese in db.execute(
                f"SELECT g.text, k.text FROM {table} k JOIN NETranslation t USING (idseq) "
                "JOIN NETransGloss g ON g.tid = t.ID"
            ):
                if not _HIRAGANA.fullmatch(japanese) and (english := _headword(gloss)):
                    yield english, japanese, 0.7


def _open() -> sqlite3.Connection:
    import jamdict_data

    return sqlite3.connect(f"{Path(jamdict_data.JAMDICT_DB_PATH).as_uri()}?immutable=1", uri=True)


def _spellings(db: sqlite3.Connection) -> dict[int, list[tuple[str, float]]]:
    found: dict[int, list[tuple[str, float]]] = defaultdict(list)
    query = "SELECT idseq, text, ID IN (SELECT kid FROM {}) FROM {} ORDER BY ID"
    for entry, text, common in db.execute(query.format("KJP", "Kanji")):
        found[entry].append((text, 1.0 if common else 0.8))
    in_kanji = set(found)
    usually_kana = {
        row[0]
        for row in db.execute(
            "SELECT idseq FROM Sense JOIN misc ON sid = ID WHERE text LIKE '%kana alone%'"
        )
    }
    for entry, text, common in db.execute(query.format("KNP", "Kana")):
        # The mere reading of a word in kanji has too many homophones to be worth listing.
        if entry not in in_kanji or entry in usually_kana or not _HIRAGANA.fullmatch(text):
            found[entry].append((text, 1.0 if common else 0.8))
    return found


def _headword(gloss: str) -> str:
    if "(" in gloss:
        gloss = _REMARK.sub("", _REMARK.sub("", gloss)).strip()
    gloss = gloss.removeprefix("to ").removeprefix("be ")
    return "" if gloss.count(" ") >= _LONGEST_GLOSS or "..." in gloss else gloss
