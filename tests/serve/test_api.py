import re
from pathlib import Path

import pytest

from corpus.store import Store
from lexicon.exports import FORMATS
from lexicon.records import SIGNALS
from tests.serve.serving import get, post
from yakugo.web.app import create_app

ROOT = Path(__file__).parents[2]

# Scripts depend on these. Add to the list, and never take from it.
PROMISED = {
    "GET /api/project",
    "GET /api/search",
    "GET /api/lookup",
    "GET /api/usage",
    "GET /api/queue",
    "GET /api/decisions",
    "GET /api/pairs",
    "GET /api/pairs/KEY",
    "GET /api/article",
    "GET /api/entries",
    "GET /api/export",
    "GET /api/status",
    "GET /api/growth",
    "POST /api/accept",
    "POST /api/reject",
    "POST /api/correct",
    "POST /api/undo",
    "POST /api/session",
    "GET /api/setup",
    "POST /api/project",
    "GET /api/concordance",
    "GET /api/review",
    "POST /api/ignore",
    "POST /api/decide",
    "POST /api/glossary",
    "POST /api/glossary/file",
    "POST /api/import",
    "POST /api/import/translations",
    "GET /api/library",
    "POST /api/library/remove",
    "GET /api/sources",
    "POST /api/sources",
    "POST /api/sources/remove",
    "POST /api/sources/contact",
    "POST /api/sources/check",
    "GET /api/update",
    "POST /api/check",
    "GET /api/disagreements",
    "GET /api/inconsistencies",
    "GET /api/terms",
    "POST /api/terms",
    "POST /api/update",
    "POST /api/update/cancel",
}


def found(client, q, **values):
    return [(one["term"], one["target"]) for one in get(client, "search", q=q, **values)["matches"]]


def waiting(client, **values):
    return [one["term"] for one in get(client, "queue", limit=200, **values)["terms"]]


def test_every_route_is_promised_and_documented(client):
    routes = {
        f"{method} {rule.rule.replace('<key>', 'KEY')}"
        for rule in client.application.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/api/")
    }
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert routes == PROMISED == set(re.findall(r"`((?:GET|POST) /api/[\w/]+)`", manual))


def test_every_signal_is_explained_on_the_page():
    script = (ROOT / "yakugo/web/static/evidence.js").read_text(encoding="utf-8")
    assert [name for name in SIGNALS if f'\n  {name}: "' not in script] == []


@pytest.mark.parametrize("typed", ["tidal k", "TIDAL-KITE", "ｔｉｄａｌ ｋ", "tidal kites"])
def test_search_finds_a_term_as_it_is_typed(client, typed):
    assert found(client, typed)[0] == ("tidal kite", "潮流カイト")


def test_search_finds_inner_words_and_two_kanji(client):
    assert ("silver bark disease", "銀樹皮病") in found(client, "bark dis")
    assert ("昆布電池", "kelp battery") in found(client, "電池")
    assert len(found(client, "t", limit=3)) == 3


@pytest.mark.parametrize("typed", ["", " - ", "*?", "[a-z]*", "%%", "' OR 1=1 --"])
def test_search_takes_patterns_as_text(client, typed):
    assert found(client, typed) == []


def test_search_follows_decisions(client):
    post(client, "correct", term="tidal kite", wrong="潮流カイト", right="潮凧")
    post(client, "accept", term="crème fraîche tart", translation="生クリームタルト")
    assert found(client, "tidal k")[0] == ("tidal kite", "潮凧")
    assert found(client, "creme frai") == [("crème fraîche tart", "生クリームタルト")]
    assert get(client, "lookup", q="tidal kite")["rejected"] == ["潮流カイト"]


def test_a_lookup_has_its_evidence(client):
    answer = get(client, "lookup", q="昆布電池")
    best = answer["translations"][0]
    assert (answer["lang"], answer["confident"], best["target"]) == ("ja", True, "kelp battery")
    assert best["signals"]["articles"] > 0
    sentence = best["examples"][0]["source"]
    assert sentence["text"][sentence["start"] : sentence["end"]] == "昆布電池"
    assert sentence["url"] == f"https://courier.example/{sentence['document']}"


def test_only_a_full_lookup_ranks_an_unlisted_phrase(client):
    assert get(client, "lookup", q="tied to the seabed", stored=1)["translations"] == []
    assert get(client, "lookup", q="tied to the seabed")["translations"]


def test_the_queue_begins_with_recurring_new_terms(client):
    terms = waiting(client)
    assert {"tidal kite", "silver bark disease", "Haruna Kirisawa"} <= set(terms[:20])
    assert not {"island", "apple", "electricity"} & set(terms)
    assert "昆布電池" in waiting(client, lang="ja")[:20]
    page = get(client, "queue", limit=2, offset=1)
    assert [one["term"] for one in page["terms"]] == terms[1:3]
    assert "tidal kite" not in waiting(client, since="2024-03-05")


