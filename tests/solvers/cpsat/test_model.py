"""The model, solved in this process: a child for each case would cost a second."""

import csv
import random

import pytest

import fjsst
from fjsst import Instance, Job, LimitError, MissingExtraError, Operation, load_sample, solve
from fjsst.model import OBJECTIVES, Downtime, Schedule, freeze, validate
from fjsst.solvers.cpsat import limits
from fjsst.solvers.cpsat.messages import Bounded, Found, Request, Solved
from tests.enumeration import best_values, tiny_shop
from tests.planning import random_plan


def solved(instance, objective, hint=None):
    """The values of the last schedule found, and the last bound; None if there is no schedule."""
    from fjsst.solvers.cpsat.stages import solve_in_stages

    reports = []
    solve_in_stages(Request(instance, objective, hint, bound=0, workers=1, seed=0), reports.append)
    assert isinstance(reports[-1], Solved), reports[-1]
    if not reports[-1].feasible:
        return None
    found = [Schedule.from_sequences(instance, r.sequences) for r in reports if type(r) is Found]
    for schedule in found:
        validate(schedule)
    values = tuple(found[-1].objective_ticks[name] for name in objective)
    assert max(report.ticks for report in reports if type(report) is Bounded) == values[0]
    return values


@pytest.mark.parametrize("seed", range(120))
def test_cpsat_proves_the_enumerated_optimum(seed):
    instance, rng = tiny_shop(seed), random.Random(f"objective {seed}")
    objective = tuple(rng.sample(OBJECTIVES, rng.randint(1, 3)))
    hint = random_plan(instance, seed) if rng.random() < 0.7 else None
    if limits.horizon(instance) > 1_000:  # months of shifts take seconds, unless a hint cuts them
        objective, hint = tuple(dict.fromkeys(["makespan", *objective])), random_plan(instance, 0)
    assert solved(instance, objective, hint) == best_values(instance, objective)


def test_the_shared_plans_reach_their_optima(shared):
    folder = shared / "plans"
    with (folder / "expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    for row in rows:
        instance = fjsst.read(folder / row["instance"])
        if row["start"]:
            plain = fjsst.read(folder / row["instance"].replace("rush", "calendar"))
            earlier = fjsst.read_schedule(folder / row["start"], plain)
            instance = freeze(instance, earlier, int(row["now"]))
        values = solved(instance, tuple(row["objective"].split(",")))
        assert ",".join(map(str, values)) == row["optimal values"], row["instance"]


def test_a_model_too_large_is_refused_with_or_without_setups():
    with pytest.raises(LimitError, match=r"for the setups.*memetic"):
        solve(load_sample("large-100x20"), "cpsat")
    anywhere = Operation(dict.fromkeys(range(100), 1))
    with pytest.raises(LimitError, match=r"30,000 variables.*memetic"):
        solve(Instance([Job([anywhere] * 3)] * 100, 100), "cpsat")


def test_too_much_off_time_is_refused_by_name():
    stops = [Downtime(2 * hour, 2 * hour + 1) for hour in range(1_000)]
    shop = Instance([Job([Operation({0: 10})])] * 100, 1, downtime=stops)
    with pytest.raises(LimitError, match="for the shifts and downtime"):
        limits.check_cpsat(shop, fjsst.Settings("cpsat"))


def test_without_or_tools_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(limits, "cpsat_available", lambda: False)
    with pytest.raises(MissingExtraError, match="pip install ortools"):
        solve(load_sample("tiny"), "cpsat")
