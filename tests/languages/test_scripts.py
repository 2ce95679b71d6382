"""What every language needs of the code that they share."""

import ast
import datetime as dt
from pathlib import Path

import pytest

from corpus.dates import find_dates
from corpus.decoding import decode
from corpus.identity import term_id
from corpus.languages import language
from corpus.languages.identify import foreign_ranges, identify
from corpus.languages.scripts import possible_languages
from corpus.readers.dictionaries import read_termbase
from corpus.store import Store, terms
from crawler.extract.markup import decode_response
from lexicon.query import finding
from tests.front.conftest import yakugo  # noqa: F401

TEXTS = {
    "zh": "研究人员在海峡里试验了一种新的潮汐发电机。",
    "zh-Hant": "研究人員在海峽裡試驗了一種新的潮汐發電機。",
    "ja": "研究者は海峡で新しい潮流発電機の試験を行った。",
    "ko": "연구자들은 해협에서 새로운 조류 발전기를 시험했다.",
    "de": "Die Forscher haben in der Meerenge einen größeren Generator geprüft.",
    "pt": "Os pesquisadores não testaram o novo gerador de marés na região do estreito.",
    "en": "The researchers have tested a new tidal generator in the strait.",
}
ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(("name", "text"), TEXTS.items())
def test_each_language_is_told_from_all_others(name, text):
    assert identify(text) == name[:2]


@pytest.mark.parametrize(
    ("own", "other"), [("zh", "ja"), ("ja", "zh"), ("ko", "zh"), ("en", "ko"), ("zh", "en")]
)
def test_lines_in_the_other_language_are_found(own, other):
    foreign = TEXTS[other] * 2
    text = f"{TEXTS[own]}\n{foreign}\n{TEXTS[own]}"
    assert [text[start:end] for start, end in foreign_ranges(text, own, other)] == [foreign]


@pytest.mark.parametrize(
    ("term", "languages", "expected"),
    [
        ("은행", ("en", "ko"), ("ko",)),
        ("bank", ("ko", "en"), ("en", "ko")),
        ("お金", ("zh", "ja"), ("ja",)),
        ("银行", ("ja", "zh"), ("zh", "ja")),
        ("図書館", ("zh", "ja"), ("ja", "zh")),
        ("Bank", ("de", "pt"), ("de", "pt")),
    ],
)
def test_a_term_is_first_tried_in_the_language_of_its_letters(term, languages, expected):
    assert possible_languages(term, languages) == expected


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("zh", "gbk"), ("zh-Hant", "big5"), ("ko", "euc-kr"), ("de", "cp1252"), ("pt", "cp1252")],
)
def test_legacy_encodings_need_no_true_label(name, encoding):
    text = TEXTS[name]
    labels = (None, "iso-8859-1", "utf-8", "Shift_JIS", "gb2312", encoding)
    assert {decode(text.encode(encoding), label) for label in labels} == {text}
    page = f"<html><body><p>{text}</p></body></html>"
    assert decode_response(page.encode(encoding), "text/html") == page


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("zh", "发布于2024年3月5号"),
        ("zh", "二〇二四年三月五日"),
        ("zh", "民國113年3月5日"),
        ("ko", "입력 2024년 3월 5일 오후"),
        ("ko", "2024. 3. 5. 14:10"),
        ("de", "Dienstag, 5. März 2024"),
        ("de", "Stand: 05.03.2024"),
        ("pt", "terça-feira, 5 de março de 2024"),
    ],
)
def test_dates_in_prose(lang, text):
    assert [found.date for found in find_dates(text, lang)] == [dt.date(2024, 3, 5)]


@pytest.mark.parametrize(
    ("languages", "encoding", "content", "entry"),
    [
        (("en", "ko"), "cp949", "은행,bank\n전지,battery\n", ("bank", "은행")),
        (("en", "ko"), "cp949", "번호,한국어,영어,비고\n1,은행,bank,금융\n", ("bank", "은행")),
        (("en", "zh"), "gbk", "序号,中文,英文\n1,银行,bank\n", ("bank", "银行")),
        (("en", "zh"), "utf-8", "# glossary\n銀行 银行 [yin2 hang2] /bank/\n", ("bank", "银行")),
        (("ja", "zh"), "utf-8", "zh-Hans,ja\n电池,バッテリー\n", ("バッテリー", "电池")),
        (("de", "pt"), "cp1252", "Português;Deutsch\nmaçã;Apfel\n", ("Apfel", "maçã")),
    ],
)
def test_glossaries_are_read_the_right_way_round(tmp_path, languages, encoding, content, entry):
    (tmp_path / "terms.txt").write_bytes(content.encode(encoding))
    problems = []
    read = read_termbase(tmp_path / "terms.txt", languages, problem=problems.append)
    assert (next(iter(read.entries)), problems) == (entry, [])


@pytest.mark.parametrize("code", ["zh", "ko"])
def test_a_missing_extra_is_named(code, yakugo, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.setattr(language(code), "modules", ("not_installed",))
    command = f"pip install 'yakugo[{code}]'"
    assert command in yakugo(tmp_path / "job", "init", "--languages", "en", code, code=1).err
    assert not (tmp_path / "job" / "yakugo.db").exists()
    listing = yakugo(tmp_path, "language", "list")
    assert command in listing.out + listing.err


def test_no_shared_module_asks_for_a_language_with_its_own_script():
    def names_one(node):
        return any(
            isinstance(n, ast.Constant) and n.value in ("ja", "zh", "ko") for n in ast.walk(node)
        )

    asking = [
        f"{file.relative_to(ROOT)}:{node.lineno}"
        for package in ("clir", "corpus", "crawler", "lexicon", "settings", "yakugo")
        for file in (ROOT / package).rglob("*.py")
        if any(f'"{code}"' in file.read_text("utf-8") for code in ("ja", "zh", "ko"))
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(node, ast.Compare) and names_one(node)
    ]
    assert asking == []


def test_a_term_is_looked_up_in_the_language_that_writes_it_so(tmp_path):
    def row(lang, text):
        facts = (text, text, "noun", 1, 1, None, "", 0.9, "", b"", b"", None, False)
        return terms.TermRow(lang, term_id(language(lang).key(text)), *facts)

    with Store.create(tmp_path / "yakugo.db", ("ja", "zh")) as store:
        terms.write(store, [row("ja", "設定"), row("zh", "设定"), row("zh", "银行")], 0.5)
        found = finding.rows(store, ["設定", "设定", "銀行"], None, "ranker", 1, None, None)
    assert {phrase: one.lang for phrase, one in found.items()} == {
        "設定": "ja",
        "设定": "zh",
        "銀行": "zh",
    }
