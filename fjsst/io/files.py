"""Files on disk or in memory, singly, several or as a folder, within the limits."""

import os
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from fjsst.io.limits import MAX_FILE_BYTES, MAX_SHEETS, check_bytes
from fjsst.io.messages import located
from fjsst.model import InputError, Instance
from fjsst.model.limits import check_count

FilePath = str | PathLike[str]
TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")  # of what a folder holds
EMPTY = "The file is empty. Choose another, or save it again."


class File(NamedTuple):
    """A file in memory, such as an upload. The name is only used for messages and as a title."""

    name: str
    data: bytes


Source = FilePath | File


def each_file(source: Source | Sequence[Source | Instance] | Instance) -> Iterator[File | Instance]:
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
        found = [path for path in sorted(folder.iterdir()) if path.suffix.lower() in TABLE_ENDINGS]
    except OSError as error:
        raise InputError(f"{folder}: The folder cannot be opened: {error.strerror}.") from None
    if not (found := [path for path in found if not path.name.startswith((".", "~"))]):
        raise InputError(
            f"{folder}: The folder cannot be opened as an instance, since no file in it ends in "
            f"{', '.join(TABLE_ENDINGS)}. Name the file."
        )
    return found


def title_of(source: Any, first_file: str) -> str:
    own = source[0] if isinstance(source, list | tuple) and not isinstance(source, File) else source
    return Path(own).resolve().name if _is_folder(own) else PurePath(first_file).stem


def opened(source: FilePath | File) -> File:
    """The file in memory, unless it is missing, empty or too large."""
    with located(source.name if isinstance(source, File) else str(source)):
        file = source if isinstance(source, File) else _from_disk(Path(source))
        check_bytes(len(file.data))
        if not file.data.strip():
            raise InputError(EMPTY)
    return file


def _from_disk(path: Path) -> File:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as stream:  # a pipe has no size, hence the bounded read
            return File(path.name, stream.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError(f"The file cannot be opened: {error.strerror}.") from None
