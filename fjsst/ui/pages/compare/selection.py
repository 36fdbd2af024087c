"""Which schedules are compared, and the run that gives several of them on equal terms."""

from dataclasses import replace

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.model import ObjectiveName
from fjsst.plots.compare.comparison import MAX_COMPARED, Comparison, incomparable
from fjsst.solvers.request import refusal
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, Settings
from fjsst.ui.session.objectives import GENERAL_ALGORITHM, objectives_for
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.searches import start_search


def compared_names(workspace: Workspace) -> list[str]:
    """The visitor's choice or, until there is one, the latest schedules."""
    schedule_list = workspace.schedule_list
    if schedule_list.compared is None:
        return list(schedule_list.entries)[-MAX_COMPARED:]
    return [name for name in schedule_list.compared if name in schedule_list.entries]


def compared_entries(workspace: Workspace) -> list[NamedSchedule]:
    return [workspace.schedule_list.entries[name] for name in compared_names(workspace)]


def comparison_of(workspace: Workspace) -> Comparison | None:
    """None where nothing is chosen, or the choice is `incomparable`."""
    entries = compared_entries(workspace)
    if not entries or incomparable(entries):
        return None
    return Comparison({entry.name: entry.solved for entry in entries})


def bring_in(workspace: Workspace, name: str, beside: str | None = None) -> None:
    """Add a schedule to the comparison. If that is full, the last other one makes room."""
    names = [other for other in compared_names(workspace) if other != name]
    if len(names) >= MAX_COMPARED:
        names.remove(next(other for other in reversed(names) if other != beside))
    names.insert(names.index(beside) + 1 if beside in names else len(names), name)
    workspace.schedule_list.compared = names


def papers_algorithms_serve(workspace: Workspace) -> bool:
    settings = Settings("ts", objective=workspace.settings.objective)
    return refusal(workspace.instance, settings) is None


def run_label(workspace: Workspace) -> str:
    if papers_algorithms_serve(workspace):
        return "Run INSA, TS and TS_2OPT"
    return f"Run for {len(_objectives(workspace))} objectives"


def _objectives(workspace: Workspace) -> list[tuple[ObjectiveName, ...]]:
    """The makespan, the visitor's objective and, with due times, tardiness: two at least."""
    instance, chosen = workspace.instance, workspace.settings.objective
    by_first: dict[str, tuple[ObjectiveName, ...]] = {"makespan": DEFAULT_OBJECTIVE}
    if instance.has_due_times:
        by_first["tardiness"] = ("tardiness",)
    if chosen[0] in objectives_for(instance):
        by_first[chosen[0]] = chosen
    if len(by_first) == 1:
        by_first["flow"] = ("flow",)
    return list(by_first.values())


def run_on_equal_terms(workspace: Workspace, settings: Settings) -> None:
    """The paper's algorithms or, where they do not serve, the memetic search for each objective.

    The searches get the same limits, tenure and seed. See `start_search`.
    """
    schedule_list = workspace.schedule_list
    shared = replace(settings, interior_moves=None, block_order=None)

    def compare(entries: list[NamedSchedule]) -> None:
        schedule_list.compared = [entry.name for entry in entries]
        schedule_list.window = None

    if papers_algorithms_serve(workspace):
        searches = [replace(shared, algorithm=name, workers=None) for name in ("ts", "ts2opt")]
        runs = [Settings("insa"), *searches]
    else:
        general = replace(shared, algorithm=GENERAL_ALGORITHM)
        runs = [replace(general, objective=objective) for objective in _objectives(workspace)]
    start_search(*runs, then=compare)
