import numpy as np
import pytest

from corpus.display import Listing
from corpus.identity import term_id
from corpus.languages import language
from corpus.side import Side
from corpus.terms import Terms
from tests.languages.test_analysis import words, written

german = language("de")


def listed(text, term):
    found = Terms.find(Side.of("de", [text]))
    (number,) = found.index(np.array([term_id(german.key(term))]))
    return Listing(found).texts(np.array([number]))[0] if number >= 0 else None


@pytest.mark.parametrize(
    ("compound", "lemmas"),
    [
        ("Wasserkraftwerk", ["Wasser", "Kraft", "Werk"]),
        ("Sicherheitsventile", ["Sicherheit", "Ventil"]),
        ("Zellwand", ["Zelle", "Wand"]),
        ("Schaltkreis", ["schalten", "Kreis"]),
        ("Sortieren", ["Sortieren"]),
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


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Der Preis des neuen Sicherheitsventils steigt.", "neues Sicherheitsventil"),
        ("Wir arbeiten mit der digitalen Signatur.", "digitale Signatur"),
        ("Wir suchen einen elektrischen Schaltkreis.", "elektrischer Schaltkreis"),
        ("Die Kosten des Kraftwerks steigen.", "Kraftwerk"),
        ("Es fehlt an den Magnetfeldern. " * 4, "Magnetfelder"),
        ("Wir arbeiten mit den technischen Daten.", "technische Daten"),
    ],
)
def test_nouns_are_listed_in_the_nominative(text, expected):
    assert listed(text, expected) == expected


def test_compounds_are_cut_and_joined_without_the_tagger():
    assert german.units("Sicherheitsventile") == ["Sicherheit", "Ventil"]
    assert german.join([("Sicherheit", "noun"), ("Ventil", "noun")]) == "Sicherheitsventil"
    assert german.join([("neu", "adj"), ("Pumpe", "noun"), ("Haus", "noun")]) == "neues Pumpenhaus"
    assert german.join([("USB", "name"), ("Kabel", "noun")]) == "USB-Kabel"
