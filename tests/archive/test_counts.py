import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import sparse

from corpus.numeric.matrices import cells
from corpus.numeric.nearest import Index, nearest_dense, strongest
from corpus.readings import Readings
from corpus.side import Side
from corpus.transliteration import Letters
from corpus.workers import Workers
from lexicon.archive.corpus import take_inventory
from lexicon.baselines import gamallo2007, gamallo_pichel2007
from lexicon.candidates import Candidates
from lexicon.comparable import dependencies
from lexicon.comparable.cognates import CognateIndex
from lexicon.comparable.contexts import RELATIONS, Contexts, Table, count, linked
from lexicon.comparable.embeddings import Mapped, Vectors
from lexicon.comparable.inventory import ALONE
from lexicon.comparable.readings import ReadingIndex, romanised
from lexicon.features import hubness, reading
from settings.errors import YakugoError
from settings.unpaired import UnpairedSettings

MATRICES = arrays(np.float32, (6, 5), elements=st.integers(0, 3))


def matrix(rows):
    return sparse.csr_array(np.array(rows, np.float32))


def table_of(rows, keys):
    counts = matrix(rows)
    return Table(counts, np.array(keys), counts.sum(axis=1), counts.sum(axis=0))


def inventory_of(lang, *texts):
    return take_inventory(Side.of(lang, texts), None)


