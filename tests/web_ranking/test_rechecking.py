import pytest

from corpus.store import seeds, web
from corpus.store.connection import now
from crawler.search import use_engines
from lexicon.web.recheck import recheck
from lexicon.web.sizes import size_ratio
from tests.search.engines import configured

LEXICON = {
    "sure": {"確実": 0.97},
    "harbour": {"港湾": 0.5},  # the dictionary has it
    "likely": {"有望": 0.85},
    "torn": {"甲": 0.5, "乙": 0.4, "丙": 0.001},
    "leaning": {"傾斜": 0.7},
}


class Engine:
    """Answers in order until the budget is spent, as the search spider does."""

    def __init__(self, store, refused=(), **options):
        address = ("searxng", "http://127.0.0.1:9")  # never contacted
        self.store, self.refused = store, refused
        self.settings = configured(address, address, **options).model_copy(
            update={"default_dictionary": False}
        )
        self.name = use_engines(store, self.settings)["en"].name("en")

    def answer(self, lang, phrase, hits=None):
        web.save(self.store, lang, phrase, web.Found(hits, False, (), True, self.name, now()), 100)

    def run(self):
        asked = []

        def fetch(queries):
            for lang, phrase in queries[: self.settings.web.query_budget]:
                asked.append(phrase)
                if phrase not in self.refused:
                    self.answer(lang, phrase)

        return recheck(self.store, self.settings, fetch), asked


def test_each_run_goes_on_from_the_last_most_useful_first(opened, rank):
    rank(LEXICON)
    engine = Engine(opened, query_budget=2)
    assert [engine.run() for _ in range(5)] == [
        (0, ["torn", "甲"]),
        (1, ["乙", "leaning"]),
        (1, ["傾斜", "likely"]),
        (1, ["有望"]),
        (0, []),
    ]


def test_unknown_counts_and_no_contexts_change_nothing(project, opened, rank):
    rank(LEXICON)
    assert Engine(opened).run()[0] == 3
    best = project.lookup("torn").translations[0]
    assert best.score == pytest.approx(0.5)
    assert (best.web.target_hits.count, best.web.similarity) == (None, None)


def test_decided_terms_are_left_alone_and_new_contenders_are_checked(project, opened, rank):
    rank(LEXICON)
    project.accept("leaning", "傾き")
    engine = Engine(opened)
    assert engine.run() == (2, ["torn", "甲", "乙", "likely", "有望"])
    rank(LEXICON | {"likely": {"有望": 0.5, "有力": 0.3}})
    assert engine.run() == (1, ["有力"])


def test_expired_scores_wait_for_terms_that_have_none(opened, rank):
    rank(LEXICON)
    engine = Engine(opened, query_budget=3, fresh_days=0)
    assert [engine.run()[1][0] for _ in range(2)] == ["torn", "leaning"]


def test_a_refused_phrase_does_not_head_every_run(opened, rank):
    rank(LEXICON)
    engine = Engine(opened, refused=["乙"], query_budget=5)
    assert engine.run() == (1, ["torn", "甲", "乙", "leaning", "傾斜"])
    assert engine.run() == (1, ["likely", "有望", "乙"])


def test_no_budget_asks_nothing(opened, rank):
    rank(LEXICON)
    assert Engine(opened, query_budget=0).run() == (0, [])


def test_an_update_rechecks(local, rank):
    rank({"marigraph": {"菓子屋": 0.45, "検潮器": 0.4}})
    assert [local.update().counts["rechecked"] for _ in range(2)] == [1, 0]
    assert local.lookup("marigraph").translations[0].target == "検潮器"


def test_index_sizes_are_told_or_else_estimated(opened):
    engine = Engine(opened)
    assert size_ratio(opened) == 1
    for english, japanese in seeds.entries(opened):
        engine.answer("en", english, 399)
        engine.answer("ja", japanese, 99)
    assert size_ratio(opened) == 0.25
    web.save_size(opened, engine.name, "en", 1000)
    web.save_size(opened, engine.name, "ja", 100)
    assert size_ratio(opened) == 0.1
