"""Translations that only the web has. All the text is model-written."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpus.seeds.project import Seeds
from corpus.transliteration import TransliterationModel
from lexicon.results import Sentence
from lexicon.web import glosses, transliterations
from lexicon.web.parts import Parts
from lexicon.web.questions import Question
from lexicon.web.sentences import within
from tests.search.engines import Wiki
from tests.web_ranking.conftest import write

PAGES = [
    "灯台守のイルゼ・ヴァルガ(Ilse Varga)が退職した。",
    "村の雪学校は冬だけ開く。",
    "子どもは雪学校に通う。",
    "銀行のベルモラ支店が閉じた。",
    "ベルモラ銀行は港にある。",
    "父はベルモラ銀行で働く。",
    "防波堤(breakwater)が港を守る。",
]


@pytest.fixture
def online(local, tmp_path):
    rows = [
        {"lang": "ja", "text": t, "url": f"https://pages.example/{n}"} for n, t in enumerate(PAGES)
    ]
    local.import_documents(write(tmp_path / "more.jsonl", rows), web_index=True)
    return local


@pytest.mark.parametrize(
    ("term", "target", "way"),
    [
        ("Ilse Varga", "イルゼ・ヴァルガ", "brackets"),
        ("防波堤", "breakwater", "brackets"),
        ("snow school", "雪学校", "parts"),
        ("Bank of Velmora", "ベルモラ銀行", "parts"),
    ],
)
def test_a_term_that_the_text_lacks_is_answered_with_its_page(online, term, target, way):
    assert not online.lookup(term).confident
    answer = online.lookup(term, web=True)
    best = answer.translations[0]
    assert (best.target, best.origin, best.web.found_by) == (target, "web", (way,))
    cited = best.example.target
    assert cited.term == target
    assert answer.confident or "ベルモラ" in target  # which is matched only by its sound
    assert cited.text == PAGES[int(cited.url.rpartition("/")[2])]
    assert online.lookup(term) == answer


def test_a_guess_that_nothing_attests_is_no_good_answer(online):
    answer = online.lookup("bread ship", web=True)
    best = answer.translations[0]
    assert (best.target, best.origin, best.web.target_hits.count) == ("パン船", "coined", 0)
    assert not answer.confident


def test_what_was_found_obeys_decisions_and_outlives_a_rebuild(online):
    found = online.lookup("Ilse Varga", web=True).translations[0]
    online.update(rebuild=True, web=False)
    assert online.lookup("ilse varga").translations[0] == found
    online.reject("Ilse Varga", found.target)
    assert not online.lookup("Ilse Varga", web=True).confident


def test_the_projects_contexts_choose_among_a_wikis_senses(project, server):
    pages = {
        "Skua": {"lists": ["Skua (ship)", "Skua (school)"]},
        "Skua (ship)": {"ja": "スクア号", "text": "Skua is a ship that sails from a harbour."},
        "Skua (school)": {"ja": "スクア学院 (学校)", "text": "Skua is a school with one teacher."},
        "Marigraph": {"redirect": "Tide gauge"},
        "Tide gauge": {"ja": "験潮儀", "text": "A tide gauge measures the sea."},
    }
    server.routes["/w/api.php"] = Wiki(pages)
    for lang in project.languages:
        project.add_engine("mediawiki", server.url, lang=lang, delay=0)
    news = [{"lang": "en", "text": "The teacher walked to Skua, her school, before the lesson."}]
    project.import_documents(write(project.folder / "news.jsonl", news))
    skua, gauge = project.lookup_many(["Skua", "tide gauge"], web=True)
    linked = [one.target for one in skua.translations if one.web and "link" in one.web.found_by]
    assert skua.confident and linked == ["スクア学院", "スクア号"]
    best = gauge.translations[0]
    assert (best.target, best.web.found_by, gauge.confident) == ("験潮儀", ("link",), True)
    assert best.example.source.text == "A tide gauge measures the sea."
    assert best.example.target.url.startswith("https://ja.wiki.example/wiki/")
    asked = len(server.seen)
    assert asked <= 2 * 12
    assert project.lookup("tide gauge", web=True) == gauge
    assert len(server.seen) == asked


def glossed(term, text, title=""):
    page = Sentence("", 0, 0, document=title)
    found = glosses.of(Question("en", 0, term), "ja", list(within(text, term, page)), [])
    return [max((use.sentence.term for use in cuts), key=len) for cuts, _ in found]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("これは検潮器（tide gauge）だ。", ["検潮器"]),
        ("検潮器（けんちょうき、英: tide gauge、marigraph）は海を測る。", ["検潮器"]),
        ("いわゆる「潮を測る箱」(Tide Gauges)だ。", []),
        ("いわゆる「潮位の箱」(Tide Gauges)だ。", ["潮位の箱"]),
        ("tide gauge(検潮器、1831年)を使う。", ["検潮器"]),
        ("tide gauge (TG) を使う。", []),
        ("tide gauge (詳しくは後で述べる) を使う。", []),
        ("計器(tide gauge など)を使う。", []),
        ("港(古い tide gauge)を見る。", []),
    ],
)
def test_glosses(text, expected):
    assert glossed("tide gauge", text) == expected


@given(st.text("ab ()「」、:潮。", max_size=25), st.text("ab ()「」、:潮。", max_size=25))
def test_a_gloss_lies_beside_its_term(before, after):
    sentence = Sentence(f"{before}X{after}", len(before), len(before) + 1)
    for gloss, _ in glosses.beside(sentence):
        assert gloss.term and (gloss.end < sentence.start or gloss.start > sentence.end)


def test_parts_are_put_in_the_other_languages_order(opened):
    seeds = Seeds.load(opened, False)

    def first(lang, term):
        return Parts.of(opened, seeds, lang, term).guesses[0].text

    assert first("en", "milk bank") == first("en", "bank of milk") == "牛乳銀行"
    assert first("ja", "牛乳の銀行") == "milk bank"


@settings(max_examples=15)
@given(st.text("abcdefghijklmnopqrstuvwxyzß-1", max_size=5))
def test_a_transliteration_is_written_in_kana(word):
    found = transliterations.spellings(PLAIN_LETTERS, word, "ja")
    assert sum(found.values()) <= 1 + 1e-9
    assert all("ァ" <= letter <= "ー" for text in found for letter in text)


PLAIN_LETTERS = TransliterationModel.learn([])
