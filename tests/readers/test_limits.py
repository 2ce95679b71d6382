import contextlib
import gzip

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from corpus.readers import limits
from corpus.readers.terms import read_gold, read_terms
from settings.errors import YakugoError
from tests.readers.files import EN_JA, JAPANESE, imported, jsonl, read_dictionary, save, zipped


@pytest.fixture
def small_allowance(monkeypatch):
    monkeypatch.setattr(limits, "EXPANSION_ALLOWANCE", limits.MB)


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "utf-16"])
def test_long_documents_cross_read_boundaries_whole(tmp_path, encoding):
    texts = ["a" * 70_000, JAPANESE * 15_000, JAPANESE * 15_001]
    content = jsonl(*({"text": text} for text in texts)).replace("\n", "\r\n")
    found, problems = imported(save(tmp_path, "a.jsonl", content, encoding), lang="ja")
    assert [d.text for d in found] == texts
    assert not problems


def test_an_overlong_line_is_skipped(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_CHARACTERS", 100_000)
    path = save(tmp_path, "a.jsonl", jsonl({"text": "x" * 300_000}, {"text": "B"}))
    found, [problem] = imported(path, lang="en")
    assert [d.text for d in found] == ["B"]
    assert "line 1: longer than 100,000" in problem


@pytest.mark.usefixtures("small_allowance")
@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("a.txt.gz", lambda data: gzip.compress(data * 4)),
        ("a.zip", lambda data: zipped({"a.txt": data})),
        ("a.docx", lambda data: zipped({"[Content_Types].xml": "", "word/document.xml": data})),
    ],
)
def test_bombs_are_refused(tmp_path, monkeypatch, name, pack):
    monkeypatch.setattr(limits, "EXPANSION", 20)
    found, [problem] = imported(save(tmp_path, name, pack(b"a" * 3 * limits.MB)), lang="en")
    assert not found
    assert "unpacks to more than" in problem


def test_archives_nest_only_so_deep(tmp_path):
    content = zipped({"a.txt": "Text."})
    for _ in range(limits.ARCHIVE_DEPTH):
        content = zipped({"inner.zip": content})
    assert "archives deep" in imported(save(tmp_path, "a.zip", content))[1][0]


def test_a_gzip_file_cut_short_keeps_its_beginning(tmp_path):
    packed = gzip.compress(jsonl(*({"text": f"Item {n}."} for n in range(500))).encode())
    found, problems = imported(save(tmp_path, "a.jsonl.gz", packed[:-200]), lang="en")
    assert len(found) > 300
    assert "cut short" in problems[-1]


def test_entities_are_never_expanded(tmp_path):
    secret = save(tmp_path, "secret", "hidden")
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    content = (
        f'<!DOCTYPE martif [<!ENTITY e0 "ha">{laughs}<!ENTITY file SYSTEM "{secret.as_uri()}">]>'
        '<martif><termEntry id="&e12;"><langSet lang="en"><tig><term>R&D &e12; &file;</term></tig>'
        '</langSet><langSet lang="ja"><tig><term>&#x7814;究</term></tig></langSet>'
        "</termEntry></martif>"
    )
    entries = read_dictionary(save(tmp_path, "a.tbx", content), EN_JA, problem=pytest.fail)
    assert entries == [("R&D &e12; &file;", "研究")]


def test_deep_nesting_is_refused(tmp_path):
    with pytest.raises(YakugoError, match="nests elements"):
        read_dictionary(save(tmp_path, "a.tbx", "<tbx>" + "<a>" * 5000), EN_JA, problem=print)
    assert "bad JSON" in imported(save(tmp_path, "a.jsonl", '{"a":' * 50_000))[1][0]


PIECES = [
    *'\t,;"\n\r {}[]/<>&#\0',
    "text",
    "date",
    "en",
    "ja",
    "港",
    "3/4/2024",
    '"text":',
    "<tbx>",
]


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.sampled_from(PIECES)), st.sampled_from(["a.csv", "a.tsv", "a.json", "a.txt"]))
def test_no_text_crashes_a_reader(tmp_path, pieces, name):
    path = save(tmp_path, name, "".join(pieces))
    imported(path, lang="en")
    readers = (read_terms, read_gold, lambda p: read_dictionary(p, EN_JA, problem=str))
    for read in readers:
        with contextlib.suppress(YakugoError):
            read(path)


@pytest.mark.usefixtures("small_allowance")
def test_a_bomb_is_refused_before_its_rows_are_parsed(tmp_path):
    packed = gzip.compress(jsonl({"text": "a" * 10_000}).encode() * 100) * 200
    found, [problem] = imported(save(tmp_path, "a.jsonl.gz", packed), lang="en")
    assert len(found) < 200
    assert "unpacks to more than" in problem
