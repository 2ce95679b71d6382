"""Memories of many batches. The batches are made small, so that the files can be."""

import gzip
import sqlite3
import tracemalloc
from contextlib import closing

import pytest

from corpus.progress import silent
from corpus.readers import drift, inputs, limits
from corpus.readers.parallel import read_segments
from corpus.store import documents
from settings.errors import YakugoError
from tests.readers.files import EN_JA, save, workbook, zipped
from yakugo import importing

BATCH = 200


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(limits, "BATCH_ROWS", BATCH)
    monkeypatch.setattr(limits, "HELD_ROWS", 2 * BATCH)
    monkeypatch.setattr(drift, "_BLOCK_ROWS", 100)


def pairs(start, stop):
    return [(f"Open valve {n} slowly.", f"弁{n}をゆっくり開く。") for n in range(start, stop)]


def tsv(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


def tmx(rows, second="ja"):
    units = "".join(
        f'<tu><tuv lang="en"><seg>{a}</seg></tuv><tuv lang="{second}"><seg>{b}</seg></tuv></tu>\n'
        for a, b in rows
    )
    return f"<tmx><body>\n{units}</body></tmx>"


def run(store, *paths, swap=None, progress=silent):
    return importing.import_parallel(store, paths, None, swap, None, progress)


def stored(store):
    texts = [text for (text,) in store.rows("SELECT text FROM documents ORDER BY number")]
    return list(zip(texts[::2], texts[1::2], strict=True))


FORMS = {
    "a.tmx": tmx,
    "a.tmx.gz": lambda rows: gzip.compress(tmx(rows).encode()),
    "tmx.zip": lambda rows: zipped({"a.tmx": tmx(rows)}),
    "a.tsv": tsv,
    "turned.csv": lambda rows: "ja,en\n" + "".join(f"{b},{a}\n" for a, b in rows),
    "tsv.zip": lambda rows: zipped({"a.tsv": tsv(rows)}),
    "xlsx.zip": lambda rows: zipped({"a.xlsx": workbook(A=rows[:300], B=rows[300:])}),
}


@pytest.mark.parametrize("name", FORMS)
def test_a_long_memory_is_stored_in_order_and_once(tmp_path, store, name):
    path = save(tmp_path, name, FORMS[name](pairs(0, 650) + pairs(0, 5)))
    report = run(store, path)
    assert (report.added, report.known, report.problems) == (650, 5, ())
    assert len(report.notes) == (0 if "tmx" in name else 2 if "xlsx" in name else 1)
    assert run(store, path).known == 655
    assert stored(store) == pairs(0, 650)


@pytest.mark.parametrize("name", ["a.tmx", "a.tmx.gz", "tmx.zip", "a.tsv", "tsv.zip"])
def test_batches_are_committed_before_the_file_ends(tmp_path, store, monkeypatch, name):
    monkeypatch.setattr(limits, "MB", 2**12)  # the size of a read
    monkeypatch.setattr("corpus.readers.tables._SAMPLE_LINES", 100)
    path = save(tmp_path, name, FORMS[name](pairs(0, 3000)))
    seen, fill = [], inputs.Input._fill

    def watched(file, *least):
        with closing(sqlite3.connect(store.path, timeout=0)) as other:
            other.execute("BEGIN IMMEDIATE")  # fails if the import holds the lock while it reads
            seen.append(other.execute("SELECT count(*) / 2 FROM documents").fetchone()[0])
        fill(file, *least)

    monkeypatch.setattr(inputs.Input, "_fill", watched)
    run(store, path)
    assert len(set(seen)) > 5


@pytest.mark.parametrize("name", ["a.tmx", "a.tsv"])
def test_memory_does_not_grow_with_the_file(tmp_path, store, monkeypatch, name):
    monkeypatch.setattr(limits, "MB", 2**14)
    monkeypatch.setattr("corpus.readers.tables._SAMPLE_LINES", 100)
    peaks = []
    for count in (10, 1500, 4500):  # the first loads the modules
        path = save(tmp_path, name, FORMS[name](pairs(0, count)))
        tracemalloc.start()
        run(store, path)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]


def test_an_interrupted_import_is_completed_by_the_next(tmp_path, store):
    def interrupt(stage, done, total):
        if done:
            raise KeyboardInterrupt

    path = save(tmp_path, "a.tmx", tmx(pairs(0, 650)))
    with pytest.raises(KeyboardInterrupt):
        run(store, path, progress=interrupt)
    assert stored(store) == pairs(0, 400)
    assert run(store, path).added == 250


