import pytest

from corpus.languages import language
from tests.languages.test_analysis import words, written

german = language("de")


@pytest.mark.parametrize(
    ("compound", "lemmas"),
    [
        ("Wasserkraftwerk", ["Wasser", "Kraft", "Werk"]),
        ("Sicherheitsventile", ["Sicherheit", "Ventil"]),
        ("Zellwand", ["Zelle", "Wand"]),
        ("Schaltkreis", ["schalten", "Kreis"]),
        ("Transport", ["Transport"]),
        ("Konstante", ["Konstante"]),
        ("Düsseldorf", ["Düsseldorf"]),
    ],
)
def test_closed_compounds_are_cut(compound, lemmas):
    text = f"Wir sehen das {compound}"
    assert [word.lemma.casefold() for word in words("de", text)[3:]] == [
        lemma.casefold() for lemma in lemmas
    ]
    assert "".join(written("de", text)[3:]) == compound


def test_a_capital_marks_no_name():
    roles = {w.surface: w.role for w in words("de", "Gestern sprach Helmut Kohl über die Brücke.")}
    assert (roles["Helmut"], roles["Kohl"], roles["Brücke"]) == ("P", "P", "N")


def test_compounds_are_cut_and_joined_without_the_tagger():
    assert german.units("Sicherheitsventile") == ["Sicherheit", "Ventil"]
    assert german.join([("Sicherheit", "noun"), ("Ventil", "noun")]) == "Sicherheitsventil"
    assert german.join([("neu", "adj"), ("Pumpe", "noun"), ("Haus", "noun")]) == "neues Pumpenhaus"
    assert german.join([("USB", "name"), ("Kabel", "noun")]) == "USB-Kabel"
