"""Which translations `export --terms` keeps, over a lexicon that the tests lay out."""

import pytest

from corpus.folding import fold
from corpus.store import termhood, terms
from lexicon.query.vetting import Vetting


class Lexicon:
    def __init__(self, store):
        self.store, self.ids = store, {}

    def add(self, lang, text, best, score=0.95, kind="term", unpaired=True, long_form=None):
        key = self.ids[lang, text] = len(self.ids) + 1
        self.store.db.execute(
            "INSERT INTO terms (lang, id, text, form, pos, count, frequency, best, score, targets, "
            "answers, examples, unpaired, edition) VALUES (?,?,?,?,'noun',2,2,?,?,'','','',?,1)",
            (lang, key, text, fold(text), best, score, unpaired),
        )
        entry = self.ids[lang, long_form or text]
        row = termhood.Row(key, text, kind, 0.8, 2, False, entry, 1, 0, 1, False)
        termhood.write(self.store, lang, [row], whole=False)

    def keeps(self, lang, text):
        row = terms.by_form(self.store, lang, [fold(text)])[fold(text)]
        return not Vetting(self.store, lang).unsound([row])


@pytest.fixture
def lexicon(store):
    return Lexicon(store)


@pytest.mark.parametrize(
    ("back", "score", "unpaired", "kept"),
    [
        ("tidal kite", 0.75, True, True),
        ("tidal kite", 0.55, True, False),
        ("tidal kite", 0.55, False, True),
        ("water kite", 0.75, True, False),
        ("water kite", 0.95, True, True),
        ("kite", 0.95, True, False),
    ],
)
def test_the_less_a_translation_leads_back_the_surer_it_must_be(
    lexicon, back, score, unpaired, kept
):
    lexicon.add("en", "tidal kite", "潮流カイト", score, unpaired=unpaired)
    lexicon.add("ja", "潮流カイト", back)
    assert lexicon.keeps("en", "tidal kite") == kept


def test_the_translation_of_a_part_is_not_the_wholes(lexicon):
    lexicon.add("en", "Velmora", "ベルモラ", kind="place", unpaired=False)
    lexicon.add("ja", "ベルモラ上空", "Velmora", 0.8, "name", unpaired=False)
    lexicon.add("ja", "ベルモラ州", "Velmora", 0.8, "place", unpaired=False)
    assert not lexicon.keeps("ja", "ベルモラ上空") and lexicon.keeps("ja", "ベルモラ州")


@pytest.mark.parametrize(("best", "kept"), [("TKA", True), ("TKB", False), ("tka", False)])
def test_an_acronym_must_agree_with_its_long_form(lexicon, best, kept):
    lexicon.add("en", "tidal kite array", "潮流カイト群")
    lexicon.add("en", "TKA", best, 0.99, long_form="tidal kite array")
    lexicon.add("ja", "潮流カイト群", "tidal kite array")
    lexicon.add("ja", "TKA", "TKA", long_form="潮流カイト群")
    assert lexicon.keeps("en", "TKA") == kept


@pytest.mark.parametrize(
    ("text", "kind", "best", "their_kind", "kept"),
    [
        ("Anna Korvath", "person", "アンナ・コルヴァス", "person", True),
        ("Anna Korvath", "person", "アンナ・Korvath", "person", False),
        ("Anna Korvath", "person", "アンナ・コルヴァス氏", "none", False),
        ("Kirisawa clan", "organisation", "霧沢氏", "none", True),
        ("kite attack", "term", "カイトの攻撃", None, False),
        ("Velmora", "place", "ベルモラ", None, True),
        ("Kite", "name", "Kite204b", "name", False),
    ],
)
def test_a_translation_is_the_term_and_no_more(lexicon, text, kind, best, their_kind, kept):
    lexicon.add("en", text, best, 1.0, kind, unpaired=False)
    if their_kind:
        lexicon.add("ja", best, text, kind=their_kind)
    assert lexicon.keeps("en", text) == kept


@pytest.mark.parametrize(("text", "best", "kept"), [("AND", "と", False), ("WHO", "WHO", True)])
def test_a_function_word_in_capitals_is_no_acronym(lexicon, text, best, kept):
    lexicon.add("en", text, best, unpaired=False)
    assert lexicon.keeps("en", text) == kept
