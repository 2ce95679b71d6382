import pytest

from corpus.readers.concepts import Forbidden
from corpus.readers.dictionaries import read_termbase
from settings.errors import YakugoError
from tests.readers.files import EN_JA, save, word, workbook

TERMS = [
    {
        "n": 1,
        "en": "relief valve",
        "ja": "安全弁",
        "fr": "soupape de sûreté",
        "kana": "あんぜんべん",
    },
    {"n": 2, "en": "pressure gauge", "ja": "圧力計", "fr": "manomètre", "kana": "あつりょくけい"},
    {"n": 3, "en": "feed water", "ja": "給水", "fr": "eau d'alimentation", "kana": "きゅうすい"},
]
ENTRIES = [(term["en"], term["ja"]) for term in TERMS]


def table(header, row):
    return "\n".join([header, *(row.format(**term) for term in TERMS)]).lstrip()


def read(tmp_path, content, name="a.csv", languages=EN_JA, **options):
    return read_termbase(save(tmp_path, name, content), languages, problem=pytest.fail, **options)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "T-00{n},Boilers,{en},{ja}"),
        ("", "{ja},{kana},noun,{en}"),
        ("", "{kana},{ja},機械,{en},See figure {n} of the manual."),
        ("", "{en},A part that is shown in figure {n}.,{ja},図{n}に示す部品。"),
        ("", "{fr},{en},{ja}"),
        ("Ref,Unit,Wording,Rendering", "{n},Boilers,{en},{ja}"),
        ("ID,Subject,Term,用語,Notes", "a{n},Part {n},{en},{ja},注{n}"),
        ("No.,分野,日本語名,読み,英語表記,備考", "{n},機械,{ja},{kana},{en},note {n}"),
        ("Term,Translation,Source", "{en},{ja},Manual {n}"),
        ("Term,Definition", "{en},{ja}"),
        ("English,Japanese", "{ja},{en}"),
        (
            "English definition,French,English,Japanese reading,Japanese",
            "x {n},{fr},{en},{kana},{ja}",
        ),
        (
            "Entry_ID,Entry_Domain,English_United_States_Def,English_United_States,Term_Info,"
            "Term_Example,Japanese_Def,Japanese,Term_Info,Term_Example",
            "{n},Boilers,Part {n},{en}*,CaseInsense;Custom,Use it,部品,{ja},CaseInsense;Prefix,",
        ),
        (
            "E_ID|E_DOMAINS|L_CODE|T_TERM|T_TYPE",
            "{n}|x|ja|{ja}|Term\n{n}|x|fr|{fr}|Term\n{n}|x|en|{en}|Term",
        ),
        ("id,lang,term", "{n},en,{en}\n{n},Klingon,x\n{n},ja,{ja}"),
        ("", "IATE-{n},en,{en}\nIATE-{n},ja,{ja}"),
    ],
)
def test_the_terms_are_found_whatever_stands_beside_them(tmp_path, header, row):
    assert read(tmp_path, table(header, row)).entries == ENTRIES


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "Chaudières,{fr},{en}"),
        ("", "{en},{ja},{fr}"),
        ("Code,Domaine,Terme,Term", "X{n},vapeur,{fr},{en}"),
    ],
)
def test_languages_of_one_script(tmp_path, header, row):
    found = read(tmp_path, table(header, row), languages=("en", "fr"))
    assert found.entries == [(term["en"], term["fr"]) for term in TERMS]


@pytest.mark.parametrize("first", ["date,日付", "name,名前", "note,注,in manuals", "cat,猫"])
def test_a_first_entry_is_not_taken_for_a_header(tmp_path, first):
    found = read(tmp_path, table(first, "{en},{ja}").replace(",", "\t"), "a.tsv")
    assert found.entries == [tuple(first.split(",")[:2]), *ENTRIES]


@pytest.mark.parametrize(
    "header", ["en,ja,ja,en", "English,Japanese 1,Japanese 2,Abbreviation", "原文,訳語,別訳,略語"]
)
def test_synonyms(tmp_path, header):
    assert read(tmp_path, f"{header}\nrelief valve,安全弁,逃がし弁,RV\npump,ポンプ,,").entries == [
        ("relief valve", "安全弁"),
        ("relief valve", "逃がし弁"),
        ("RV", "安全弁"),
        ("RV", "逃がし弁"),
        ("pump", "ポンプ"),
    ]


def test_every_sheet_is_read_or_named(tmp_path, caplog):
    book = workbook(
        Steam=[["English", "Japanese"], *ENTRIES[:2]],
        Water=[ENTRIES[2][::-1]],
        Log=[["Date", "Author", "Comment"], ["2024-03-05", "Ann", "初版"]],
        French=[["English", "French"], ["pump", "pompe"]],
    )
    found = read(tmp_path, book, "a.xlsx")
    assert found.entries == ENTRIES
    assert "sheet Steam: took en from column 1 (English); ja from column 2" in found.notes[0]
    assert found.notes[1].endswith("For example: 給水 = feed water")
    assert "sheet Log was passed over" in caplog.text
    assert "sheet French was passed over" in caplog.text