def counted(terms, inventory, contexts, wanted=None):
    table = count(terms, contexts, inventory.is_word if wanted is None else wanted, Workers(1))
    names = inventory.texts
    return {
        (names[row], names[table.keys[column] // RELATIONS], table.keys[column] % RELATIONS): value
        for row, column, value in zip(*cells(table.values), strict=True)
    }


@given(st.lists(st.lists(st.sampled_from(["dog", "king", "river"]), min_size=1), min_size=1))
def test_windows_count_other_words_within_the_sentence(sentences):
    text = "\n".join(", ".join(f"the {word}" for word in words) for words in sentences)
    terms, inventory = inventory_of("en", text)
    expected = {}
    for words in sentences:
        for at, word in enumerate(words):
            for other in words[max(at - 2, 0) : at + 3]:
                if other != word:
                    expected[word, other, 0] = expected.get((word, other, 0), 0) + 1
    window = Contexts.window(terms, 2, inventory.is_word)
    assert counted(terms, inventory, window) == expected


def test_a_compound_has_the_contexts_around_it():
    terms, inventory = inventory_of("en", "Engineers repaired the wind turbine near the coast.")
    found = counted(
        terms, inventory, Contexts.window(terms, 1, inventory.is_word), ~inventory.is_word
    )
    assert {other for term, other, _ in found if term == "wind turbine"} == {"repair", "coast"}


SAME_RELATIONS = {
    "en": ("The president approved the sugar imports.", "approve president import sugar"),
    "es": ("El presidente aprobó la venta de azúcar.", "aprobar presidente venta azúcar"),
    "gl": ("O presidente aprobou a venda de azucre.", "aprobar presidente venda azucre"),
    "fr": ("Le président a approuvé la vente de sucre.", "approuver président vente sucre"),
    "ja": ("子供が運んだ。砂糖の箱を運んだ。", "運ぶ 子供 箱 砂糖"),
}


@pytest.mark.parametrize("lang", SAME_RELATIONS)
def test_every_language_names_its_dependencies_alike(lang):
    text, words = SAME_RELATIONS[lang]
    verb, subject, thing, sugar = words.split()
    terms, inventory = inventory_of(lang, text)
    found = counted(terms, inventory, dependencies.templates(terms))
    for head, dependent, relation in ((verb, subject, 1), (verb, thing, 2), (thing, sugar, 6)):
        assert found[head, dependent, 2 * relation] == 1
        assert found[dependent, head, 2 * relation + 1] == 1


@pytest.mark.parametrize(
    ("grammar", "cause"),
    [
        ('[patterns]\nobject = "VN"', "a star"),
        ('[patterns]\nagent = "*VN"', "agent is none of"),
        ("[patterns", "not a usable grammar"),
    ],
)
def test_a_broken_grammar_is_named(tmp_path, grammar, cause):
    (tmp_path / "templates.toml").write_text(grammar)
    with pytest.raises(YakugoError, match=cause):
        dependencies.read_grammar(tmp_path / "templates.toml")


def test_scp_is_the_squared_count_over_the_parts_counts():
    text = "We built a wind turbine.\n" * 2 + "We like the wind.\n" * 3 + "We built a turbine.\n"
    _, inventory = inventory_of("en", text)
    assert inventory.facts.cohesion[inventory.texts.index("wind turbine")] == pytest.approx(
        2 * 2 / (5 * 3)
    )
    assert inventory.facts.counts[inventory.texts.index("wind"), ALONE] == 3


SENTENCES = st.lists(
    st.sampled_from(["We sold the wind turbine.", "Dogs bark.", "The wind fell.", "Ann Lee left."]),
    min_size=1,
).map(" ".join)


@given(SENTENCES, SENTENCES)
def test_inventories_add_up_and_subtract(first, second):
    def counts(inventory):
        held = np.flatnonzero(inventory.frequency)
        limits, words = inventory.phrases.structure[:2]
        return {
            inventory.ids[n]: (
                *inventory.facts.counts[n],
                *inventory.ids[words[limits[n] : limits[n + 1]]],
            )
            for n in held
            if inventory.is_word[n] or inventory.facts.termlike[n]
        }

    (_, a), (_, b), (_, both) = (
        inventory_of("en", *own) for own in ([first], [second], [first, second])
    )
    assert counts(a.adding(b)) == counts(both)
    assert counts(a.adding(b).adding(b, -1)) == counts(a)
    assert counts(a.adding(b, 0)) == counts(b) | counts(a)


def test_the_cognate_index_finds_strings_added_later_and_ignores_long_vowels():
    strings = Letters.of(["tokugawaieyoshi", "toukyou", "", "kyouto", "tokugawaiemitsu"])
    index = CognateIndex.of(strings, np.array([1.0, 1, 1, 0, 0])).adding(
        strings, np.array([0.0, 0, 0, 1, 1])
    )
    rows, found, cosines = index.nearest(Letters.of(["Iemitsu Tokugawa", "Kyoto", "", "Tōkyō"]), 1)
    assert dict(zip(rows.tolist(), found.tolist(), strict=True)) == {0: 4, 1: 3, 3: 1}
    assert cosines[found == 1] == pytest.approx(1)


def test_a_term_is_no_rival_of_itself_and_is_forgotten_when_ranked_again():
    both = Candidates(np.array([0, 1]), np.array([0, 0]))
    chances = np.array([0.9, 0.3], np.float32)
    known = hubness.recorded(hubness.no_neighbours(2, 2), both, {hubness.CHANCE: chances})
    assert hubness.competition(known, both, chances)["rivals.best"] == pytest.approx([0.3, 0.9])
    elsewhere = Candidates(np.array([0]), np.array([1]))
    known = hubness.recorded(known, elsewhere, {hubness.CHANCE: chances[:1]})
    assert hubness.competition(known, both, chances)["rivals.best"] == pytest.approx([0.3, 0])


@given(MATRICES, MATRICES, st.booleans())
def test_nearest_rows_are_those_of_a_full_comparison(a, b, dice):
    if dice:
        sums = a.sum(axis=1)[:, None] + b.sum(axis=1)
        full = 2 * np.minimum(a[:, None], b).sum(axis=2) / np.maximum(sums, 1)
    else:
        full = a @ b.T
    rows, targets, values = Index(matrix(b)).nearest(matrix(a), np.arange(6), 2, dice)
    best = -np.sort(-full)[:, :2]
    assert values == pytest.approx(best[best > 0])
    assert values == pytest.approx(full[rows, targets])
    if not dice:
        assert full[nearest_dense(a, b, 2)] == pytest.approx(values)


@given(MATRICES)
def test_strongest_keeps_exactly_the_largest(a):
    kept = strongest(matrix(a), 2).toarray()
    assert (np.sort(kept)[:, -2:] == np.sort(a)[:, -2:]).all()
    assert (np.count_nonzero(kept, axis=1) <= 2).all()


def test_templates_are_generated_only_in_the_same_relation():
    first = table_of([[1, 1, 1]], [4, 7, RELATIONS + 4])
    second = table_of([[1, 1, 1]], [7, RELATIONS + 4, RELATIONS + 5])
    left, right, _ = linked(first, second, matrix([[0, 1], [0, 0]]))
    assert (left.tolist(), right.tolist()) == ([0], [1])


def test_sparse_and_unbalanced_templates_are_dropped():
    a, b = np.zeros((100, 4)), np.zeros((100, 4))
    a[:, 0] = b[:, 0] = 1  # takes every lemma
    a[0, 1], b[0, 1] = 40, 1
    a[0, 2], b[0, 2] = 1, 40
    a[0, 3] = b[0, 3] = 5
    tables = [table_of(counts, range(4)) for counts in (a, b)]
    links = (np.arange(4), np.arange(4), np.ones(4))
    assert gamallo_pichel2007.seed_space(tables, links, UnpairedSettings())[0].toarray()[
        0
    ].tolist() == [5]


def test_the_context_based_strategy_prefers_a_second_sense_to_a_near_copy_of_the_first():
    fuel = matrix([[5, 5, 5, 2]])
    targets = matrix([[5, 5, 5, 0], [4, 4, 4, 0], [0, 0, 0, 2]])
    found = Index(targets).nearest(fuel, np.arange(1), 3, dice=True)
    assert found[1].tolist() == [0, 1, 2]
    assert gamallo2007.votes((fuel, targets), found)[1].tolist() == [0, 2]


def test_a_pair_of_the_seed_lexicon_is_no_evidence_for_itself():
    source, unrelated = np.random.default_rng(0).standard_normal((2, 400, 128), np.float32)
    terms, cosines = np.arange(400), []
    for target in (unrelated, source[:, ::-1].copy()):
        vectors = (Vectors.of(terms, source), Vectors.of(terms, target))
        cosines.append(Mapped.of(*vectors, matrix(np.eye(400)), terms).cosines(terms, terms).mean())
    assert abs(cosines[0]) < 0.1 < 0.9 < cosines[1]


def test_kanji_are_matched_by_the_readings_that_other_words_give_them():
    written, japanese = inventory_of("ja", "広告と隆起と寺院。山脈と城壁と森林。広隆寺。森山城。")
    _, english = inventory_of("en", "We saw Koryu-ji Temple. We saw Shinzan Castle. I saw a cloud.")
    words = [(word.surface, word.reading) for word in written.side.vocabulary.words]
    table = Readings.learn("ja", words)
    names = [english.texts.index(text) for text in ("Koryu-ji Temple", "Shinzan Castle", "cloud")]
    terms, letters = romanised(english, np.array(names))
    assert terms.tolist() == names[:2]
    rows, found = ReadingIndex.of(table, japanese).nearest(letters, 3)
    assert "広隆寺" in [japanese.texts[term] for term in found[rows == 0]]
    right = np.array([japanese.texts.index(text) for text in ("広隆寺", "森山城", "広隆寺")])
    matches = reading.matches(table, english.phrases, japanese.phrases, np.array(names), right)
    assert matches.characters == pytest.approx([1, 2 / 3, 0])
    assert matches.letters == pytest.approx([7 / 13, 7 / 13, 0])
    assert (matches.odds[:2] > 5).all()
