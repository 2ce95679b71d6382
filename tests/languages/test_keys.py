import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.languages import language
from corpus.languages.ja.kana import romanise

PIECES = {
    "en": "fighter Jets of the People's U.S. F/A-18 e-mail C++ 3.5 can't A & Mr. ＦＯＸ CPUs ’s",
    "es": "cuenta Naciones del Al de las A eólicos darle EE.UU. 1º e\u0301",
    "gl": "orzamentos da Polo nun nos Á rurais facelo A Coruña",
    "fr": "vitesse du des L' d’ angle cœur aujourd'hui ponctuées à qu' œil",
    "pt": "acção do À fazê -lo económicos nas d' água",
    "de": "Zellbereich Häusern der im neuen Größe Straße USB für Such Ausrichtungs",
    "zh": "数据库 連接 属性 ＵＳＢ 3.5 · 著 裡",
    "ko": "은행 의 를 조건부 데이터 ＵＳＢ 3.5 했다",
    "ja": "任意 の コマンド サーバ ー ヴ ァ ィ ・ ＦＯＸ ｻｰﾊﾞｰ 3.5 U.S. な 霞ヶ関 きのこ = Ð",
}


@pytest.mark.parametrize(
    ("code", "variants"),
    [
        ("en", ["fighter jets", "Fighter-Jet", "ＦＩＧＨＴＥＲ\u3000ｊｅｔ"]),
        ("en", ["e-mail", "email", "E-mails"]),
        ("en", ["muslims", "Muslim"]),
        ("en", ["viruses", "virus"]),
        ("en", ["analyses", "analysis"]),
        ("en", ["spokesmen", "spokesman"]),
        ("en", ["U.S. embassies", "US embassy"]),
        ("en", ["CDs", "CD"]),
        ("en", ["People’s Party", "people's parties"]),
        ("en", ["Change & Reform", "change and reform"]),
        ("es", ["luz del país", "luces de países"]),
        ("es", ["nación eólica", "naciones eólicas"]),
        ("gl", ["concello rural", "concellos rurais"]),
        ("gl", ["lei do país", "leis dos países"]),
        ("fr", ["vitesse du vent", "vitesses de vent", "vitesse des vents"]),
        ("fr", ["calcification ponctuée", "calcifications ponctuées"]),
        ("fr", ["angle d'incidence", "angle de incidence", "angles d’incidence"]),
        ("fr", ["œdème facial", "oedèmes faciaux"]),
        ("fr", ["nerf sensitif", "nerfs sensitifs"]),
        ("pt", ["ação do objeto", "acções de objectos"]),
        ("pt", ["fenômeno ótico", "fenómenos ópticos"]),
        ("pt", ["registro", "registo"]),
        ("pt", ["imagem digital", "imagens digitais"]),
        ("de", ["Zellbereich", "Zellbereiche", "Zellen-Bereich", "zellbereichs"]),
        ("de", ["neues Gästehaus", "Neuen Gästehäusern"]),
        ("de", ["Schriftgröße", "Schriftgrösse"]),
        ("zh", ["数据库的连接", "數據庫連接"]),
        ("zh", ["里面", "裡面", "裏面"]),
        ("ko", ["조류 발전기", "조류발전기"]),
        ("ja", ["任意のコマンドの実行", "任意のコマンド実行"]),
        ("ja", ["ミット・ロムニー", "ミットロムニー", "ミット＝ロムニー"]),
        ("ja", ["サーバー管理", "サーバ管理", "ｻｰﾊﾞｰ管理"]),
        ("ja", ["ヴァイオリン", "バイオリン"]),
        ("ja", ["ＦＯＸニュース", "FOX ニュース"]),
    ],
)
def test_variants_share_a_key(code, variants):
    assert len({language(code).key(variant) for variant in variants}) == 1


@pytest.mark.parametrize(
    ("code", "one", "other"),
    [
        ("en", "news", "new"),
        ("en", "vitamin A", "vitamin"),
        ("en", "HTTPS", "HTTP"),
        ("en", "Debian 2.2", "Debian 22"),
        ("es", "puerto", "puerta"),
        ("es", "vitamina A", "vitamina"),
        ("fr", "vitamine E", "vitamine"),
        ("pt", "pacto", "pato"),
        ("de", "Standarddrucker", "Standarddruck"),
        ("de", "Zellbereich", "Zelle im Bereich"),
        ("zh", "目的", "目"),
        ("ja", "ビル", "ビール"),
    ],
)
def test_different_terms_keep_different_keys(code, one, other):
    assert language(code).key(one) != language(code).key(other)


@pytest.mark.parametrize("code", PIECES)
@given(data=st.data())
def test_a_key_is_the_stems_of_the_tokens(code, data):
    pieces = st.sampled_from([*PIECES[code].split(), " ", " ", " ", "-", ".", "/", "("])
    phrase = "".join(data.draw(st.lists(pieces, min_size=2, max_size=7)))
    lang = language(code)
    analysis = lang.analyse(phrase)
    stems = [lang.stem(analysis.words[token].surface) for token in analysis.tokens]
    if len(stems) > 1 and any(stems):
        assert lang.key(phrase) == "".join(stems)


def test_keys_load_no_heavy_library():
    script = (
        "import sys; from corpus.languages import language;"
        "language('fr').key('vitesse du vent'); language('ja').key('風の速さ');"
        "[language(code).key('Windkraft 風力') for code in ('de', 'ko', 'zh')];"
        "assert not {'numpy', 'simplemma', 'MeCab', 'mecab_ko', 'rjieba'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("kana", "expected"),
    [
        ("ミット・ロムニー", "mitto・romunii"),
        ("とうきょう", "toukyou"),
        ("ジェファーソン", "jefaason"),
        ("マッチ", "matchi"),
        ("ウィンドウ", "windou"),
        ("ヴァイオリン", "vaiorin"),
        ("ﾃﾞｭｰﾃｨ", "dyuuti"),
        ("シャツA型", "shatsua型"),
    ],
)
def test_romanise(kana, expected):
    assert romanise(kana) == expected


def test_a_capitalised_english_word_keeps_its_final_s():
    english = language("en")
    assert english.key("Rogers") == english.word_key("Rogers") != english.key("Roger")
