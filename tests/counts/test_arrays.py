import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse, stats

from corpus.identity import term_id, term_ids
from corpus.numeric.arrays import best_first, distinct, positions, ranges, ranks_within
from corpus.numeric.matrices import largest, row_dots, values_at
from lexicon.stats import chi2, dice, llr, mi

numbers = st.lists(st.integers(-5, 5), max_size=30).map(lambda xs: np.array(xs, np.int64))
tables = st.tuples(*[st.integers(1, 60)] * 4)


@given(st.text(), st.text())
def test_the_id_of_a_compound_follows_from_its_parts(a, b):
    ids, shifts = term_ids([a, b, a + b])
    assert ids.tolist() == [term_id(a), term_id(b), term_id(a + b)]
    assert (ids[:1] + shifts[:1] * ids[1:2])[0] == ids[2]


@given(numbers, numbers)
def test_distinct_and_positions(values, wanted):
    ordered = distinct(values)
    assert ordered.tolist() == sorted(set(values.tolist()))
    expected = [ordered.tolist().index(w) if w in ordered else -1 for w in wanted.tolist()]
    assert positions(ordered, wanted).tolist() == expected


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 4))))
def test_ranges_lists_every_number_with_its_range(spans):
    starts, sizes = np.array(spans, np.int64).reshape(-1, 2).T
    expected = [(n, k) for k, (start, size) in enumerate(spans) for n in range(start, start + size)]
    assert list(zip(*ranges(starts, starts + sizes), strict=True)) == expected


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3))))
def test_ranks_count_better_and_earlier_rivals(items):
    groups, scores = np.array(items, np.int64).reshape(-1, 2).T
    expected = [
        sum(g == group and (s, -m) > (score, -n) for m, (g, s) in enumerate(items))
        for n, (group, score) in enumerate(items)
    ]
    assert ranks_within(groups, scores).tolist() == expected


@given(st.lists(st.tuples(st.integers(-2, 2), st.floats(width=32))), st.booleans())
def test_the_quick_order_is_that_of_lexsort(items, ascending):
    groups, scores = np.array(items, np.float32).reshape(-1, 2).T
    groups = (np.sort(groups) if ascending else groups).astype(np.int64)
    assert best_first(groups, scores).tolist() == np.lexsort((-scores, groups)).tolist()


@given(st.integers(0, 1000))
def test_sparse_helpers_agree_with_dense_arithmetic(seed):
    random = np.random.default_rng(seed)
    a, b = random.integers(0, 3, (2, 5, 7)).astype(np.float32)
    left, right = random.integers(0, 5, (2, 12))
    dots = row_dots(sparse.csr_array(a), sparse.csr_array(b), left, right)
    assert dots.tolist() == (a @ b.T)[left, right].tolist()
    assert values_at(sparse.csr_array(a), left, right).tolist() == a[left, right].tolist()
    values, expected = random.random(12, np.float32), np.zeros((5, 5), np.float32)
    np.maximum.at(expected, (left, right), values)
    assert (largest(left, right, values, (5, 5)).toarray() == expected).all()


@given(tables)
def test_association_agrees_with_scipy_and_is_only_positive(table):
    a, b, c, d = table
    counts = (np.array([a]), np.array([a + b]), np.array([a + c]), a + b + c + d)
    cells = [[a, b], [c, d]]
    pearson = stats.chi2_contingency(cells, correction=False).statistic
    g2 = stats.chi2_contingency(cells, correction=False, lambda_="log-likelihood").statistic
    positive = a * d > b * c
    assert np.isclose(chi2(*counts)[0] * sum(table), pearson * positive)
    assert np.isclose(llr(*counts)[0], g2 * positive, atol=1e-6)
    assert (mi(*counts)[0] > 1e-12) == positive


def test_dice_and_mutual_information_on_a_worked_table():
    counts = (np.array([3]), np.array([4]), np.array([6]), 32)
    assert dice(*counts).tolist() == [0.6]
    assert mi(*counts).tolist() == [2.0]
