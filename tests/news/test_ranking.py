import datetime as dt
from dataclasses import replace

import numpy as np
import pytest

from corpus.document import Document
from corpus.seeds.project import Seeds
from corpus.store import pairs
from corpus.workers import Workers
from lexicon import queries
from lexicon.parallel.corpus import ParallelCorpus
from lexicon.pipeline import methods
from lexicon.pipeline.model import Model
from lexicon.pipeline.pair_evidence import PairedText
from lexicon.pipeline.pair_examples import blinded
from lexicon.query import listing
from lexicon.query.merging import grouped, merged
from lexicon.results import Translation
from tests.news.velmora import DAY, HARBOUR, add, best, paired, project_of, store_of
from yakugo.demo import stories


@pytest.fixture(scope="module")
def harbour(tmp_path_factory):
    return project_of(tmp_path_factory.mktemp("harbour"), [*stories(), *HARBOUR])


@pytest.mark.parametrize(
    ("term", "translation"),
    [
        ("tidal kite", "潮流カイト"),
        ("Tidal Kites", "潮流カイト"),
        ("ｔｉｄａｌ ｋｉｔｅ", "潮流カイト"),
        ("silver bark disease", "銀樹皮病"),
        ("Haruna Kirisawa", "霧沢春菜"),
        ("Doran Pelmiro", "ドラン・ペルミロ"),
        ("Ocean Safety Bureau", "海上保全局"),
        ("floating lighthouse", "浮体式灯台"),
        ("昆布電池", "kelp battery"),
        ("ドランペルミロ", "Doran Pelmiro"),
    ],
)
def test_first_answers(harbour, term, translation):
    assert best(harbour, term) == translation


def test_an_answer_is_proved_by_both_sentences_and_explained(harbour):
    first = harbour.lookup("Ocean Safety Bureau", explain=True).translations[0]
    source, target = first.examples[0].source, first.examples[0].target
    assert source.text[source.start : source.end] == "Ocean Safety Bureau"
    assert target.text == HARBOUR[1].text.splitlines()[0]
    assert target.text[target.start : target.end] == "海上保全局"
    assert (source.date, target.url) == ("2024-05-20", HARBOUR[1].url)
    assert (first.together, first.count, first.signals["brackets"]) == (1, 1, 1)
    by_sound = harbour.lookup("Doran Pelmiro", explain=True).translations[0].signals
    assert by_sound["sound"] > 0.9 > by_sound["brackets"]


def test_a_phrase_that_is_no_candidate_is_ranked_on_demand(harbour):
    answer = harbour.lookup("welcomed the plan", learned=True)
    assert answer.count >= 1
    assert answer.translations[0].target == "計画を歓迎"


def test_dictionary_entries_are_marked_and_can_be_left_out(harbour):
    entries = harbour.lookup("giraffe").translations
    assert entries and {(one.origin, one.in_dictionary) for one in entries} == {
        ("dictionary", True)
    }
    assert harbour.lookup("giraffe", learned=True).translations == ()
    attested = harbour.lookup("mayor").translations[0]
    assert (attested.target, attested.origin, attested.in_dictionary) == ("市長", "learned", True)


def test_an_unknown_term_gets_near_matches_and_no_good_answer(harbour):
    answer = harbour.lookup("tidel kyte")
    assert (answer.confident, answer.suggestions[0]) == (False, "tidal kite")


@pytest.mark.parametrize("method", ["chi2", "llr", "dice", "mi"])
def test_each_measure_runs_alone(news, method):
    found = news.lookup("kelp battery", method=method, top=100).translations
    right = next(one for one in found if one.target == "昆布電池")
    assert (right.together, right.count) == (3, 3)
    assert right.score == pytest.approx(found[0].score)
    assert right.score == pytest.approx(
        {"chi2": 1, "dice": 1, "mi": np.log2(14 / 3)}.get(method, right.score)
    )


def test_a_measure_reads_only_the_pairs_that_hold_the_term(news, monkeypatch):
    read, load = [], methods.load_bitext

    def counting(store, pairs, ids):
        read.extend(pairs)
        return load(store, pairs, ids)

    monkeypatch.setattr(methods, "load_bitext", counting)
    assert news.lookup("kelp battery", method="chi2").count == len(read) == 3


def test_a_measure_spells_a_translation_as_the_whole_project_does(tmp_path):
    texts = [
        ("A kelp battery caught fire in the bakery.", "パン屋で昆布の電池が燃えた。"),
        ("The school bought a kelp battery for its bus.", "学校はバスのために昆布電池を買った。"),
        ("A kelp battery now lights the old bridge.", "昆布電池が古い橋を照らしている。"),
    ]
    articles = [
        Document(f"{lang}/{n}", lang, text, date=DAY + dt.timedelta(20 * n))
        for n, pair in enumerate(texts)
        for lang, text in zip(("en", "ja"), pair, strict=True)
    ]
    project = project_of(tmp_path, [*stories(), *articles])
    found = project.lookup("bakery", method="chi2", top=100).translations
    assert {one.target for one in found} & {"昆布電池", "昆布の電池"} == {"昆布電池"}


