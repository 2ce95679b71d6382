import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import sparse
from scipy.stats import chi2_contingency

from corpus.display import Listing
from corpus.numeric.matrices import cells
from corpus.numeric.nearest import Index, nearest_dense, strongest
from corpus.side import Side
from corpus.workers import Workers
from lexicon.candidates import Candidates
from lexicon.signals import context, lowrank, templates
from lexicon.unpaired import dependencies
from lexicon.unpaired.counting import RELATIONS, Contexts, Table, count
from lexicon.unpaired.inventory import Inventory
from lexicon.unpaired.space import generated
from settings.errors import YakugoError
from settings.unpaired import UnpairedSettings

MATRICES = arrays(np.float32, (6, 5), elements=st.integers(0, 3))


def matrix(rows):
    return sparse.csr_array(np.array(rows, np.float32))


def inventory_of(lang, text):
    inventory = Inventory.of(Side.of(lang, [text]))
    return inventory, Listing(inventory.terms).texts(np.arange(len(inventory)))


def counted(inventory, names, contexts, wanted=None):
    wanted = inventory.is_word if wanted is None else wanted
    table = count(inventory.terms, contexts, wanted, Workers(1))
    return {
        (names[row], names[table.keys[column] // RELATIONS], table.keys[column] % RELATIONS): value
        for row, column, value in zip(*cells(table.values), strict=True)
    }


@given(st.lists(st.lists(st.sampled_from(["dog", "king", "river"]), min_size=1), min_size=1))
def test_windows_count_other_words_within_the_sentence(sentences):
    text = "\n".join(", ".join(f"the {word}" for word in words) for words in sentences)
    inventory, names = inventory_of("en", text)
    expected = {}
    for words in sentences:
        for at, word in enumerate(words):
            for other in words[max(at - 2, 0) : at + 3]:
                if other != word:
                    expected[word, other, 0] = expected.get((word, other, 0), 0) + 1
    window = Contexts.window(inventory.terms, 2, inventory.is_word)
    assert counted(inventory, names, window) == expected


def test_a_compound_has_the_contexts_around_it():
    inventory, names = inventory_of("en", "Engineers repaired the wind turbine near the coast.")
    found = counted(
        inventory, names, Contexts.window(inventory.terms, 1, inventory.is_word), ~inventory.is_word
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
    inventory, names = inventory_of(lang, text)
    found = counted(inventory, names, dependencies.templates(inventory.terms))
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
    inventory, names = inventory_of("en", text)
    assert inventory.cohesion[names.index("wind turbine")] == pytest.approx(2 * 2 / (5 * 3))
    assert inventory.alone[names.index("wind")] == pytest.approx(3 / 5)


def test_association_measures_agree_with_scipy():
    table = [[10, 2], [3, 25]]
    counts, totals = matrix(table), np.array([13, 27])
    g = chi2_contingency(table, correction=False, lambda_="log-likelihood").statistic
    assert context.log_likelihood(counts, totals).toarray() == pytest.approx(np.eye(2) * g / 2)
    information = context.mutual_information(counts, totals).toarray()
    assert information[0] == pytest.approx([np.log(10 * 40 / (12 * 13)), 0])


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
    first = Table(matrix([[1, 1, 1]]), np.array([4, 7, RELATIONS + 4]))
    second = Table(matrix([[1, 1, 1]]), np.array([7, RELATIONS + 4, RELATIONS + 5]))
    left, right, _ = generated(first, second, matrix([[0, 1], [0, 0]]))
    assert (left.tolist(), right.tolist()) == ([0], [1])


def test_sparse_and_unbalanced_templates_are_dropped():
    a, b = np.zeros((100, 4)), np.zeros((100, 4))
    a[:, 0] = b[:, 0] = 1  # takes every lemma
    a[0, 1], b[0, 1] = 40, 1
    a[0, 2], b[0, 2] = 1, 40
    a[0, 3] = b[0, 3] = 5
    tables = (Table(matrix(counts), np.arange(4)) for counts in (a, b))
    links = (np.arange(4), np.arange(4), np.ones(4))
    assert templates.seed_space(*tables, links, UnpairedSettings())[0].toarray()[0].tolist() == [5]


def test_the_context_based_strategy_prefers_a_second_sense_to_a_near_copy_of_the_first():
    fuel = matrix([[5, 5, 5, 2]])
    targets = matrix([[5, 5, 5, 0], [4, 4, 4, 0], [0, 0, 0, 2]])
    found = Index(targets).nearest(fuel, np.arange(1), 3, dice=True)
    assert found[1].tolist() == [0, 1, 2]
    assert templates.by_context((fuel, targets), *found)[1].tolist() == [0, 2]


def test_a_pair_of_the_bridge_is_no_evidence_for_itself():
    source, unrelated = np.random.default_rng(0).standard_normal((2, 100, 32), np.float32)
    cosines = [
        lowrank.describe(space, Candidates(np.arange(100), np.arange(100)))[
            "context.lowrank"
        ].mean()
        for target in (unrelated, source[:, ::-1].copy())
        for space in [lowrank.mapped(source, target, matrix(np.eye(100)))]
    ]
    assert abs(cosines[0]) < 0.1 < 0.9 < cosines[1]
