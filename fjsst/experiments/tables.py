"""Paired runs as tables of plain text, which the page and the Markdown report both show."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fjsst.experiments.batch import VARIANTS, Batch
from fjsst.experiments.paired_runs import Estimate, PairedRuns, TenureSweep, estimate
from fjsst.experiments.published import published_for
from fjsst.model.times import format_time

NO_VALUE = "–"


class ReportTable(NamedTuple):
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


def change_words(batch: Batch) -> str:
    """Such as "change from INSA"."""
    of = "" if batch.baseline == "insa" else f" in {batch.quantity}"
    return f"change{of} from {batch.baseline_title}"


def upper_first(text: str) -> str:
    return text[:1].upper() + text[1:]


def tables_of(paired: PairedRuns) -> list[ReportTable]:
    differences = [_differences(paired)] if len(paired.runs) > 1 else []
    return [_changes(paired), _values(paired), *differences, _counts(paired)]


def sweep_table(sweep: TenureSweep, batch: Batch) -> ReportTable:
    columns = {"Tenure": [str(tenure) for tenure in next(iter(sweep.values()))]}
    for algorithm, curve in sweep.items():
        columns[VARIANTS[algorithm].title] = [_with_interval(value) for value in curve.values()]
    note = f"Mean {change_words(batch)}, in percent, with its 95% interval over seeds."
    return ReportTable("Tenure sweep", note, columns)


def _with_spread(mean: str, value: Estimate, decimals: int = 2) -> str:
    return mean if value.deviation is None else f"{mean} ± {value.deviation:.{decimals}f}"


def _with_interval(value: Estimate) -> str:
    return signed(value.mean) + ("" if value.margin is None else f" ({interval(value)})")


def _changes(paired: PairedRuns) -> ReportTable:
    instances, baseline = paired.batch.instances, paired.batch.baseline_title
    columns = {
        "Instance": [*instances, "Average"],
        "n × m": [*(f"{i.n_jobs} × {i.n_machines}" for i in instances.values()), ""],
        # Halves round up, as in the paper.
        "flex": [*(f"{i.flexibility + 1e-9:.2f}" for i in instances.values()), ""],
    }
    note = (
        f"Mean ± standard deviation over seeds. Negative is better than {baseline}. "
        "n × m is jobs × machines, and flex the mean number of machines an operation can use."
    )
    for algorithm in paired.runs:
        values = paired.changes(algorithm)
        columns[VARIANTS[algorithm].title] = [_with_spread(signed(v.mean), v) for v in values]
    if {"ts", "ts2opt"} <= paired.runs.keys():
        gap = paired.difference("ts2opt", "ts")
        columns["TS_2OPT − TS"] = [_with_interval(v) for v in [*gap.each_instance, gap.over_seeds]]
        note += " In brackets, the paired 95% interval."
    if published := published_for(paired.batch):
        for algorithm in ("ts", "ts2opt"):
            figures = [getattr(line, algorithm) for line in published]
            cells = [signed(figure) for figure in [*figures, float(np.mean(figures))]]
            columns[f"Paper {VARIANTS[algorithm].title}"] = cells
        note += " The paper drew other setups and had its own INSA, so the digits differ."
    return ReportTable(
        f"{upper_first(change_words(paired.batch))}, in percent",
        note,
        columns,
        ends_in_average=True,
    )


def _values(paired: PairedRuns) -> ReportTable:
    batch = paired.batch
    of_makespan = batch.objective[0] == "makespan"
    bounds = np.max([paired.grid(algorithm, "lower_bound") for algorithm in paired.runs], (0, 2))
    instances = paired.batch.instances
    columns = {
        "Instance": list(instances),
        "Lower bound": [format_time(bound) for bound in bounds],
        batch.baseline_title: [format_time(value) for value in paired.baseline],
    }
    for algorithm in paired.runs:
        cells = columns[VARIANTS[algorithm].title] = []
        for line, instance in zip(paired.grid(algorithm), instances.values(), strict=True):
            value, decimals = estimate(line), len(str(instance.scale))  # one more than its times
            mean = _with_spread(f"{value.mean:.{decimals}f}", value, decimals)
            cells.append(f"{mean} ({format_time(line.min())})")
        if not of_makespan:
            means = paired.grid(algorithm, "makespan").mean(axis=1)
            columns[f"{VARIANTS[algorithm].title}'s mean makespan"] = [f"{m:.1f}" for m in means]
    note = (
        "Mean ± standard deviation over seeds, and the best in brackets. A poor start flatters "
        "a percentage; these figures do not depend on it."
    )
    return ReportTable("Makespans" if of_makespan else batch.quantity.capitalize(), note, columns)


def _differences(paired: PairedRuns) -> ReportTable:
    ordered = [name for name in ("ts", "bare", "ts2opt", "exact", "memetic") if name in paired.runs]
    pairs = [(later, earlier) for earlier, later in combinations(ordered, 2)]
    gaps = [paired.difference(*pair) for pair in pairs]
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
    return ReportTable("Paired differences", note, columns)


def _counts(paired: PairedRuns) -> ReportTable:
    works = [paired.work(algorithm) for algorithm in paired.runs]
    layouts = {
        "Iterations a second": "{0.speed:,.0f}",
        "Moves scored": "{0.scored:,.1f}",
        "Moves eliminated": "{0.eliminated:,.1f}",
        "Reorderings kept": "{0.reorderings:.3f}",
        "Reorderings rejected": "{0.rejected_reorderings:.3f}",
    }
    columns = {
        "Algorithm": [VARIANTS[algorithm].title for algorithm in paired.runs],
        "Iterations a run": [f"{paired.grid(a, 'iterations').mean():,.0f}" for a in paired.runs],
    }
    for title, layout in layouts.items():
        # The memetic search counts its iterations only.
        known = [work if work and (work.scored or "speed" in layout) else None for work in works]
        if any(known) or "speed" in layout:
            columns[title] = [layout.format(work) if work else NO_VALUE for work in known]
    note = (
        "Moves and reorderings are per iteration, averaged over instances. A reordering is "
        "rejected when it saves setups but makes a cycle or a longer schedule. A run ends early "
        "at the lower bound."
        if "Moves scored" in columns
        else "A run ends early at the lower bound."
    )
    return ReportTable("Counts", note, columns)
