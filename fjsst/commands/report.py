"""What `fjsst solve` prints about its result."""

from typing import TYPE_CHECKING

from fjsst.model import OBJECTIVE_WORDS, Schedule
from fjsst.model.objectives import ObjectiveName, checked_objective
from fjsst.model.times import format_time

if TYPE_CHECKING:
    from fjsst.solvers import Result

_ENDINGS = {
    "finished": "",
    "optimal": "",
    "iterations": ", iteration limit reached",
    "time": ", time limit reached",
    "stopped": ", stopped",
    "failed": ", failed",
}
_MOST_LATE_JOBS = 10


def report(result: "Result", earlier: Schedule | None = None) -> list[str]:
    """The objectives and the effort, then the late jobs, then the changes to an earlier plan."""
    from fjsst.explain.plan_changes import plan_changes

    schedule = result.schedule
    first, *rest = dict.fromkeys([*checked_objective(result.settings.objective), "makespan"])
    quality = f"lower bound {format_time(result.lower_bound)}, {result.quality}"
    effort = f"{result.iterations:,} iterations in {result.seconds:.2f} s"
    lines = [
        ", ".join([f"{_value(schedule, first)} ({quality})", *(_value(schedule, n) for n in rest)]),
        f"{result.settings.title}: {effort}{_ENDINGS[result.stop_reason]}",
        *([] if result.optimal else filter(None, [result.bound_note])),
        *_lateness(schedule),
    ]
    if earlier:
        lines += ["Against the earlier plan:"]
        lines += [f"  {line}" for line in plan_changes(earlier, schedule).summary()]
    return lines


def _value(schedule: Schedule, name: ObjectiveName) -> str:
    unit = "" if name == "late" else schedule.instance.time_unit
    weighted = "weights" in schedule.instance.extensions and name not in ("makespan", "setup")
    value = format_time(schedule.objectives[name])
    return f"{'weighted ' * weighted}{OBJECTIVE_WORDS[name]} {value} {unit}".rstrip()


def _lateness(schedule: Schedule) -> list[str]:
    from fjsst.explain.lateness import late_jobs, lateness_summary

    if not (summary := lateness_summary(schedule)):
        return []
    late = late_jobs(schedule)
    lines = [summary, *(f"  {job.text}" for job in late[:_MOST_LATE_JOBS])]
    if len(late) > _MOST_LATE_JOBS:
        lines.append(
            f"  and {len(late) - _MOST_LATE_JOBS:,} more: --output plan.xlsx lists them all"
        )
    return lines
