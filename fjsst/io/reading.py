"""What a reader understood of a file."""

from collections.abc import Mapping
from dataclasses import dataclass

from fjsst.io.messages import counted
from fjsst.model import InputError, Instance


class ReadingNote(UserWarning):
    """Something was assumed or left out while an instance was read or written."""


@dataclass(frozen=True)
class Columns:
    """A table's headers and the role that each was given; "" marks a column that is not used."""

    table: str  # "operations" or "setups"
    headers: tuple[str, ...]
    roles: tuple[str, ...]
    examples: tuple[str, ...]


class TableError(InputError):
    """A refusal that other roles for the `columns` might cure."""

    def __init__(self, message: str, columns: tuple[Columns, ...] = ()) -> None:
        super().__init__(message)
        self.columns = columns


# By table, the role of each header that the caller wants to decide.
ColumnChoices = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Reading:
    """An instance, its file's layout, and a note for everything that was assumed or ignored."""

    instance: Instance
    layout: str
    notes: tuple[str, ...] = ()
    columns: tuple[Columns, ...] = ()

    @property
    def summary(self) -> str:
        return f"{self.layout}: {describe(self.instance)}."


def describe(instance: Instance) -> str:
    """The counts and the kind of setups, as a phrase."""
    counts = (
        f"{counted(instance.n_jobs, 'job')}, {counted(instance.n_operations, 'operation')}, "
        f"{counted(instance.n_machines, 'machine')}"
    )
    if (setups := instance.setups) is None:
        return f"{counts}; no setups"
    sharing = "per machine" if setups.tables > 1 else "the same on all machines"
    ends = {"initial setups": setups.initial, "teardowns": setups.teardown}
    extras = " and ".join(name for name, times in ends.items() if times.any())
    return f"{counts}; setups by {setups.by}, {sharing}" + (f", with {extras}" if extras else "")
