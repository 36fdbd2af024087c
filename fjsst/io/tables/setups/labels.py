"""Match the labels of a setup table to jobs, families or operations."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Set
from difflib import get_close_matches
from typing import NamedTuple

from fjsst.io.mapping import Question, setting
from fjsst.io.messages import listed, quoted
from fjsst.io.reading import TableError
from fjsst.io.tables.cells import Spot, as_read, folded
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.operations.steps import split_label
from fjsst.model import Instance
from fjsst.model.setups import SetupKind

START, END, SPARE = -1, -2, -3  # a spare label is of nothing in the plan

_ALIKE = 0.85  # the share of letters in common from which a label may be a slip
_MOST_COMPARED = 200
_ENDS = {"start": START, "initial": START, "end": END, "teardown": END}
_HINTS: dict[SetupKind, set[str]] = {
    "family": {"family", "families", "familie", "group", "material"},
    "operation": {"operation", "operations", "op"},
    "job": {"job", "jobs", "order", "auftrag"},
}


class Classes(NamedTuple):
    by: SetupKind
    names: list[str]
    positions: dict[str, int]  # by label; START and END for those


class Labels:
    """The ways in which a table may spell an instance's jobs, families and operations."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        families = dict.fromkeys(op.family for op in instance.operations if op.family)
        self.names: dict[SetupKind, list[str]] = {
            "job": [job.name for job in instance.jobs],
            "family": list(families),
            "operation": list(instance.labels),
        }
        self._exact = {
            by: {as_read(name): position for position, name in enumerate(names)}
            for by, names in self.names.items()
        }
        self._loose = {by: _unique(list(map(_loosened, names))) for by, names in self.names.items()}
        self._operation_names = _unique([folded(op.name) for op in instance.operations])

    def knows(self, label: str) -> bool:
        return bool(label) and (
            machine_end(label) is not None
            or any(
                self.position(by, label, base) is not None for by in self.names for base in (0, 1)
            )
        )

    def resolve(
        self, spots: Mapping[str, Spot], hint: str, two_sided: Set[str], by: SetupKind | None
    ) -> Classes:
        """The kind that all labels fit, unless it is given. `hint` is the headers' text.

        A company's table may cover more than the plan. The labels that are `two_sided`, as both
        a from and a to, are then spare; a slip is usually on one side only.
        """
        base = 0 if spots.keys() & {"0", "J0"} else 1
        found = {
            kind: {label: self.position(kind, label, base) for label in spots}
            for kind in self.names
        }
        covered = bool(two_sided) and spots.keys() >= self._exact["family"].keys() != set()
        if covered:
            found["family"] |= {label: self._exact["family"].get(label) for label in two_sided}
        by = by or (
            "family" if covered and _hints_at("family", hint) else self._kind(found, spots, hint)
        )
        names = self.names[by]
        complete = len(set(found[by].values()) - {None}) == len(names) > 0
        positions: dict[str, int] = {}
        for label, position in found[by].items():
            if position is None:  # beside "(END)", END is a name
                position = None if f"({label.upper()})" in spots else machine_end(label)
            elif label not in self._exact[by] and not positions:
                note = f"The setup label {quoted(label)} was matched to {quoted(names[position])}"
                spots[label].table.note(f"{note}, and others likewise.")
            if (
                position is None
                and complete
                and (label in two_sided or self._is_foreign(label, by))
            ):
                position = SPARE
            if position is None:
                example = f", such as {listed(names)}," * bool(names)
                raise spots[label].refusal(
                    f"{quoted(label)} matches no {by}. The labels must all be jobs, all families "
                    f"or all operations{example} or else START or END."
                )
            positions[label] = position
        if spare := [label for label, position in positions.items() if position == SPARE]:
            spots[spare[0]].table.note(
                f"These labels of the setups are not in the plan: {listed(spare)}."
            )
        return Classes(by, names, positions)

    def _is_foreign(self, label: str, by: SetupKind) -> bool:
        """Whether a label is a family that is unlike all of the plan's, and so no slip."""
        names = self._loose[by] if len(self._loose[by]) <= _MOST_COMPARED else {}
        unlike = not self.knows(label) and not get_close_matches(folded(label), names, 1, _ALIKE)
        return by == "family" and unlike

    def _kind(
        self, found: dict[SetupKind, dict[str, int | None]], spots: Mapping[str, Spot], hint: str
    ) -> SetupKind:
        def merit(by: SetupKind) -> tuple[int, bool, int]:
            matched = [label for label, position in found[by].items() if position is not None]
            exact = sum(label in self._exact[by] for label in matched)
            named = sum(machine_end(label) is None for label in matched)
            return named, _hints_at(by, hint), exact

        best, second = sorted(found, key=merit, reverse=True)[:2]
        if merit(best) == merit(second) and merit(best)[0] and not self._alike({best, second}):
            table, row, column = next(iter(spots.values()))
            answers = (setting(f"By {kind}", "setups_by", kind) for kind in (best, second))
            text = f"The labels fit setups by {best} and by {second}. Which are they?"
            raise TableError(questions=[Question(table.place(row, column), text, (*answers,))])
        return best

    def _alike(self, kinds: Collection[SetupKind]) -> bool:
        """Whether these two kinds give every operation the same class, so that either will do."""
        jobs = self.instance.jobs
        if "family" not in kinds:
            return len(jobs) == self.instance.n_operations
        return "job" in kinds and all(op.family == j.name for j in jobs for op in j.operations)

    def position(self, by: SetupKind, label: str, base: int) -> int | None:
        if label in self._exact[by]:
            return self._exact[by][label]
        if machine_end(label) is not None:
            return None
        if by == "job":
            number = label.upper().removeprefix("JOB").removeprefix("J").strip()
            if number.isdecimal() and len(number) < 9 and "J1" in self._exact[by]:
                return self._exact[by].get(f"J{int(number) + 1 - base}")
        position = self._loose[by].get(_loosened(label))
        if by == "operation" and position is None:
            return self._operation(label)
        return position

    def _operation(self, label: str) -> int | None:
        if (pair := split_label(label)) is None:
            return None if label.isdecimal() else self._operation_names.get(folded(label))
        name, step = pair[0], int(pair[1])
        job = self._exact["job"].get(name, self._exact["job"].get(name.removeprefix("J")))
        if job is None and (job := self.position("job", name, 1)) is None:
            return self._operation_names.get(folded(label))
        operations = self.instance.jobs[job].operations
        if any(operation.name.isdecimal() for operation in operations):
            return self._exact["operation"].get(f"{self.names['job'][job]}.{step}")
        return self.instance.job_start.item(job) + step - 1 if 0 < step <= len(operations) else None


def machine_end(label: str) -> int | None:
    return _ENDS.get(label.casefold().strip("()[]<>*_ "))


def _hints_at(by: SetupKind, hint: str) -> bool:
    return not _HINTS[by].isdisjoint(header_of(hint).words)


def _loosened(name: str) -> str:
    """Also without the zeros that pad a number after letters, so that j1 finds J01."""
    return re.sub(r"(?<=[^\W\d])0+(?=\d)", "", folded(name))


def _unique(names: list[str]) -> dict[str, int]:
    counts = Counter(names)
    return {name: position for position, name in enumerate(names) if name and counts[name] == 1}
