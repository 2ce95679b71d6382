"""The termhood table, over model-written texts and a lexicon that the tests lay out."""

import pytest

from corpus.analysis import analyse_new
from corpus.document import Document
from corpus.folding import fold
from corpus.identity import term_id
from corpus.languages import language
from corpus.progress import silent
from corpus.side import Side
from corpus.store import decisions, documents, termhood, texts
from corpus.termhood import stage, updating
from corpus.termhood.project import assess_with, candidates
from corpus.workers import Workers

ENGLISH = """The United States sent food aid on Monday, and the food aid reached Anna Korvath.
The United States also sent a tidal turbine. A rotor blade and a turbine blade broke on the way.
The people said that the spare fan blade is in the harbour."""
JAPANESE = """米国は月曜日に食糧援助を送り、食糧援助はアンナ・コルヴァスに届いた。"""


def add(store, **contents):
    documents.add(store, [Document(text[:20], lang, text) for lang, text in contents.items()])
    with Workers(1) as workers:
        analyse_new(store, workers, silent)


def rank(store, lang, text, best):
    store.db.execute(
        "INSERT INTO terms (lang, id, text, form, pos, count, frequency, best, score, targets, "
        "answers, examples, unpaired, edition) VALUES (?,?,?,?,'noun',2,2,?,0.9,'','','',0,1)",
        (lang, term_id(language(lang).key(text)), text, fold(text), best),
    )
    store.set("edition", store.get("edition", 0) + 1)


def table(store, lang="en"):
    stage.catch_up(store, silent)
    return {row.text: row for row in termhood.above(store, lang, 0)}


@pytest.fixture
def filled(store):
    add(store, en=ENGLISH, ja=JAPANESE)
    return store


def test_text_with_no_translations_has_terms(filled):
    rows = table(filled)
    assert rows["tidal turbine"].termhood > 0.5 and rows["United States"].count == 2
    assert table(filled, "ja")["アンナ・コルヴァス"].kind == "person"


def test_every_term_of_the_lexicon_gets_a_row(filled):
    rank(filled, "en", "people", "人々")
    rank(filled, "en", "on the way", "途中で")
    rows = table(filled)
    assert (rows["people"].kind, rows["on the way"].kind) == ("word", "word")
    assert not termhood.unassessed(filled, "en")


def test_a_fixed_translation_raises_termhood(filled):
    rank(filled, "en", "food aid", "食糧援助")
    one_way = table(filled)["food aid"].termhood
    rank(filled, "ja", "食糧援助", "food aid")
    assert table(filled)["food aid"].termhood > max(one_way, 0.5)


def test_a_name_is_known_by_its_translation(store):
    add(store, en="They walked from Box Hill.", ja="彼らはボックスヒルから歩いた。")
    rank(store, "en", "Box Hill", "ボックスヒル")
    rank(store, "ja", "ボックスヒル", "Box Hill")
    row = table(store, "ja")["ボックスヒル"]
    assert row.kind == "place" and row.termhood > 0.5


def test_a_name_that_fits_no_pattern_is_listed_if_its_translation_is_a_name(filled):
    rank(filled, "en", "Anna Who Waits", "アンナ・コルヴァス")
    rank(filled, "ja", "アンナ・コルヴァス", "Anna Korvath")
    assert table(filled)["Anna Who Waits"].termhood > 0.5


def test_a_term_lists_lines_are_weighed_as_the_lexicon_reads_them(store):
    parts = ["hub", "nacelle", "gearbox", "tether", "anchor", "cable", "rotor", "blade", "keel"]
    add(store, en="\n".join([*parts, "wear and tear of the main bearing"]))
    rank(store, "en", "wear and tear of the main bearing", "主軸受の損耗")
    assert table(store)["wear and tear of the main bearing"].kind == "term"


def test_a_piece_is_a_fragment_unless_it_has_a_translation_of_its_own(filled):
    for english, japanese in (("United States", "米国"), ("Anna", "アンナ")):
        rank(filled, "en", english, japanese)
        rank(filled, "ja", japanese, english)
    rank(filled, "en", "States", "米国")
    rows = table(filled)
    assert rows["States"].fragment and not rows["United States"].fragment
    assert not rows["Anna"].fragment and rows["Anna"].termhood < 0.5


def test_a_part_of_a_number_is_a_fragment_though_it_translates_back(store):
    text = "It failed after 3 million cycles, and cost 2 million dollars. It lost a million."
    add(store, en=text, ja="300万回で故障した。")
    rank(store, "en", "million", "万")
    rank(store, "ja", "万", "million")
    row = table(store)["million"]
    assert row.fragment and row.whole > 0.25


def test_ignoring_terms_lowers_their_like_until_it_is_undone(filled):
    before = table(filled)
    decisions.record(filled, [(f"{kind} blade", "", "ignored") for kind in ("rotor", "fan", "saw")])
    after = table(filled)
    assert after["turbine blade"].termhood < before["turbine blade"].termhood - 0.1
    assert after["tidal turbine"] == before["tidal turbine"]
    decisions.undo(filled)
    assert table(filled) == before


def test_a_large_project_reads_only_its_new_texts(filled, monkeypatch):
    monkeypatch.setattr(stage, "_SMALL", 0)
    monkeypatch.setattr(stage, "_GROWTH", 10)
    table(filled)
    add(filled, en="The United States bought a dredging barge from Maria Tolland.")
    rank(filled, "en", "buy", "買う")
    loaded, load = [], texts.load
    monkeypatch.setattr(texts, "load", lambda *given: loaded.extend(given[2]) or load(*given))
    rows = table(filled)
    assert len(loaded) == 1 and rows["buy"].kind == "word"
    assert rows["United States"].count == 3 and rows["Maria Tolland"].kind == "person"
    assert "tidal turbine" in rows
    assert table(filled) == rows and len(loaded) == 1


def test_a_text_too_long_to_hold_is_assessed_in_shards(filled, monkeypatch):
    add(filled, en="The United States bought a dredging barge from Maria Tolland.")
    monkeypatch.setattr(updating, "_SHARD", 40)
    rows = table(filled)
    assert rows["United States"].count == 3 and {"Maria Tolland", "Anna Korvath"} <= rows.keys()


def test_a_withdrawn_text_takes_its_terms_along(filled):
    assert table(filled)
    filled.db.execute("DELETE FROM texts WHERE lang = 'en'")
    assert not table(filled)


def test_decisions_outweigh_a_new_documents_own_evidence(store):
    decisions.record(
        store, [("on the way", "途中で", "accepted"), ("Tidal turbines", "", "ignored")]
    )
    found = assess_with(store, candidates(store, Side.of("en", [ENGLISH])))
    listed = found.listing.texts(found.listed.nonzero()[0])
    assert "on the way" in listed and "Anna Korvath" in listed and "tidal turbine" not in listed
