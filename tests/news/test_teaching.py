"""In a large project, a dictionary or a decision ranks again only what it touches."""

import pytest

from lexicon import plan
from lexicon.pipeline.model import Model
from tests.news.velmora import best, store_of, table

ROWS = "SELECT lang, text, targets, answers FROM terms"


@pytest.fixture(autouse=True)
def counts_as_large(monkeypatch):
    monkeypatch.setattr(plan, "_SMALL_PROJECT", 0)


def changed(project, before):
    return {row[1] for row in set(table(project, ROWS)) - set(table(before, ROWS))}


def test_a_new_entry_ranks_its_terms_and_leaves_the_others(copy, news, tmp_path):
    (tmp_path / "own.tsv").write_text("Haruna Kirisawa\t霧沢春菜\n", encoding="utf-8")
    copy.add_dictionary(tmp_path / "own.tsv")
    counts = copy.update().counts
    assert not counts["relearned"]
    assert 0 < counts["ranked"] < 30
    assert "Haruna Kirisawa" in changed(copy, news)
    assert best(copy, "Haruna Kirisawa") == "霧沢春菜"
    assert copy.update().counts["ranked"] == 0


def test_a_dictionary_for_much_of_the_lexicon_learns_everything_again(copy, tmp_path):
    lines = [f"{entry.source}\t{entry.target}\n" for entry in copy.entries(min_score=0)]
    (tmp_path / "own.tsv").write_text("".join(lines), encoding="utf-8")
    copy.add_dictionary(tmp_path / "own.tsv")
    assert copy.update().counts["relearned"]


def test_enough_decisions_tune_the_ranker_without_a_rebuild(copy, monkeypatch):
    tunings = []
    monkeypatch.setattr(
        "lexicon.pipeline.teaching.tuned", lambda ranker, found: tunings.append(found) or ranker
    )
    entries = list(copy.entries())[:25]
    for entry in entries[:-1]:
        copy.accept(entry.source, entry.target)
    assert not copy.update().counts["relearned"]
    assert not tunings
    copy.accept(entries[-1].source, entries[-1].target)
    assert not copy.update().counts["relearned"]
    assert [len(found) > 0 for found in tunings] == [True]
    with store_of(copy) as store:
        assert Model.load(store).learned.size
