import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.readers.cleaning import guard_formula, unguard_formula
from corpus.readers.tables import delimited

CELLS = st.text('ab港 ,;"\n', min_size=1).map(lambda cell: f"x{cell}")


def rows_of(text, suffix):
    lines = enumerate(text.split("\n"), 1)
    return [cells for _, cells in delimited(lines, "file", suffix, pytest.fail)]


@given(st.lists(st.lists(CELLS, min_size=3, max_size=3), min_size=1), st.sampled_from(",;"))
def test_what_the_csv_module_writes_is_read_back(rows, separator):
    rows = [["id", "title", "text"], *rows]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    assert rows_of(text.getvalue(), ".csv") == rows


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ('"affair"\t疑獄\nport\t港', [['"affair"', "疑獄"], ["port", "港"]]),
        ('"Open\t開く\n5 in"\t5型', [['"Open', "開く"], ['5 in"', "5型"]]),
        ('"port"\t"港"\n"tide"\t"潮"', [["port", "港"], ["tide", "潮"]]),
        ('"a, b"\t甲\n"say ""no"""\t乙', [["a, b", "甲"], ['say "no"', "乙"]]),
    ],
)
def test_quotes_in_tsv_are_text_unless_a_spreadsheet_wrote_them(text, rows):
    assert rows_of(text, ".tsv") == rows


@given(st.text("'=-a"))
def test_formula_guards_come_off_again(cell):
    assert not guard_formula(cell).startswith(("=", "-"))
    assert unguard_formula(guard_formula(cell)) == cell