def test_a_recurring_notice_is_paired_but_counted_once(tmp_path):
    again = [replace(one, id=f"{one.id}-2", date=one.date + dt.timedelta(30)) for one in HARBOUR]
    project = project_of(tmp_path, [*stories(), *HARBOUR])
    add(project, again)
    for rebuild in (False, True):
        project.update(rebuild=rebuild)
        assert ("en/harbour-2", "ja/harbour-2") in paired(project)
        assert project.lookup("floating lighthouse").count == 1
        assert project.lookup("floating lighthouse", method="dice").count == 1


@pytest.fixture(scope="module")
def corpus(news):
    with store_of(news) as store, Workers() as workers:
        return ParallelCorpus.load(store, Seeds.load(store, True), pairs.linked(store), workers)


def test_a_learned_pair_explains_longer_terms_but_never_itself(corpus):
    japanese = corpus.bitext[1].terms
    ids = np.array([queries.ids("en", "Tolvane")[:1], queries.ids("ja", "トルベイン")[:1]])
    text = PairedText.of(corpus, 14, Workers(1))

    def features(phrase, learned):
        paired = replace(Model.shipped(), learned=learned).explaining(text)
        sources = text.corpus.bitext[0].terms.index(np.array(queries.ids("en", phrase)[:1]))
        return paired.evidence(False).describe(sources).features

    assert japanese.index(ids[1])[0] >= 0
    with_it, without = features("Tolvane", ids), features("Tolvane", ids[:, :0])
    assert all((with_it[name] == without[name]).all() for name in without)
    name = "dictionary.source_listed"
    assert (
        features("Tolvane Strait", ids)[name].max()
        > features("Tolvane Strait", ids[:, :0])[name].max()
    )


def test_a_hidden_entry_is_hidden_from_every_signal(corpus):
    hidden = [np.isin(half.terms.ids, queries.ids("en", "mayor")[:1]) for half in corpus.bitext]
    blind = blinded(corpus.bitext, corpus.knowledge, hidden, Workers(1))
    for own, has_entries in ((corpus, True), (blind, False)):
        for matrix in (own.knowledge.entries, own.prior.listed, own.prior.loose):
            assert (matrix[np.flatnonzero(hidden[0])].nnz > 0) == has_entries


def test_cuts_of_one_phrase_do_not_fill_the_list():
    cuts = ["潮流カイト", "カイト", "初の潮流カイト", "潮流カイト計画", "潮流", "発電"]
    found = grouped([Translation(text, 0.5 / n) for n, text in enumerate(cuts, 1)])
    assert [one.target for one in found] == ["潮流カイト", "カイト", "初の潮流カイト", "発電"]


def test_decisions_win_over_scores():
    learned = [Translation("甲", 0.99), Translation("乙", 0.01)]
    found = merged(learned, ["丙"], [("甲", "rejected"), ("丁", "accepted")], plain_entries=True)
    assert [(one.target, one.score, one.origin) for one in found] == [
        ("丁", 1, "person"),
        ("丙", 0.5, "dictionary"),
        ("乙", 0.01, "learned"),
        ("甲", 0, "learned"),
    ]


def test_entries_follow_their_filters(harbour):
    def sources(**filters):
        return {entry.source for entry in harbour.entries(**filters)}

    assert {"tidal kite", "floating lighthouse", "mayor"} <= sources()
    assert "floating lighthouse" in sources(since="2024-05-01") - sources(until="2024-04-30")
    assert "tidal kite" in sources(learned=True) and "mayor" not in sources(learned=True)
    assert "潮流カイト" in sources(lang="ja")
    assert "island" in sources(coverage=0.3) < sources(coverage=0.9)


def test_linked_sentences_are_translations_of_each_other(harbour):
    with store_of(harbour) as store:
        found = list(listing.sentence_pairs(store, since="2024-05-20"))
    expected = zip(*(article.text.splitlines() for article in HARBOUR), strict=True)
    assert [(pair.source.text, pair.target.text) for pair in found] == list(expected)


def test_evaluation_on_a_gold_list_and_on_held_out_entries(news, tmp_path):
    gold = tmp_path / "gold.tsv"
    gold.write_text(
        "tidal kites\t潮流・カイト\nkelp battery\t海藻電池\nzzyzx\t無\n", encoding="utf-8"
    )
    figures = news.evaluate(gold).rows[0]
    assert (figures.terms, figures.answered, figures.p1, figures.mrr) == (3, 2 / 3, 1 / 3, 1 / 3)
    held_out = news.evaluate().rows
    assert held_out[0].terms >= 15
    assert 0.4 < held_out[0].p1 <= held_out[0].p10 <= 1
    assert any(row.group == "noun, 90% coverage" for row in held_out)


def test_a_glossary_marks_the_terms_with_no_answer(news, tmp_path):
    text = tmp_path / "draft.txt"
    text.write_text(
        "The mayor told Quilla Brantwick that the tidal kite plant needs a gearbox warranty."
    )
    assert {entry.source: entry.target for entry in news.glossary(text)} == {
        "Quilla Brantwick": "",
        "tidal kite": "潮流カイト",
        "tidal kite plant": "",
        "gearbox warranty": "",
    }
