"""Projects outlive the version that wrote them."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from corpus.store import Store, migrations
from tests.formats import write
from tests.front.projects import first_answer, write_stories
from yakugo import Project

STORED = sorted(Path(write.__file__).parent.glob("[0-9]*"))


def schema(path):
    with closing(sqlite3.connect(path)) as db:
        names = db.execute("SELECT type, name FROM sqlite_schema").fetchall()
        return {
            name: db.execute(f"PRAGMA {_INFO.get(kind, 'table_info')}({name})").fetchall()
            for kind, name in names
        }


_INFO = {"index": "index_info"}


def check(stored, tmp_path):
    write.restore(stored, tmp_path / "old")
    project = Project(tmp_path / "old")
    Store.create(tmp_path / "new.db", project.languages).close()
    assert schema(project.folder / "yakugo.db") == schema(tmp_path / "new.db")
    assert len(list(project.documents())) == 2 * len(write.SLUGS)
    assert [(made.source, made.target) for made in project.decisions()] == [
        write.ACCEPTED,
        write.REJECTED,
    ]
    assert project.lookup("tidal kite").translations[0].examples
    status = project.status()
    assert status["dictionaries"] == {"own.tsv": len(write.SEEDS)}
    assert status["sources"][0]["delay"] == 2
    project.import_documents(write_stories(tmp_path / "more.jsonl"))
    project.import_documents(tmp_path / "more.jsonl", web_index=True)
    assert project.update(crawl=False, web=False).outcome == "success"
    assert first_answer(project, "tidal kite") == "潮流カイト"


@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.name)
def test_a_project_of_each_released_format_opens_and_goes_on_learning(stored, tmp_path):
    check(stored, tmp_path)


def test_todays_format_can_be_stored(tmp_path):
    write.write(tmp_path / "stored")
    check(tmp_path / "stored", tmp_path)


def test_steps_run_in_order_and_only_once(store, monkeypatch):
    steps = [["CREATE TABLE notes (text)"], ["INSERT INTO notes VALUES ('migrated')"]]
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, *steps])
    for _ in range(2):
        with Store(store.path) as opened:
            assert opened.rows("SELECT * FROM notes") == [("migrated",)]
            assert opened.value("PRAGMA user_version") == migrations.current_version()


def test_a_failed_migration_changes_nothing(store, monkeypatch):
    before, version = schema(store.path), migrations.current_version()
    steps = [["CREATE TABLE notes (text)"], ["INSERT INTO nowhere VALUES (1)"]]
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, *steps])
    with pytest.raises(sqlite3.OperationalError):
        Store(store.path)
    assert (schema(store.path), store.value("PRAGMA user_version")) == (before, version)


def test_a_newer_format_is_refused_and_left_untouched(yakugo, empty):
    path = empty.folder / "yakugo.db"
    with Store(path) as store:
        store.db.execute("PRAGMA user_version = 99")
    before = path.read_bytes()
    for words in (["update"], ["lookup", "kite"], ["status"]):
        assert "format 99" in yakugo(empty, *words, code=1).err
    assert path.read_bytes() == before


def test_format_1_answers_unlisted_phrases_at_once_and_its_first_update_loses_nothing(tmp_path):
    write.restore(STORED[0], tmp_path / "project")
    project = Project(tmp_path / "project")

    def kept():
        return project.decisions(), list(project.documents()), {p[:2] for p in project.pairs()}

    def announced():
        return {(one.source, one.target): one.time for one in project.changes("2000-01-01")}

    before, first_announced = kept(), announced()
    assert project.lookup("the first tidal kite", learned=True).translations
    assert project.update(crawl=False, web=False).counts["relearned"]
    assert all(before) and kept() == before
    unchanged = {pair: time for pair, time in announced().items() if pair in first_announced}
    assert unchanged and unchanged.items() <= first_announced.items()
    assert not project.update(crawl=False, web=False).counts["relearned"]
