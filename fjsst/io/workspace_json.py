"""The workspace file: an instance, its named schedules, the settings and what was in view."""

from collections.abc import Mapping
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


def dumps(saved: SavedWorkspace) -> str:
    instances = [saved.instance, *(_instance_of(solved) for solved in saved.schedules.values())]
    versions = list(dict.fromkeys(instances))
    is_version_1 = (
        len(versions) == 1
        and not saved.instance.extensions
        and saved.settings.objective == DEFAULT_OBJECTIVE
        and not any(map(schedule_json.needs_version_2, saved.schedules.values()))
    )
    others = [instance_json.to_dict(version) for version in versions[1:]]
    return json_text.dump(
        {
            "format": FORMAT,
            "format_version": 1 if is_version_1 else FORMAT_VERSION,
            "settings": asdict(saved.settings),
            "view": asdict(saved.view),
            "origin": dict(saved.origin),
            "instance": instance_json.to_dict(saved.instance),
            **({"other_instances": others} if others else {}),
            "schedules": [_schedule_dict(*named, versions) for named in saved.schedules.items()],
        }
    )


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
        json_text.check_format(document, FORMAT, FORMAT_VERSION)
        with located("at instance"):
            instance = instance_json.from_dict(field(document, "instance", dict))
        with located("at other_instances"):
            others = list(
                map(instance_json.from_dict, field(document, "other_instances", list, []))
            )
        schedules = _schedules(field(document, "schedules", list), instance, others)
        with located("at settings"):
            given = field(document, "settings", dict)
            settings = Settings(
                **{f.name: given[f.name] for f in fields(Settings) if f.name in given}
            )
        with located("at view"):
            view = _view(field(document, "view", dict, {}), instance, schedules)
        with located("at origin"):
            origin = field(document, "origin", dict, {})
            origin = {key: field(origin, key, str) for key in origin}
    return SavedWorkspace(instance, schedules, settings, view, origin)


def _instance_of(solved: Schedule | Result) -> Instance:
    return (solved.schedule if isinstance(solved, Result) else solved).instance


def _schedule_dict(
    name: str, solved: Schedule | Result, versions: list[Instance]
) -> dict[str, Any]:
    document = schedule_json.to_dict(solved)
    document.pop("frozen", None)  # its instance has it
    if version := versions.index(_instance_of(solved)):
        document["other_instance"] = version - 1
    operations = [{key: row[key] for key in _PLACEMENT_KEYS} for row in document["operations"]]
    return {"name": name, **document, "operations": operations}


def _schedules(
    records: list[Any], instance: Instance, others: list[Instance]
) -> dict[str, Schedule | Result]:
    schedules: dict[str, Schedule | Result] = {}
    for index, record in enumerate(records):
        with located(f"at schedules[{index}]"):
            name = field(expect(record, dict, "A schedule"), "name", str)
            if not name.strip() or name in schedules:
                raise InputError(f"The name {quoted(name)} is empty or used twice. Change it.")
            if not -1 <= (other := field(record, "other_instance", int, -1)) < len(others):
                raise InputError(f'"other_instances" has no entry {other}.')
            solved = schedule_json.from_dict(record, instance if other < 0 else others[other])
            schedules[name] = solved
            if isinstance(solved, Result) and (broken := violations(solved.schedule)):
                raise InputError(
                    f"The run {quoted(name)} no longer fits the instance, so the file was changed "
                    f"after it was saved. {broken[0].message}"
                )
    return schedules


def _view(record: dict[str, Any], instance: Instance, names: Mapping[str, object]) -> View:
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
