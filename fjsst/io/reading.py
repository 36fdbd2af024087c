"""What a reader understood of a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from fjsst.io.mapping import Question
from fjsst.io.messages import counted
from fjsst.model import InputError, Instance

_MOST_QUESTIONS = 6  # in one message


class ReadingNote(UserWarning):
    """Something was assumed or left out while an instance was read or written.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", fjsst.ReadingNote)
    ...     fjsst.write(fjsst.load_sample("workshop"), "workshop.fjs")
    """


@dataclass(frozen=True)
class Columns:
    """A table as it was understood: its role, and each column's, with the evidence.

    The role "" marks what is not used. `cells` holds the first rows below the headers.
    """

    name: str
    table: str  # its role
    reason: str
    headers: tuple[str, ...]
    roles: tuple[str, ...]
    evidence: tuple[str, ...]
    cells: tuple[tuple[str, ...], ...]


class TableError(InputError):
    """A refusal that another mapping might cure. Where it has `questions`, it says which."""

    def __init__(
        self,
        message: str = "",
        columns: tuple[Columns, ...] = (),
        questions: Sequence[Question] = (),
    ) -> None:
        self.columns = columns
        self.questions = tuple(questions)
        super().__init__(message or self.asking(for_python=True))

    def asking(self, for_python: bool) -> str:
        """The questions, and the option that gives each answer."""
        lines = [question.worded(for_python) for question in self.questions[:_MOST_QUESTIONS]]
        if (rest := len(self.questions) - _MOST_QUESTIONS) > 0:
            lines.append(f"{counted(rest, 'more question')} will follow.")
        return "\n".join(lines)


@dataclass(frozen=True)
class Reading:
    """An instance, and what was understood of its files.

    Attributes
    ----------
    instance : Instance
    layout : str
        The form of the files, in words.
    notes : tuple of str
        Everything that was assumed or ignored.
    columns : tuple of Columns
        For each table, the role of every column and the evidence for it.
    mapping : dict
        The same roles as plain data, to give to `read` or `load` with the next export.
    """

    instance: Instance
    layout: str
    notes: tuple[str, ...] = ()
    columns: tuple[Columns, ...] = ()
    mapping: dict[str, Any] = field(default_factory=dict)

    @property
    def summary(self) -> str:
        return f"{self.layout}: {describe(self.instance)}."


def describe(instance: Instance) -> str:
    """The counts, the kind of setups and any planning data, as a phrase."""
    counts = (
        f"{counted(instance.n_jobs, 'job')}, {counted(instance.n_operations, 'operation')}, "
        f"{counted(instance.n_machines, 'machine')}"
    )
    parts = [counts, _kind_of_setups(instance), ", ".join(instance.extensions)]
    return "; ".join(filter(None, parts))


def _kind_of_setups(instance: Instance) -> str:
    if (setups := instance.setups) is None:
        return "" if any(operation.setups for operation in instance.operations) else "no setups"
    sharing = "per machine" if setups.tables > 1 else "the same on all machines"
    ends = {"initial setups": setups.initial, "teardowns": setups.teardown}
    extras = " and ".join(name for name, times in ends.items() if times.any())
    return f"setups by {setups.by}, {sharing}" + (f", with {extras}" if extras else "")
