"""From an empty folder: creating the project, and sending it files."""

import io
import json
import socket
from urllib.parse import urlsplit

import openpyxl
import pytest
import requests
from hypothesis import given
from hypothesis import strategies as st

from settings.errors import YakugoError
from tests.serve.serving import UPLOAD, docx, get, served, uploaded
from yakugo import Project
from yakugo.web.app import create_app
from yakugo.web.uploads import LARGEST_UPLOAD, MOST_FILES, relative_path

ENGLISH = "The tidal kite is tied to the seabed, and it makes power for the whole island."
JAPANESE = "潮流カイトは海底につながれており、島全体のために電気を作っている。"
TMX = f"""<?xml version="1.0"?><tmx version="1.4"><header srclang="en"/><body><tu>
<tuv xml:lang="en"><seg>{ENGLISH}</seg></tuv><tuv xml:lang="ja"><seg>{JAPANESE}</seg></tuv>
</tu></body></tmx>"""


@pytest.fixture
def library(new_project):
    return create_app(new_project).test_client()


def imported(client, files, **fields):
    return {one["name"]: one for one in uploaded(client, "import", files=files, **fields)["files"]}


def test_an_empty_folder_becomes_a_project(tmp_path):
    client = create_app(tmp_path / "job").test_client()
    assert get(client, "setup")["language_names"]["gl"] == "Galician"
    assert get(client, "setup")["with_dictionary"] == ["ja", "zh"]
    for route in ("project", "library", "queue", "update", "lookup?q=kite"):
        assert client.get(f"/api/{route}").status_code == 409
    refused = client.post("/api/project", json={"first": "en", "second": "en"})
    assert "two different languages" in refused.json["error"]
    assert not (tmp_path / "job").exists()

    asked = {"first": "fr", "second": "en", "default_dictionary": False}
    assert client.post("/api/project", json=asked).json["languages"] == ["fr", "en"]
    assert Project(tmp_path / "job").status()["default_dictionary"] is False
    assert client.post("/api/project", json=asked).status_code == 409


def test_each_file_says_what_was_read(library, new_project):
    files = {
        "job/en/kite.docx": docx(ENGLISH),
        "job/ja/kite.txt": JAPANESE.encode("cp932"),
        "job/broken.docx": b"PK\3\4 cut short",
        "old.tmx": TMX.encode(),
    }
    found = imported(library, files)
    assert found["job/en/kite.docx"]["read"]["documents"] == {"en": 1}
    assert found["job/ja/kite.txt"]["read"]["opening"] == {"ja": JAPANESE}
    assert found["job/broken.docx"]["error"].startswith("job/broken.docx is damaged")
    assert (found["old.tmx"]["kind"], found["old.tmx"]["added"]) == ("memory", 1)
    assert imported(library, files)["job/en/kite.docx"]["known"] == 1
    assert get(library, "update")["due"]
    assert not list(new_project.folder.glob(".uploads*"))

    listed = {one["name"]: one for one in get(library, "library")["origins"]}
    assert (listed["old.tmx"]["segments"], listed["kite.txt"]["documents"]["ja"]) == (1, 1)
    assert library.post("/api/library/remove", json={"origin": "kite.txt"}).json == {"removed": 1}
    assert [one.lang for one in new_project.documents()] == ["en"]


def test_a_glossary_answers_at_once_and_can_be_removed(library):
    found = imported(library, {"用語.csv": "tidal kite;潮凧\n".encode("utf-16")}, kind="glossary")
    assert found["用語.csv"]["added"] == 1
    assert get(library, "lookup", q="tidal kite")["translations"][0]["target"] == "潮凧"
    library.post("/api/library/remove", json={"dictionary": "用語.csv"})
    assert get(library, "library")["dictionaries"] == []


def test_a_files_name_chooses_no_place(library, new_project, tmp_path):
    settings = (new_project.folder / "yakugo.toml").read_bytes()
    names = ["../../a.txt", f"{tmp_path}/b.txt", "../../yakugo.toml", "x" * 400 + ".txt"]
    found = imported(library, dict.fromkeys(names, ENGLISH.encode()))
    assert found["a.txt"]["added"] == 1 and len(found) == len(names)
    assert [path.name for path in tmp_path.rglob("*.txt")] == []
    assert (new_project.folder / "yakugo.toml").read_bytes() == settings


