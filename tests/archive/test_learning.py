"""Projects of text that has no translation, alone and beside text that has."""

import datetime as dt
import random
from dataclasses import replace

import pytest

from corpus.document import Document
from corpus.store import documents, texts
from lexicon.pipeline.model import load_archive
from lexicon.query.lookup import METHODS
from tests.archive.world import ENTRIES, NOUNS, UNLISTED, configure, sentence, stories, world
from tests.news.velmora import add, best, project_of, store_of, table

WANTED = dict(UNLISTED)
LEXICON = "SELECT lang, text, targets, answers FROM terms ORDER BY lang, id"


def answers(project, terms, **options):
    found = project.lookup_many(terms, learned=True, **options)
    return {one.query: one.translations[0].target for one in found if one.translations}


@pytest.fixture(scope="module")
def taught(tmp_path_factory):
    return world(tmp_path_factory.mktemp("taught"))


@pytest.fixture
def copy(taught, tmp_path):
    return taught.backup(tmp_path / "copy")


def test_unlisted_words_are_learned_in_both_directions(taught):
    for first, second in UNLISTED:
        assert (best(taught, first), best(taught, second)) == (second, first)
        assert taught.lookup(first).confident
    status = taught.status()["lexicon"]
    assert status["seeds"].startswith(f"{len(ENTRIES)} dictionary entries occur")
    used = {signal["name"] for signal in status["signals"] if signal["used"]}
    assert {"context", "templates", "spelling", "composition"} <= used
    assert not used & {"parallel", "alignment"}


def test_a_translation_comes_with_sentences_and_reasons(taught):
    found = taught.lookup("dog", explain=True).translations
    assert sum(translation.score for translation in found) <= 1.0001
    assert len(found[0].examples) == 2
    for example in found[0].examples:
        quoted = [s.text[s.start : s.end] for s in (example.source, example.target)]
        assert (quoted, example.linked) == (["dog", "perro"], False)
    assert found[0].signals["context"] > 0.5 > found[0].signals["spelling"]
    assert "alignment" not in found[0].signals


def test_the_lexicon_depends_neither_on_the_workers_nor_on_the_order_of_arrival(taught, tmp_path):
    other = world(tmp_path, articles=stories("text", 100)[::-1], settings="[lexicon]\nworkers = 3")
    assert table(other, LEXICON) == table(taught, LEXICON)


def test_any_phrase_is_answered_without_counting_the_text_again(taught, monkeypatch):
    loaded, load = [], texts.load

    def counting(store, lang, numbers, *rest):
        loaded.extend(numbers := list(numbers))
        return load(store, lang, numbers, *rest)

    monkeypatch.setattr(texts, "load", counting)
    found = answers(taught, ["dogs", "hospitall", "xyzzy", "", "'; --"], lang="en")
    assert (found, loaded) == ({"dogs": "perro", "hospitall": "hospital"}, [])
    assert taught.lookup("hospitall").count == 0  # it is not in the text
    clause = " ".join(stories("text", 1)[0].text.split()[2:6])
    assert taught.lookup(clause, lang="en").count > 0
    assert 0 < len(loaded) < 50


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("context", ""),
        ("context", "association = 'log-likelihood'\nsimilarity = 'jaccard'\nwindow = 2"),
        ("templates", ""),
        ("templates", "bootstrap = 'similar'"),
        ("templates-context", "bootstrap = 'generated'"),
    ],
)
def test_each_method_works_alone(copy, method, options):
    configure(copy, f"[unpaired]\n{options}")
    found = copy.lookup_many(WANTED, method=method)
    assert {one.query: one.translations[0].target for one in found} == WANTED
    assert all(0 < one.translations[0].score <= 1 for one in found)


@pytest.mark.parametrize("method", ["ranker", "templates"])
def test_held_out_entries_are_found_again_without_the_dictionary(taught, method):
    figures = taught.evaluate(method=method).rows[0]
    assert figures.terms >= 4
    assert figures.p1 >= 0.75


