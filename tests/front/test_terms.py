import gzip
import json

import pytest

from tests.termhood.test_assessment import ENGLISH, FRENCH, JAPANESE
from yakugo import YakugoError


@pytest.fixture
def article(tmp_path):
    (tmp_path / "article.txt").write_text(ENGLISH, encoding="utf-8")
    return tmp_path / "article.txt"


def names(terms):
    return [term.term for term in terms]


def test_a_file_is_listed_best_first_with_its_variants(yakugo, empty, article):
    header, *rows = yakugo(empty, "terms", article, "--format", "tsv").rows
    assert header == ["term", "termhood", "count", "kind", "lang", "variants"]
    scores = [float(row[1]) for row in rows]
    assert scores == sorted(scores, reverse=True) and scores[-1] >= 0.5
    by_term = {row[0]: row[2:] for row in rows}
    assert by_term["World Maritime Council"] == ["3", "organisation", "en", "WMC"]
    assert "WMC" not in by_term
    top = yakugo(empty, "terms", article, "--format", "json", "--top", 3).json
    assert [term["term"] for term in top] == [row[0] for row in rows[:3]]


def test_files_need_no_project_but_a_named_one_must_exist(yakugo, article, monkeypatch):
    monkeypatch.chdir(article.parent)
    assert "tidal turbine" in yakugo(".", "terms", article).out
    assert "not a yakugo project" in yakugo("nowhere", "terms", article, code=1).err
    assert "not a yakugo project" in yakugo(".", "terms", code=1).err


def test_a_collection_may_mix_languages_beyond_the_projects(empty, tmp_path):
    lines = "".join(json.dumps({"text": text}) + "\n" for text in (ENGLISH, JAPANESE, FRENCH))
    (tmp_path / "all.jsonl.gz").write_bytes(gzip.compress(lines.encode()))
    found = {term.term: term.lang for term in empty.terms(tmp_path / "all.jsonl.gz")}
    assert [found[term] for term in ("Korvath", "潮流発電", "Marc Delorme")] == ["en", "ja", "fr"]


def test_a_passage_in_another_language_gives_no_terms(empty, tmp_path):
    abstract = "The cavitation was noted by the engineers, and the repairs were completed in time."
    (tmp_path / "paper.txt").write_text(f"{FRENCH}{abstract}\n{abstract}", encoding="utf-8")
    found = names(empty.terms(tmp_path / "paper.txt", lang="fr", min_termhood=0))
    assert "cavitation" in found and not any("completed" in term for term in found)


def test_filters(empty, article):
    assert set(names(empty.terms(article, kinds=["person"]))) >= {"Anna Korvath", "Korvath"}
    assert {term.kind for term in empty.terms(article, kinds="place,organization")} == {
        "place",
        "organisation",
    }
    assert "say" in names(empty.terms(article, kinds=["word"]))
    assert min(term.count for term in empty.terms(article, min_count=2)) == 2
    assert len(empty.terms(article, min_termhood=0.2)) > len(empty.terms(article))
    with pytest.raises(YakugoError, match="Did you mean person"):
        empty.terms(article, kinds=["persons"])
    with pytest.raises(YakugoError, match="Unknown language 'xx'"):
        empty.terms(article, lang="xx")


def test_a_stop_list_takes_inflections_and_patterns(empty, article, tmp_path):
    (tmp_path / "stop.txt").write_text("Tidal Turbines\n* blades\nvelmora *\n", encoding="utf-16")
    stopped = set(names(empty.terms(article))) - set(
        names(empty.terms(article, stop_lists=[tmp_path / "stop.txt"]))
    )
    assert stopped >= {"tidal turbine", "rotor blade", "Velmora Bay", "Velmora Energy Agency"}
    assert not stopped & {"Bank of Velmora", "cavitation"}


def test_a_project_says_when_it_has_no_terms_and_needs_no_update(yakugo, empty, article):
    assert "No terms" in yakugo(empty, "terms").err
    empty.import_documents(article)
    assert empty.terms() == empty.terms(article)


def test_update_stores_the_terms_and_decisions_count_at_once(learned):
    listed = names(learned.terms())
    assert "Haruna Kirisawa" in listed and "say" not in listed
    assert "霧沢春菜" in names(learned.terms(lang="ja"))
    learned.ignore("Haruna Kirisawa")
    learned.accept("say", "言う")
    assert set(listed) ^ set(names(learned.terms())) == {"Haruna Kirisawa", "say"}
