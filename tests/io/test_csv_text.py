import csv
import io
import random

import pytest

from fjsst.io.csv_text import csv_text, guarded, kept_apostrophes, unguarded

DRAW = random.Random(1)
NAMES = [
    "a\r=1+1",
    "x;=1+1;",
    *("".join(DRAW.choices("a=+-@'\" ,;\t\r\n", k=DRAW.randint(1, 6))) for _ in range(3_000)),
]


def cells(text, separator):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_is_a_formula_whichever_separator_is_expected(separator):
    for name in NAMES:
        rows = cells(csv_text([[name, 1, name], ["job", name, 2.5]]), separator)
        assert not [c for row in rows for c in row if c.lstrip().startswith(tuple("=+-@"))], name


def test_every_name_comes_back():
    rows = cells(csv_text([name, None, 1.0] for name in NAMES), ",")
    assert [[unguarded(cell) for cell in row] for row in rows] == [[n, "", "1"] for n in NAMES]
    assert [unguarded(kept_apostrophes(name)) for name in NAMES] == NAMES


@pytest.mark.parametrize("name", ["Gear-7", "a = b", "Saw; Mill", "O'Neill", "'tis"])
def test_ordinary_names_are_left_alone(name):
    assert guarded(name) == unguarded(name) == name
