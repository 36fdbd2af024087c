"""Reading and writing files for the commands, with messages in place of tracebacks."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fjsst.model import InputError, Instance, Schedule


def read_instance(file: Path, setups: Path | None = None) -> Instance:
    """Read an instance, and tell the user what was understood."""
    from fjsst.io import load

    reading = load(file, setups)
    print(f"{file.name}: {reading.summary}", file=sys.stderr)
    for note in reading.notes:
        print(f"note: {note}", file=sys.stderr)
    return reading.instance


def read_plan(file: Path, instance: Instance) -> Schedule:
    """Read a plan of this or an earlier version of the shop, and tell what was assumed."""
    from fjsst.io.schedules.reader import import_plan

    imported = import_plan(file, instance)
    for note in imported.notes:
        print(f"note: {file}: {note}", file=sys.stderr)
    return imported.schedule


def check_writable(output: Path, *inputs: Path | None) -> None:
    """Refuse a bad output path before the work, not after it."""
    with _writing(output):
        if output.is_dir():
            raise InputError(f"Cannot write {output}: it is a folder. Give a file name.")
        if not output.parent.is_dir():
            raise InputError(f"Cannot write {output}: there is no folder {output.parent}.")
        if not os.access(output if output.exists() else output.parent, os.W_OK):
            raise InputError(f"Cannot write {output}: permission denied.")
        if output.exists() and any(p and p.exists() and output.samefile(p) for p in inputs):
            raise InputError(f"Cannot write {output}: it is an input. Choose another name.")


def write_output(output: Path, content: bytes) -> None:
    with _writing(output):
        output.write_bytes(content)


@contextmanager
def _writing(output: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from None
