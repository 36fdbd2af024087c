"""Open an instance in any format, going by its content."""

import gc
import os
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from os import PathLike
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from fjsst.io import instance_json, json_text
from fjsst.io.decoding import decode
from fjsst.io.limits import MAX_CELLS, MAX_FILE_BYTES, MAX_SHEETS, check_bytes
from fjsst.io.mapping import FORMAT, FileMapping
from fjsst.io.messages import located
from fjsst.io.reading import Reading, ReadingNote, TableError
from fjsst.io.tables import delimited, sheets
from fjsst.io.tables.build import build, layout_of
from fjsst.io.tables.cells import Table
from fjsst.io.tables.propose.reader import Proposer
from fjsst.io.text import reader as text_instance
from fjsst.io.text.number_lines import content_lines
from fjsst.model import InputError, Instance, LimitError
from fjsst.model.limits import check_count

FilePath = str | PathLike[str]

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")  # of what a folder holds
_JSON = re.compile(r'\s*(?://.*\s*|/\*[^*]*\*/\s*)*(\{|\[\s*[\[{\]]|"\w+"\s*:\s*[\[{"\d])')
_EMPTY = "The file is empty. Choose another, or save it again."


class File(NamedTuple):
    """A file in memory, such as an upload. The name is only used for messages and as a title."""

    name: str
    data: bytes


Source = FilePath | File
GivenMapping = Mapping[str, Any] | FilePath | File


def read(
    path: FilePath | Sequence[FilePath],
    setups: FilePath | None = None,
    *,
    columns: Mapping[str, Any] | None = None,
    mapping: GivenMapping | None = None,
    start_date: date | str | None = None,
) -> Instance:
    """Read an instance from a file, from several that belong together, or from a folder.

    Whatever had to be assumed is raised as a `ReadingNote` warning. What the files leave open is
    refused, with the argument that gives each answer.

    Parameters
    ----------
    path
        FJSPLIB or job shop text, instance JSON, or tables in CSV, TSV, xlsx, xls or ods. Of a
        folder, all tables are read.
    setups
        A file of setup times, which replace any that the instance has.
    columns
        The role of some columns by their header, such as ``{"Std": "time per piece"}``, or such a
        dict for each table. "ignore" leaves a column out.
    mapping
        The roles of tables and columns, as in `Reading.mapping`, or a JSON file of them.
    start_date
        When the plan starts. Dates in the tables count from it.

    Returns
    -------
    Instance

    Examples
    --------
    >>> files = ["orders.csv", "routings.csv"]
    >>> shop = fjsst.read(files, start_date="2027-03-01 06:00")  # doctest: +SKIP
    """
    reading = load(path, setups, columns=columns, mapping=mapping, start_date=start_date)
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
    source: Source | Sequence[Source | Instance] | Instance,
    setups: Source | None = None,
    *,
    columns: Mapping[str, Any] | None = None,
    mapping: GivenMapping | None = None,
    start_date: date | str | None = None,
) -> Reading:
    """Like `read`, but also for files in memory, and it returns what was understood.

    Parameters
    ----------
    source
        One or several paths or `File` objects. An instance among them gets what the tables add.
    setups, columns, mapping, start_date
        As for `read`.

    Returns
    -------
    Reading

    Examples
    --------
    >>> table = b"Order,Machine,Qty,Std\\nA,Saw,40,2"
    >>> reading = load(File("plan.csv", table), columns={"Std": "time per piece"})
    >>> reading.instance.operations[0].durations
    {0: 80}
    """
    given = FileMapping() if mapping is None else read_mapping(mapping)
    given |= FileMapping.from_dict({"columns": dict(columns or {}), "start_date": start_date})
    contents = _Contents()
    for part in _parts(source):
        if isinstance(part, Instance):
            contents.take(part, "The instance in hand")
        elif is_mapping(part):
            given = read_mapping(part) | given
        else:
            contents.add(part)
    if contents.instance is None and not contents.tables:
        raise InputError("There is no instance here. Give the tables along with their mapping.")
    setups_tables = [] if setups is None else contents.tables_of(opened(setups))
    instance = contents.instance
    if instance and not (contents.tables or setups_tables):
        if given.settings.keys() & {"start_date", "time_unit"}:
            instance = build([], given.settings, instance)
        return Reading(instance, contents.layout, contents.all_notes())

    proposer = Proposer(contents.tables, setups_tables, given, instance)
    try:
        proposer.propose()
        if proposer.questions:
            raise TableError(questions=proposer.questions)
        built = build(proposer.tables, proposer.settings, instance)
    except InputError as error:
        message = str(error)
        if not message.startswith(tuple(name for name, _ in contents.notes)):
            with located(contents.notes[0][0]):
                raise _with_tables(error, proposer) from None
        raise _with_tables(error, proposer) from None
    if instance is None:
        built.name = built.name or _name(source, contents.notes[0][0])  # nobody has seen it yet
    layout = contents.layout or layout_of(proposer.tables)
    return Reading(
        built, layout, contents.all_notes(), proposer.described, proposer.mapping.to_dict()
    )


def read_mapping(mapping: GivenMapping) -> FileMapping:
    if isinstance(mapping, Mapping):
        return FileMapping.from_dict(mapping)
    file = opened(mapping)
    with located(file.name):
        return FileMapping.from_dict(json_text.parse(decode(file.data, [])))


