import math

import pytest

from corpus.store import seeds, web, web_scores
from corpus.store.connection import now
from crawler.search import use_engines
from lexicon import queries
from lexicon.web.recheck import recheck
from lexicon.web.sizes import size_ratio
from tests.search.engines import configured

LEXICON = {
    "sure": {"確実": 0.97},
    "harbour": {"港湾": 0.5},  # the dictionary has it
    "likely": {"有望": 0.85},
    "torn": {"甲": 0.5, "乙": 0.4},
    "lost": {"丙": 0.01},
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

    def __call__(self, queries):
        for query in [query for query in queries if not query.links][: self.left]:
            self.left -= 1
            self.asked += [query.phrase] * (query.lang == "en")
            if query.phrase not in self.refused:
                self.answer(query.lang, query.phrase)

    def run(self):
        """The number of terms that were finished, and those that were begun."""
        self.left, self.asked = self.settings.web.query_budget, []
        return recheck(self.store, self.settings, self), self.asked


@pytest.fixture(autouse=True)
def no_other_terms(opened):
    opened.db.execute("DELETE FROM termhood")


def test_each_run_goes_on_from_the_last_most_useful_first(opened, rank):
    rank(LEXICON)
    engine = Engine(opened, query_budget=2)
    runs = [engine.run() for _ in range(12)]
    assert [term for _, begun in runs for term in begun] == ["lost", "torn", "likely"]
    assert sum(finished for finished, _ in runs) == 3
    assert runs[0][0] == 0 and runs[-1] == (0, [])


def test_a_term_with_no_candidate_is_asked_about_unless_it_is_no_real_term(opened, rank):
    rank({})
    for key, text, termhood in ((1, "tidal kite", 0.9), (2, "last week", 0.1)):
        row = ("en", key, text, "term", termhood, 5, 0, key)
        columns = "lang, id, text, kind, termhood, count, fragment, entry"
        opened.db.execute(f"INSERT INTO termhood ({columns}) VALUES (?,?,?,?,?,?,?,?)", row)
    assert Engine(opened).run() == (1, ["tidal kite"])


def test_an_unknown_count_is_shown_as_unknown(project, opened, rank):
    rank(LEXICON)
    assert Engine(opened).run()[0] == 3
    best = project.lookup("likely").translations[0]
    assert (best.target, best.web.target_hits.count, best.web.similarity) == ("有望", None, None)


def test_decided_terms_are_left_alone_and_new_contenders_are_checked(project, opened, rank):
    rank(LEXICON)
    project.accept("torn", "破れた")
    project.ignore("lost")
    engine = Engine(opened)
    assert engine.run() == (1, ["likely"])
    rank(LEXICON | {"likely": {"有力": 0.5, "有望": 0.3}})
    assert [engine.run()[0] for _ in range(2)] == [1, 0]


def test_expired_scores_wait_for_terms_that_have_none(opened, rank):
    rank(LEXICON)
    engine = Engine(opened, query_budget=9, fresh_days=0)
    assert engine.run()[1][0] == "lost"
    assert engine.run()[1][0] != "lost"


def test_a_refused_phrase_does_not_head_every_run(opened, rank):
    rank(LEXICON)
    engine = Engine(opened, refused=["丙", "lost"])
    assert engine.run() == (2, ["lost", "torn", "likely"])
    rank(LEXICON | {"new": {"新": 0.8}})
    assert engine.run() == (1, ["new", "lost"])


def test_scores_of_format_1_stay_in_use(project, opened, rank):
    rank(LEXICON)
    Engine(opened)
    lifted = {"乙": [math.log(5), {}, [3, True], [4, True], 0.2, []]}
    web_scores.save(opened, "en", queries.ids("en", "torn")[0], "", "", lifted)
    best = project.lookup("torn").translations[0]
    assert (best.target, best.web.target_hits.count) == ("乙", 4)
    assert best.score == pytest.approx(2 / 2.6)


def test_no_budget_asks_nothing(opened, rank):
    rank(LEXICON)
    assert Engine(opened, query_budget=0).run() == (0, [])


def test_an_update_rechecks(local, rank, opened):
    rank({"marigraph": {"菓子屋": 0.45, "検潮器": 0.4}})
    local.update(web=False)
    opened.db.execute("UPDATE termhood SET termhood = text = 'marigraph', fragment = 0")
    assert [bool(local.update().counts["rechecked"]) for _ in range(2)] == [True, False]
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
