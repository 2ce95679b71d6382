import numpy as np
import pytest

from corpus.display import Listing
from corpus.languages import language
from corpus.languages.zh import cedict
from corpus.side import Side
from corpus.terms import Terms
from tests.languages.test_analysis import terms, words

chinese = language("zh")


def test_both_spellings_are_cut_alike_and_are_one_term():
    simplified, traditional = "设定数据库的连接属性。", "設定數據庫的連接屬性。"
    assert [(len(w.surface), w.role) for w in words("zh", simplified)] == [
        (len(w.surface), w.role) for w in words("zh", traditional)
    ]
    found = Terms.find(Side.of("zh", [simplified, traditional]))
    assert set(found.frequency) == {2}


@pytest.mark.parametrize(
    ("text", "name", "reading"),
    [
        ("昨天兹沃尔夫斯基在开会。", ["兹沃尔夫斯基"], "ziwoerfusiji"),
        ("昨天茲沃爾夫斯基在開會。", ["茲沃爾夫斯基"], "ziwoerfusiji"),
        ("这是林建国教授的书。", ["林", "建国"], "linjianguo"),
        ("他们去了重庆。", ["重庆"], "chongqing"),
        ("这是三张表格。", [], ""),
    ],
)
def test_names_are_found_and_read(text, name, reading):
    names = [word for word in words("zh", text) if word.role == "P"]
    assert [word.surface for word in names] == name
    assert "".join(word.reading for word in names) == reading


def test_terms_hold_no_particle_or_preposition():
    found = terms("zh", "他们在海峡里安装了潮汐风筝和 USB 电池。")
    assert {"潮汐风筝", "USB 电池"} <= found
    assert not [term for term in found if set(term) & set("在了里")]


def test_a_term_is_listed_without_de_if_the_text_ever_has_it_so():
    found = Terms.find(Side.of("zh", ["电池的电压。电池的电压。电池电压。风筝的速度。"]))
    texts = Listing(found).texts(np.flatnonzero(found.sizes == 2))
    assert sorted(texts) == ["电池电压", "风筝的速度"]


def test_japanese_characters_are_cognates():
    assert [chinese.as_cognate(word) for word in ("図書館", "経済", "発売")] == [
        "图书馆",
        "经济",
        "发卖",
    ]


def test_an_entry_is_spelt_as_the_text_is():
    assert chinese.spelt_as("电池", "這個問題很簡單") == "電池"
    assert chinese.spelt_as("电池", "这个问题很简单") == "电池"


def test_a_gloss_is_what_translates_the_word():
    line = "風箏 风筝 [feng1 zheng5] /(toy) kite; to fly a kite/CL:個|个[ge4]/see 鳶[yuan1]/"
    entry = cedict.parse(line)
    assert (entry.glosses(), entry.is_name) == (["kite", "fly a kite"], False)
    assert cedict.parse("# a comment") is None
