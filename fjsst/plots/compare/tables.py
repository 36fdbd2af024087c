"""The figures of several schedules side by side, as HTML for the app and for the offline page."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import jinja2

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model.differences import Change
from fjsst.model.frames import jobs_frame, machines_frame
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import format_time
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.overlays.difference_marks import change_title
from fjsst.solvers.result import Result

Value = float | None

_CHANGES: dict[Change, str] = {
    "machine": "They run on another machine.",
    "order": "The fewest that must be moved along their machine to give the new order.",
    "shifted": "They keep machine and order, but not their time.",
    "same": "They keep machine, order and time.",
}


class Measure(NamedTuple):
    """A figure of each schedule; None where it has none. `best` marks the winners."""

    label: str
    meaning: str
    values: Sequence[Value]
    texts: Sequence[str]
    best: Sequence[bool]


@cache
def templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader("fjsst.plots.compare"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def tables_html(comparison: Comparison) -> str:
    compared = comparison.schedules
    due = any(job.due is not None for job in comparison.instance.jobs)
    return (
        templates()
        .get_template("tables.html")
        .render(
            compared=compared,
            figures=_filled(_schedule_rows(comparison)),
            lateness=_lateness_rows(comparison) if due else [],
            search=_filled(_search_rows(compared)),
            changes=_filled(_change_rows(comparison)),
            machines=_machine_rows(comparison),
        )
    )


def measures(comparison: Comparison) -> list[Measure]:
    """Every figure that some schedule has, but for those of single machines."""
    due = any(job.due is not None for job in comparison.instance.jobs)
    return _filled(
        _schedule_rows(comparison)
        + (_lateness_rows(comparison) if due else [])
        + _search_rows(comparison.schedules)
        + _change_rows(comparison)
    )


def _filled(rows: list[Measure]) -> list[Measure]:
    return [row for row in rows if any(value is not None for value in row.values)]


def _change_rows(comparison: Comparison) -> list[Measure]:
    return [
        _row(
            change_title(change),
            meaning,
            comparison.schedules,
            [None, *(changes.count(change) for changes in comparison.changes.values())],
        )
        for change, meaning in _CHANGES.items()
    ]


def _machine_rows(comparison: Comparison) -> list[Measure]:
    compared = comparison.schedules
    uses = zip(*(machines_frame(c.schedule)["use"] for c in compared), strict=True)
    return [
        _row(machine, "", compared, use, "{:.0%}".format)
        for machine, use in zip(comparison.instance.machines, uses, strict=True)
    ]


def _number(value: float) -> str:
    whole, point, decimals = format_time(abs(value)).partition(".")
    return f"{'−' if value < 0 else ''}{int(whole):,}{point}{decimals}"


def _row(
    label: str,
    meaning: str,
    compared: Sequence[NamedSchedule],
    values: Sequence[Value],
    text: Callable[[float], str] = _number,
    *,
    least_wins: bool = False,
) -> Measure:
    """An infeasible schedule wins nothing, and neither does a tie among all."""
    rivals = [
        None
        if c.violations or value is None
        else round(value, MAX_DECIMALS)  # sums of floats differ
        for c, value in zip(compared, values, strict=True)
    ]
    distinct = {value for value in rivals if value is not None}
    best = [least_wins and len(distinct) > 1 and value == min(distinct) for value in rivals]
    return Measure(label, meaning, values, ["–" if v is None else text(v) for v in values], best)


def _unit(comparison: Comparison) -> str:
    return f" ({unit})" if (unit := comparison.instance.time_unit) else ""


def _schedule_rows(comparison: Comparison) -> list[Measure]:
    compared, unit = comparison.schedules, _unit(comparison)
    schedules = [c.schedule for c in compared]
    machines = [machines_frame(schedule) for schedule in schedules]
    base = comparison.reference.schedule.makespan
    timed = {
        "Makespan": ("When the last machine finishes.", [s.makespan for s in schedules]),
        "Setup time": (
            "All setups, initial setups and teardowns.",
            [s.total_setup_time for s in schedules],
        ),
        "Idle time": (
            "Neither processing nor setup, up to the makespan, summed over the machines.",
            [frame["idle"].sum() for frame in machines],
        ),
    }
    makespan, *others = (
        _row(label + unit, meaning, compared, values, least_wins=True)
        for label, (meaning, values) in timed.items()
    )
    return [
        makespan,
        _row(
            "Change in makespan",
            "From the first schedule.",
            compared,
            [None, *(s.makespan / base - 1 if base else None for s in schedules[1:])],
            lambda change: f"{change:+.1%}".replace("-", "−") if change else "0%",
        ),
        *others,
        _row(
            "Machine use",
            "The share of the makespan spent processing, averaged over the machines.",
            compared,
            [frame["use"].mean() for frame in machines],
            "{:.0%}".format,
        ),
        _row(
            "Blocks",
            "Stretches of the critical path on one machine.",
            compared,
            [None if c.violations else len(c.schedule.blocks) for c in compared],
        ),
        _row(
            "Critical operations",
            "The operations on the critical path that is drawn.",
            compared,
            [None if c.violations else len(c.schedule.critical_path) for c in compared],
        ),
    ]


def _lateness_rows(comparison: Comparison) -> list[Measure]:
    compared, unit = comparison.schedules, _unit(comparison)
    lateness = [jobs_frame(c.schedule)["lateness"].dropna() for c in compared]
    figures = {
        "Late jobs": ("Jobs that end after they are due.", [(x > 0).sum() for x in lateness]),
        f"Total tardiness{unit}": (
            "The lateness of the late jobs, summed.",
            [x.clip(lower=0).sum() for x in lateness],
        ),
        f"Greatest lateness{unit}": (
            "A job's end minus its due time: negative is early.",
            [x.max() for x in lateness],
        ),
    }
    return [
        _row(label, meaning, compared, values, least_wins=True)
        for label, (meaning, values) in figures.items()
    ]


def _search_rows(compared: Sequence[NamedSchedule]) -> list[Measure]:
    def of_tabu(read: Callable[[Result], int]) -> list[Value]:
        return [
            read(c.result) if c.result and c.result.settings.info.uses_iterations else None
            for c in compared
        ]

    return [
        _row("Iterations", "Moves made.", compared, of_tabu(lambda run: run.iterations)),
        _row(
            "Moves scored",
            "Moves and transfers that were given an estimate.",
            compared,
            of_tabu(lambda run: run.counts.scored),
        ),
        _row(
            "Moves eliminated",
            "Moves never scored, because they stay inside a block's interior (Theorem 1).",
            compared,
            of_tabu(lambda run: run.counts.eliminated),
        ),
        _row(
            "Run time (s)",
            "By the clock, without compilation.",
            compared,
            [c.result.seconds if c.result else None for c in compared],
            "{:.3f}".format,
        ),
    ]