def test_a_broken_tmx_keeps_its_beginning(tmp_path, store):
    content = tmx(pairs(0, 650)).replace("<seg>Open valve 450", "<seg><Open valve 450")
    report = run(store, save(tmp_path, "a.tmx", content))
    assert report.added == 450
    assert "a.tmx, line 452: broken XML" in report.problems[0]


def test_a_table_cut_short_says_what_is_stored(tmp_path, store, monkeypatch):
    monkeypatch.setattr("corpus.readers.tables._SAMPLE_LINES", 100)
    path = save(tmp_path, "in/a.tsv.gz", gzip.compress(tsv(pairs(0, 2000)).encode())[:-200])
    with pytest.raises(YakugoError, match=r"a\.tsv\.gz to its end: it is cut short") as refusal:
        run(store, path)
    count = len(stored(store))
    assert count > 1500
    assert f"The {count:,} segments that were read before this are stored" in str(refusal.value)
    report = run(store, path.parent)
    assert report.known == count
    assert report.problems[0].endswith("What came before that was read.")


@pytest.mark.parametrize(("count", "kept"), [(BATCH - 1, 0), (BATCH + 50, BATCH + 50)])
def test_a_refused_file_undoes_only_a_small_import(tmp_path, store, count, kept):
    good = save(tmp_path, "a.tmx", tmx(pairs(0, count)))
    with pytest.raises(YakugoError, match="is in en and fr") as refusal:
        run(store, good, save(tmp_path, "b.tmx", tmx([("Open.", "Ouvrir.")], "fr")))
    assert len(stored(store)) == kept
    assert ("are stored" in str(refusal.value)) == bool(kept)


@pytest.mark.parametrize(
    "stretch",
    [
        [pair[::-1] for pair in pairs(1000, 1200)],
        [(f"Open valve {n}.", f"Ouvrez la vanne {n}.") for n in range(200)],
    ],
)
def test_a_stretch_in_other_languages_is_skipped_unless_told(tmp_path, store, stretch):
    path = save(tmp_path, "a.tsv", tsv(pairs(0, 300) + stretch + pairs(300, 410)))
    [problem] = run(store, path).problems
    assert "a.tsv, lines 301 to 500: skipped" in problem
    assert stored(store) == pairs(0, 410)
    assert run(store, path, swap=False).added == 200


def test_turned_columns_are_noticed_within_one_script(tmp_path):
    rows = [(f"Open the valve {n} slowly.", f"Ouvrez lentement la vanne {n}.") for n in range(400)]
    path = save(tmp_path, "a.tsv", tsv(rows[:300] + [row[::-1] for row in rows[300:]]))
    problems = []
    assert len(read_segments(path, ("en", "fr"), problem=problems.append)) == 300
    assert "lines 301 to 400" in problems[0]


def test_a_run_of_copied_codes_is_no_other_language(tmp_path, store):
    codes = [(f"V-{n}", f"V-{n}") for n in range(200)]
    report = run(store, save(tmp_path, "a.tsv", tsv(pairs(0, 300) + codes)))
    assert (report.added, report.problems) == (500, ())


def test_every_bad_row_is_counted(tmp_path, store, monkeypatch):
    monkeypatch.setattr(importing, "_WORDED_PROBLEMS", 60)
    rows = pairs(0, 150) + [(english, "") for english, _ in pairs(150, 600)] + pairs(600, 700)
    report = run(store, save(tmp_path, "in/a.tsv", tsv(rows)).parent)
    assert (report.added, len(report.problems), len(set(report.problems))) == (250, 450, 61)


def test_a_term_on_each_row_is_read_past_the_first_batch(tmp_path):
    rows = [
        (f"c{n}", *side)
        for n, pair in enumerate(pairs(0, 150))
        for side in zip(EN_JA, pair, strict=True)
    ]
    path = save(tmp_path, "a.tsv", tsv([("id", "language", "term"), *rows]))
    assert [s[:2] for s in read_segments(path, EN_JA, problem=pytest.fail)] == pairs(0, 150)


def test_only_the_missing_sides_of_segments_are_stored(store):
    assert documents.add_parallel(store, pairs(0, 2) * 2, "a") == 2
    store.db.execute("UPDATE documents SET retired = 1 WHERE number = 2")
    assert documents.add_parallel(store, pairs(0, 3), "b") == 2
    added = store.rows("SELECT number, lang FROM documents WHERE source = 'b' ORDER BY number")
    assert added == [(5, "ja"), (6, "en"), (7, "ja")]
