"""An experiment's rows as JSON Lines: a header with the format's version, then a line a run."""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_type_hints

from fjsst.experiments.batch import Batch
from fjsst.experiments.fetch import cache_folder
from fjsst.experiments.trial import Row, solver_digest
from fjsst.io import json_text
from fjsst.io.csv_text import csv_text
from fjsst.io.messages import located, quoted
from fjsst.model import InputError

FORMAT, VERSION = "fjsst-experiment-rows", 2

_TYPES = get_type_hints(Row)
_ADDED_IN_VERSION_2 = {"objective": "makespan", "objective_value": None}
_LARGEST_NUMBER = 2**63


def _line(record: dict[str, Any]) -> bytes:
    return json.dumps(record).encode() + b"\n"


def _header(version: int) -> bytes:
    return _line({"format": FORMAT, "format_version": version})


def _version(rows: Iterable[Row]) -> int:
    """2 only where a row needs it, so that an older fjsst refuses no other file."""
    return 2 if any(row.objective_value is not None for row in rows) else 1


def _row_line(row: Row) -> bytes:
    return _line({name: getattr(row, name) for name in _columns(_version([row]))})


def _columns(version: int) -> list[str]:
    return [name for name in _TYPES if version > 1 or name not in _ADDED_IN_VERSION_2]


def dumps(rows: Iterable[Row]) -> bytes:
    rows = list(rows)
    return _header(_version(rows)) + b"".join(map(_row_line, rows))


def as_csv(rows: Iterable[Row]) -> bytes:
    rows = list(rows)
    columns = _columns(_version(rows))
    cells = [[getattr(row, name) for name in columns] for row in rows]
    return csv_text([columns, *cells]).encode("utf-8-sig")


def loads(data: bytes) -> dict[str, Row]:
    """The rows by key. A last line that was cut off while being written is ignored."""
    if any(_header(version).startswith(data) for version in (1, VERSION)):
        return {}
    header, *lines = data.split(b"\n")
    if FORMAT.encode() not in header:
        raise InputError("This is not a file of experiment rows. Choose another.")
    json_text.check_format(json_text.parse(header.decode(errors="replace")), FORMAT, VERSION)
    rows = {}
    for number, line in enumerate(lines[:-1], 2):
        if line.strip():
            with located(f"line {number}"):
                row = _row(line)
            rows[row.key] = row
    return rows


def _row(line: bytes) -> Row:
    cure = "Delete the line, and its run will be repeated."
    try:
        record = _ADDED_IN_VERSION_2 | dict(json.loads(line))
    except (ValueError, TypeError, RecursionError):
        raise InputError(f"This is not a row. {cure}") from None
    for name, kind in _TYPES.items():
        value = record.get(name)
        whole_for_float = type(value) is int and issubclass(float, kind)
        in_range = not isinstance(value, int | float) or 0 <= value < _LARGEST_NUMBER
        if not ((isinstance(value, kind) or whole_for_float) and in_range):
            raise InputError(f'"{name}" cannot be {quoted(value)}. {cure}')
    return Row(**{name: record.get(name) for name in _TYPES})  # type: ignore[arg-type]


class RowsFile:
    """Rows by key, each on disk as soon as it is set. Batches may share a file.

    Parameters
    ----------
    path
        A file of JSON Lines. It is read now, and made when the first row is set.

    Examples
    --------
    >>> from fjsst.experiments import Batch, run_batch
    >>> from fjsst.experiments.rows_file import RowsFile
    >>> batch = Batch({"tiny": fjsst.load_sample("tiny")}, seeds=1, iterations=50, seconds=None)
    >>> rows = run_batch(batch, RowsFile("rows.jsonl"))
    >>> batch.rows_in(RowsFile("rows.jsonl")) == rows
    True
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self._rows = self._read()

    @classmethod
    def in_cache(cls, batch: Batch) -> "RowsFile":
        """The file that `fjsst bench` and the app share for these instances."""
        content = (solver_digest(), *(i.fingerprint for i in batch.instances.values()))
        name = hashlib.sha256("".join(content).encode()).hexdigest()[:16]
        return cls(cache_folder() / "experiments" / f"{name}.jsonl")

    def get(self, key: str, /) -> Row | None:
        return self._rows.get(key)

    def __setitem__(self, key: str, row: Row, /) -> None:
        with self._refusing("written"):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("a+b") as stream:
                size = stream.seek(0, os.SEEK_END)
                stream.seek(max(size - 1, 0))
                if stream.read() != b"\n":  # empty, or its last line is torn
                    stream.seek(0)
                    size = stream.truncate(stream.read().rfind(b"\n") + 1)
                header = _header(_version([row]))
                stream.write((b"" if size else header) + _row_line(row))
            if _version([row]) > 1:
                with self.path.open("r+b") as stream:  # both headers are equally long
                    if stream.readline() == _header(1):
                        stream.seek(0)
                        stream.write(header)
        self._rows[key] = row

    def forget(self, batch: Batch) -> None:
        """Remove this batch's rows, and keep those of others."""
        own, rows = {trial.key for trial in batch.trials}, self._read()
        self._rows = {key: row for key, row in rows.items() if key not in own}
        if len(self._rows) < len(rows):
            with self._refusing("written"):
                draft = self.path.with_name(f"{self.path.name}.{os.getpid()}.tmp")
                draft.write_bytes(dumps(self._rows.values()))
                draft.replace(self.path)

    def _read(self) -> dict[str, Row]:
        with self._refusing("read"):
            return loads(self.path.read_bytes()) if self.path.exists() else {}

    @contextmanager
    def _refusing(self, verb: str) -> Iterator[None]:
        with located(str(self.path)):
            try:
                yield
            except OSError as error:
                raise InputError(f"The rows cannot be {verb}: {error.strerror}.") from None
