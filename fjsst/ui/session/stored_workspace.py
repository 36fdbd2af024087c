"""A whole workspace as a browser stores it: an index, and a part for each instance and schedule.

The index holds a workspace file for each instance, with references in place of the parts. So a
click changes only the short index, and a part is written once.
"""

import json
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io import json_text, workspace_json
from fjsst.io.json_text import expect, field
from fjsst.io.limits import BYTES_PER_FILE_BYTE, MEGABYTE
from fjsst.io.messages import counted
from fjsst.io.workspace_json import Record, SavedWorkspace
from fjsst.model import InputError
from fjsst.model.memory import fits, holding
from fjsst.ui.session.saving import restore, snapshot
from fjsst.ui.session.workspace import MAX_INSTANCES, MAX_SCHEDULES, ScheduleList, Workspace

MAX_STORED_BYTES = 20 * MEGABYTE  # more would stall the page while it is written or read

_RUNS_ON_ARRIVAL = 2
_SECONDS_WORTH_KEEPING = 1.0


class Stored(NamedTuple):
    contents: dict[str, Any]  # `Contents` in storage.js
    new_parts: dict[str, str]
    too_large: bool  # whether an instance was left out for its size


def worth_storing(workspace: Workspace) -> bool:
    """Whether it holds more than its address brings back at once."""
    return any(
        _is_own(kept)
        or len(kept.entries) > _RUNS_ON_ARRIVAL
        or any(
            e.result and e.result.seconds > _SECONDS_WORTH_KEEPING for e in kept.entries.values()
        )
        for kept in workspace.schedule_lists.values()
    )


class PartWriter:
    """Splits a workspace into an index and parts, and knows which parts it has written before."""

    def __init__(self) -> None:
        self._numbers = count()
        # By identity, since hashing a schedule takes time. Holding it keeps its id from reuse.
        self._written: dict[int, tuple[object, str]] = {}

    def start_afresh(self) -> None:
        self._written = {}

    def write(self, workspace: Workspace, running: NamedSchedule | None) -> Stored:
        """`running` is the best schedule of a search that a reload would end."""
        written: dict[int, tuple[object, str]] = {}
        new_parts: dict[str, str] = {}

        def reference(subject: object, build: Callable[[], Record]) -> Record:
            if not (known := written.get(id(subject)) or self._written.get(id(subject))):
                known = subject, str(next(self._numbers))
                new_parts[known[1]] = json_text.compact(build())
            written[id(subject)] = known
            return {"part": known[1]}

        files, too_large = _fitting(workspace, running)
        documents = [workspace_json.to_dict(saved, reference) for saved in files]
        self._written = written
        contents = {
            "index": json.dumps({"chosen": workspace.chosen, "files": documents}),
            "names": [name for _, name in written.values()],
            "title": _title(files),
            "own": any(map(_is_own, workspace.schedule_lists.values())),
        }
        return Stored(contents, new_parts, too_large)


def read_into(workspace: Workspace, index: object, parts: object) -> bool:
    """Add stored work, and tell whether there was room for all. Nothing of it is trusted."""
    texts, size = expect(parts, dict, "The parts"), 0

    def parsed(text: object) -> Record:
        nonlocal size
        size += len(expect(text, str, "A part"))
        if size > 2 * MAX_STORED_BYTES:  # twice, as sizes were only estimated
            raise InputError("It is larger than any workspace that the app stores.")
        return json_text.parse(str(text))

    def whole(reference: Record) -> Record:
        return parsed(texts.get(field(reference, "part", str)))

    contents = parsed(index)
    documents = [expect(file, dict, "A file") for file in field(contents, "files", list)]
    if len(documents) > MAX_INSTANCES or any(
        len(field(document, "schedules", list)) > MAX_SCHEDULES for document in documents
    ):
        raise InputError("It has more instances or schedules than a workspace can hold.")
    files: list[SavedWorkspace] = []
    for document in documents:
        with holding(sum(saved.instance.memory_bytes for saved in files)):
            files.append(workspace_json.from_dict(document, whole))
    for saved in files:
        restore(workspace, saved)
    workspace.chosen = contents.get("chosen") is not False
    return all(saved.instance in workspace.schedule_lists for saved in files)


def _is_own(kept: ScheduleList) -> bool:
    return kept.source.own or kept.edited


def _fitting(
    workspace: Workspace, running: NamedSchedule | None
) -> tuple[list[SavedWorkspace], bool]:
    """The files that there is room for, with the instance in hand last, and whether any is not."""
    files, too_large, room = [], False, MAX_STORED_BYTES
    for instance, kept in reversed(list(workspace.schedule_lists.items())):
        if not (instance == workspace.instance or kept.entries or _is_own(kept)):
            continue
        saved = snapshot(workspace, instance)
        if running and running.schedule.instance == instance and len(kept.entries) < MAX_SCHEDULES:
            schedules = {running.name: running.schedule, **saved.schedules}
            saved = replace(
                saved, schedules=schedules, view=replace(saved.view, shown=running.name)
            )
        size = workspace_json.likely_bytes(saved)
        largest_part = workspace_json.likely_bytes(replace(saved, schedules={}))
        if size > room or not fits(largest_part * BYTES_PER_FILE_BYTE):  # to be read back
            too_large = True
        else:
            room -= size
            files.append(saved)
    return files[::-1], too_large


def _title(files: list[SavedWorkspace]) -> str:
    if not files:
        return ""
    *others, last = files
    title = f"{last.instance.name or 'Your instance'}, {counted(len(last.schedules), 'schedule')}"
    return f"{title}, and {counted(len(others), 'other instance')}" if others else title
