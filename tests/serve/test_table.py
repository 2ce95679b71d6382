"""The review table, and deciding many terms at once."""

import pytest

from tests.serve.serving import get, post


def rows(client, **values):
    return get(client, "review", limit=5000, **values)["rows"]


def terms(client, **values):
    return [row["term"] for row in rows(client, **values)]


def test_filters_narrow_the_table(client):
    assert {"tidal kite", "island"} <= set(terms(client))
    assert "island" not in terms(client, learned=1)
    assert "tidal kite" in terms(client, q="潮流") and "island" not in terms(client, q="潮流")
    assert "昆布電池" in terms(client, lang="ja", q="Kelp-Battery")
    narrowed = rows(client, min_score=0.5, max_score=0.95, min_count=2, since="2024-03-05")
    assert narrowed and narrowed == [
        row
        for row in rows(client)
        if 0.5 <= row["score"] <= 0.95 and row["count"] >= 2 and row["first_seen"] >= "2024-03-05"
    ]


@pytest.mark.parametrize("column", ["score", "count", "first_seen"])
def test_sorting_and_paging(client, column):
    every = rows(client, sort=column, descending=1)
    values = [row[column] for row in every]
    assert values == sorted(values, reverse=True) != sorted(values)
    page = get(client, "review", sort=column, descending=1, limit=3, offset=2)
    assert (page["total"], page["rows"]) == (len(every), every[2:5])


def test_many_decisions_are_undone_as_one(client):
    before = rows(client)
    waiting = get(client, "queue")["total"]
    asked = [
        {"term": "tidal kite", "translation": "潮流カイト", "action": "reject"},
        {"term": "tidal kite", "translation": "潮凧", "action": "accept"},
        {"term": "kelp battery", "translation": "昆布電池", "action": "reject"},
        {"term": "Haruna Kirisawa", "action": "ignore"},
    ]
    made = post(client, "decide", lang="en", rows=asked)
    (accepted,) = rows(client, states="accepted")
    assert (accepted["target"], accepted["score"]) == ("潮凧", None)
    assert terms(client, states="rejected,ignored", sort="term") == [
        "Haruna Kirisawa",
        "kelp battery",
    ]
    assert get(client, "queue")["total"] == waiting - 3
    assert post(client, "undo") == made
    assert rows(client) == before


def test_an_ignored_term_keeps_its_translation(client):
    assert post(client, "ignore", term="昆布電池") == [("", "昆布電池", "ignored")]
    assert terms(client, lang="ja", states="ignored") == ["昆布電池"]
    assert get(client, "lookup", q="昆布電池")["translations"][0]["target"] == "kelp battery"


@pytest.mark.parametrize(
    ("last", "message"),
    [
        ({"term": "kite", "action": "accept"}, "one of them is empty"),
        ({"term": "kite", "action": "approve"}, "Unknown action"),
        ({"term": ["kite"], "action": "ignore"}, "must be a string"),
        ("kite", "list of one or more objects"),
    ],
)
def test_one_bad_row_decides_nothing(client, project, last, message):
    asked = [{"term": "island", "action": "ignore"}, last]
    assert message in client.post("/api/decide", json={"lang": "en", "rows": asked}).json["error"]
    assert project.decisions() == []
