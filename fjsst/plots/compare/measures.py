"""The figures of each schedule that a comparison sets side by side."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.explain.ordering import plain_two_opt
from fjsst.model import Job, Schedule
from fjsst.model.frames import jobs_frame, machines_frame
from fjsst.model.limits import MAX_DECIMALS
from fjsst.model.times import format_time
from fjsst.plots.compare.comparison import Comparison
from fjsst.solvers.result import Counts

Value = float | None

_MOST_OPERATIONS_ORDERED = 500  # beyond this, trying 2-opt on every block holds up the page


class Measure(NamedTuple):
    """A figure of each schedule; None where it has none. `best` marks the winners."""

    label: str
    meaning: str
    values: Sequence[Value]
    texts: Sequence[str]
    best: Sequence[bool]


def number_text(value: float) -> str:
    whole, point, decimals = format_time(round(abs(value), MAX_DECIMALS)).partition(".")
    return f"{'−' if value < 0 else ''}{int(whole):,}{point}{decimals}"


def measure(
    label: str,
    meaning: str,
    compared: Sequence[NamedSchedule],
    values: Sequence[Value],
    text: Callable[[float], str] = number_text,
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


def _jobs(comparison: Comparison) -> list[Job]:
    return [job for named in comparison.schedules for job in named.schedule.instance.jobs]


def _unit(comparison: Comparison) -> str:
    return f" ({unit})" if (unit := comparison.instance.time_unit) else ""


def schedule_rows(comparison: Comparison) -> list[Measure]:
    compared, unit = comparison.schedules, _unit(comparison)
    schedules = [c.schedule for c in compared]
    machines = [machines_frame(schedule) for schedule in schedules]
    base = comparison.reference.schedule.makespan

    def if_known(values: Sequence[Value]) -> list[Value]:
        return [None if c.times_only else v for c, v in zip(compared, values, strict=True)]

    def of_path(read: Callable[[Schedule], Value]) -> list[Value]:
        return [read(c.schedule) if c.has_path else None for c in compared]

    timed: dict[str, tuple[str, Sequence[Value]]] = {
        "Makespan": ("When the last machine finishes.", [s.makespan for s in schedules]),
        "Setup time": (
            "All setups, initial setups and teardowns.",
            if_known([s.total_setup_time for s in schedules]),
        ),
        "Idle time": (
            "Neither processing nor setup, up to the makespan, summed over the machines.",
            if_known([frame["idle"].sum() for frame in machines]),
        ),
    }
    aims = {name for c in compared if c.result for name in c.result.settings.objective}
    if "flow" in aims or any(job.release or job.weight != 1 for job in _jobs(comparison)):
        meaning = "Each job's weight times the time from its release to its end, summed."
        timed["Flow time"] = (meaning, [s.objectives["flow"] for s in schedules])
    makespan, *others = (
        measure(label + unit, meaning, compared, values, least_wins=True)
        for label, (meaning, values) in timed.items()
    )
    return [
        makespan,
        measure(
            "Change in makespan",
            "From the first schedule.",
            compared,
            [None, *(s.makespan / base - 1 if base else None for s in schedules[1:])],
            lambda change: f"{change:+.1%}".replace("-", "−") if change else "0%",
        ),
        *others,
        measure(
            "Machine use",
            "The share of the makespan spent processing, averaged over the machines.",
            compared,
            if_known([frame["use"].mean() for frame in machines]),
            "{:.0%}".format,
        ),
        measure(
            "Blocks",
            "Stretches of the critical path on one machine.",
            compared,
            of_path(lambda schedule: len(schedule.blocks)),
        ),
        measure(
            "Blocks not yet ordered",
            "2-opt would still shorten their interior. On the chart their numbers are hollow.",
            compared,
            of_path(_unordered_blocks),
        ),
        measure(
            "Critical operations",
            "The operations on the critical path that is drawn.",
            compared,
            of_path(lambda schedule: len(schedule.critical_path)),
        ),
    ]


def _unordered_blocks(schedule: Schedule) -> int | None:
    """In plain Python, so that no table waits for a kernel to compile."""
    if schedule.instance.n_operations > _MOST_OPERATIONS_ORDERED:
        return None
    attempts = (plain_two_opt(schedule, block)[1] for block in schedule.blocks)
    return sum(any(attempt.outcome == "kept" for attempt in tried) for tried in attempts)


def lateness_rows(comparison: Comparison) -> list[Measure]:
    compared, unit = comparison.schedules, _unit(comparison)
    due = [job for job in _jobs(comparison) if job.due is not None]
    if not due:
        return []
    lateness = [_lateness(c.schedule) for c in compared]
    figures: dict[str, tuple[str, Sequence[Value]]] = {
        "Late jobs": (
            "Jobs that end after they are due.",
            [sum(time > 0 for time in times) for times in lateness],
        ),
        f"Total tardiness{unit}": (
            "The lateness of the late jobs, summed.",
            [sum(max(time, 0) for time in times) for times in lateness],
        ),
        f"Greatest lateness{unit}": (
            "A job's end minus its due time: negative is early.",
            [max(times, default=None) for times in lateness],
        ),
    }
    if any(job.weight != 1 for job in due):
        figures["Weighted late jobs"] = (
            "The weights of the late jobs, summed.",
            [c.schedule.objectives["late"] for c in compared],
        )
        figures[f"Weighted tardiness{unit}"] = (
            "Each late job's weight times its lateness, summed.",
            [c.schedule.objectives["tardiness"] for c in compared],
        )
    return [
        measure(label, meaning, compared, values, least_wins=True)
        for label, (meaning, values) in figures.items()
    ]


def _lateness(schedule: Schedule) -> list[float]:
    """Of the jobs that have a due time. One version of a shop may have none."""
    frame = jobs_frame(schedule)
    return frame["lateness"].dropna().tolist() if "lateness" in frame else []


def search_rows(compared: Sequence[NamedSchedule]) -> list[Measure]:
    iterations = [
        c.result.iterations if c.result and c.result.settings.info.uses_iterations else None
        for c in compared
    ]

    def counted(read: Callable[[Counts], int]) -> list[Value]:
        """A search that counts its moves has scored some."""
        return [
            read(c.result.counts) if c.result and c.result.counts.scored else None for c in compared
        ]

    return [
        measure("Iterations", "Moves made.", compared, iterations),
        measure(
            "Moves scored",
            "Moves and transfers that were given an estimate.",
            compared,
            counted(lambda counts: counts.scored),
        ),
        measure(
            "Moves eliminated",
            "Moves never scored, because they stay inside an ordered block's interior (Theorem 1).",
            compared,
            counted(lambda counts: counts.eliminated),
        ),
        measure(
            "Run time (s)",
            "By the clock, without compilation.",
            compared,
            [c.result.seconds if c.result else None for c in compared],
            "{:.3f}".format,
        ),
    ]
