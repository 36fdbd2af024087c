"""Which schedules are compared, and the run that gives three of them on equal terms."""

from dataclasses import replace

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.plots.compare.comparison import MAX_COMPARED, Comparison
from fjsst.solvers.settings import Settings
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.searches import start_search

RUN_LABEL = "Run INSA, TS and TS_2OPT"


def compared_names(workspace: Workspace) -> list[str]:
    """The visitor's choice or, until there is one, the latest schedules."""
    schedule_list = workspace.schedule_list
    if schedule_list.compared is None:
        return list(schedule_list.entries)[-MAX_COMPARED:]
    return [name for name in schedule_list.compared if name in schedule_list.entries]


def comparison_of(workspace: Workspace) -> Comparison | None:
    entries = [workspace.schedule_list.entries[name] for name in compared_names(workspace)]
    return Comparison({e.name: e.result or e.schedule for e in entries}) if entries else None


def bring_in(workspace: Workspace, name: str, beside: str | None = None) -> None:
    """Add a schedule to the comparison. If that is full, the last other one makes room."""
    names = [other for other in compared_names(workspace) if other != name]
    if len(names) >= MAX_COMPARED:
        names.remove(next(other for other in reversed(names) if other != beside))
    names.insert(names.index(beside) + 1 if beside in names else len(names), name)
    workspace.schedule_list.compared = names


def run_on_equal_terms(workspace: Workspace, settings: Settings) -> None:
    """TS and TS_2OPT get the same start, limits, tenure and seed. See `start_search`."""
    schedule_list = workspace.schedule_list
    shared = replace(settings, workers=None, interior_moves=None, block_order=None)

    def compare(entries: list[NamedSchedule]) -> None:
        schedule_list.compared = [entry.name for entry in entries]
        schedule_list.window = None

    start_search(
        Settings("insa"),
        replace(shared, algorithm="ts"),
        replace(shared, algorithm="ts2opt"),
        then=compare,
    )
