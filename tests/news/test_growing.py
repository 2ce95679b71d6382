from dataclasses import replace

from corpus.store import documents
from tests.news.velmora import HARBOUR, add, best, paired, project_of, store_of, table
from yakugo.demo import stories

COUNTS = ("SELECT * FROM postings", "SELECT * FROM spread WHERE texts > 0")


def work(run):
    return run.counts["analysed"], run.counts["relearned"]


def test_a_new_day_is_added_without_learning_everything_again(copy, tmp_path):
    add(copy, HARBOUR)
    run = copy.update()
    assert work(run) == (2, False)
    assert 0 < run.counts["ranked"] < 150
    assert best(copy, "floating lighthouse") == "浮体式灯台"
    assert work(copy.update()) == (0, False)
    whole = project_of(tmp_path / "whole", [*HARBOUR, *reversed(stories())])
    assert paired(copy) == paired(whole)
    assert all(table(copy, sql) == table(whole, sql) for sql in COUNTS)


def test_a_late_arrival_pairs_with_an_article_already_analysed(copy):
    for article in HARBOUR:
        add(copy, [article])
        assert work(copy.update()) == (1, False)
    assert best(copy, "Doran Pelmiro") == "ドラン・ペルミロ"


def test_a_changed_article_changes_its_terms_and_is_announced(copy):
    add(copy, HARBOUR)
    copy.update()
    add(copy, [replace(HARBOUR[1], text=HARBOUR[1].text.replace("ペルミロ", "ペルミーラ"))])
    before = copy.lookup("Doran Pelmiro").translations[0]
    assert "ドラン・ペルミロ氏" in before.examples[0].target.text
    assert work(copy.update()) == (1, False)
    assert best(copy, "Doran Pelmiro") == "ドラン・ペルミーラ"
    change = next(one for one in copy.changes("2024-01-01") if one.source == "Doran Pelmiro")
    assert (change.previous, change.target) == ("ドラン・ペルミロ", "ドラン・ペルミーラ")


def test_removing_a_source_undoes_its_counts_and_terms(copy, news):
    add(copy, [replace(article, source="harbour") for article in HARBOUR])
    copy.update()
    with store_of(copy) as store:
        documents.retire_source(store, "harbour")
    assert work(copy.update()) == (0, False)
    assert best(copy, "Doran Pelmiro") is None
    assert all(table(copy, sql) == table(news, sql) for sql in COUNTS)
    assert table(copy, "SELECT count(*) FROM texts") == [(len(stories()),)]
    quoted = {e.example.source.document for e in copy.entries(examples=True, min_score=0)}
    assert quoted <= {story.id for story in stories()}


def test_dictionaries_settings_and_decisions_relearn_without_analysing(copy, tmp_path):
    (tmp_path / "own.tsv").write_text("kelp\tケルプ草\n", encoding="utf-8")
    copy.add_dictionary(tmp_path / "own.tsv")
    assert work(copy.update()) == (0, True)
    copy.correct("tidal kite", "潮流カイト", "海中凧")
    assert work(copy.update()) == (0, True)
    settings = "languages = ['en', 'ja']\n[pairing]\ndays_before = 0\ndays_after = 0"
    settings += "\ntranslations = false"
    (copy.folder / "yakugo.toml").write_text(settings)
    assert work(copy.update()) == (0, True)
    assert ("en/blight-found", "ja/blight-found") not in paired(copy)
    assert work(copy.update(rebuild=True)) == (len(stories()), True)
    assert best(copy, "tidal kite") == "海中凧"


def test_the_lexicon_does_not_depend_on_the_order_of_arrival(news, tmp_path):
    sql = "SELECT lang, text, targets, answers FROM terms ORDER BY lang, id"
    assert table(project_of(tmp_path, reversed(stories())), sql) == table(news, sql)
