"""Open an instance in any format, going by its content."""

import gc
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path, PurePath
from typing import NamedTuple

from fjsst.io import instance_json
from fjsst.io.decoding import decode
from fjsst.io.limits import MAX_FILE_BYTES, check_bytes
from fjsst.io.messages import located
from fjsst.io.reading import ColumnChoices, Reading, ReadingNote, TableError
from fjsst.io.tables import delimited, sheets
from fjsst.io.tables.cells import Table
from fjsst.io.tables.reader import TableReader
from fjsst.io.text import reader as text_instance
from fjsst.io.text.number_lines import content_lines
from fjsst.model import InputError, Instance, LimitError

FilePath = str | PathLike[str]

_EMPTY = "The file is empty. Choose another, or save it again."


class File(NamedTuple):
    """A file in memory, such as an upload. The name is only used for messages and as a title."""

    name: str
    data: bytes


def read(
    path: FilePath, setups: FilePath | None = None, *, columns: ColumnChoices | None = None
) -> Instance:
    """The instance in a file. Whatever had to be assumed is raised as a `ReadingNote` warning."""
    reading = load(path, setups, columns=columns)
    for note in reading.notes:
        warnings.warn(note, ReadingNote, stacklevel=2)
    return reading.instance


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and scanning them again and again took a third of the reading time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def load(
    source: FilePath | File | Instance,
    setups: FilePath | File | None = None,
    *,
    columns: ColumnChoices | None = None,
) -> Reading:
    """Like `read`, but also for files in memory, and it returns what was understood.

    Where `source` is already an instance, only the setups are read.
    """
    first = source if isinstance(source, Instance) else opened(source)
    second = None if setups is None else opened(setups)
    tables = TableReader(columns or {})
    notes: list[str] = []
    try:
        if isinstance(first, Instance):
            instance, layout = first, "The instance in hand"
        else:
            with located(first.name):
                instance, layout = _instance(first, tables, second is None, notes)
        if second is not None:
            own_notes: list[str] = []
            with located(second.name):
                instance = tables.setups(read_tables(second, own_notes), instance)
            notes += [f"{second.name}: {note}" for note in own_notes]
    except InputError as error:
        if isinstance(error, LimitError) or not tables.columns:
            raise
        raise TableError(str(error), tuple(tables.columns)) from None
    return Reading(instance, layout, tuple(notes), tuple(tables.columns))


def read_tables(file: File, notes: list[str]) -> list[Table]:
    """A workbook's sheets, or the one table of a CSV or TSV file."""
    if sheets.is_workbook(file.data):
        return sheets.parse(file.data, notes)
    return [delimited.parse(decode(file.data, notes), notes)]


def opened(source: FilePath | File) -> File:
    """The file in memory, unless it is missing, empty or too large."""
    with located(source.name if isinstance(source, File) else str(source)):
        file = source if isinstance(source, File) else _from_disk(Path(source))
        check_bytes(len(file.data))
        if not file.data.strip():
            raise InputError(_EMPTY)
    return file


def _from_disk(path: Path) -> File:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as stream:  # a pipe has no size, hence the bounded read
            return File(path.name, stream.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror}.") from None


def _instance(
    file: File, tables: TableReader, own_setups: bool, notes: list[str]
) -> tuple[Instance, str]:
    if sheets.is_workbook(file.data):
        instance, layout = _from_tables(sheets.parse(file.data, notes), tables, own_setups)
    else:
        text = decode(file.data, notes)
        head = text[: delimited.HEAD_CHARACTERS]
        if not text.strip():
            raise InputError(_EMPTY)
        if re.match(r"\s*(\{|\[\s*[\[{\]])", head):
            return instance_json.loads(text, notes), "Instance JSON"
        if _is_table(head):
            instance, layout = _from_tables([delimited.parse(text, notes)], tables, own_setups)
        else:
            instance, layout = text_instance.parse(text, notes)
    instance.name = instance.name or PurePath(file.name).stem  # nobody has seen it yet
    return instance, layout


def _from_tables(found: list[Table], tables: TableReader, own_setups: bool) -> tuple[Instance, str]:
    if len(found) == 1 and (text := text_instance.from_cells(found[0])):
        return text_instance.parse(text, found[0].notes)
    instance, layout = tables.instance(found, own_setups)
    return instance, f"{'Workbook' if found[0].sheet else 'Table'} with {layout}"


def _is_table(head: str) -> bool:
    delimiter = delimited.find_delimiter(head)
    if delimiter != " " and delimited.has_header(head, delimiter):
        return True
    if text_instance.has_header(head):
        return False
    words, rows = delimited.delimiter_score(head, delimiter)
    lines = list(content_lines(head))
    numeric = sum(line.is_numeric for line in lines)
    if words >= 3 and lines and not lines[0].is_numeric:
        return True
    return 2 * numeric < len(lines) and (words > 0 or (delimiter != " " and rows > 1))
