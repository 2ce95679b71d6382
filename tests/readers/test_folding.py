import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.formats import write
from yakugo import Project

SPELLINGS = [
    ("辻堂駅", "辻\U000e0100堂駅"),
    ("神社", "神\ufe00社"),
    ("東〜西線", "東～西線"),
    ("神戸市長", "神⼾市⻑"),
]


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    """A project of format 1, whose folded forms kept these differences."""
    folder = tmp_path_factory.mktemp("folding") / "old"
    write.restore(Path(write.__file__).parent / "1", folder)
    with closing(sqlite3.connect(folder / "yakugo.db")) as db, db:
        for number, spellings in enumerate(SPELLINGS):
            stored = spellings[number % 2 == 1]
            row = (f"name{number}", stored)
            db.execute("INSERT INTO seeds VALUES ('old', ?, ?, ?, ?)", row * 2)
    return Project(folder)


@pytest.mark.parametrize("number", range(len(SPELLINGS)))
def test_either_spelling_finds_a_stored_entry(upgraded, number):
    for answer in upgraded.lookup_many(SPELLINGS[number], lang="ja"):
        assert answer.translations[0].target == f"name{number}"