@given(st.lists(st.sampled_from(["..", ".", "/", "\\", " ", "C:", "\0", "nul", "a", "語" * 90])))
def test_any_name_stays_inside_its_folder(pieces):
    try:
        path = relative_path("".join(pieces))
    except YakugoError:
        assert not {"a", "nul", "C:", "語" * 90} & set(pieces)
        return
    assert not path.is_absolute()
    for part in path.parts:
        assert part.strip(". ") and part != "nul" and len(part.encode()) <= 255
        assert not set(part) & set("\\:\0")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "`files` holds no file"),
        ({"kind": "movie"}, "Choose from: documents"),
        ({"mt_command": "true"}, "Unknown parameter"),
        ({"files": [(b"a", "a.txt"), (b"b", "a.txt")]}, "Two files are called a.txt"),
        ({"files": [(b"", f"{n}.txt") for n in range(2 * MOST_FILES)]}, f"{MOST_FILES:,} files"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_upload_is_explained(library, fields, message):
    data = fields | {"files": [(io.BytesIO(body), name) for body, name in fields.get("files", [])]}
    response = library.post(
        "/api/import", data=data, headers=UPLOAD, content_type="multipart/form-data"
    )
    assert message in response.json["error"]


def status_before_the_body(address, route, size, token):
    """What the server answers when a body of this size is announced, and never sent."""
    url = urlsplit(address)
    head = (
        f"POST /api/{route} HTTP/1.1\r\nHost: {url.netloc}\r\nAuthorization: Bearer {token}\r\n"
        f"Content-Length: {size}\r\n\r\n"
    )
    with socket.create_connection((url.hostname, url.port), timeout=30) as connection:
        connection.sendall(head.encode())
        return int(connection.recv(100).split()[1])


def test_only_an_admitted_upload_may_be_large(new_project):
    with served(new_project.folder, "--token", "sesame") as address:
        assert status_before_the_body(address, "import", 2 * LARGEST_UPLOAD, "sesame") == 413
        assert status_before_the_body(address, "import", 2**21, "wrong") == 413
        assert status_before_the_body(address, "accept", 2**21, "sesame") == 413
        response = requests.post(
            f"{address}/api/import",
            files={"files": ("long.txt", f"{ENGLISH}\n" * 30_000)},
            headers=UPLOAD | {"Authorization": "Bearer sesame"},
            timeout=60,
        )
    assert response.json()["files"][0]["read"]["characters"] > 2**21


def test_a_documents_terms_are_corrected_and_downloaded(client, project):
    before = len(list(project.documents()))
    entries = uploaded(client, "glossary", file={"原稿.docx": docx(ENGLISH)})["entries"]
    (kite,) = [one for one in entries if one["source"] == "tidal kite"]
    assert kite["target"] == "潮流カイト" and len(list(project.documents())) == before

    kite["target"] = "=潮凧"
    body = {"entries": entries, "format": "xlsx", "name": "原稿.docx"}
    response = client.post("/api/glossary/file", json=body)
    assert response.headers["Content-Disposition"].endswith("''%E5%8E%9F%E7%A8%BF-terms.xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO(response.data)).active
    (cell,) = [row[1] for row in sheet.iter_rows() if row[0].value == "tidal kite"]
    assert (cell.value, cell.data_type) == ("=潮凧", "s")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"score": "high"}, "`entries.0.score`"),
        ({"score": float("nan")}, "between 0 and 1"),
        ({"target_lang": '"><x'}, "one way between en and ja"),
    ],
)
def test_a_glossary_of_wrong_entries_is_refused(library, change, message):
    entry = {"source": "kite", "target": "凧", "source_lang": "en", "target_lang": "ja", "score": 1}
    body = json.dumps({"entries": [entry | change], "format": "tbx"})
    response = library.post("/api/glossary/file", data=body, content_type="application/json")
    assert message in response.json["error"]