def test_a_glossary_in_a_word_table(tmp_path):
    assert read(tmp_path, word("Terms", [*map(list, ENTRIES)]), "a.docx").entries == ENTRIES


def test_columns_can_be_named(tmp_path):
    content = table("Old,Ours,Theirs,Spoken", "old {n},{en},{ja},{kana}")
    assert read(tmp_path, content, columns=("ours", "C")).entries == ENTRIES
    both = read(tmp_path, content, columns=("Theirs,4", "2")).entries
    assert both[:2] == [ENTRIES[0], ("relief valve", "あんぜんべん")]
    with pytest.raises(YakugoError, match=r"no column 'Mine'.* 2 \(Ours\)"):
        read(tmp_path, content, columns=("Mine", "Theirs"))


def test_a_subject_does_not_stand_in_for_a_missing_language(tmp_path):
    with pytest.raises(YakugoError, match="a column for each of en and ja"):
        read(tmp_path, table("Subject,Japanese,Notes", "Boilers,{ja},See {n}"))


def test_a_column_that_may_hold_terms_is_not_dropped_in_silence(tmp_path):
    [note] = read(tmp_path, table("", "{en},{ja},別の{ja}")).notes
    assert "Passed over column 3" in note


def tbx(status):
    return (
        '<martif><termEntry><langSet xml:lang="en"><tig><term>relief valve</term></tig></langSet>'
        f'<langSet xml:lang="ja"><tig><term>逃し弁</term>{status}</tig>'
        "<tig><term>安全弁</term></tig></langSet></termEntry></martif>"
    )


def multiterm(field, value):
    return (
        '<?xml version="1.0" encoding="UTF-16"?><mtf><conceptGrp><concept>1</concept><languageGrp>'
        '<language type="English" lang="EN-GB"/><termGrp><term>relief valve</term></termGrp>'
        '</languageGrp><languageGrp><language type="Japanese"/><termGrp><term>逃し弁</term>'
        f'<descripGrp><descrip type="{field}">{value}</descrip></descripGrp></termGrp><termGrp>'
        '<term>安全弁</term><descripGrp><descrip type="Note">Avoid steam.</descrip></descripGrp>'
        "</termGrp></languageGrp></conceptGrp></mtf>"
    ).encode("utf-16")


@pytest.mark.parametrize(
    "content",
    [
        tbx('<termNote type="administrativeStatus">supersededTerm-admn-sts</termNote>'),
        tbx('<termNote type="normativeAuthorization">deprecatedTerm</termNote>'),
        tbx('<termNote type="forbidden">true</termNote>'),
        multiterm("Status", "Forbidden"),
        multiterm("Usage", "do not use"),
        "en,ja,Status\nrelief valve,逃し弁,Deprecated\nrelief valve,安全弁,Approved",
        "relief valve\t逃し弁\tforbidden\nrelief valve\t安全弁\t",
        "ja,en,Status\n逃し弁,relief valve,Deprecated\n安全弁,relief valve,",
        "en,ja,Forbidden\nrelief valve,逃し弁,TRUE\nrelief valve,安全弁,FALSE",
        "en,Do not use,ja\nrelief valve,逃し弁,安全弁",
        "英語,日本語,使用禁止用語\nrelief valve,安全弁,逃し弁",
        "English,Term_Info,Japanese,Term_Info,Japanese,Term_Info\n"
        "relief valve,HalfPrefix,逃し弁,HalfPrefix;NonTerm,安全弁,HalfPrefix",
        "English,Term_Info,Czech,Term_Info,Japanese,Term_Info,Japanese,Term_Info\n"
        "relief valve,,ventil,NonTerm,逃し弁,NonTerm,安全弁,",
        "E_ID|L_CODE|T_TERM|T_EVALUATION\n7|en|relief valve|\n7|ja|逃し弁|Obsolete\n7|ja|安全弁|",
    ],
)
def test_a_forbidden_term_is_reported_and_is_no_entry(tmp_path, content):
    found = read(tmp_path, content, "a.txt")
    assert found.entries == [("relief valve", "安全弁")]
    assert found.forbidden == [Forbidden("ja", "逃し弁", "relief valve")]


def test_preferred_terms_come_first_and_some_are_forbidden_anywhere(tmp_path):
    content = "en,status,ja,status,ja,status\nvalve,,バルブ,,弁,preferred\n,,ヴァルヴ,forbidden,,"
    found = read(tmp_path, content)
    assert found.entries == [("valve", "弁"), ("valve", "バルブ")]
    assert found.forbidden == [Forbidden("ja", "ヴァルヴ", "")]
