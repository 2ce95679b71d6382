"""Pairing without dates, on the demo's model-written stories. Nothing is ranked."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pytest

from clir.document_alignment import search
from clir.document_alignment.bags import Bags
from clir.document_alignment.confirming import Fit
from clir.document_alignment.deciding import Habits, Tried
from clir.document_alignment.names import bare_names
from clir.document_alignment.pairing import all_pairs, changed_pairs
from clir.document_alignment.retrieval import Candidates
from corpus.analysis import analyse_new
from corpus.document import Document
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.store import Store, documents, pairs, texts
from corpus.workers import Workers
from settings.learning import PairingSettings
from tests.news.velmora import DAY, HARBOUR
from yakugo import counterparts
from yakugo.demo import stories

EN_JA = ("en", "ja")


class Pairs:
    """The pair stage alone, on a store of its own."""

    def __init__(self, folder, dictionary=True, **options):
        self.store = Store.create(folder / "yakugo.db", EN_JA)
        self.arguments = (Seeds.load(self.store, dictionary), PairingSettings(**options))
        self.last = 0

    def update(self, new=(), whole=False):
        store, workers = self.store, Workers(1)
        documents.add(store, new)
        retired = [row[0] for row in store.rows("SELECT number FROM documents WHERE retired")]
        texts.withdraw_documents(store, retired)
        analyse_new(store, workers, silent)
        if whole or not self.last:
            pairs.clear(store)
            added = all_pairs(store, *self.arguments, workers, silent).every
        else:
            stale = texts.stale(store)
            change = changed_pairs(store, *self.arguments, self.last, stale, workers, silent)
            pairs.remove(store, change.removed)
            pairs.rescore(store, change.kept)
            added = change.added
        pairs.add(store, [(pair, None, None) for pair in added])
        self.last = store.value("SELECT max(number) FROM texts")
        texts.delete(store, texts.stale(store))
        return {(first, second) for first, second, _ in pairs.listed(store)}


def nameless(articles, dated=()):
    """With ids that say nothing, and dates only in the given languages."""
    return [
        replace(one, id=one.digest, url="", date=one.date if one.lang in dated else None)
        for one in articles
    ]


def true_pairs(articles):
    digests = {one.id: one.digest for one in articles}
    return {
        (digest, digests[f"ja{name[2:]}"])
        for name, digest in digests.items()
        if name[:2] == "en" and f"ja{name[2:]}" in digests
    }


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("en/guide/a.docx#0123456789abcdef", "ja/guide/a.pdf#fedcba9876543210"),
        ("Report 2024_EN.docx", "report-2024 (Japanese).docx"),
        ("manual_e.docx", "manual_j.docx"),
        ("source/契約書.docx", "target\\契約書_和訳.docx"),
        ("https://example.org/en-US/news/7/", "http://ja.example.org/news/7.html"),
        ("https://www.example.org/p?id=7&lang=en", "https://example.org/p?id=7&lang=ja"),
    ],
)
def test_names_agree_without_their_language_marks(first, second):
    found = [bare_names(name, name if "://" in name else "", EN_JA) for name in (first, second)]
    assert found[0] == found[1] != ("", "")


def test_names_keep_what_tells_documents_apart():
    assert (
        bare_names("en/1/index.html", "", EN_JA)[0] != bare_names("ja/2/index.html", "", EN_JA)[0]
    )
    assert bare_names("cat_en.txt", "", EN_JA) != bare_names("fr_ja.txt", "", EN_JA)
    assert bare_names("en.txt", "", EN_JA) == ("", "")


@pytest.mark.parametrize(("dictionary", "dated"), [(True, ()), (False, ()), (True, ("en",))])
def test_translations_pair_by_content_and_the_others_stay_alone(tmp_path, dictionary, dated):
    found = Pairs(tmp_path, dictionary).update(nameless(stories(), dated))
    assert found == true_pairs(stories())


def test_content_prevails_over_names_that_mislead(tmp_path):
    named = [
        replace(one, id=f"{lang}/{n}.txt", date=None)
        for lang in EN_JA
        for n, one in enumerate(sorted(stories(), key=lambda one: (one.lang != lang, one.digest)))
        if one.lang == lang
    ]
    digests = {one.id: one.digest for one in named}
    found = Pairs(tmp_path).update(named)
    assert {(digests[a], digests[b]) for a, b in found} == true_pairs(stories())


def test_names_tell_copies_apart(tmp_path):
    twins = [
        replace(one, id=f"{one.lang}/{name}.txt", url="", date=None)
        for one in HARBOUR
        for name in ("north", "south")
    ]
    found = Pairs(tmp_path, dictionary=False).update(twins)
    assert found == {(f"en/{name}.txt", f"ja/{name}.txt") for name in ("north", "south")}


def test_a_near_copy_takes_its_own_translation(tmp_path):
    changes = {"Monday": "Friday", "月曜日": "金曜日", "fog": "storms", "霧": "嵐"}
    second = [replace(one, id=f"{one.id}-2") for one in HARBOUR]
    for old, new in changes.items():
        second = [replace(one, text=one.text.replace(old, new)) for one in second]
    assert Pairs(tmp_path).update(nameless(HARBOUR + second)) == true_pairs(HARBOUR + second)


def test_a_document_may_declare_its_counterpart_by_id(tmp_path):
    declared = [
        Document("a.txt", "en", "Nothing here agrees.", alternates=("b.txt",)),
        Document("b.txt", "ja", "鯨が歌う。海は深い。夜が明ける。"),
    ]
    assert Pairs(tmp_path).update(declared) == {("a.txt", "b.txt")}


def test_a_translation_is_found_months_after_its_window(tmp_path):
    late = nameless([HARBOUR[0], replace(HARBOUR[1], date=DAY + dt.timedelta(200))], EN_JA)
    assert Pairs(tmp_path).update(late) == true_pairs(HARBOUR)
    (tmp_path / "off").mkdir()
    assert not Pairs(tmp_path / "off", translations=False).update(late)


@pytest.fixture
def archive(tmp_path, monkeypatch):
    """Too large to be searched whole again. It records how many texts each search loads."""
    monkeypatch.setattr(search, "_SMALL", 0)
    project = Pairs(tmp_path)
    project.before = project.update(nameless(stories()))
    project.loaded, load = [], Bags.load

    def counting(store, lang, numbers, also):
        project.loaded.append(len(numbers) + len(also))
        return load(store, lang, numbers, also)

    monkeypatch.setattr(Bags, "load", counting)
    return project


def test_a_new_text_finds_an_old_one_without_loading_the_archive(archive):
    english, japanese = nameless(HARBOUR)
    assert archive.update([english]) == archive.before
    found = archive.update([japanese])
    assert max(archive.loaded) <= 7  # itself and its neighbours
    assert found == archive.before | true_pairs(HARBOUR) == archive.update(whole=True)


def test_a_fuller_translation_displaces_a_draft_which_returns_when_it_goes(archive):
    english, japanese = nameless(HARBOUR)
    draft = replace(
        japanese, id="draft", text=japanese.text.replace("港に", "").replace("漁師", "皆")
    )
    assert archive.update([english, draft]) - archive.before == {(english.id, "draft")}
    assert archive.update([replace(japanese, source="new")]) - archive.before == true_pairs(HARBOUR)
    documents.retire_source(archive.store, "new")
    assert archive.update() - archive.before == {(english.id, "draft")}


def test_a_late_translation_finds_an_original_that_was_left_over_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(search, "_SMALL", 0)
    translated = {digest for pair in true_pairs(stories()) for digest in pair}
    *others, last = [one for one in nameless(stories(), EN_JA) if one.id in translated]
    project = Pairs(tmp_path)
    assert len(project.update(others)) == len(true_pairs(stories())) - 1
    assert project.update([replace(last, date=DAY + dt.timedelta(200))]) == true_pairs(stories())


def test_a_folder_of_translations_among_far_more_news_is_judged_by_itself():
    count = 5
    numbers, full = np.arange(count), np.ones((count, 2))
    candidates = Candidates(numbers, numbers + count, *np.full((2, count), 0.5))
    fit = Fit(np.array([30, 30, 30, 30, 4.0]), 6 * full, full, 0.35 * full, 100 * full)
    tried = Tried(candidates, fit, *np.zeros((2, count), bool))
    assert Habits.of(tried, texts=1000, undated=count).accepts(tried)[-1]
    assert not Habits.of(tried, texts=1000, undated=1000).accepts(tried)[-1]


def test_the_second_folder_may_come_a_day_later(tmp_path, monkeypatch):
    monkeypatch.setattr(search, "_SMALL", 0)
    project, every = Pairs(tmp_path), nameless(stories())
    assert not project.update([one for one in every if one.lang == "en"])
    assert not counterparts.warning(pairs.counterparts(project.store))
    assert project.update([one for one in every if one.lang == "ja"]) == true_pairs(stories())


def test_counterparts_are_counted_and_their_absence_is_a_warning(tmp_path):
    project = Pairs(tmp_path)
    other = Document("whale", "ja", "鯨が歌う。海は深い。")
    project.update([*nameless(HARBOUR[:1]), other])
    assert "No document found a counterpart" in counterparts.warning(
        pairs.counterparts(project.store)
    )
    project.update(nameless(HARBOUR[1:]))
    counts = pairs.counterparts(project.store)
    assert counterparts.found(counts) == "Documents with a counterpart: 1 of 1 in en, 1 of 2 in ja"
    assert not counterparts.warning(counts)
