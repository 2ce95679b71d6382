import datetime as dt
import gzip
import io
import json

import docx
import pytest
from warcio.statusandheaders import StatusAndHeaders
from warcio.warcwriter import WARCWriter

from corpus.document import Document
from corpus.readers.days import parse_day
from corpus.store import documents as stored
from settings.errors import YakugoError
from tests.readers.files import ENGLISH, JAPANESE, imported, jsonl, pdf, save, workbook, zipped

DAY = dt.date(2024, 3, 5)
RECORDS = [
    {"id": "7", "lang": "en", "date": "2024-03-05", "title": "Port", "text": f'{ENGLISH}\n"Yes"'},
    {"id": "8", "lang": "ja", "date": None, "title": "港", "text": JAPANESE},
]
CSV = f'id,lang,date,title,text\n7,en,2024-03-05,Port,"{ENGLISH}\n""Yes"""\n8,ja,,港,{JAPANESE}\n'
SHEET = [["Export"], [], list(RECORDS[0]), [7, "en", DAY, "Port", RECORDS[0]["text"]]]
FORMS = {
    "clean.jsonl": jsonl(*RECORDS),
    "packed.JSONL.gz": gzip.compress(jsonl(*RECORDS).encode()),
    "no-suffix": jsonl(*RECORDS).replace("\n", "\r\n").encode("utf-16"),
    "array.json": json.dumps(RECORDS, indent=2),
    "wrapped.json": json.dumps({"articles": RECORDS}),
    "legacy.csv": CSV.replace("\n", "\r\n").encode("cp932"),
    "semicolons.csv": (
        f'News\n\nID;Idioma;Published At;見出し;Body\n7;English;5 March 2024;Port;"{ENGLISH}\n'
        f'""Yes"""\n;;;;\n8;ja-JP;N/A;港;{JAPANESE}\n'
    ).encode("utf-8-sig"),
    "excel.txt": CSV.replace(", ", "~").replace(",", "\t").replace("~", ", ").encode("utf-16"),
    "book.xlsx": workbook(Notes=[["See next"]], News=[*SHEET, [8, "jp", None, "港", JAPANESE]]),
    "all.zip": zipped({"a/b.csv": CSV, "__MACOSX/._b.csv": "x", "logo.png": "x"}),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_clean_result(tmp_path, name):
    assert imported(save(tmp_path, name, FORMS[name])) == (
        [
            Document("7", "en", RECORDS[0]["text"], "Port", DAY, source=name),
            Document("8", "ja", JAPANESE, "港", source=name),
        ],
        [],
    )


def test_ids_follow_content(tmp_path, store):
    save(tmp_path, "in/a/note.txt", ENGLISH)
    save(tmp_path, "in/b/note.txt", f"{ENGLISH} Then it rained.")
    save(tmp_path, "in/rows.csv", f"text\n{JAPANESE}\n{JAPANESE}また雨だ。\n")
    assert stored.add(store, imported(tmp_path / "in")[0]) == {"added": 4}
    moved = (tmp_path / "in").rename(tmp_path / "moved")
    assert stored.add(store, imported(moved)[0]) == {"known": 4}


def test_two_documents_with_one_id_are_both_kept(tmp_path, store):
    path = save(tmp_path, "a.jsonl", jsonl({"id": 1, "text": "One."}, {"id": 1, "text": "Two."}))
    found, problems = imported(path, lang="en")
    assert "line 2: another document has the id '1'" in problems[0]
    assert stored.add(store, found + found) == {"added": 2, "known": 2}


def test_language_is_stated_then_given_then_identified(tmp_path):
    french = "Le port a rouvert mardi après la tempête, et le maire a remercié les équipes."
    rows = [{"text": ENGLISH, "lang": "Japanese"}, {"text": ENGLISH}, {"text": french}]
    path = save(tmp_path, "a.jsonl", jsonl(*rows, {"text": "Hallo", "lang": "de"}))
    found, problems = imported(path)
    assert [d.lang for d in found] == ["ja", "en"]
    assert "line 3: skipped, because its language is fr" in problems[0]
    assert "line 4: skipped, because its language is de" in problems[1]
    assert [d.lang for d in imported(path, lang="en")[0]] == ["ja", "en", "en"]


@pytest.mark.parametrize(
    ("name", "content", "lines"),
    [
        ("a.jsonl", '{"text": "A"}\n{"text": \n42\n{"id": 1}\n{"text": "B",}', [2, 3, 4]),
        ("a.json", '[\n {"text": "A"},\n {"text": oops},\n {"text": "B"}\n]', [3]),
        ("a.csv", 'id,text\n1,A\n2,"never closed\n3,too,many\n4,B\n5,\n', [3, 4, 6]),
    ],
)
def test_bad_rows_cost_only_themselves(tmp_path, name, content, lines):
    found, problems = imported(save(tmp_path, name, content), lang="en")
    assert [d.text for d in found] == ["A", "B"]
    assert [p.split(": ")[0] for p in problems] == [f"{tmp_path / name}, line {n}" for n in lines]


def test_a_long_cell_does_not_hide_the_separator(tmp_path):
    text = "\n".join(["\tOne; two; three."] * 900).strip()
    assert imported(save(tmp_path, "a.csv", f'id,text\n1,"{text}"\n'), lang="en")[0][0].text == text


def test_debris_can_be_stored(tmp_path, store):
    line = (
        '{"id": "\\udc00a", "lang": "en", "title": "A\\u0000", "text": "cafe\\u0301\\ud800\\r\\nB"}'
    )
    stored.add(store, imported(save(tmp_path, "a.jsonl", line))[0])
    assert [(d.id, d.title, d.text) for d in stored.each(store)] == [("a", "A", "café\nB")]


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-05T23:30:00-05:00",
        "2024/3/5",
        "20240305",
        "２０２４年３月５日",
        "令和6年3月5日",
        "05.03.2024",
        "5 de marzo de 2024",
        "March 5, 2024",
        "5-Mar-24",
        "45356",
        "Tue, 05 Mar 2024 10:00:00 GMT",
        "1709640000",
        "1709640000000",
    ],
)
def test_date_spellings(cell):
    assert parse_day(cell) == DAY


