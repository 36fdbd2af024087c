"""Shifts, downtime and frozen work in JSON: the keys that format version 2 adds."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from fjsst.io.json_text import expect, field
from fjsst.io.messages import located, quoted
from fjsst.model import Downtime, Frozen, InputError, Instance, Placement, Shift
from fjsst.model.working_time import DAY_NAMES, clock_text


def shifts_list(instance: Instance) -> list[dict[str, Any]]:
    return [
        ({"machine": shift.machine} if shift.machine else {})
        | {
            "days": [DAY_NAMES[day] for day in shift.days],
            "from": clock_text(shift.start),
            "to": clock_text(shift.end),
        }
        for shift in instance.shifts
    ]


def shifts_from(records: list[Any], unknown: set[str]) -> list[Shift]:
    shifts = []
    for index, record in enumerate(records):
        with located(f"at shifts[{index}]"):
            unknown |= expect(record, dict, "A shift").keys() - {"machine", "days", "from", "to"}
            days = [_day(name) for name in field(record, "days", list)]
            start, end = field(record, "from", str), field(record, "to", str)
            shifts.append(Shift(days, start, end, field(record, "machine", str, "")))
    return shifts


def downtime_dict(instance: Instance) -> dict[str, Any]:
    """Machine by machine, so that a program that reads the file need not know about types."""
    down = zip(instance.machines, instance.working_time.down, strict=True)
    return {name: [list(pair) for pair in pairs] for name, pairs in down if pairs}


def downtime_from(record: dict[str, Any], machines: list[str]) -> list[Downtime]:
    """What every machine has holds for all, and so also for a machine that is added later."""
    rows = list(_downtime_rows(record))
    having: dict[tuple[Any, Any], set[str]] = {}
    for row in rows:
        having.setdefault((row.start, row.end), set()).add(row.machine)
    everyone = set(machines)
    common = [pair for pair, names in having.items() if len(names) > 1 and names == everyone]
    shared = set(common)
    own = [row for row in rows if (row.start, row.end) not in shared]
    return [*(Downtime(*pair) for pair in common), *own]


def frozen_dict(frozen: Frozen) -> dict[str, Any]:
    return {"now": frozen.now, "placements": [row._asdict() for row in frozen.placements]}


def frozen_from(document: dict[str, Any]) -> Frozen | None:
    """The frozen work of an instance or a schedule. The instance checks its times."""
    if document.get("frozen") is None:
        return None
    kinds: dict[str, Any] = {"job": str, "step": int, "machine": str}
    with located("at frozen"):
        record = field(document, "frozen", dict)
        rows = [expect(row, dict, "A placement") for row in field(record, "placements", list, [])]
        now: Any = field(record, "now", object)
        return Frozen(
            now,
            tuple(
                Placement(*(field(row, key, kinds.get(key, object)) for key in Placement._fields))
                for row in rows
            ),
        )


def date_from(text: str, what: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise InputError(
            f"The {what} {quoted(text)} is not a date. Write it like 2027-03-01T06:00."
        ) from None


def _downtime_rows(record: dict[str, Any]) -> Iterator[Downtime]:
    for machine in record:
        for index, pair in enumerate(field(record, machine, list, [])):
            if not isinstance(pair, list) or len(pair) != 2 or not all(map(_is_scalar, pair)):
                raise InputError(
                    f"at downtime[{quoted(machine)}][{index}]: An interval is a start and an end, "
                    f"such as [8, 12], not {quoted(pair)}."
                )
            ends: list[Any] = [date_from(t, "time") if isinstance(t, str) else t for t in pair]
            yield Downtime(ends[0], ends[1], machine)


def _is_scalar(value: object) -> bool:
    return not isinstance(value, list | dict)


def _day(name: object) -> int:
    if name not in DAY_NAMES:
        raise InputError(f"There is no day {quoted(name)}. Write {', '.join(DAY_NAMES)}.")
    return DAY_NAMES.index(name)
