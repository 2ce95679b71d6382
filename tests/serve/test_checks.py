"""Binding glossaries, checks, the concordance and term lists through the API."""

import io

import openpyxl
import pytest

from tests.serve.serving import UPLOAD, docx, get, post, uploaded

GLOSSARY = "en\tja\ntidal kite\t潮汐凧\nkelp battery\t昆布電池\n".encode()
SOURCE = "The tidal kite is tied to the seabed.\nTwo kelp batteries drive the ferry."
TRANSLATION = "潮流カイトは海底につながれている。\n2つの昆布電池がフェリーを動かす。"


@pytest.fixture
def bound(client):
    uploaded(client, "import", files={"client.tsv": GLOSSARY}, kind="glossary", binding="true")
    return client


def test_a_binding_glossary_settles_its_terms(bound):
    assert get(bound, "library")["dictionaries"][0]["binding"]
    first = get(bound, "lookup", q="tidal kite")["translations"][0]
    assert (first["target"], first["origin"]) == ("潮汐凧", "binding")
    rows = get(bound, "review", states="binding", sort="term")["rows"]
    assert [row["target"] for row in rows] == ["昆布電池", "潮汐凧"]
    assert "tidal kite" not in [one["term"] for one in get(bound, "queue", limit=200)["terms"]]


def test_past_translations_that_disagree_are_counted(bound):
    (use,) = get(bound, "disagreements")["terms"]
    usual = use["renderings"][0]
    assert (use["term"], use["agreed"], usual["target"]) == ("tidal kite", ["潮汐凧"], "潮流カイト")
    assert usual["count"] > 1 and "潮流カイト" in usual["examples"][0]["target"]["text"]
    assert "kelp battery" not in [one["term"] for one in get(bound, "inconsistencies")["terms"]]


def test_two_files_of_one_name_are_checked(bound):
    sides = {"source": {"a.docx": docx(SOURCE)}, "target": {"a.docx": docx(TRANSLATION)}}
    report = uploaded(bound, "check", **sides)
    (finding,) = report["findings"]
    assert (report["checked"], finding["term"], finding["expected"]) == (
        2,
        "tidal kite",
        ["潮汐凧"],
    )
    assert finding["target"]["text"] == TRANSLATION.splitlines()[0]


def test_a_bilingual_files_findings_come_as_a_workbook(bound):
    rows = zip(SOURCE.splitlines(), TRANSLATION.splitlines(), strict=True)
    table = "".join(f"{source}\t{target}\n" for source, target in rows).encode()
    data = {"source": (io.BytesIO(table), "job.tsv"), "format": "xlsx"}
    response = bound.post("/api/check", data=data, headers=UPLOAD)
    assert response.headers["Content-Disposition"].endswith('"job-check.xlsx"')
    (row,) = openpyxl.load_workbook(io.BytesIO(response.data)).active.iter_rows(2, values_only=True)
    assert "tidal kite" in row


def test_a_lone_source_is_refused_by_its_own_name(client):
    data = {"source": (io.BytesIO(docx(SOURCE)), "draft.docx")}
    assert (
        client.post("/api/check", data=data, headers=UPLOAD).json["error"].startswith("draft.docx")
    )


def test_the_concordance_is_paged(client):
    every = get(client, "concordance", q="電池", limit=100)
    assert every["total"] == len(every["sentences"]) > 3
    assert any(one["linked"] and "batter" in one["target"]["text"] for one in every["sentences"])
    page = get(client, "concordance", q="電池", limit=2, offset=1)
    assert page["sentences"] == every["sentences"][1:3]


def listed(client, **filters):
    return [one["term"] for one in get(client, "terms", limit=1000, **filters)["terms"]]


def test_terms_are_filtered_and_ignored(client):
    assert {"tidal kite", "Haruna Kirisawa"} <= set(listed(client))
    people = listed(client, kinds="person")
    assert "Haruna Kirisawa" in people and "tidal kite" not in people
    assert not {"tidal kite", "kelp battery"} & set(listed(client, stop="tidal *,kelp batteries"))
    post(client, "ignore", term="tidal kite")
    assert "tidal kite" not in listed(client)
    post(client, "ignore", term="tidal kite", restore=True)
    assert "tidal kite" in listed(client)


def test_the_terms_of_files_with_a_stop_list(client):
    files = {"files": {"a.docx": docx(SOURCE)}, "stop_lists": {"stop.txt": b"kelp battery\n"}}
    found = [one["term"] for one in uploaded(client, "terms", **files)["terms"]]
    assert "tidal kite" in found and "kelp battery" not in found


def test_the_queue_and_the_export_hold_real_terms(client):
    real = {row["term"] for row in get(client, "review", min_termhood=0.5, limit=5000)["rows"]}
    assert {one["term"] for one in get(client, "queue", limit=200)["terms"]} <= real
    every, terms = (
        {one["source"] for one in get(client, "entries", limit=5000, terms=flag)["entries"]}
        for flag in ("false", "true")
    )
    assert "tidal kite" in terms and "year" in every - terms
