"""Look-ups as people type them, and dictionary entries as people expect them."""

import pytest

from tests.front.projects import first_answer


@pytest.mark.parametrize(
    ("typed", "word"),
    [
        ("ないむしょう", "内務省"),
        ("naimusho", "内務省"),
        ("naimushō", "内務省"),
        ("naimusyou", "内務省"),
        ("shimbunsha", "新聞社"),
        ("gakko", "学校"),
        ("kin'yobi", "金曜日"),
        ("こんぶでんち", "昆布電池"),
        ("choryu kaito", "潮流カイト"),
    ],
)
def test_kana_or_romaji_finds_the_word(built, typed, word):
    answer = built.lookup(typed)
    assert (answer.query, answer.term, answer.lang) == (typed, word, "ja") and answer.confident


@pytest.mark.parametrize("typed", ["じしん", "jishin"])
def test_words_that_sound_alike_are_all_named(yakugo, built, typed):
    answer = built.lookup(typed)
    assert {"地震", "自信"} <= {answer.term, *answer.homophones}
    assert "Read alike: " in yakugo(built, "lookup", typed).out


def test_an_english_word_is_not_taken_for_romaji(built):
    assert {built.lookup(word).lang for word in ("same", "take", "Tanaka", "zzyzx")} == {"en"}
    assert built.lookup("naimusho", lang="en").lang == "en"


@pytest.mark.parametrize(
    ("term", "first"), [("Germany", "ドイツ"), ("morning", "朝"), ("book", "本"), ("犬", "dog")]
)
def test_the_commonest_entry_comes_first(built, term, first):
    assert first_answer(built, term) == first


def test_so_it_does_in_a_dictionary_of_ones_own(empty, tmp_path):
    (tmp_path / "own.tsv").write_text("en\tja\ndog\tいぬ\ndog\t狗\ndog\t犬\n", encoding="utf-8")
    empty.add_dictionary(tmp_path / "own.tsv")
    assert first_answer(empty, "dog") == "犬"
