from dataclasses import replace

import pytest

from corpus.document import Document
from tests.news.velmora import DAY, HARBOUR, add, best, paired, project_of
from yakugo import YakugoError
from yakugo.demo import stories

BLANKS = [
    Document("en/marks", "en", "... !!! ---", date=DAY),
    Document("ja/marks", "ja", "。。。", date=DAY),
    Document(
        "en/the", "en", "The of the.", date=DAY, alternates=("http://example.org/no",), url="u"
    ),
    Document("ja/no", "ja", "の", date=DAY, url="http://example.org/no"),
]


@pytest.mark.parametrize(
    "articles",
    [[], HARBOUR[:1], HARBOUR[1:], BLANKS],
    ids=["nothing", "first language only", "second language only", "no words"],
)
def test_a_project_with_nothing_to_pair_still_answers_and_grows(tmp_path, articles):
    project = project_of(tmp_path, articles)
    assert project.lookup("giraffe").translations[0].origin == "dictionary"
    assert best(project, "tidal kite") is None
    assert best(project, "。") is None
    assert project.status()["lexicon"]["pairs"] == (articles == BLANKS)
    add(project, stories())
    project.update()
    assert best(project, "tidal kite") == "潮流カイト"


def test_one_undated_translation_is_paired(tmp_path):
    project = project_of(tmp_path, [replace(one, date=None) for one in HARBOUR])
    assert project.status()["lexicon"]["pairs"] == 1


def test_a_measure_of_pairs_says_when_there_are_none(tmp_path):
    with pytest.raises(YakugoError, match="has none"):
        project_of(tmp_path, HARBOUR[:1]).lookup("harbour", method="chi2")


def test_japanese_may_be_the_first_language(tmp_path):
    project = project_of(tmp_path, stories(), ("ja", "en"))
    assert ("ja/storm", "en/storm") in paired(project)
    assert best(project, "昆布電池") == "kelp battery"
    assert best(project, "Haruna Kirisawa") == "霧沢春菜"


def test_news_in_two_romance_languages_needs_no_dictionary(tmp_path):
    texts = {
        "es": "El ayuntamiento de Velmora instaló una cometa submarina en el puerto.\n"
        "La cometa submarina produce electricidad para 900 familias.",
        "gl": "O concello de Velmora instalou un papaventos submarino no porto.\n"
        "O papaventos submarino produce electricidade para 900 familias.",
    }
    articles = [Document(lang, lang, text, date=DAY) for lang, text in texts.items()]
    project = project_of(tmp_path, articles, ("es", "gl"))
    assert paired(project) == {("es", "gl")}
    assert best(project, "cometas submarinas") == "papaventos submarino"
    assert best(project, "ayuntamiento") == "concello"


@pytest.mark.parametrize("query", ["", " ", "'; DROP TABLE terms; --", "%", "a " * 400, "\0", "の"])
def test_any_query_is_only_text(news, query):
    for method in ("ranker", "chi2"):
        assert not news.lookup(query, method=method, learned=True).translations
    assert best(news, "tidal kite") == "潮流カイト"
