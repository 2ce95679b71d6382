"""What goes wrong on other systems and disks, brought about on this one."""

import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

from clir.document_alignment.translator import command_words
from corpus.languages import language, training
from corpus.store import Store, connection, read_only
from tests.formats import write
from yakugo import Project, YakugoError


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (r"\\server\share\a b.db", "file:////server/share/a%20b.db"),
        (r"C:\100%\a#.db", "file:///C:/100%25/a%23.db"),
    ],
)
def test_a_windows_path_names_no_host(path, address):
    assert read_only.address(PureWindowsPath(path)) == f"{address}?immutable=1"


def test_a_path_like_a_network_share_opens(tmp_path):
    path = Path(f"/{tmp_path}") / "訳語 100%?#.db"
    Store.create(path, ("en", "ja")).close()
    with closing(read_only.connect(path)) as db:
        assert db.execute("SELECT name FROM meta").fetchall() == [("languages",)]


def test_an_old_sqlite_is_named(store, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(YakugoError, match=r"SQLite 3\.34\.1.*3\.35 or later"):
        Store(store.path)
    with pytest.raises(YakugoError, match=r"3\.35 or later"):
        Project.create(tmp_path / "new", ("en", "ja"))


@pytest.mark.parametrize("room_for_a_copy", [True, False])
def test_an_older_project_answers_from_a_read_only_disk(tmp_path, monkeypatch, room_for_a_copy):
    folder = tmp_path / "old"
    write.restore(Path(write.__file__).parent / "1", folder)
    before = (folder / "yakugo.db").read_bytes()
    monkeypatch.setattr(connection, "_open", read_only.connect)  # permissions do not stop root
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / ("" if room_for_a_copy else "none")))
    project = Project(folder)
    assert project.lookup("tidal kite").translations[0].examples
    assert project.status()["dictionaries"] == {"own.tsv": len(write.SEEDS)}
    with pytest.raises(YakugoError, match="may write"):
        project.accept("kelp", "昆布")
    assert (folder / "yakugo.db").read_bytes() == before
    monkeypatch.undo()
    assert project.backup(tmp_path / "copy").decisions() == project.decisions()


def test_an_mt_command_keeps_its_backslashes_on_windows(monkeypatch):
    command = r"""C:\Users\O'Neill\mt.exe --model "\\server\My Models\en#ja" """
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_words(command) == [
        r"C:\Users\O'Neill\mt.exe",
        "--model",
        r"\\server\My Models\en#ja",
    ]


def test_training_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pycrfsuite", None)
    with pytest.raises(YakugoError, match=r"\[train\]"):
        training.train(language("en").rules, [])
