"""The figures of several schedules side by side, as HTML for the app and for the offline page."""

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.explain.plan_changes import JobEndChange
from fjsst.model import OBJECTIVE_WORDS
from fjsst.model.frames import machines_frame
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.measures import (
    Measure,
    lateness_rows,
    measure,
    number_text,
    schedule_rows,
    search_rows,
)
from fjsst.plots.compare.pairing import ChangeKind
from fjsst.plots.overlays.difference_marks import change_title, kinds_in
from fjsst.plots.templating import templates
from fjsst.solvers.settings import DEFAULT_OBJECTIVE

_CHANGES: dict[ChangeKind, str] = {
    "machine": "They run on another machine.",
    "order": "The fewest that must be moved along their machine to give the new order.",
    "shifted": "They keep machine and order, but not their time.",
    "added": "The first schedule's version of the shop lacks them.",
    "removed": "Only the first schedule's version of the shop has them.",
    "same": "They keep machine, order and time.",
}


def tables_html(comparison: Comparison) -> str:
    compared = comparison.schedules
    return (
        templates()
        .get_template("tables.html")
        .render(
            compared=compared,
            figures=_filled(schedule_rows(comparison)),
            aims=[_aim(named) for named in compared],
            lateness=_filled(lateness_rows(comparison)),
            job_ends=_job_end_rows(comparison),
            search=_filled(search_rows(compared)),
            changes=_filled(_change_rows(comparison)),
            machines=_machine_rows(comparison),
        )
    )


def changes_html(comparison: Comparison) -> str:
    """What was added, removed and moved. It is empty for schedules of one version."""
    template = templates().get_template("changes.html")
    return template.render(pairings=comparison.pairings) if comparison.spans_versions else ""


def all_measures(comparison: Comparison) -> list[Measure]:
    """Every figure that some schedule has, but for those of single machines."""
    return _filled(
        schedule_rows(comparison)
        + lateness_rows(comparison)
        + search_rows(comparison.schedules)
        + _change_rows(comparison)
    )


def _aim(named: NamedSchedule) -> str:
    objective = named.result.settings.objective if named.result else DEFAULT_OBJECTIVE
    words = " then ".join(OBJECTIVE_WORDS[name] for name in objective)
    return "" if objective == DEFAULT_OBJECTIVE or words in named.name else f"for {words}"


def _filled(rows: list[Measure]) -> list[Measure]:
    return [row for row in rows if any(value is not None for value in row.values)]


def _change_rows(comparison: Comparison) -> list[Measure]:
    return [
        measure(
            change_title(change),
            _CHANGES[change],
            comparison.schedules,
            [None, *(pairing.count(change) for pairing in comparison.pairings.values())],
        )
        for change in (*kinds_in(comparison), "same")
    ]


def _machine_rows(comparison: Comparison) -> list[Measure]:
    compared = comparison.schedules
    uses = [
        dict(zip(c.schedule.instance.machines, machines_frame(c.schedule)["use"], strict=True))
        if not c.times_only
        else {}
        for c in compared
    ]
    return [
        measure(machine, "", compared, [use.get(machine) for use in uses], "{:.0%}".format)
        for machine in comparison.machines
    ]


def _job_end_rows(comparison: Comparison) -> list[Measure]:
    """Before and after: each job whose end has moved, the most delayed first."""
    if not comparison.spans_versions:
        return []
    ends = [{e.name: e for e in p.plan_changes.job_ends} for p in comparison.pairings.values()]
    moved = [end for column in ends for end in column.values() if end.delay]
    rows = {}
    for end in sorted(moved, key=lambda end: -end.delay):
        changes = [column.get(end.name) for column in ends]
        values = [end.before, *(change and change.after for change in changes)]
        texts = [number_text(end.before), *map(_end_text, changes)]
        rows[end.name] = Measure(end.name, "", values, texts, [False] * len(values))
    return list(rows.values())


def _end_text(end: JobEndChange | None) -> str:
    if end is None:
        return "–"
    delay = f"{'+' if end.delay > 0 else ''}{number_text(end.delay)}"
    return f"{number_text(end.after)} ({delay}{', now late' if end.becomes_late else ''})"
