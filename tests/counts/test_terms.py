from dataclasses import replace

import numpy as np
import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from corpus.boundaries import edges, listable
from corpus.display import Listing
from corpus.identity import term_id
from corpus.languages import language
from corpus.side import ROLE_LETTERS, Side
from corpus.terms import LONGEST, Terms
from corpus.transliteration import Letters, TransliterationModel

WORDS = ["the", "tidal", "kite", "kites", "of", "Bank", "Japan", "and", "flies", "-", ",", "747"]


def terms_of(lang, *texts, **options):
    return Terms.find(Side.of(lang, texts), **options)


def index(terms, phrase):
    return int(terms.index(np.array([term_id(language(terms.side.lang).key(phrase))]))[0])


@given(st.lists(st.sampled_from(WORDS), max_size=14))
def test_spans_are_exactly_those_that_fit_the_pattern(words):
    terms = terms_of("en", " ".join(words))
    side, english = terms.side, language("en")
    roles = "".join(ROLE_LETTERS[role] for role in side.roles)
    expected = {(n, n + 1) for n in np.flatnonzero(side.content).tolist()} | {
        (start, end)
        for start in np.flatnonzero(side.content).tolist()
        for end in range(start + 2, min(start + LONGEST, len(roles)) + 1)
        if side.sentence_of[start] == side.sentence_of[end - 1]
        and regex.fullmatch(english.term_pattern, roles[start:end])
        and sum(role not in "JTCHO" for role in roles[start:end]) <= english.term_words
    }
    assert set(zip(terms.starts.tolist(), terms.ends.tolist(), strict=True)) == expected


@pytest.mark.parametrize(
    ("lang", "text", "phrase", "listed"),
    [
        (
            "en",
            "Fighter jets flew. We saw a fighter jet and two fighter-jets.",
            "FIGHTER JETS",
            "fighter jet",
        ),
        (
            "en",
            "The Bank of Japan met. He left the Bank of Japan. The Bank of Japan said so.",
            "bank of japan",
            "Bank of Japan",
        ),
        (
            "ja",
            "ＦＯＸニュースが報じた。FOXニュースを見た。FOX ニュースだ。",
            "foxニュース",
            "FOXニュース",
        ),
        (
            "ja",
            "任意のコマンドの実行が起きた。任意のコマンド実行だ。任意のコマンド実行を防ぐ。",
            "任意コマンド実行",
            "任意のコマンド実行",
        ),
        (
            "fr",
            "Les vents faibles dominent. Un vent faible souffle. Il craint les vents faibles.",
            "vents faibles",
            "vent faible",
        ),
    ],
)
def test_variants_are_one_term_listed_in_glossary_form(lang, text, phrase, listed):
    terms = terms_of(lang, text)
    assert terms.frequency[index(terms, phrase)] == 3
    assert Listing(terms).texts(np.array([index(terms, phrase)])) == [listed]


def test_any_phrase_can_be_made_a_term_and_rare_compounds_left_out():
    text = "The server is offline. The tidal kite is offline too."
    also = np.array([term_id(language("en").key("is offline"))])
    assert index(terms_of("en", text), "is offline") == -1
    terms = terms_of("en", text, also=also, min_count=2)
    assert terms.frequency[index(terms, "is offline")] == 2
    assert index(terms, "tidal kite") == -1
    assert index(terms, "kite") >= 0


@pytest.mark.parametrize(
    ("lang", "text", "whole", "fragments"),
    [
        (
            "en",
            "They met Prime Minister Marit Oskavik.",
            ["Prime Minister Marit Oskavik", "Oskavik"],
            ["Minister Marit", "Marit"],
        ),
        (
            "ja",
            "国際原子力機関が2005年に調べた。",
            ["国際原子力機関"],
            ["国際原子", "力機関", "2005年"],
        ),
        ("ja", "国際空港付近で起きた。", ["国際空港"], ["国際空港付近"]),
        ("ja", "移行用部品を買った。", ["移行用部品"], ["用部品"]),
    ],
)
def test_fragments_are_not_listed_unasked(lang, text, whole, fragments):
    terms = terms_of(lang, text)
    listed = listable(terms, edges(terms))
    assert all(index(terms, phrase) >= 0 and listed[index(terms, phrase)] for phrase in whole)
    assert not any(
        index(terms, phrase) >= 0 and listed[index(terms, phrase)] for phrase in fragments
    )


def test_spelling_learns_a_correspondence_from_entries():
    stems = ["ciu", "ver", "liber", "uni", "socie", "facili", "reali", "activi", "autori", "bon"]
    spanish, galician = (
        Letters.of(["dificultad"]),
        Letters.of(["dificultade", "dificultada", "xanela"]),
    )

    learned = TransliterationModel.learn([(f"{stem}dad", f"{stem}dade") for stem in stems] * 5)
    before, after = (
        model.evidence(spanish, galician, np.zeros(3, int), np.arange(3))
        for model in (replace(learned, joint=TransliterationModel.learn([]).joint), learned)
    )
    assert after[0] - after[1] > before[0] - before[1] + 1
    assert after[0] > 5 > 0 > after[2]


def test_a_phrase_that_joins_the_terms_is_counted_everywhere_but_not_listed():
    side = Side.of("en", ["Press to see more. We want to see more pages. See the page."])
    terms = Terms.find(side)
    start = next(n for n in range(len(side.tokens)) if side.written(n, n + 1) == "see")
    more = terms.with_phrases(np.array([start]), np.array([start + 2]))
    (new,) = more.index(more.irregular)
    assert more.frequency[new] == 2 and not listable(more, edges(more))[new]
    assert (more.frequency[more.index(terms.ids)] == terms.frequency).all()
    assert (np.diff(more.starts * np.int64(32) + more.ends - more.starts) > 0).all()


def test_a_middle_dot_parts_a_list_of_kanji_but_not_a_foreign_name():
    side = Side.of("ja", ["大野治房・真田幸村とジョン・スミスが来た。"])
    terms = Terms.find(side)
    whole = edges(terms).whole
    found = {
        side.written(a, b) for a, b in zip(terms.starts[whole], terms.ends[whole], strict=True)
    }
    assert {"大野治房", "ジョン・スミス"} <= found and "ジョン" not in found
