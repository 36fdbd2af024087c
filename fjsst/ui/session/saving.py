"""Between the workspace in hand and what is saved of one of its instances."""

from contextlib import suppress

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.workspace_json import SavedWorkspace, View
from fjsst.model import FjsstError, InputError, Instance
from fjsst.plots.compare.comparison import MAX_COMPARED
from fjsst.solvers.result import Result
from fjsst.ui.session import links
from fjsst.ui.session.source import Source
from fjsst.ui.session.workspace import MAX_SCHEDULES, OPENING_SETTINGS, Workspace


def snapshot(workspace: Workspace, instance: Instance | None = None) -> SavedWorkspace:
    """Of `instance`, or of the one in hand."""
    instance = instance or workspace.instance
    schedule_list = workspace.schedule_lists[instance]
    compared = tuple(name for name in schedule_list.compared or () if name in schedule_list.entries)
    return SavedWorkspace(
        instance,
        {name: entry.result or entry.schedule for name, entry in schedule_list.entries.items()},
        workspace.settings,
        View(
            schedule_list.shown,
            compared,
            schedule_list.job,
            schedule_list.operation,
            schedule_list.window,
        ),
        links.query_for(schedule_list.source, OPENING_SETTINGS),
        schedule_list.what_if,
    )


def restore(workspace: Workspace, saved: SavedWorkspace) -> None:
    """Schedules in hand stay, beside the saved ones. A refusal leaves all as it was."""
    opened = [
        NamedSchedule(name, solved.schedule, solved)
        if isinstance(solved, Result)
        else NamedSchedule(name, solved)
        for name, solved in saved.schedules.items()
    ]
    known = {(entry.name, entry.schedule) for entry in opened}
    in_hand = [
        entry
        for entry in workspace.schedule_list_of(saved.instance).entries.values()
        if (entry.name, entry.schedule) not in known
    ]
    own = [entry for entry in in_hand if entry.result is None]
    if (room := MAX_SCHEDULES - len(opened) - len(own)) < 0:
        raise InputError(
            f"An instance keeps {MAX_SCHEDULES} schedules, but the file has {len(opened)} and "
            f"{len(own)} edited or imported ones are open. Remove some on the Compare page."
        )
    runs = [entry for entry in in_hand if entry.result]

    if source := _source_of(saved):
        workspace.open(source)
    else:
        workspace.load(saved.instance)
    workspace.settings = saved.settings
    schedule_list, view = workspace.schedule_list, saved.view
    schedule_list.entries, schedule_list.shown = {entry.name: entry for entry in opened}, None
    for entry in [*own, *runs[max(len(runs) - room, 0) :]]:
        workspace.add(entry.name, entry.schedule, entry.result)
    schedule_list.shown = view.shown or (opened[-1].name if opened else schedule_list.shown)
    schedule_list.compared = list(view.compared or saved.schedules)[-MAX_COMPARED:] or None
    if saved.what_if:
        schedule_list.what_if = saved.what_if
        schedule_list.to_edit.append(NamedSchedule("your last edit", saved.what_if))
    schedule_list.job, schedule_list.operation, schedule_list.window = (
        view.job,
        view.operation,
        view.window,
    )


def _source_of(saved: SavedWorkspace) -> Source | None:
    """Where the instance came from, so that links work again, if that still gives the same one."""
    with suppress(FjsstError):
        source = links.source_from(saved.origin)
        if source and source.build() == saved.instance:
            return source
    return None
