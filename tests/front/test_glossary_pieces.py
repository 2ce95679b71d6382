"""A glossary does not give a piece the translation of the whole. The text is model-written."""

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
