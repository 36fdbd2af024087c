"""The model, solved in this process: a child for each case would cost a second."""

import pytest

from fjsst import Instance, Job, LimitError, MissingExtraError, Operation, load_sample, solve
from fjsst.solvers.cpsat import limits


def test_a_model_too_large_is_refused_with_or_without_setups():
    with pytest.raises(LimitError, match=r"for the setups.*memetic"):
        solve(load_sample("large-100x20"), "cpsat")
    anywhere = Operation(dict.fromkeys(range(100), 1))
    with pytest.raises(LimitError, match=r"30,000 variables.*memetic"):
        solve(Instance([Job([anywhere] * 3)] * 100, 100), "cpsat")


def test_without_or_tools_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(limits, "cpsat_available", lambda: False)
    with pytest.raises(MissingExtraError, match="pip install ortools"):
        solve(load_sample("tiny"), "cpsat")
