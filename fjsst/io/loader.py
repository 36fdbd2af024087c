"""Open an instance in any format. Tables take two steps: propose a mapping, then build from it."""

import gc
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from fjsst.io import json_text
from fjsst.io.contents import FileContents, is_mapping
from fjsst.io.decoding import decode
from fjsst.io.files import File, FilePath, Source, each_file, opened, title_of
from fjsst.io.mapping import FileMapping
from fjsst.io.messages import located
from fjsst.io.reading import Reading, ReadingNote, TableError
from fjsst.io.tables.build import build, layout_of
from fjsst.io.tables.propose.reader import Proposer
from fjsst.model import InputError, Instance, LimitError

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
    >>> fjsst.write(fjsst.load_sample("workshop"), "workshop.xlsx")
    >>> fjsst.read("workshop.xlsx", start_date="2027-03-01 06:00").start_date.hour
    6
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
    >>> file = fjsst.io.File("plan.csv", table)
    >>> reading = fjsst.io.load(file, columns={"Std": "time per piece"})
    >>> reading.instance.operations[0].durations
    {0: 80}
    """
    given = FileMapping() if mapping is None else read_mapping(mapping)
    given |= FileMapping.from_dict({"columns": dict(columns or {}), "start_date": start_date})
    contents = FileContents()
    for part in each_file(source):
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
    with _refusals_with_tables(proposer, contents.names):
        proposer.propose()
        if proposer.questions:
            raise TableError(questions=proposer.questions)
        built = build(proposer.tables, proposer.settings, instance)
    if instance is None:
        built.name = built.name or title_of(source, contents.names[0])  # nobody has seen it yet
    layout = contents.layout or layout_of(proposer.tables)
    plain = proposer.mapping.to_dict()
    return Reading(built, layout, contents.all_notes(), proposer.described, plain)


def read_mapping(mapping: GivenMapping) -> FileMapping:
    if isinstance(mapping, Mapping):
        return FileMapping.from_dict(mapping)
    file = opened(mapping)
    with located(file.name):
        return FileMapping.from_dict(json_text.parse(decode(file.data, [])))


@contextmanager
def _refusals_with_tables(proposer: Proposer, files: tuple[str, ...]) -> Iterator[None]:
    """Let a refusal name a file, and carry the tables, so that the app can offer other roles."""
    try:
        yield
    except InputError as error:
        with located("" if str(error).startswith(files) else files[0]):
            if isinstance(error, LimitError):
                raise
            questions = error.questions if isinstance(error, TableError) else ()
            raise TableError(str(error), proposer.described, questions) from None
