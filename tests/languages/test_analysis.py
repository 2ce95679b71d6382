import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from corpus.languages import language, spaced_analyser
from corpus.languages.base import ROLES
from corpus.languages.layout import LONGEST_SENTENCE
from corpus.languages.many import analyse_many

CODES = ["en", "es", "gl", "fr", "ja", "de", "pt", "zh", "ko"]
AWKWARD = "aÐ1 .'-\n\0\t\u0301ｶﾞー・の。…㈱的은\u1161\ud800"


def words(code, text):
    analysis = language(code).analyse(text)
    return [analysis.words[token] for token in analysis.tokens]


def written(code, text):
    analysis = language(code).analyse(text)
    return [text[start:end] for start, end in zip(analysis.starts, analysis.ends, strict=True)]


def terms(code, text):
    analysis = language(code).analyse(text)
    roles = "".join(word.role for word in words(code, text))
    return {
        text[analysis.starts[first] : analysis.ends[last]]
        for first in range(len(roles))
        for last in range(first + 1, len(roles))
        if re.fullmatch(language(code).term_pattern, roles[first : last + 1])
    }


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("en", "O'Brien's U.S. trip, 3.5 days.", "O'Brien 's U.S. trip , 3.5 days ."),
        ("en", "GNU/Linux doesn't need C++", "GNU / Linux does n't need C++"),
        ("en", "Ｆ／Ａ－１８ soft\u00adware", "F / A - 18 software"),
        ("es", "del río al mar", "de el río a el mar"),
        ("gl", "polo río nunha barca", "por o río en unha barca"),
        ("fr", "L’eau d'aujourd'hui au port", "L' eau de aujourd'hui à le port"),
        ("pt", "Fazê-lo na véspera dar-se-á bem", "Fazê -lo em a véspera dar -se-á bem"),
        ("pt", "o dia-a-dia à porta", "o dia - a - dia a a porta"),
        ("zh", "ＵＳＢ电池和amd64 3.5版", "USB 电池 和 amd64 3.5 版"),
        ("ko", "amd64는 은행에서", "amd64 는 은행 에서"),
        ("ja", "ＦＯＸニュースとamd64 3.5版", "FOX ニュース と amd64 3.5 版"),
        ("ja", "ズヴォルフスキー・ｼﾞｪﾚﾐｰ", "ズヴォルフスキー ・ ジェレミー"),
    ],
)
def test_tokens(code, text, expected):
    assert [word.surface for word in words(code, text)] == expected.split()


def test_offsets_point_into_the_text_as_given():
    assert written("ja", " ﾊﾞｸﾞ\0 を  ＯＳ") == ["ﾊﾞｸﾞ", "を", "ＯＳ"]
    assert written("fr", "\ufeffcafe\u0301 du ﬁlm") == ["cafe\u0301", "du", "du", "ﬁlm"]


@pytest.mark.parametrize(
    ("code", "text", "count"),
    [
        ("en", 'Mr. J. Smith said "No." Then he left the U.S. The rest stayed.', 3),
        ("en", "A headline\nIts body\r\nMore", 3),
        ("es", "La Sra. Pardo votó. ¿Por qué? Nadie lo sabe.", 3),
        ("zh", "他说：“下雨了。”版本是3.5！好", 3),
        ("ko", "비가 온다. 버전은 3.5이다! 좋다", 3),
        ("de", "Dr. Weiß kam ca. um acht. Dann ging er.", 2),
        ("ja", "「雨だ。」と彼は言った。版は3.5だ！次へ", 3),
    ],
)
def test_sentences(code, text, count):
    assert len(language(code).analyse(text).sentence_ends) == count


@pytest.mark.parametrize(
    ("code", "text", "surface", "lemma", "tag"),
    [
        ("en", "Children were reading.", "Children", "child", "NOUN"),
        ("en", "The buildings collapsed.", "buildings", "building", "NOUN"),
        ("en", "They met the Greens today.", "Greens", "Greens", "PROPN"),
        ("es", "Abrió una cuenta nueva.", "cuenta", "cuenta", "NOUN"),
        ("es", "El libro cuenta una historia.", "cuenta", "contar", "VERB"),
        ("es", "Es una decisión política.", "política", "político", "ADJ"),
        ("es", "Los aerogeneradores giran.", "aerogeneradores", "aerogenerador", "NOUN"),
        ("es", "Vamos a explicárselo mañana.", "explicárselo", "explicar", "VERB"),
        ("gl", "Os animais comen.", "animais", "animal", "NOUN"),
        ("gl", "Imos aprobalo hoxe.", "aprobalo", "aprobar", "VERB"),
        ("fr", "La durée est courte.", "durée", "durée", "NOUN"),
        ("fr", "Fistules artérioveineuses", "artérioveineuses", "artérioveineux", "ADJ"),
        ("fr", "Les anticorps agissent.", "anticorps", "anticorps", "NOUN"),
        ("pt", "Vamos fazê-lo amanhã.", "fazê", "fazer", "VERB"),
        ("pt", "As informações chegaram.", "informações", "informação", "NOUN"),
        ("de", "Er spielt mit den Kindern.", "Kindern", "Kind", "NOUN"),
        ("ko", "친구를 만났다.", "만났다", "만나다", "VERB"),
        ("ja", "パンをたべた。", "たべ", "たべる", "VERB"),
    ],
)
def test_lemmas_agree_with_tags(code, text, surface, lemma, tag):
    word = next(word for word in words(code, text) if word.surface == surface)
    assert (word.lemma, word.tag) == (lemma, tag)


