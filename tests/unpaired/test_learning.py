import random

import numpy as np
import pytest

from corpus.analysis import analyse_new
from corpus.document import Document
from corpus.identity import term_id
from corpus.languages import language
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.store import Store, documents
from corpus.workers import Workers
from lexicon.paired import parallel
from lexicon.records import Reader
from lexicon.unpaired import asking
from lexicon.unpaired.learning import learn
from lexicon.update import update
from settings.errors import YakugoError
from settings.project import Settings
from settings.unpaired import UnpairedSettings
from tests.unpaired.world import ENTRIES, NOUNS, UNLISTED, add_text, ask, project, sentence

WANTED = dict(UNLISTED)


def lesson_of(store, relearn=True, workers=1):
    lesson = learn(store, Seeds.load(store, False), Workers(workers), lambda: None, relearn, silent)
    with store.writing():
        lesson.save(store)
    return lesson


def by_text(lesson, lang="en"):
    return {row.text: row for row in lesson.rows if row.lang == lang}


def best(rows):
    return {phrase: row.best for phrase, row in rows.items()}


@pytest.fixture(scope="module")
def taught(tmp_path_factory):
    with project(tmp_path_factory.mktemp("taught")) as store:
        yield store, lesson_of(store)


def test_unlisted_words_are_learned_in_both_directions(taught):
    _, lesson = taught
    english, spanish = by_text(lesson), by_text(lesson, "es")
    for first, second in UNLISTED:
        assert (english[first].best, spanish[second].best) == (second, first)
        assert 0.5 < english[first].score <= 1
    assert lesson.whole
    assert lesson.seeds.startswith(f"{len(ENTRIES)} dictionary entries occur")
    assert {signal["name"] for signal in lesson.signals if not signal["used"]} == {"parallel"}


def test_a_translation_comes_with_sentences_and_reasons(taught):
    store, lesson = taught
    found = Reader(store).translations(by_text(lesson)["dog"], examples=2, explain=True)
    assert sum(translation.score for translation in found) <= 1.0001
    assert len(found[0].examples) == 2
    for example in found[0].examples:
        quoted = [s.text[s.start : s.end] for s in (example.source, example.target)]
        assert (quoted, example.linked) == (["dog", "perro"], False)
    assert found[0].signals["context"] > 0.5 > found[0].signals["spelling"]


def test_the_lesson_does_not_depend_on_the_number_of_workers(taught):
    store, lesson = taught
    assert lesson_of(store, workers=2).rows == lesson.rows


def test_any_phrase_is_answered_on_demand(taught):
    store, _ = taught
    rows = ask(store, ["dogs", "hospitall", "xyzzy", "", "'; --"])
    assert best(rows) == {"dogs": "perro", "hospitall": "hospital"}
    assert rows["hospitall"].count == 0  # it is not in the text
    assert best(ask(store, ["Quesos", "queso"], lang="es"))["queso"] == "cheese"


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("context", {}),
        ("context", {"association": "log-likelihood", "similarity": "jaccard", "window": 2}),
        ("templates", {}),
        ("templates", {"bootstrap": "similar"}),
        ("templates-context", {"bootstrap": "generated"}),
    ],
)
def test_each_method_works_alone(taught, method, options):
    rows = ask(taught[0], list(WANTED), method, options=UnpairedSettings(**options))
    assert best(rows) == WANTED
    assert all(0 < row.score <= 1 for row in rows.values())


def test_an_unknown_method_is_refused(taught):
    with pytest.raises(YakugoError, match="templates-context"):
        ask(taught[0], ["dog"], "chi")


@pytest.mark.parametrize("method", ["ranker", "templates"])
def test_held_out_entries_are_found_again_without_the_dictionary(taught, method):
    store, horse = taught[0], term_id(language("en").key("horse"))
    arguments = (Workers(1), lambda: None, "en", np.array([horse]), method, silent)
    row = asking.held_out(store, Seeds.load(store, False), *arguments)[horse]
    found = Reader(store).translations(row, explain=True)[0]
    assert (found.target, found.signals.get("dictionary", 0)) == ("caballo", 0)


def test_added_text_re_ranks_only_what_has_grown(tmp_path):
    with project(tmp_path) as store:
        lesson_of(store)
        assert lesson_of(store, relearn=False).rows == []
        add_text(store, "more", 3, ("monk", "fraile"))
        lesson = lesson_of(store, relearn=False)
        assert not lesson.whole
        assert by_text(lesson)["monk"].best == "fraile"
        assert "dog" not in by_text(lesson)
        add_text(store, "much more", 30)
        assert lesson_of(store, relearn=False).whole


def test_with_no_dictionary_it_starts_from_spelling_and_says_so(tmp_path):
    with project(tmp_path, entries=[], count=40) as store:
        lesson = lesson_of(store)
    assert lesson.seeds.startswith("No dictionary: learning started from")
    assert by_text(lesson)["president"].best == "presidente"


def test_parallel_text_stands_in_for_a_dictionary(tmp_path):
    with project(tmp_path, entries=[]) as store:
        chance = random.Random(1)
        documents.add_parallel(store, [sentence(chance) for _ in range(150)], "parallel.tsv")
        settings = {"default_dictionary": False, "lexicon": {"unpaired": "off", "workers": 1}}
        update(store, Settings(languages=store.languages, **settings))
        seeds = Seeds.load(store, False)
        paired = parallel.load(store, seeds, Workers(1))
        nouns, right = dict(NOUNS), []
        for options in (UnpairedSettings(), UnpairedSettings(parallel=False)):
            rows = ask(store, list(nouns), "context", options=options, parallel=paired)
            right.append(len(best(rows).items() & nouns.items()))
        assert right[0] >= 0.8 * len(nouns) > right[1]
        only = UnpairedSettings(templates="parallel")
        assert best(ask(store, list(WANTED), "templates", options=only, parallel=paired)) == WANTED
        lesson = learn(store, seeds, Workers(1), lambda: paired, True, silent)
        found = Reader(store).translations(by_text(lesson)["dog"], examples=1)[0]
    assert (found.target, found.examples[0].linked) == ("perro", True)
    assert found.together > 0
    assert "induced from parallel text" in lesson.seeds


@pytest.mark.parametrize(
    "texts", [("Dogs bark.", ""), ("... !", "— ?"), ("Dogs bark.", "犬が吠える。")]
)
def test_hardly_any_text_is_no_error(tmp_path, texts):
    with Store.create(tmp_path / "yakugo.db", ("en", "ja")) as store:
        pairs = zip(store.languages, texts, strict=True)
        documents.add(store, [Document(lang, lang, text) for lang, text in pairs if text])
        analyse_new(store, Workers(1), silent)
        assert all(row.score < 0.5 for row in lesson_of(store).rows)
        for method in asking.METHODS:
            assert all(row.score < 0.5 for row in ask(store, ["dog"], method).values())
