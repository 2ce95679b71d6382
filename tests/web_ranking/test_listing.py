"""What the web found, in changes, exports and glossaries. All the text is model-written."""

import pytest

from settings.errors import YakugoError
from tests.search.engines import Wiki
from tests.web_ranking.conftest import write


def changes(project):
    return [
        one for one in project.changes("2000-01-01") if one.source in ("Ilse Varga", "marigraph")
    ]


def test_a_find_is_announced_once_and_exported_with_its_page(local, tmp_path):
    page = {
        "lang": "ja",
        "text": "イルゼ・ヴァルガ(Ilse Varga)が来た。",
        "url": "https://a.example/",
    }
    local.import_documents(write(tmp_path / "page.jsonl", [page]), web_index=True)
    local.lookup_many(["Ilse Varga", "bread ship"], web=True)
    first = changes(local)[0]
    assert (first.target, first.previous, first.by_web) == ("イルゼ・ヴァルガ", None, True)
    local.lookup("Ilse Varga", web=True)
    assert changes(local)[0] == first
    entries = {one.source: one for one in local.entries(examples=True, min_score=0)}
    assert (entries["Ilse Varga"].origin, entries["Ilse Varga"].score) == ("web", first.score)
    assert entries["Ilse Varga"].example.target.url == page["url"]
    assert "bread ship" not in entries
    local.accept("Ilse Varga", first.target)
    assert first not in changes(local)


def test_an_answer_that_the_web_overturns_is_a_change(local, rank, tmp_path):
    rank({"marigraph": {"菓子屋": 0.55}})
    pages = [{"lang": "ja", "text": f"{n}号機は験潮儀(marigraph)だ。"} for n in range(5)]
    local.import_documents(write(tmp_path / "pages.jsonl", pages), web_index=True)
    assert [one.target for one in changes(local)] == ["菓子屋"]
    local.lookup("marigraph", web=True)
    assert [(one.target, one.previous) for one in changes(local)] == [("験潮儀", "菓子屋")]


def test_a_glossary_names_the_terms_before_it_sends_them(project, server, tmp_path, caplog):
    document = tmp_path / "draft.txt"
    document.write_text("We met Ilse Varga. Then Ilse Varga wrote to Oskar Brandt about it.")
    with pytest.raises(YakugoError, match="needs a search engine"):
        project.glossary(document, web=True)
    site, said = Wiki({"Ilse Varga": {"ja": "イルゼ・ヴァルガ"}}), []
    server.routes["/w/api.php"] = lambda seen: said.append(caplog.text) or site(seen)
    for lang in project.languages:
        project.add_engine("mediawiki", server.url, lang=lang, delay=0)
    entries = {one.source: one for one in project.glossary(document, web=True, budget=8)}
    assert "leave this machine" in said[0] and "Ilse Varga" in said[0]
    assert len(server.seen) <= 8
    assert "Brandt" not in said[0] + str([seen.query for seen in server.seen])
    assert (entries["Ilse Varga"].target, entries["Ilse Varga"].origin) == (
        "イルゼ・ヴァルガ",
        "web",
    )
    assert entries["Oskar Brandt"].target == ""
    assert list(entries.values()) == project.glossary(document)