def test_ambiguous_dates(tmp_path):
    path = save(tmp_path, "a.csv", "date,text\n05/03/2024,A\n2024-03-05,B\n2024,C\n")
    found, problems = imported(path, lang="en")
    assert [(d.text, d.date) for d in found] == [("B", DAY), ("C", None)]
    assert "line 4: '2024' is not a day" in problems[0]
    assert "line 2" in problems[1]
    assert "--date-order" in problems[1]
    assert imported(path, lang="en", date_order="mdy")[0][0].date == dt.date(2024, 5, 3)
    settled = save(tmp_path, "b.csv", "date,text\n05/03/2024,A\n25/03/2024,B\n")
    assert [d.date for d in imported(settled, lang="en")[0]] == [DAY, dt.date(2024, 3, 25)]


def test_a_folder_of_word_pdf_and_html_files(tmp_path):
    word = docx.Document()
    word.add_paragraph("First ").add_run("paragraph.")
    word.add_table(1, 1).cell(0, 0).text = "In a table."
    word.save(tmp_path / "2024-03-05 a.docx")
    lines = [
        "The harbour reopened on Tuesday after the tropi-",
        "cal storm had passed over the coast and the",
        "islands.",
    ]
    save(tmp_path, "b.pdf", pdf(lines))
    save(tmp_path, "c.html", "<p>Page</p>")
    save(tmp_path, "c_files/advert.html", "<p>Buy</p>")
    save(tmp_path, "d.pdf", pdf([]))
    save(tmp_path, "e.docx", b"PK\3\4 broken")
    found, problems = imported(tmp_path, lang="en")
    assert [(d.text, d.date) for d in found] == [
        ("First paragraph.\nIn a table.", DAY),
        (" ".join(lines).replace("- ", ""), None),
        ("<p>Page</p>", None),
    ]
    assert "d.pdf holds no text" in problems[0]
    assert "e.docx is damaged" in problems[1]


def test_warc(tmp_path):
    buffer = io.BytesIO()
    writer = WARCWriter(buffer)
    packed = gzip.compress(b"<p>Two</p>")
    for name, status, headers, body in [
        ("one", "200 OK", {}, b"<p>One</p>"),
        ("gone", "404 Not Found", {}, b"<p>Gone</p>"),
        ("logo", "200 OK", {"Content-Type": "image/png"}, b"PNG"),
        (
            "two",
            "200 OK",
            {"Content-Encoding": "gzip", "Transfer-Encoding": "chunked"},
            b"%x\r\n%b\r\n0\r\n\r\n" % (len(packed), packed),
        ),
    ]:
        http = StatusAndHeaders(status, list(headers.items()), protocol="HTTP/1.1")
        url = f"https://example.org/{name}"
        record = writer.create_warc_record(url, "response", io.BytesIO(body), http_headers=http)
        writer.write_record(record)
    found, problems = imported(save(tmp_path, "a.warc.gz", buffer.getvalue()), lang="en")
    assert [(d.id, d.text) for d in found] == [
        ("https://example.org/one", "<p>One</p>"),
        ("https://example.org/two", "<p>Two</p>"),
    ]
    assert problems == []


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", "", "is empty"),
        ("a.csv", "en,ja\nport,港\n", "dict add"),
        ("a.csv", "id,text\n", "holds no documents"),
        ("a.doc", b"\xd0\xcf\x11\xe0" + bytes(range(256)), "Save it as .docx"),
        ("a.png", bytes(range(256)) * 4, "not a kind of file"),
        ("a.tmx", '<?xml version="1.0"?><tmx/>', "--parallel"),
    ],
)
def test_the_wrong_file_is_named(tmp_path, name, content, message):
    found, [problem] = imported(save(tmp_path, name, content))
    assert not found
    assert name in problem
    assert message in problem


def test_bad_arguments_stop_everything(tmp_path):
    with pytest.raises(YakugoError, match="no file or folder"):
        imported(tmp_path, tmp_path / "missing")
    with pytest.raises(YakugoError, match="--lang must be en or ja"):
        imported(tmp_path, lang="fr")
