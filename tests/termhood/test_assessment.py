"""Termhood from one text alone. The texts are model-written."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpus.side import Side
from corpus.termhood import general
from corpus.termhood.acronyms import abbreviates
from corpus.termhood.assessment import assess
from corpus.termhood.cues import cues
from corpus.termhood.kinds import KINDS
from corpus.terms import Terms
from settings.errors import YakugoError

ENGLISH = """Tidal turbine trial stalls off Velmora
On Friday morning, Prime Minister Anna Korvath visited the tidal turbine in Velmora Bay.
A United States official said that the gearbox had failed after 3 million cycles in April.
Korvath told the Velmora Energy Agency that the gearbox would be replaced before the upcoming game.
Sonar readings show a crack near the power plant north of the harbour.
The World Maritime Council (WMC) blamed cavitation, and engineers of the WMC agreed.
Cavitation erodes the rotor blades of a tidal turbine, and each rotor blade costs a fortune.
Nobody has linked Tolland's death to the non-aggression pact, said the Bank of Velmora.
Exports to Spain and Italy fell. Blade pressurisation failed, so blade pressurization is next.
"""
JAPANESE = """潮流発電の実証試験が中断
金曜日の午前、アンナ・コルヴァス首相は長崎県の潮流発電所を視察した。
霧沢電力株式会社によると、増速機は3万回の運転で故障した。
国際海事評議会(WMC)の山田太郎氏は、潮流発電には増速機の改良が必要だと話した。
二酸化炭素の排出は減ると、子会社三崎バスは発表した。
"""
FRENCH = """Lundi, le président Marc Delorme a visité le parc hydrolien de Velmora.
La Commission européenne finance le parc hydrolien, et la Commission européenne le surveille.
La cavitation use les pales du rotor. Ce nouveau problème de cavitation inquiète Delorme.
"""


class Read:
    def __init__(self, lang, text):
        self.found = found = assess(Terms.find(Side.of(lang, [text]), lines=True))
        texts = found.listing.texts(np.arange(len(found.terms)))
        self.at = {text: n for n, text in enumerate(texts)}
        self.listed = {text for text, n in self.at.items() if found.listed[n]}
        self.kind = {text: KINDS[found.kinds[n]] for text, n in self.at.items()}
        self.entry = {text: texts[found.entry[n]] for text, n in self.at.items()}


@pytest.fixture(scope="module")
def read():
    return {"en": Read("en", ENGLISH), "ja": Read("ja", JAPANESE), "fr": Read("fr", FRENCH)}


@pytest.mark.parametrize(
    ("lang", "text", "kind"),
    [
        ("en", "tidal turbine", "term"),
        ("en", "cavitation", "term"),
        ("en", "rotor blade", "term"),
        ("en", "Prime Minister", "term"),
        ("en", "Anna Korvath", "person"),
        ("en", "Korvath", "person"),
        ("en", "Velmora Bay", "place"),
        ("en", "United States", "place"),
        ("en", "Spain", "place"),
        ("en", "Velmora Energy Agency", "organisation"),
        ("en", "Bank of Velmora", "organisation"),
        ("ja", "潮流発電", "term"),
        ("ja", "二酸化炭素", "term"),
        ("ja", "アンナ・コルヴァス", "person"),
        ("ja", "山田太郎", "person"),
        ("ja", "長崎県", "place"),
        ("ja", "霧沢電力株式会社", "organisation"),
        ("fr", "parc hydrolien", "term"),
        ("fr", "Marc Delorme", "person"),
        ("fr", "Commission européenne", "organisation"),
    ],
)
def test_terms_and_names_are_listed_with_their_kind(read, lang, text, kind):
    assert text in read[lang].listed and read[lang].kind[text] == kind


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("en", "Friday morning"),
        ("en", "April"),
        ("en", "million"),
        ("en", "Tolland's death"),
        ("en", "Prime Minister Anna Korvath"),
        ("en", "States official"),
        ("ja", "金曜日"),
        ("ja", "3万回"),
        ("ja", "山田太郎氏"),
        ("ja", "アンナ・コルヴァス首相"),
        ("fr", "président Marc Delorme"),
    ],
)
def test_dates_numbers_possessives_and_titled_names_are_nothing(read, lang, text):
    assert read[lang].kind[text] == "none" and text not in read[lang].listed


def test_general_words_clauses_and_lists_are_not_listed(read):
    junk = {"say", "upcoming game", "Spain and Italy", "power plant north", "aggression pact"}
    assert junk <= read["en"].at.keys() and not junk & read["en"].listed
    assert read["en"].kind["say"] == "word"
    assert "nouveau problème" not in read["fr"].listed


def test_a_piece_of_a_name_needs_occurrences_of_its_own(read):
    english = read["en"]
    fragments = {text for text, n in english.at.items() if english.found.fragment[n]}
    assert {"States", "Prime", "Anna", "Energy Agency", "million"} <= fragments
    assert "Korvath" not in fragments and not fragments & english.listed


def test_a_numeral_may_be_a_part_of_a_word(read):
    assert read["ja"].found.fragment[read["ja"].at["酸化炭素"]]
    assert "World War II" in Read("en", "The harbour was rebuilt after World War II ended.").listed


def test_a_hyphen_ties_a_syllable_to_a_name_but_not_an_adjective():
    listed = Read("en", "Monks of Seiryu-ji Temple and Kaiun-in met a Korvath-led panel.").listed
    assert {"Seiryu-ji Temple", "Kaiun-in"} <= listed and "Korvath-led" not in listed


def test_a_phrase_that_is_always_inside_the_same_longer_one_is_not_listed():
    text = " ".join(
        f"The marine fouling sensor {verb}." for verb in ("failed", "was cleaned", "is back")
    )
    listed = Read("en", text).listed
    assert "marine fouling sensor" in listed and "fouling sensor" not in listed


def test_a_name_keeps_its_first_word_at_the_start_of_a_sentence():
    listed = Read("en", "Upper Velmora Council met. They live in Upper Velmora.").listed
    assert "Upper Velmora Council" in listed and "Velmora Council" not in listed


PARTS = "rotor hub,nacelle,yaw drive,gearbox,tether,mooring line,slip ring,anchor,power cable"


def test_the_lines_of_a_term_list_are_terms_whatever_their_shape():
    lines = [*PARTS.split(","), "wear and tear of the main bearing"]
    assert set(lines) <= Read("en", "\n".join(lines)).listed
    assert lines[-1] not in Read("en", "\n".join(lines[-3:])).listed


@pytest.mark.parametrize(("lang", "text"), [("en", ENGLISH), ("ja", JAPANESE), ("fr", FRENCH)])
def test_leaving_out_hopeless_compounds_changes_no_entry(read, lang, text):
    full = read[lang].found
    needed = full.terms.ids[full.odds == full.odds.min()][:2]
    brief = assess(full.terms, needed)
    assert len(brief.terms) < len(full.terms) and np.all(brief.terms.index(needed) >= 0)
    assert np.allclose(brief.odds[brief.listed], full.odds[full.listed])
    assert set(brief.texts[brief.listed]) == read[lang].listed


def test_acronyms_and_spellings_share_an_entry(read):
    assert read["en"].entry["WMC"] == "World Maritime Council"
    assert read["en"].kind["WMC"] == "organisation"
    assert read["en"].entry["blade pressurisation"] == read["en"].entry["blade pressurization"]
    assert read["ja"].entry["WMC"] == "国際海事評議会"


@pytest.mark.parametrize(
    ("acronym", "phrase", "fits"),
    [
        ("SMEs", "small and medium enterprises", True),
        ("OTAN", "Organisation du traité de l'Atlantique nord", True),
        ("ECG", "electrocardiogram", True),
        ("WMC", "Maritime Council", False),
        ("BBC", "British journalist", False),
    ],
)
def test_an_acronym_fits_its_long_form_only(acronym, phrase, fits):
    assert abbreviates(acronym, phrase) == fits


def test_galician_borrows_its_relatives_frequencies():
    government, today, rare = general.frequencies("gl", ["goberno", "hoxe", "cavitación"])
    assert min(government, today) > 100 * rare


def test_a_language_without_a_list_takes_long_words_for_rare(monkeypatch):
    monkeypatch.setattr(general, "_table", lambda lang: None)
    short, long = general.frequencies("en", ["cat", "cavitation"])
    assert short > long


def test_a_damaged_or_unwritable_cache_does_no_harm(tmp_path, monkeypatch):
    table = np.array([[1, 2], [300, 400]])
    monkeypatch.setattr(general, "_from_wordfreq", lambda lang: table)
    monkeypatch.setenv("YAKUGO_CACHE", str(tmp_path))
    general._table.__wrapped__("en")
    (kept,) = tmp_path.iterdir()
    kept.write_bytes(kept.read_bytes()[:-9])
    assert np.array_equal(general._table.__wrapped__("en"), table)
    assert np.array_equal(np.load(kept), table)
    monkeypatch.setenv("YAKUGO_CACHE", str(kept))
    assert np.array_equal(general._table.__wrapped__("en"), table)


def test_a_faulty_cue_file_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("YAKUGO_LANGUAGES", str(tmp_path))
    (tmp_path / "zz").mkdir()
    (tmp_path / "zz" / "termhood.toml").write_text("titels = 'dr'")
    with pytest.raises(YakugoError, match=r"termhood\.toml: unknown setting titels"):
        cues("zz")


PIECES = ["Anna", "Bank", "of", "the", "rotor", "(", "WMC", ")", "-", "'s", "3", "May", ".", "\n"]
PIECES += ["東京", "・", "スミス", "氏", "の", "「", "」", "発電", "and", "President"]


@settings(max_examples=25)
@given(st.sampled_from(["en", "ja", "fr"]), st.lists(st.sampled_from(PIECES), max_size=12))
def test_any_text_gives_a_sound_assessment(lang, pieces):
    found = assess(Terms.find(Side.of(lang, [("" if lang == "ja" else " ").join(pieces)])))
    assert np.all((found.termhood > 0) & (found.termhood < 1))
    assert np.array_equal(found.entry[found.entry], found.entry)
    assert not {KINDS[kind] for kind in found.kinds[found.listed]} & {"word", "none"}
    assert not np.any(found.listed & found.fragment)
