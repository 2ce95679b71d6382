"""A glossary does not give a piece the translation of the whole. The text is model-written."""

import pytest

from lexicon.query.pieces import is_proved_by_a_piece
from lexicon.results import Answer, Example, Sentence, Translation

DRAFT = """Silver bark disease has reached the orchards, and silver bark disease kills trees.
A tidal kite broke loose. The tidal kite sank, the government news agency said.
The cure for silver bark disease is unknown, and a new tidal kite farm is planned."""


def test_pieces_are_left_out_and_a_term_inside_a_new_compound_is_kept(learned, tmp_path):
    (tmp_path / "draft.txt").write_text(DRAFT)
    found = {entry.source: entry.target for entry in learned.glossary(tmp_path / "draft.txt")}
    assert found["silver bark disease"] == "銀樹皮病" and found["tidal kite"] == "潮流カイト"
    assert not found.keys() & {"bark disease", "silver bark", "kite", "government news"}


def test_a_piece_seen_once_is_left_out_too(learned, tmp_path):
    (tmp_path / "draft.txt").write_text("Silver bark disease spread near the tidal kite factory.")
    found = {entry.source for entry in learned.glossary(tmp_path / "draft.txt")}
    assert {"silver bark disease", "tidal kite"} <= found and not found & {"bark disease", "kite"}


@pytest.mark.parametrize(
    ("quoted", "by_a_piece"),
    [("US State Department", True), ("US State said", False), ("US state Ohio", False)],
)
def test_a_translation_learned_inside_a_name_is_not_the_common_phrases(quoted, by_a_piece):
    best = Translation("米国国務", 0.9, examples=(Example(Sentence(quoted, 0, 8), None),))
    answer = Answer("US state", "US state", "en", "ja", translations=(best,))
    assert is_proved_by_a_piece(answer) == by_a_piece


def test_a_name_gets_the_entry_that_reads_as_it_does_unless_you_gave_one(learned, tmp_path):
    (tmp_path / "draft.txt").write_text("橋本さんは栃木に住んでいる。", encoding="utf-8")

    def found():
        return {one.source: one.target for one in learned.glossary(tmp_path / "draft.txt")}

    assert found() == {"橋本": "Hashimoto", "栃木": "Tochigi"}
    (tmp_path / "own.tsv").write_text("Hashinomoto\t橋本\n", encoding="utf-8")
    learned.add_dictionary(tmp_path / "own.tsv")
    assert found()["橋本"] == "Hashinomoto"
