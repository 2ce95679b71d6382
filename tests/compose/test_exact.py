import pytest

from tests.compose.lexicons import Lexicon, find

CLINIC = {
    "fr": [
        "fatigue chronique",
        "contrôle glycémique",
        "syndrome de fatigue chronique",
        "syndrome de Cushing",
        "douleur chronique",
        "anémie infectieuse",
        "hypertension",
        "tension",
    ],
    "ja": [
        "慢性疲労",
        "血糖管理",
        "慢性疲労症候群",
        "Cushing症候群",
        "急性疼痛",
        "感染性貧血",
        "高血圧",
        "低血圧",
    ],
}
ENTRIES = """fatigue=疲労, fatigue=倦怠, chronique=慢性, contrôle=管理, glycémie=血糖,
syndrome=症候群, douleur=疼痛, anémie=貧血, infection=感染, tension=血圧, haut=高, bas=低"""


@pytest.fixture(scope="module")
def clinic():
    return Lexicon.of(ENTRIES, **CLINIC)


@pytest.mark.parametrize(
    ("source", "targets"),
    [
        ("fatigue chronique", ["慢性疲労"]),
        ("syndrome de fatigue chronique", ["慢性疲労症候群"]),
        ("contrôle glycémique", ["血糖管理"]),  # through a noun that only the dictionary has
        ("anémie infectieuse", ["感染性貧血"]),  # with a linking affix
        ("syndrome de Cushing", ["Cushing症候群"]),
        ("douleur chronique", []),  # every part is known, but the target never says it
    ],
)
def test_only_attested_combinations_are_kept(clinic, source, targets):
    assert clinic.attested(source) == targets


def test_the_other_direction():
    clinic = Lexicon.of(ENTRIES, reverse=True, **CLINIC)
    assert clinic.attested("血糖管理") == ["contrôle glycémique"]
    assert clinic.attested("感染性貧血") == ["anémie infectieuse"]


def test_derivation_goes_through_the_noun(clinic):
    assert clinic.derivation("contrôle glycémique", "血糖管理") == [
        ["contrôle", "管理"],
        ["glycémique", "glycémie", "血糖"],
    ]
    assert clinic.derivation("anémie infectieuse", "感染性貧血")[1][-1] == "感染性"
    assert clinic.derivation("contrôle glycémique", "急性疼痛") is None


def test_the_published_method_shows_its_derivation(clinic):
    (chains,) = clinic.published.rank(find(clinic.source, "contrôle glycémique"))[1].values()
    assert chains == [["contrôle", "管理"], ["glycémique", "glycémie", "血糖"]]


def test_one_word_against_several(clinic):
    assert clinic.best("hypertension") == "高血圧"
    assert clinic.derivation("hypertension", "高血圧") == [
        ["hyper-", "haut", "高"],
        ["tens", "血圧"],
    ]


def test_a_hidden_entry_is_not_used():
    assert Lexicon.of(ENTRIES, hidden=["glycémie"], **CLINIC).attested("contrôle glycémique") == []


def test_a_known_sub_phrase_is_translated_whole():
    lexicon = Lexicon.of(
        "pomme de terre=potato, soupe=soup, pomme=apple, terre=earth",
        fr=["soupe de pommes de terre"],
        en=["potato soup", "apple soup"],
    )
    assert lexicon.attested("soupe de pommes de terre") == ["potato soup"]


def test_order_of_the_target_language_comes_first_and_words_may_close_up():
    lexicon = Lexicon.of(
        "moulin=mill, vent=wind, course=race, cheval=horse",
        fr=["moulin à vent", "cheval de course"],
        en=["windmill", "wind", "mill", "horse race", "race horse"],
    )
    assert lexicon.attested("moulin à vent") == ["windmill"]
    assert lexicon.attested("cheval de course") == ["race horse", "horse race"]


def test_spanish_adjective_against_a_galician_noun():
    lexicon = Lexicon.of(
        "ahorro=aforro, energía=enerxía", es=["ahorro energético"], gl=["aforro de enerxía"]
    )
    assert lexicon.attested("ahorro energético") == ["aforro de enerxía"]


def test_many_translations_of_many_parts_are_not_multiplied_out():
    words = ["cheval", "maison", "jardin", "ville", "montagne"]
    others = [f"{a}{b}x" for a in "bcdfg" for b in "aeiouy"]
    entries = [f"{word}={other}" for word in words for other in others]
    entries += ["cheval=horse", "maison=house", "jardin=garden", "ville=town", "montagne=mountain"]
    source, target = " de ".join(words), "mountain town garden house horse"
    lexicon = Lexicon.of(",".join(entries), fr=[source], en=[target, *others])
    assert lexicon.attested(source) == [target]
