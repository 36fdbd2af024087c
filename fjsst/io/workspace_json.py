"""The workspace file: an instance, its named schedules, the settings and what was in view."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

from fjsst.io import instance_json, json_text
from fjsst.io.decoding import decode
from fjsst.io.json_text import expect, field
from fjsst.io.loader import File, FilePath, opened
from fjsst.io.messages import located, quoted
from fjsst.io.schedules import schedule_json
from fjsst.model import InputError, Instance, Schedule, violations
from fjsst.model.limits import MAX_TOTAL_TICKS
from fjsst.solvers.result import Result
from fjsst.solvers.settings import DEFAULT_OBJECTIVE, Settings

FORMAT = "fjsst-workspace"
FORMAT_VERSION = 2

# Names and setups follow from the instance, which the file holds, and would triple its size.
_PLACEMENT_KEYS = ("job", "operation", "machine", "start", "end")

Record = dict[str, Any]


@dataclass(frozen=True)
class View:
    """What was on the screen: schedules by name, and the job and operation by position."""

    shown: str | None = None
    compared: tuple[str, ...] = ()
    job: int | None = None
    operation: int | None = None
    window: tuple[float, float] | None = None


@dataclass(frozen=True)
class SavedWorkspace:
    """`origin` holds the keys of a link that makes the instance; it is empty for one's own.

    A schedule may be of another version of the shop than `instance`, and the file then holds both.
    """

    instance: Instance
    schedules: Mapping[str, Schedule | Result]
    settings: Settings
    view: View
    origin: Mapping[str, str]
    what_if: Schedule | None = None  # the edit in progress


def dumps(saved: SavedWorkspace) -> str:
    return json_text.dump(to_dict(saved))


def to_dict(
    saved: SavedWorkspace,
    part: Callable[[object, Callable[[], Record]], Record] = lambda subject, build: build(),
) -> Record:
    """`part` can put a reference in place of the record of each instance and schedule."""

    def instance_record(instance: Instance) -> Record:
        return part(instance, lambda: instance_json.to_dict(instance))

    def schedule_record(solved: Schedule | Result) -> Record:
        record = part(solved, lambda: _schedule_dict(solved))
        version = versions.index(_schedule_of(solved).instance)
        return {**record, "other_instance": version - 1} if version else record

    edits = [saved.what_if] if saved.what_if else []
    instances = [_schedule_of(solved).instance for solved in (*saved.schedules.values(), *edits)]
    versions = list(dict.fromkeys([saved.instance, *instances]))
    is_version_1 = (
        len(versions) == 1
        and not saved.instance.extensions
        and saved.settings.objective == DEFAULT_OBJECTIVE
        and not any(map(schedule_json.needs_version_2, saved.schedules.values()))
    )
    return {
        "format": FORMAT,
        "format_version": 1 if is_version_1 else FORMAT_VERSION,
        "settings": asdict(saved.settings),
        "view": asdict(saved.view),
        "origin": dict(saved.origin),
        "instance": instance_record(saved.instance),
        **({"other_instances": list(map(instance_record, versions[1:]))} if versions[1:] else {}),
        "schedules": [
            {"name": name, **schedule_record(solved)} for name, solved in saved.schedules.items()
        ],
        **({"what_if": schedule_record(saved.what_if)} if saved.what_if else {}),
    }


def likely_bytes(saved: SavedWorkspace) -> int:
    """A generous guess at the file's size, for a warning before it is made."""
    instance = saved.instance
    placements = instance.n_operations * (len(saved.schedules) + 1)
    return 90 * placements + 20 * len(instance.option_machine) + 4 * instance.setup_table.size


def is_workspace(file: File) -> bool:
    head = file.data[:1_000].replace(b"\0", b"")  # UTF-16 pads each letter with a zero
    return f'"format":"{FORMAT}"'.encode() in b"".join(head.split())


