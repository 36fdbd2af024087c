"""A library's internals are used in one module, where an upgrade is checked."""

import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "fjsst"


@pytest.mark.parametrize(
    ("internals", "home"),
    [
        (r"numba(\.| import )(core|np|cpython|misc)\b|llvmlite", "numba_internals.py"),
        (
            r"\b(streamlit\.|streamlit import |st\.)"
            r"(runtime|web|proto|elements|net_util|config|cursor|source_util|_)",
            "streamlit_internals.py",
        ),
    ],
)
def test_internals_stand_in_one_module(internals, home):
    users = {
        file.name for file in PACKAGE.rglob("*.py") if re.search(internals, file.read_text("utf-8"))
    }
    assert users == {home}
