import subprocess
import sys

import pytest

from lexicon.results import Hits
from settings.errors import YakugoError
from tests.search.engines import wiki

MISLED = {"marigraph": {"菓子屋": 0.45, "検潮器": 0.4, "海": 0.001}}


def scores(answer):
    return {one.target: one.score for one in answer.translations}


def test_the_papers_method_ranks_by_contexts(local):
    for term, right, wrong in (("marigraph", "検潮器", "菓子屋"), ("bakery", "菓子屋", "検潮器")):
        chi2 = scores(local.lookup(term, method="chi2", top=50))
        assert chi2[right] == pytest.approx(chi2[wrong])
        web = scores(local.lookup(term, method="web", top=50))
        assert web[right] > 0.2
        assert web[wrong] == 0
    best = local.lookup("検潮器", method="web", explain=True).translations[0]
    assert best.target == "marigraph"
    assert (best.web.source_hits, best.web.target_hits) == (Hits(1, True), Hits(1, True))
    assert best.web.examples[0].source.text == "検潮器は港で海の波を記録する。"
    assert best.score == pytest.approx(best.signals["web_contexts"] / 2)


def test_as_published_it_counts_all_words_alike_and_drops_what_has_no_hits(local):
    usual = scores(local.lookup("marigraph", method="web", top=50))
    path = local.folder / "yakugo.toml"
    path.write_text(path.read_text().replace("[web]", "[web]\nas_published = true"))
    published = local.lookup("marigraph", method="web", top=50, explain=True).translations
    assert all(one.web.target_hits.count for one in published) and len(published) < len(usual)
    assert all(one.score == pytest.approx(one.web.similarity) for one in published)
    ranked = [one.target for one in published]
    assert ranked.index("検潮器") < ranked.index("菓子屋")


def test_a_similarity_does_not_depend_on_the_batch(local):
    together = local.lookup_many(["bakery", "teacher", "marigraph"], method="web")[2]
    assert scores(together) == scores(local.lookup("marigraph", method="web"))


def test_the_web_corrects_the_ranker_and_plain_look_ups_and_exports_follow(local, rank, opened):
    rank(MISLED)
    assert list(local.entries()) == []
    answer = local.lookup("marigraph", web=True, explain=True)
    best, second, *_ = answer.translations
    assert (best.target, second.target) == ("検潮器", "菓子屋")
    assert best.score > 2 * second.score
    assert sum(scores(answer).values()) < 1
    assert best.signals["web_hits"] == 1
    assert not opened.rows("SELECT * FROM web_searches WHERE phrase = '海'")

    opened.db.execute("DELETE FROM web_searches")
    assert local.lookup("marigraph", explain=True) == answer
    assert [(e.source, e.target, e.score) for e in local.entries(min_score=0.2)] == [
        ("marigraph", "検潮器", best.score)
    ]


def test_scores_outlive_a_rebuild_but_not_their_engine(local, rank):
    rank(MISLED)
    before = local.lookup("marigraph", web=True)
    local.update(rebuild=True, web=False)
    rank(MISLED)
    assert local.lookup("marigraph") == before
    local.remove_engine("local")
    assert scores(local.lookup("marigraph")) == pytest.approx(MISLED["marigraph"])


def test_a_stored_score_needs_no_heavy_library(local, rank):
    rank(MISLED)
    local.lookup("marigraph", web=True)
    script = (
        "import sys, yakugo\n"
        "assert yakugo.Project(sys.argv[1]).lookup('marigraph').translations[0].web\n"
        "assert not {'numpy', 'pydantic', 'scrapy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, local.folder], check=True)


def test_a_remote_engine_is_asked_once(project, rank, server):
    rank(MISLED)
    server.routes["/en/api.php"] = wiki({"marigraph": 300}, articles=900)
    server.routes["/ja/api.php"] = wiki({"検潮器": 250, "菓子屋": 1}, articles=900)
    project.add_engine("mediawiki", server.url + "/{lang}/api.php", delay=0)
    answer = project.lookup("marigraph", web=True)
    assert answer.translations[0].target == "検潮器"
    assert answer.translations[0].web.target_hits.count == 250
    asked = len(server.seen)
    assert project.lookup("marigraph", web=True) == answer
    assert len(server.seen) == asked <= 12


def test_a_failing_engine_leaves_the_news_ranking(project, caplog):
    project.add_engine("local")  # with no documents
    assert project.lookup("marigraph", web=True) == project.lookup("marigraph")
    chi2 = project.lookup("marigraph", method="chi2")
    assert project.lookup("marigraph", method="web").translations == chi2.translations
    assert "search engine local" in caplog.text
    assert "One term keeps its earlier ranking" in caplog.text


def test_refusals(project):
    with pytest.raises(YakugoError, match="search engine for en and for ja"):
        project.lookup("marigraph", web=True)
    project.add_engine("local", lang="en")
    with pytest.raises(YakugoError, match="engine add mediawiki --lang ja"):
        project.lookup("marigraph", method="web")
    with pytest.raises(YakugoError, match="not to --method chi2"):
        project.lookup("marigraph", method="chi2", web=True)


def test_evaluate_can_use_the_web(local, tmp_path):
    (tmp_path / "gold.tsv").write_text("検潮器\tmarigraph\n")
    assert local.evaluate(tmp_path / "gold.tsv", method="web").rows[0].p1 == 1