def load(source: FilePath | File) -> SavedWorkspace:
    """The whole file, or a refusal: never a part of it."""
    file = opened(source)
    with located(file.name):
        text = decode(file.data, [])
        document = json_text.parse(text) if text.lstrip().startswith("{") else {}
        if document.get("format") != FORMAT:
            raise InputError(
                "This is not a saved workspace. An instance is opened under Upload, and a "
                "schedule is imported on the Compare page."
            )
        return from_dict(document)


def from_dict(document: Record, whole: Callable[[Record], Record] = dict) -> SavedWorkspace:
    """`whole` turns a reference that `to_dict` wrote back into its record."""

    def instance_in(record: object) -> Instance:
        return instance_json.from_dict(whole(expect(record, dict, "An instance")))

    def solved_in(record: Record) -> Schedule | Result:
        if not -1 <= (other := field(record, "other_instance", int, -1)) < len(others):
            raise InputError(f'"other_instances" has no entry {other}.')
        return schedule_json.from_dict(whole(record), instance if other < 0 else others[other])

    json_text.check_format(document, FORMAT, FORMAT_VERSION)
    with located("at instance"):
        instance = instance_in(field(document, "instance", dict))
    with located("at other_instances"):
        others = list(map(instance_in, field(document, "other_instances", list, [])))
    schedules = _schedules(field(document, "schedules", list), solved_in)
    with located("at what_if"):
        edit = field(document, "what_if", dict, {})
        what_if = _schedule_of(solved_in(edit)).shifted_left() if edit else None
    with located("at settings"):
        given = field(document, "settings", dict)
        settings = Settings(**{f.name: given[f.name] for f in fields(Settings) if f.name in given})
    with located("at view"):
        view = _view(field(document, "view", dict, {}), instance, schedules)
    with located("at origin"):
        origin = field(document, "origin", dict, {})
        origin = {key: field(origin, key, str) for key in origin}
    return SavedWorkspace(instance, schedules, settings, view, origin, what_if)


def _schedule_of(solved: Schedule | Result) -> Schedule:
    return solved.schedule if isinstance(solved, Result) else solved


def _schedule_dict(solved: Schedule | Result) -> Record:
    document = schedule_json.to_dict(solved)
    document.pop("frozen", None)  # its instance has it
    operations = [{key: row[key] for key in _PLACEMENT_KEYS} for row in document["operations"]]
    return {**document, "operations": operations}


def _schedules(
    records: list[Any], solved_in: Callable[[Record], Schedule | Result]
) -> dict[str, Schedule | Result]:
    schedules: dict[str, Schedule | Result] = {}
    for index, record in enumerate(records):
        with located(f"at schedules[{index}]"):
            name = field(expect(record, dict, "A schedule"), "name", str)
            if not name.strip() or name in schedules:
                raise InputError(f"The name {quoted(name)} is empty or used twice. Change it.")
            schedules[name] = solved = solved_in(record)
            if isinstance(solved, Result) and (broken := violations(solved.schedule)):
                raise InputError(
                    f"The run {quoted(name)} no longer fits the instance, so the file was changed "
                    f"after it was saved. {broken[0].message}"
                )
    return schedules


def _view(record: Record, instance: Instance, names: Mapping[str, object]) -> View:
    """Whatever points at nothing is let go: a schedule may have been deleted by hand."""

    def position(key: str, count: int) -> int | None:
        value = field(record, key, int, -1)
        return value if 0 <= value < count else None

    shown = field(record, "shown", str, "")
    compared = [expect(name, str, "A name") for name in field(record, "compared", list, [])]
    ends = field(record, "window", list, [])
    window = [end for end in ends if isinstance(end, int | float) and abs(end) <= MAX_TOTAL_TICKS]
    return View(
        shown if shown in names else None,
        tuple(name for name in dict.fromkeys(compared) if name in names),
        position("job", instance.n_jobs),
        position("operation", instance.n_operations),
        (window[0], window[1]) if len(window) == 2 and window[0] < window[1] else None,
    )
