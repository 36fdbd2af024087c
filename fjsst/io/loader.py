"""Open an instance in any format, going by its content."""

import warnings
from os import PathLike
from pathlib import Path, PurePath
from typing import NamedTuple

from fjsst.io import instance_json, text_instance
from fjsst.io.decoding import decode
from fjsst.io.limits import MAX_FILE_BYTES, check_bytes
from fjsst.io.messages import located
from fjsst.io.reading import ColumnChoices, Reading, ReadingNote
from fjsst.model import InputError, Instance

FilePath = str | PathLike[str]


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


def load(
    source: FilePath | File,
    setups: FilePath | File | None = None,
    *,
    columns: ColumnChoices | None = None,
) -> Reading:
    """Like `read`, but also for files in memory, and it returns what was understood."""
    file = opened(source)
    notes: list[str] = []
    with located(file.name):
        text = decode(file.data, notes)
        if text.lstrip().startswith("{"):
            return Reading(instance_json.loads(text, notes), "Instance JSON", tuple(notes))
        instance, layout = text_instance.parse(text, notes)
    instance.name = PurePath(file.name).stem
    return Reading(instance, layout, tuple(notes))


def opened(source: FilePath | File) -> File:
    """The file in memory, unless it is missing, empty or too large."""
    with located(source.name if isinstance(source, File) else str(source)):
        file = source if isinstance(source, File) else _from_disk(Path(source))
        check_bytes(len(file.data))
        if not file.data.strip():
            raise InputError("The file is empty. Choose another, or save it again.")
    return file


def _from_disk(path: Path) -> File:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as stream:  # a pipe has no size, hence the bounded read
            return File(path.name, stream.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror}.") from None
