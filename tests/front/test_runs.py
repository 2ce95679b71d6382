"""Unattended runs, and what happens when they go wrong."""

import resource
import signal
import socket
import subprocess
import threading
from contextlib import contextmanager
from dataclasses import asdict

import pytest

from benchmarks import kills
from corpus.store import Store, connection, runs
from tests.front.projects import command, first_answer, process, write_stories
from yakugo import AlreadyRunningError, Project, YakugoError
from yakugo.demo import stories
from yakugo.demo.site import serving


@contextmanager
def silent_server():
    """Takes connections, and never answers."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)
        yield server, f"http://127.0.0.1:{server.getsockname()[1]}/feed.xml"


def full_disk(free):
    """No file can grow past `free` bytes."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (free, free))


def test_exit_codes_tell_success_partial_failure_and_failure_apart(yakugo, empty):
    with serving(stories()) as site:
        empty.add_source(f"{site.url}/gone.xml", "ja", delay=0)
        assert "gone.xml" in yakugo(empty, "crawl", code=1).err
        empty.add_source(site.feed("en"), "en", delay=0)
        yakugo(empty, "crawl", "--since", "2024-04-01", "--until", "2024-04-09", code=3)
        assert {d.date.day for d in empty.documents()} == {2, 3, 9}
        assert "stale" in next(
            line for line in yakugo(empty, "status").out.splitlines() if "gone.xml" in line
        )
        empty.remove_source(f"{site.url}/gone.xml")
        run = empty.crawl(max_pages=5)
    assert (run.outcome, run.counts["stored"], run.failures) == ("success", 5, ())
    recorded = empty.status()["runs"]
    assert [run["outcome"] for run in recorded] == ["success", "partial", "failure"]
    assert "gone.xml" in recorded[1]["failures"][0]
    yakugo(empty, "source", "remove", site.feed("en"), "--documents")
    assert not list(empty.documents())


def test_source_check(yakugo, empty):
    with serving(stories()) as site:
        report = yakugo(
            empty, "source", "check", site.feed("ja"), "--lang", "ja", "--delay", "0"
        ).out
    assert "島の技師が国際的な賞を受賞" in report
    assert not list(empty.documents())


def test_an_engine_that_is_down_is_named_and_leaves_the_ranking(yakugo, learned):
    with serving([]) as site:
        learned.add_engine("searxng", site.url, delay=0)
        assert site.url in yakugo(learned, "update", code=3).err
    assert first_answer(learned, "tidal kite") == "潮流カイト"
    yakugo(learned, "update", "--no-web")


@pytest.mark.parametrize(
    ("stop", "outcome"),
    [(signal.SIGINT, "interrupted"), (signal.SIGKILL, "killed")],
)
def test_runs_never_overlap_and_a_stopped_one_leaves_no_lock(yakugo, empty, stop, outcome):
    with silent_server() as (server, url):
        empty.add_source(url, "en")
        with (
            subprocess.Popen(
                command(empty, "update"),
                stderr=subprocess.PIPE,
                text=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            ) as update,
            server.accept()[0],
        ):
            assert empty.status()["runs"][0]["outcome"] == "running"
            assert "another crawl or update" in yakugo(empty, "update", code=4).err
            update.send_signal(stop)
            said = update.stderr.read()
    assert "Traceback" not in said
    assert ("Interrupted" in said) == (update.returncode == 130) == (stop == signal.SIGINT)
    assert empty.status()["runs"][0]["outcome"] == outcome
    empty.update(crawl=False)
    assert [run["outcome"] for run in empty.status()["runs"]] == ["success", outcome]


def test_during_an_update_look_ups_answer_and_a_backup_is_whole(learned, tmp_path):
    before = learned.lookup("tidal kite")
    seen = []

    def meanwhile():
        seen.append(learned.lookup("tidal kite"))
        if len(seen) == 2:
            learned.backup(tmp_path / "copy")

    def progress(stage, done, total):
        reader = threading.Thread(target=meanwhile)
        reader.start()
        reader.join()
        if len(seen) == 1:
            with pytest.raises(AlreadyRunningError):
                learned.update()

    learned.import_documents(write_stories(tmp_path / "fewer.jsonl", stories()[:1]))
    Project(learned.folder, progress=progress).update(rebuild=True)
    assert len(seen) > 2
    assert all(answer in (before, learned.lookup("tidal kite")) for answer in seen)
    copy = Project(tmp_path / "copy")
    assert copy.lookup("tidal kite") == before
    with pytest.raises(YakugoError, match="already holds a project"):
        learned.backup(copy.folder)
    learned.accept("kite", "カイト")
    assert learned.backup(copy.folder, overwrite=True).decisions() == learned.decisions()


def test_a_full_disk_leaves_the_last_lexicon_readable(learned):
    before = list(learned.entries())
    failed = process(learned, "update", "--rebuild", preexec_fn=full_disk(64_000))
    assert failed.returncode == 1 and "full" in failed.stderr
    assert list(learned.entries()) == before
    assert "潮流カイト" in process(learned, "lookup", "tidal kite", preexec_fn=full_disk(0)).stdout
    assert learned.update().outcome == "success"
    assert first_answer(learned, "tidal kite") == "潮流カイト"


def test_kills_lose_nothing():
    figures = asdict(kills.measure(2, stories()[:12], seed=1))
    unharmed = asdict(kills.Figures())
    for name in figures.keys() - {"kills", "kills_in_crawl", "kills_in_lexicon", "projects"}:
        assert figures[name] == unharmed[name], name


def test_a_locked_or_damaged_store_gets_a_message(yakugo, empty, monkeypatch):
    path = empty.folder / "yakugo.db"
    monkeypatch.setattr(connection, "_WAIT_FOR_WRITER_SECONDS", 0)
    with Store(path) as other, other.writing():
        assert "Another program" in yakugo(empty, "accept", "kite", "カイト", code=1).err
        yakugo(empty, "lookup", "kite")
    whole = path.read_bytes()
    for damaged in (whole[: len(whole) // 2], b"not a database" * 100):
        path.write_bytes(damaged)
        assert "Restore a backup" in yakugo(empty, "status", code=1).err


def test_a_reader_that_leaves_is_no_error_to_report(built):
    pipe = subprocess.PIPE
    with subprocess.Popen(command(built, "documents"), stdout=pipe, stderr=pipe) as listing:
        listing.stdout.close()
        assert listing.stderr.read() == b""


def test_the_record_is_bounded(store, monkeypatch):
    monkeypatch.setattr(runs, "KEPT_RUNS", 3)
    for _ in range(5):
        number = runs.start(store, "update")
    runs.record(store, number, "partial", {}, ["x" * 9999] * 60, {})
    kept = runs.latest(store, 99)
    assert [(run.number, run.outcome) for run in kept] == [
        (5, "partial"),
        (4, "killed"),
        (3, "killed"),
    ]
    assert (len(kept[0].failures[0]), kept[0].failures[-1]) == (500, "and 10 more")