def test_japanese_readings_and_glosses():
    virus, _, tokyo = words("ja", "ウイルスと東京")
    assert (virus.reading, virus.gloss) == ("uirusu", "virus")
    assert (tokyo.reading, tokyo.gloss) == ("toukyou", "")


@pytest.mark.parametrize(
    ("code", "text", "wanted", "unwanted"),
    [
        ("en", "The Bank of Japan sold it.", "Bank of Japan", "Bank of"),
        ("en", "He led Change and Reform then.", "Change and Reform", "and Reform"),
        ("en", "It flew a Boeing 747 home.", "Boeing 747", "a Boeing"),
        ("en", "She left the People's Party.", "People's Party", "People's"),
        ("en", "It is in the Debian archive now.", "Debian archive", "archive now"),
        ("en", "Wind farms - solar plants", "Wind farms", "farms - solar plants"),
        ("es", "Mide la velocidad del viento.", "velocidad del viento", "la velocidad"),
        ("gl", "Mide a forza do vento.", "forza do vento", "do vento"),
        ("fr", "Calcification ponctuée du rein", "Calcification ponctuée", "ponctuée du rein"),
        ("pt", "Mede a velocidade do vento.", "velocidade do vento", "do vento"),
        ("de", "Er misst die Stärke des Windes.", "Stärke des Windes", "die Stärke"),
        ("ja", "任意のコマンドの実行ができる", "任意のコマンドの実行", "コマンドの"),
        ("ja", "ミット・ロムニー氏のことだ", "ミット・ロムニー", "ロムニー氏のこと"),
        ("ja", "海外からの送金は銀行から支店へ", "海外からの送金", "銀行から支店"),
    ],
)
def test_term_patterns(code, text, wanted, unwanted):
    assert wanted in terms(code, text)
    assert unwanted not in terms(code, text)


@pytest.mark.parametrize("code", CODES)
@given(text=st.text(max_size=40) | st.text(AWKWARD, max_size=20))
@example(text="")
def test_any_text_gives_ordered_tokens(code, text):
    analysis = language(code).analyse(text)
    assert np.all(analysis.starts < analysis.ends)
    assert np.all(np.diff(analysis.starts) >= 0)
    assert analysis.ends.max(initial=0) <= len(text)
    assert analysis.sentence_ends.max(initial=0) == len(analysis.tokens)
    assert len(set(analysis.words)) == len(analysis.words)
    assert all(word.role in ROLES and word.lemma for word in analysis.words)
    for word, source in zip(words(code, text), written(code, text), strict=True):
        if source.isascii() and len(word.surface) == len(source) > 3:
            assert word.surface == source


@pytest.mark.parametrize(("code", "clause"), [("en", "one more cat, "), ("ja", "猫がまた来て、")])
def test_a_huge_line_is_cut_at_pauses(code, clause):
    text = clause * 5_000
    analysis = language(code).analyse(text)
    assert np.diff(analysis.sentence_ends, prepend=0).max() <= LONGEST_SENTENCE
    assert {text[end - 1] for end in analysis.ends[analysis.sentence_ends - 1]} <= {",", "、"}


def test_threads_and_a_full_cache_change_nothing(monkeypatch):
    texts = [f"The {number} wind farms near Port{number} closed." for number in range(40)]
    expected = [words("en", text) for text in texts]
    monkeypatch.setattr(spaced_analyser, "_MOST_CHUNKS", 10)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda text: words("en", text), texts)) == expected


@pytest.mark.parametrize("code", CODES)
@given(st.lists(st.lists(st.sampled_from([*AWKWARD, "§", " U.S. ", "The", " dog", "run"]))))
def test_a_text_is_analysed_among_others_as_it_is_alone(code, pieces):
    texts = list(map("".join, pieces))
    many = analyse_many(language(code), texts)
    assert set(many.tokens) == set(range(len(many.words)))
    for n, text in enumerate(texts):
        alone = language(code).analyse(text)
        limits = many.sentence_bounds[many.text_bounds[n] : many.text_bounds[n + 1] + 1]
        own = slice(limits[0], limits[-1])
        assert [many.words[token] for token in many.tokens[own]] == words(code, text)
        assert many.starts[own].tolist() == alone.starts.tolist()
        assert many.ends[own].tolist() == alone.ends.tolist()
        assert (limits[1:] - limits[0]).tolist() == alone.sentence_ends.tolist()
