import csv
import json
import shutil
import subprocess
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from translate.storage import omegat, tbx, tmx

from lexicon.exports import FORMATS, ExportReport, export
from lexicon.results import Entry, Example, Sentence, SentencePair
from settings.errors import YakugoError
from tests.readers.files import read_dictionary, read_parallel

EN_JA = ("en", "ja")
SAID = Sentence("A tropical storm & <rain>.\x0b", 2, 16, "2024-03-05", "https://example.org/?a&b")
SAID_JA = Sentence("熱帯低気圧と雨。", 0, 5)
ENTRIES = [
    Entry("tropical storm", "熱帯低気圧", *EN_JA, 0.9, example=Example(SAID, SAID_JA, True)),
    Entry("tropical storm", "台風", *EN_JA, 0.6, rank=2),
    Entry("Oslo", "オスロ", *EN_JA, 1.0, "person", "accepted", pos="name"),
    Entry("R&D", "研究\t開発\0", *EN_JA, 0.7, "dictionary"),
    Entry("tide", "汐留", *EN_JA, 0.5, state="rejected"),
    Entry("storm surge", "", *EN_JA, 0.0),
]
PAIRS = [
    ("tropical storm", "熱帯低気圧"),
    ("tropical storm", "台風"),
    ("Oslo", "オスロ"),
    ("R&D", "研究 開発"),
]
FORMULAS = [
    Entry(term, "式", *EN_JA, 0.9)
    for term in ("=1+1", " @SUM(A1)", "-ism", '"=2+2"', "'+3", "#N/A")
]


@pytest.fixture
def written(tmp_path):
    def write(format, entries=ENTRIES, name=None):
        path = tmp_path / (name or f"out{FORMATS[format].suffix}")
        pairs = [SentencePair(SAID, SAID_JA, 0.8)]
        return path, export(format, path, EN_JA, iter(entries), iter(pairs))

    return write


@pytest.mark.parametrize("format", ["tsv", "csv", "xlsx", "tbx", "omegat"])
def test_exports_read_back(written, format):
    turned = Entry("港", "port", "ja", "en", 0.8)
    path, _ = written(format, [*ENTRIES, turned])
    assert read_dictionary(path, EN_JA, problem=pytest.fail) == [*PAIRS, ("port", "港")]


@pytest.mark.parametrize("format", ["tsv", "csv", "xlsx"])
def test_no_cell_is_a_formula(written, format):
    path, _ = written(format, FORMULAS)
    if format == "xlsx":
        assert {cell.data_type for cell in openpyxl.load_workbook(path).active["A"]} == {"s"}
    else:
        lines = path.read_text("utf-8-sig").splitlines()
        rows = csv.reader(lines, delimiter="," if format == "csv" else "\t")
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in rows for cell in row)
    terms = [source for source, _ in read_dictionary(path, EN_JA, problem=pytest.fail)]
    assert terms == [entry.source.strip() for entry in FORMULAS]


def test_lists_without_escapes_leave_formulas_out(written):
    assert written("omegat", FORMULAS)[1] == ExportReport(0, 6)
    assert written("deepl", FORMULAS)[1] == ExportReport(1, 5)


def test_tables_hold_everything(written):
    path, report = written("jsonl")
    records = [json.loads(line) for line in path.read_text("utf-8").splitlines()]
    assert report == ExportReport(6, 0)
    assert records[0]["source_url"] == SAID.url
    assert [(r["origin"], r["state"]) for r in records[2:]] == [
        ("person", "accepted"),
        ("dictionary", "unreviewed"),
        ("learned", "rejected"),
        (None, "no answer"),
    ]
    header, *rows = openpyxl.load_workbook(written("xlsx")[0]).active.values
    assert header[:3] == ("source", "target", "score")
    assert rows[0] == tuple(records[0].values())


def test_tbx(written):
    path, report = written("tbx")
    units = tbx.tbxfile.parsestring(path.read_bytes()).units
    assert report == ExportReport(5, 1)
    assert [(unit.source, unit.target) for unit in units[:4]] == PAIRS
    assert "learned, unreviewed, score 0.900" in units[0].getnotes()


def test_tmx(written):
    path, report = written("tmx")
    [unit] = tmx.tmxfile.parsestring(path.read_bytes()).units
    assert report == ExportReport(1, 0)
    assert (unit.source, unit.target) == ("A tropical storm & <rain>.", SAID_JA.text)
    assert read_parallel(path, EN_JA, problem=pytest.fail) == [(unit.source, unit.target)]


