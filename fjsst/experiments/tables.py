"""An outcome as tables of plain text, which the page and the Markdown report both show."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fjsst.experiments.batch import VARIANTS
from fjsst.experiments.outcome import Estimate, Outcome, Sweep, estimate
from fjsst.experiments.published import published_for
from fjsst.model.times import format_time

NO_VALUE = "–"


class Table(NamedTuple):
    title: str
    note: str
    columns: dict[str, list[str]]  # the first holds names, the others figures
    ends_in_average: bool = False

    def markdown(self, escape: Callable[[str], str]) -> str:
        lines = [list(self.columns), *zip(*self.columns.values(), strict=True)]
        head, *body = (f"| {' | '.join(map(escape, line))} |" for line in lines)
        return "\n".join([head, "| --- |" + " ---: |" * (len(self.columns) - 1), *body])


def signed(value: float) -> str:
    return f"{value:+.2f}".replace("-", "−") if round(value, 2) else "0.00"


def interval(value: Estimate) -> str:
    if value.margin is None:
        return NO_VALUE
    return f"{signed(value.mean - value.margin)} to {signed(value.mean + value.margin)}"


def tables_of(outcome: Outcome) -> list[Table]:
    paired = [_differences(outcome)] if len(outcome.runs) > 1 else []
    return [_changes(outcome), _makespans(outcome), *paired, _counts(outcome)]


def sweep_table(sweep: Sweep) -> Table:
    columns = {"Tenure": [str(tenure) for tenure in next(iter(sweep.values()))]}
    for algorithm, curve in sweep.items():
        columns[VARIANTS[algorithm].title] = [_with_interval(value) for value in curve.values()]
    note = "Mean change from INSA in percent, with its 95% interval over seeds."
    return Table("Tenure sweep", note, columns)


def _with_spread(mean: str, value: Estimate, decimals: int = 2) -> str:
    return mean if value.deviation is None else f"{mean} ± {value.deviation:.{decimals}f}"


def _with_interval(value: Estimate) -> str:
    return signed(value.mean) + ("" if value.margin is None else f" ({interval(value)})")


def _changes(outcome: Outcome) -> Table:
    instances = outcome.batch.instances
    columns = {
        "Instance": [*instances, "Average"],
        "n × m": [*(f"{i.n_jobs} × {i.n_machines}" for i in instances.values()), ""],
        # Halves round up, as in the paper.
        "flex": [*(f"{i.flexibility + 1e-9:.2f}" for i in instances.values()), ""],
    }
    note = (
        "Mean ± standard deviation over seeds. Negative is shorter than INSA. "
        "n × m is jobs × machines, and flex the mean number of machines an operation can use."
    )
    for algorithm in outcome.runs:
        change = outcome.change(algorithm)
        values = map(estimate, [*change, change.mean(axis=0)])
        columns[VARIANTS[algorithm].title] = [_with_spread(signed(v.mean), v) for v in values]
    if {"ts", "ts2opt"} <= outcome.runs.keys():
        gap = outcome.difference("ts2opt", "ts")
        columns["TS_2OPT − TS"] = [_with_interval(v) for v in [*gap.each_instance, gap.over_seeds]]
        note += " In brackets, the paired 95% interval."
    if published := published_for(instances):
        for algorithm in ("ts", "ts2opt"):
            figures = [getattr(line, algorithm) for line in published]
            cells = [signed(figure) for figure in [*figures, float(np.mean(figures))]]
            columns[f"Paper {VARIANTS[algorithm].title}"] = cells
        note += " The paper drew other setups and had its own INSA, so the digits differ."
    return Table("Change from INSA, in percent", note, columns, ends_in_average=True)


def _makespans(outcome: Outcome) -> Table:
    bounds = np.max([outcome.grid(algorithm, "lower_bound") for algorithm in outcome.runs], (0, 2))
    instances = outcome.batch.instances
    columns = {
        "Instance": list(instances),
        "Lower bound": [format_time(bound) for bound in bounds],
        "INSA": [format_time(makespan) for makespan in outcome.insa],
    }
    for algorithm in outcome.runs:
        cells = columns[VARIANTS[algorithm].title] = []
        for line, instance in zip(outcome.grid(algorithm), instances.values(), strict=True):
            value, decimals = estimate(line), len(str(instance.scale))  # one more than its times
            mean = _with_spread(f"{value.mean:.{decimals}f}", value, decimals)
            cells.append(f"{mean} ({format_time(line.min())})")
    note = (
        "Mean ± standard deviation over seeds, and the best in brackets. A poor INSA flatters "
        "a percentage; these figures do not depend on it."
    )
    return Table("Makespans", note, columns)


def _differences(outcome: Outcome) -> Table:
    ordered = [
        name for name in ("ts", "bare", "ts2opt", "exact", "memetic") if name in outcome.runs
    ]
    pairs = [(later, earlier) for earlier, later in combinations(ordered, 2)]
    gaps = [outcome.difference(*pair) for pair in pairs]
    columns = {
        "Comparison": [" − ".join(VARIANTS[name].title for name in pair) for pair in pairs],
        "Mean": [signed(gap.over_seeds.mean) for gap in gaps],
        "95% over seeds": [interval(gap.over_seeds) for gap in gaps],
        "95% over instances": [interval(gap.over_instances) for gap in gaps],
        "Runs won, tied, lost": [f"{gap.wins}, {gap.ties}, {gap.losses}" for gap in gaps],
    }
    note = (
        "In percentage points of INSA's makespan, paired by instance and seed: negative favours "
        "the first. The interval over seeds is about these instances; the one over instances is "
        "about others like them."
    )
    return Table("Paired differences", note, columns)


def _counts(outcome: Outcome) -> Table:
    efforts = [outcome.effort(algorithm) for algorithm in outcome.runs]
    layouts = {
        "Iterations a second": "{0.speed:,.0f}",
        "Moves scored": "{0.scored:,.1f}",
        "Moves eliminated": "{0.eliminated:,.1f}",
        "Reorderings kept": "{0.reorderings:.3f}",
        "Reorderings rejected": "{0.rejected_reorderings:.3f}",
    }
    columns = {
        "Algorithm": [VARIANTS[algorithm].title for algorithm in outcome.runs],
        "Iterations a run": [f"{outcome.grid(a, 'iterations').mean():,.0f}" for a in outcome.runs],
    }
    for title, layout in layouts.items():
        columns[title] = [layout.format(effort) if effort else NO_VALUE for effort in efforts]
    note = (
        "Moves and reorderings are per iteration, averaged over instances. A reordering is "
        "rejected when it saves setups but makes a cycle or a longer schedule. A run ends early "
        "at the lower bound."
    )
    return Table("Counts", note, columns)