def test_added_text_is_added_to_the_counts_and_only_what_has_grown_is_ranked(copy, taught):
    def counts(project):
        with store_of(project) as store:
            corpus = load_archive(store).corpora[0]
        words, near = corpus.inventory.texts, corpus.contexts["near"]
        dog = near.values[[words.index("dog")]]
        around = {words[near.keys[c] // 128]: n for c, n in zip(dog.indices, dog.data, strict=True)}
        frequencies = zip(words, corpus.inventory.frequency, strict=True)
        return {word: n for word, n in frequencies if n}, {
            w: n for w, n in around.items() if " " not in w and w != "monk"
        }

    more = stories("more", 4, ("monk", "fraile")) + stories("dogs", 1, ("dog", "perro"))
    add(copy, [replace(story, source="more") for story in more])
    run = copy.update()
    assert not run.counts["relearned"]
    assert best(copy, "monk") == "fraile"
    assert table(
        copy, "SELECT edition FROM terms WHERE text IN ('king', 'monk') ORDER BY text"
    ) == [(1,), (2,)]
    rebuilt = copy.backup(copy.folder.parent / "rebuilt")
    rebuilt.update(rebuild=True)
    assert counts(copy) == counts(rebuilt) != counts(taught)

    with store_of(copy) as store:
        documents.retire_source(store, "more")
    assert not copy.update().counts["relearned"]
    assert counts(copy) == counts(taught)
    assert (best(copy, "monk"), best(copy, "dog")) == (None, "perro")
    assert not table(copy, "SELECT text FROM terms WHERE targets LIKE '%fraile%'")


def test_much_more_text_makes_the_archive_learn_again(copy):
    before = table(copy, "SELECT value FROM meta WHERE name = 'unpaired'")
    add(copy, stories("much more", 30))
    copy.update()
    learned = "SELECT json_extract(value, '$.learned[0]') FROM meta WHERE name = 'unpaired'"
    assert str(table(copy, learned)[0][0]) not in before[0][0]
    assert answers(copy, WANTED) == WANTED


def test_a_little_new_text_waits_but_is_looked_up(copy, monkeypatch):
    monkeypatch.setattr("lexicon.plan._NEVER_WAITS", 0)
    add(
        copy,
        [
            Document(lang, lang, f"{text} Zorbatek.")
            for lang, text in (("en", "We met"), ("es", "Vimos a"))
        ],
    )
    assert copy.update().counts["ranked"] == 0
    answer = copy.lookup("Zorbatek", lang="en")
    assert (answer.count, answer.translations[0].examples[0].target.text) == (
        1,
        "Vimos a Zorbatek.",
    )


def test_with_no_dictionary_it_starts_from_spelling_and_says_so(tmp_path):
    project = world(tmp_path, entries=[], articles=stories("text", 40))
    assert project.status()["lexicon"]["seeds"].startswith("No dictionary: learning started from")
    assert best(project, "president") == "presidente"


def test_dates_do_not_stop_the_archive(tmp_path):
    """Few stories share a week: with so few words, any two that do look like one event."""
    days = [dt.date(2010, 1, 1) + dt.timedelta(n % 100 * 30 + n // 105 * 15) for n in range(200)]
    dated = [
        replace(story, date=day) for story, day in zip(stories("text", 100), days, strict=True)
    ]
    assert answers(world(tmp_path, articles=dated), WANTED) == WANTED


def test_a_large_memory_stands_in_for_a_dictionary_and_the_documents_still_teach(tmp_path):
    chance, unlisted = random.Random(1), {word for pair in UNLISTED[1:] for word in pair}
    memory = [sentence(chance) for _ in range(4000)]
    memory = [
        pair for pair in memory if unlisted.isdisjoint(" ".join(pair).replace(".", "").split())
    ]
    project = world(tmp_path, entries=[], memory=memory)
    assert answers(project, WANTED) == WANTED
    dog, book = (project.lookup(word).translations[0] for word in ("dog", "book"))
    assert (dog.examples[0].linked, book.examples[0].linked) == (True, False)
    assert dog.together > book.together == 0

    nouns, right = dict(NOUNS), []
    for options in ("", "parallel = false"):
        configure(project, f"[unpaired]\n{options}")
        right.append(len(answers(project, nouns, method="context").items() & nouns.items()))
    assert right[0] >= 0.8 * len(nouns) > right[1]
    configure(project, "[unpaired]\ntemplates = 'parallel'")
    assert answers(project, WANTED, method="templates") == WANTED

    configure(project, "[lexicon]\nunpaired = 'off'")
    project.update()
    assert answers(project, WANTED) == {"dog": "perro"}


@pytest.mark.parametrize(
    "written", [("Dogs bark.", ""), ("... !", "— ?"), ("Dogs bark.", "雨が降る。")]
)
def test_hardly_any_text_is_no_error(tmp_path, written):
    articles = [
        Document(lang, lang, text) for lang, text in zip(("en", "ja"), written, strict=True) if text
    ]
    project = project_of(tmp_path, articles, default_dictionary=False)
    assert not list(project.entries())
    for method in {"ranker", *METHODS[6:]}:
        assert all(one.score < 0.5 for one in project.lookup("dog", method=method).translations)
