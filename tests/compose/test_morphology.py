import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.languages.morphology import morphology
from corpus.side import Side
from corpus.terms import Terms
from lexicon.archive.corpus import take_inventory
from lexicon.compose.segmentation import Segmentation
from lexicon.compose.variants import noun_rules
from settings.errors import YakugoError
from tests.compose.lexicons import find, ids_of


@pytest.mark.parametrize(
    ("lang", "adjective", "noun"),
    [
        ("fr", "glycémique", "glycémie"),
        ("fr", "musculaire", "muscle"),
        ("fr", "graisseux", "graisse"),
        ("fr", "abdominal", "abdomen"),
        ("es", "hormonal", "hormona"),
        ("es", "educativo", "educación"),
        ("gl", "enerxético", "enerxía"),
        ("gl", "pesqueiro", "pesca"),
        ("en", "rotational", "rotation"),
        ("en", "diabetic", "diabetes"),
    ],
)
def test_written_rules(lang, adjective, noun):
    assert noun in noun_rules(morphology(lang).nouns, []).options(adjective)


def test_a_rule_is_mined_only_from_several_pairs():
    pairs = [("romanesque", "roman"), ("clownesque", "clown"), ("titanesque", "titan")]
    assert noun_rules({}, pairs).options("cauchemaresque") == ["cauchemar"]
    assert noun_rules({}, pairs[:2]).options("cauchemaresque") == []


def test_rules_come_from_the_variants_in_the_text():
    nouns = ("roman", "clown", "titan")
    lines = [f"Il aime le style {form}." for n in nouns for form in (f"{n}esque", f"du {n}")]
    found = segmented("fr", *lines, "Il aime le combat éléphantesque de l'éléphant.")
    adjective, noun = find(found.inventory, "éléphantesque", "éléphant")
    assert found.bases[adjective, noun] == 1


@pytest.mark.parametrize(
    ("lang", "word", "meanings"),
    [
        ("fr", "hyperglycémie", ["haut", "sucre", "sang"]),
        ("fr", "hépatosplénomégalie", ["foie", "rate", "hypertrophie"]),
        ("fr", "rénal", ["rein"]),
        ("fr", "angle", [""]),
        ("en", "nephritis", ["kidney", "inflammation"]),
        ("es", "cardiopatía", ["corazón", "enfermedad"]),
        ("gl", "hepatite", ["fígado", "inflamación"]),
    ],
)
def test_neoclassical_parts(lang, word, meanings):
    assert [piece.meaning for piece in morphology(lang).pieces(word, set())] == meanings


@given(st.sampled_from(["fr", "en", "es", "gl"]), st.text("aeéhimnoprstuy-1", min_size=1))
def test_any_word_has_pieces(lang, word):
    pieces = morphology(lang).pieces(word, {"tens", "strip"})
    assert pieces
    assert all(piece.name for piece in pieces)


def segmented(lang, *texts):
    return Segmentation.of(take_inventory(Side.of(lang, texts), None)[1])


def test_variants_are_grouped_and_other_orders_are_not():
    lines = ["contrôle glycémique", "contrôle de la glycémie", "glycémie de contrôle"]
    found = segmented("fr", "\n".join(lines))
    first, second, third = found.group[find(found.inventory, *lines)]
    assert first == second != third


def test_fragments_do_not_stand_whole():
    found = segmented("en", "The wind turbine stopped. We sold the wind turbine blade. " * 3)
    phrases = find(found.inventory, "wind turbine blade", "turbine blade", "wind")
    assert found.whole[phrases].tolist() == [3, 0, 0]
    assert not found.is_line.any()


def test_lines_of_a_list_are_terms():
    line = "douleur dans le dos ou dans le cou"
    texts = [f"fièvre\n{line}", "Il a de la fièvre."]
    assert Terms.find(Side.of("fr", texts)).index(ids_of("fr", [line])) < 0
    found = segmented("fr", *texts)
    assert np.flatnonzero(found.is_line).tolist() == sorted(find(found.inventory, "fièvre", line))


def test_terms_added_later_are_cut_like_the_first():
    first = segmented("en", "The windmill stands in the wind. We saw a mill.")
    more = take_inventory(Side.of("en", ["We saw a watermill near the water."]), None)[1]
    grown = first.extended(first.inventory.adding(more))
    limits, names = grown.pieces.limits, grown.pieces.names
    for term, pieces in (("windmill", ["wind", "mill"]), ("watermill", ["water", "mill"])):
        (row,) = find(grown.inventory, term)
        assert [names[n] for n in grown.pieces.parts[limits[row] : limits[row + 1]]] == pieces


@pytest.mark.parametrize(
    ("code", "text", "cause"),
    [
        ("xa", "colour = 'red'", "unknown setting colour"),
        ("xb", "endings = ['s']", "endings must be a string"),
        ("xc", "[nouns]\nic = 1", "nouns must be a table of strings"),
        ("xd", "endings = ", "Invalid value"),
    ],
)
def test_a_faulty_file_is_named(tmp_path, monkeypatch, code, text, cause):
    monkeypatch.setenv("YAKUGO_LANGUAGES", str(tmp_path))
    (tmp_path / code).mkdir()
    (tmp_path / code / "morphology.toml").write_text(text)
    with pytest.raises(YakugoError, match=f"morphology.toml: {cause}"):
        morphology(code)


def test_a_language_needs_no_file():
    assert [piece.name for piece in morphology("xx").pieces("windmolen", {"wind", "molen"})] == [
        "wind",
        "molen",
    ]
