import pytest

from corpus.languages.identify import foreign_ranges, identify

FRENCH = "Les patients ont reçu un traitement pour la fièvre pendant une semaine."
ENGLISH = "The patients were treated for fever in the first week of the trial."
SPANISH = "El gobierno ha aprobado los presupuestos y las ayudas del año que viene."
GALICIAN = "O goberno aprobou os orzamentos e as axudas do ano que vén na xuntanza."
JAPANESE = "患者は試験の最初の週に発熱の治療を受けた。"


@pytest.mark.parametrize(
    ("text", "among", "expected"),
    [
        (FRENCH, None, "fr"),
        (SPANISH, ["es", "gl"], "es"),
        (GALICIAN, ["es", "gl"], "gl"),
        (GALICIAN, None, "gl"),
        (JAPANESE, None, "ja"),
        ("Debian GNU/Linux installer release candidate を出した", ["en", "ja"], "ja"),
        (f"{ENGLISH} It is called 発熱.", ["en", "ja"], "en"),
        (JAPANESE, ["es", "gl"], None),
        ("12 + 3", None, None),
    ],
)
def test_identify(text, among, expected):
    assert identify(text, among) == expected


@pytest.mark.parametrize(
    ("own", "other", "native", "foreign"),
    [
        ("fr", "en", FRENCH, f"Abstract\n{ENGLISH}\n\n{ENGLISH}\nKeywords: weight, health"),
        ("es", "gl", SPANISH, GALICIAN),
        ("ja", "en", JAPANESE, ENGLISH),
        ("en", "ja", ENGLISH, JAPANESE),
    ],
)
def test_foreign_lines_are_found_as_one_range(own, other, native, foreign):
    text = f"{native}\n{foreign}\n{native}"
    assert [text[start:end] for start, end in foreign_ranges(text, own, other)] == [foreign]


@pytest.mark.parametrize(
    ("own", "text"),
    [
        ("fr", "Il a lu dans le train The Lord of the Rings et une revue de la ville."),
        ("es", f"{SPANISH}\n>>> for item in items if item is not None and item in seen"),
        ("ja", f"{JAPANESE}\napt-get install foo\nBank of Japan"),
        ("fr", ""),
    ],
)
def test_names_and_code_are_not_foreign_prose(own, text):
    assert foreign_ranges(text, own, "en") == []