def test_decided_terms_leave_the_queue_and_come_back_on_undo(client):
    before = waiting(client)
    assert post(client, "accept", term="昆布電池", translation="kelp battery") == [
        ("kelp battery", "昆布電池", "accepted")
    ]
    post(client, "reject", term="tidal kite", translation="潮流カイト", lang="en")
    assert set(before) - set(waiting(client)) == {"kelp battery", "tidal kite"}
    assert [one["source"] for one in get(client, "decisions")["decisions"]] == [
        "tidal kite",
        "kelp battery",
    ]
    assert post(client, "undo") == [("tidal kite", "潮流カイト", "rejected")]
    assert post(client, "undo") and not post(client, "undo")
    assert waiting(client) == before


def test_pairs_lead_to_their_linked_sentences(client, project):
    assert get(client, "pairs")["total"] == len(list(project.pairs()))
    (listed,) = get(client, "pairs", q="LAUNCHES its first")["pairs"]
    pair = get(client, f"pairs/{listed['key']}")
    linked = [
        tuple(pair[side]["content"][slice(*link[side])] for side in ("source", "target"))
        for link in pair["links"]
    ]
    assert ("Velmora launches its first tidal kite", "ベルモラ、初の潮流カイトが稼働") in linked
    assert get(client, "article", id="ja/first-tidal-kite")["pairs"] == [listed]


def test_growth_adds_up_to_the_status(client):
    growth, status = get(client, "growth"), get(client, "status")
    assert (growth["unit"], growth["periods"][0]) == ("day", "2024-03-04")
    assert sum(growth["articles"]["ja"]) == status["documents"]["ja"]["count"]
    assert sum(growth["pairs"]) == status["lexicon"]["pairs"] > 0


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_can_be_downloaded(client, name):
    response = client.get("/api/export", query_string={"format": name})
    assert response.mimetype == FORMATS[name].media_type
    assert response.headers["Content-Disposition"].endswith(f'{FORMATS[name].suffix}"')
    assert int(response.headers["Yakugo-Written"]) > 5


def test_an_export_is_the_commands_file(client, project, tmp_path):
    project.export(tmp_path / "own.tsv", lang="ja", min_score=0.9, learned=True)
    response = client.get("/api/export?format=tsv&lang=ja&min_score=0.9&learned=true")
    assert response.data == (tmp_path / "own.tsv").read_bytes()
    page = get(client, "entries", lang="ja", min_score=0.9, learned="true", limit=1)
    assert page["more"] and response.text.splitlines()[1].startswith(page["entries"][0]["source"])


@pytest.mark.parametrize(
    ("path", "status", "message"),
    [
        ("lookup", 400, "`q` is missing"),
        ("lookup?q=a&q=b", 400, "more than once"),
        ("lookup?q=" + "a" * 301, 400, "at most 300"),
        ("lookup?q=a&lang=de", 400, "Use en or ja"),
        ("lookup?q=a&top=0", 400, "from 1 to 100"),
        ("lookup?q=a&method=chi", 400, "Did you mean chi2?"),
        ("lookup?q=a&stored=maybe", 400, "true or false"),
        ("lookup?term=a", 400, "This route takes q, lang"),
        ("entries?min_score=nan", 400, "between 0 and 1"),
        ("entries?min_score=high", 400, "must be a number"),
        ("queue?since=soon", 400, "not a date"),
        ("export?format=xls", 400, "Did you mean xlsx?"),
        ("pairs/0123456789abcdef", 404, "no such pair"),
        ("pairs/x", 404, "no such pair"),
        ("article?id=none", 404, "no such article"),
        ("nothing", 404, "nothing at /api/nothing"),
        ("undo", 405, "POST, not GET"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_are_json_that_says_why(courier, path, status, message):
    response = create_app(courier).test_client().get(f"/api/{path}")
    assert response.status_code == status
    assert message in response.json["error"]


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        (b"{", 400, "not valid JSON"),
        (b"[" * 60_000, 400, "not valid JSON"),
        (b"[]", 400, "JSON object"),
        (b'{"term": 1}', 400, "must be a string"),
        (b'{"term": "kite"}', 400, "`translation` is missing"),
        (b'{"term": "kite", "translation": "\\ud800", "lang": "en"}', 400, "broken byte"),
        (b" " * 70_000, 413, "too large"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_decision_changes_nothing(client, project, body, status, message):
    response = client.post("/api/accept", data=body, content_type="application/json")
    assert response.status_code == status
    assert message in response.json["error"]
    assert project.decisions() == []


def test_a_new_project_answers_every_listing(new_project):
    client = create_app(new_project).test_client()
    assert get(client, "project")["edition"] == 0
    assert found(client, "kite") == waiting(client) == get(client, "pairs")["pairs"] == []
    assert get(client, "lookup", q="kite")["translations"] == []
    assert get(client, "usage", q="tidal kite")["unit"] is get(client, "growth")["unit"] is None
    assert get(client, "entries") == {"entries": [], "more": False}


def test_lookups_answer_while_an_update_writes(client, project):
    with Store(project.folder / "yakugo.db") as store, store.writing():
        store.db.execute("DELETE FROM terms")
        assert get(client, "lookup", q="tidal kite")["translations"][0]["target"] == "潮流カイト"
        assert get(client, "lookup", q="tied to the seabed")["translations"]
        assert found(client, "tidal") and waiting(client) and get(client, "status")