def test_omegat(written):
    path, report = written("omegat")
    units = omegat.OmegaTFile.parsestring(path.read_bytes()).units
    assert report == ExportReport(4, 2)
    assert [(unit.source, unit.target) for unit in units if unit.target] == PAIRS


def test_deepl_takes_one_target_and_prefers_a_persons_choice(written):
    entries = [ENTRIES[0], replace(ENTRIES[1], state="accepted"), Entry("a", "あ" * 342, *EN_JA, 1)]
    path, report = written("deepl", entries)
    assert (path.read_text("utf-8"), report) == ("tropical storm\t台風\n", ExportReport(1, 2))
    assert written("deepl", entries, "out.csv")[0].read_text("utf-8") == "tropical storm,台風\n"


def test_muse(written):
    path, report = written("muse")
    assert (path.read_text("utf-8"), report) == ("oslo オスロ\n", ExportReport(1, 5))


@pytest.mark.skipif(not shutil.which("lt-comp"), reason="lttoolbox is not installed")
def test_apertium_compiles_and_translates(written, tmp_path):
    path, report = written("apertium")
    assert report == ExportReport(4, 2)
    for direction, word, answer in [
        ("lr", "tropical storm", "熱帯低気圧"),
        ("rl", "台風", "tropical storm"),
    ]:
        subprocess.run(["lt-comp", direction, path, tmp_path / "bin"], check=True)
        command = ["lt-proc", "-b", tmp_path / "bin"]
        output = subprocess.check_output(command, input=f"^{word}<n>$", encoding="utf-8")
        assert output == f"^{word}<n>/{answer}<n>$"


def test_yomitan(written):
    with zipfile.ZipFile(written("yomitan")[0]) as archive:
        files = {name: json.loads(archive.read(name)) for name in archive.namelist()}
    assert (files["index.json"]["format"], files["index.json"]["sourceLanguage"]) == (3, "en")
    assert files["term_bank_1.json"][1:3] == [
        ["tropical storm", "", "learned", "n", 60, ["台風"], 1, ""],
        ["Oslo", "", "person accepted", "n", 100, ["オスロ"], 2, ""],
    ]


@pytest.mark.parametrize(
    ("term", "lang", "pos", "rules"),
    [
        ("係留する", "ja", "verb", "vs"),
        ("漕ぐ", "ja", "verb", "v5"),
        ("止まる", "ja", "verb", "v5"),
        ("沈める", "ja", "verb", "v1 v5"),
        ("浅い", "ja", "adj", "adj-i"),
        ("払い", "ja", "noun", ""),
        ("cast off", "en", "verb", "v v_phr"),
    ],
)
def test_yomitan_inflection_rules(written, term, lang, pos, rules):
    path, _ = written("yomitan", [Entry(term, "x", lang, EN_JA[lang == "en"], 0.9, pos=pos)])
    with zipfile.ZipFile(path) as archive:
        assert json.loads(archive.read("term_bank_1.json"))[0][3] == rules


def test_an_empty_tbx_has_the_one_entry_that_its_dtd_demands(written):
    path, report = written("tbx", [])
    assert report == ExportReport(0, 0)
    assert [unit.source for unit in tbx.tbxfile.parsestring(path.read_bytes()).units] == [""]


@pytest.mark.parametrize("format", FORMATS)
def test_a_failed_export_leaves_the_old_file(tmp_path, format):
    def interrupted(item):
        yield item
        raise KeyboardInterrupt

    path = tmp_path / "out"
    assert export(format, path, EN_JA, [], []) == ExportReport(0, 0)
    before = path.read_bytes()
    sentences = interrupted(SentencePair(SAID, SAID_JA, 1))
    with pytest.raises(KeyboardInterrupt):
        export(format, path, EN_JA, interrupted(ENTRIES[0]), sentences)
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


def test_links_and_permissions_survive(tmp_path):
    real, link = tmp_path / "real.tsv", tmp_path / "link.tsv"
    real.touch(0o600)
    link.symlink_to(real)
    export("tsv", link, EN_JA, ENTRIES)
    assert link.is_symlink()
    assert real.read_text("utf-8").startswith("source\ttarget\tscore")
    assert real.stat().st_mode & 0o777 == 0o600


def test_mistakes_are_explained(tmp_path):
    with pytest.raises(YakugoError, match="Did you mean xlsx"):
        export("xls", tmp_path / "out", EN_JA, [])
    with pytest.raises(YakugoError, match="is a folder"):
        export("tsv", tmp_path, EN_JA, [])