def is_mapping(file: File) -> bool:
    return (
        file.data.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"{")
        and f'"{FORMAT}"'.encode() in file.data[:200]
    )


def _with_tables(error: InputError, proposer: Proposer) -> InputError:
    if isinstance(error, LimitError):
        return error
    return TableError(str(error), proposer.described, getattr(error, "questions", ()))


@dataclass
class _Contents:
    """What the files hold: tables, and perhaps one instance in another format."""

    instance: Instance | None = None
    layout: str = ""
    tables: list[Table] = field(default_factory=list)
    notes: list[tuple[str, list[str]]] = field(default_factory=list)  # by file

    def take(self, instance: Instance, layout: str) -> None:
        if self.instance is not None:
            raise InputError("This is a second instance. Several files must be the tables of one.")
        self.instance, self.layout = instance, layout

    def add(self, file: File) -> None:
        notes: list[str] = []
        self.notes.append((file.name, notes))
        with located(file.name):
            found = _instance_or_tables(file, notes)
            if isinstance(found, list):
                self.tables += _checked(found, file)
                check_count(
                    sum(len(t.rows) * len(t.rows[-1].cells) for t in self.tables),
                    MAX_CELLS,
                    "cells",
                )
            else:
                self.take(*found)

    def tables_of(self, file: File) -> list[Table]:
        notes: list[str] = []
        self.notes.append((file.name, notes))
        with located(file.name):
            return _checked(read_tables(file, notes), file)

    def all_notes(self) -> tuple[str, ...]:
        several = len(self.notes) > 1
        return tuple(f"{name}: " * several + note for name, own in self.notes for note in own)


def _checked(tables: list[Table], file: File) -> list[Table]:
    if not tables or not tables[0].rows:
        raise InputError("The file is empty: no cell holds anything. Choose another.")
    for table in tables:
        table.file = file.name
    return tables


def _parts(source: Source | Sequence[Source | Instance] | Instance) -> Iterator[File | Instance]:
    single = isinstance(source, str | PathLike | File | Instance)
    sources: list[Any] = [source] if single else list(source)  # type: ignore[arg-type]
    paths = [
        path for own in sources for path in (_tables_in(Path(own)) if _is_folder(own) else [own])
    ]
    check_count(len(paths), MAX_SHEETS, "files")
    size = 0
    for path in paths:
        if not isinstance(path, Instance):
            path = opened(path)
            check_bytes(size := size + len(path.data), what="The set of files")
        yield path


def _is_folder(source: object) -> bool:
    return isinstance(source, str | PathLike) and os.path.isdir(source)  # noqa: PTH112 - never raises


def _tables_in(folder: Path) -> list[Path]:
    """Without the lock files that a spreadsheet keeps beside an open workbook."""
    try:
        found = [path for path in sorted(folder.iterdir()) if path.suffix.lower() in _TABLE_ENDINGS]
    except OSError as error:
        raise InputError(f"{folder}: The folder cannot be opened: {error.strerror}.") from None
    if not (found := [path for path in found if not path.name.startswith((".", "~"))]):
        raise InputError(
            f"{folder}: The folder cannot be opened as an instance, since no file in it ends in "
            f"{', '.join(_TABLE_ENDINGS)}. Name the file."
        )
    return found


def _name(source: Any, first_file: str) -> str:
    own = source[0] if isinstance(source, list | tuple) and not isinstance(source, File) else source
    return Path(own).resolve().name if _is_folder(own) else PurePath(first_file).stem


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


def _instance_or_tables(file: File, notes: list[str]) -> tuple[Instance, str] | list[Table]:
    text = ""
    if sheets.is_workbook(file.data):
        tables = sheets.parse(file.data, notes)
    else:
        if not (text := decode(file.data, notes)).strip():
            raise InputError(_EMPTY)
        head = text[: delimited.HEAD_CHARACTERS]
        named_as_table = (
            file.name.lower().endswith(_TABLE_ENDINGS) and head.lstrip('"#')[:1].isalpha()
        )
        if _JSON.match(head) or (file.name.lower().endswith(".json") and '":' in head):
            return instance_json.loads(text, notes), "Instance JSON"
        is_table = _is_table(head) or (named_as_table and not text_instance.has_header(head))
        tables = [delimited.parse(text, notes)] if is_table else []
        text = "" if tables else text
    if len(tables) == 1:
        text = text_instance.from_cells(tables[0])
    if not text:
        return tables
    instance, layout = text_instance.parse(text, notes)
    instance.name = PurePath(file.name).stem  # nobody has seen it yet
    return instance, layout


def _is_table(head: str) -> bool:
    delimiter = delimited.find_delimiter(head)
    if delimiter != " " and delimited.has_header(head, delimiter):
        return True
    if delimiter != " " and delimited.is_rectangle(head, delimiter):
        return True
    if text_instance.has_header(head):
        return False
    words, rows = delimited.delimiter_score(head, delimiter)
    lines = list(content_lines(head))
    numeric = sum(line.is_numeric for line in lines)
    if words >= 3 and lines and not lines[0].is_numeric:
        return True
    return 2 * numeric < len(lines) and (words > 0 or (delimiter != " " and rows > 1))
