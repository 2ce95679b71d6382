import numpy as np
import pytest

from corpus.identity import term_id
from corpus.languages import language
from corpus.languages.ko.hangul import is_loanword, romanise
from corpus.seeds.tables import spelling_examples
from corpus.transliteration import Letters, TransliterationModel
from lexicon import queries
from tests.languages.test_analysis import terms, words


def test_particles_and_endings_are_no_part_of_a_term():
    text = "연구자들은 조류 발전기를 해협에서 시험했다."
    content = [word.lemma for word in words("ko", text) if word.role in "NP"]
    assert "".join(content) == "연구자조류발전기해협시험"
    assert "조류 발전기" in terms("ko", text)


def test_a_phrase_may_be_asked_with_its_particle():
    assert queries.lemma_ids("ko", "조류 발전기를") == [term_id(language("ko").key("조류발전기"))]


def test_an_unknown_name_stays_whole():
    (name,) = [word for word in words("ko", "그는 즈볼프스키를 만났다.") if word.role == "P"]
    assert (name.surface, name.reading) == ("즈볼프스키", "zbolpski")


@pytest.mark.parametrize(
    ("text", "is_person", "expected"),
    [("서울", False, "seoul"), ("스트레스", False, "stres"), ("김민수", True, "kimminsu")],
)
def test_romanise(text, is_person, expected):
    assert romanise(text, is_person) == expected


def test_loanwords_show_in_their_syllables():
    assert all(map(is_loanword, ["프린터", "라디오", "케이블"]))
    assert not any(map(is_loanword, ["은행", "발전기", "크기"]))


def test_unseen_loanwords_sound_like_their_origins_without_a_dictionary():
    model = TransliterationModel.learn(spelling_examples([], ("en", "ko")))
    english = Letters.of(["printer", "scanner", "gallery", "Stockholm"])
    korean = Letters.of(list(map(romanise, ["프린터", "스캐너", "갤러리", "스톡홀름"])))
    rows, columns = np.divmod(np.arange(16), 4)
    odds = model.evidence(english, korean, rows, columns).reshape(4, 4)
    assert odds.argmax(axis=1).tolist() == [0, 1, 2, 3]
    assert odds.diagonal().min() > 0
