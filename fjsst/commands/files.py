"""Reading and writing files for the commands, with messages in place of tracebacks."""

import argparse
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from fjsst.model import InputError, Instance, Schedule


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """The options that answer what tables leave open. A question gives the very one it needs."""
    add = parser.add_argument_group("reading tables").add_argument
    add("--setups", type=Path, metavar="FILE", help="setup times, as a matrix or a from/to list")
    add("--start-date", metavar="DATE", help="when the plan starts, such as 2027-03-01T06:00")
    for kind, name, example in (
        ("column", "HEADER", "Std=time per piece"),
        ("table", "NAME", "Old=ignore"),
    ):
        add(
            f"--{kind}",
            action="append",
            type=_assignment,
            default=[],
            metavar=f"{name}=ROLE",
            help=f'what a {kind} holds, such as "{example}"; may be repeated',
        )
    add("--mapping", type=Path, metavar="FILE", help="the roles of an earlier --save-mapping")
    add("--save-mapping", type=Path, metavar="FILE", help="write the roles as JSON, to use again")
    add("--time-unit", metavar="UNIT", help="of the durations: s, min, h, d or wk")
    add("--date-order", metavar="ORDER", help="day-first or month-first")
    add("--letter-case", metavar="RULE", help="ignore or keep, in the names of jobs")
    add("--setups-by", metavar="KIND", help="job, operation, family, product or name")


def _assignment(text: str) -> tuple[str, str]:
    name, sign, role = text.rpartition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f'{text!r} needs a name and a role, as in "Qty=quantity"')
    return name.strip(), role


def read_instance(
    files: Sequence[Path], arguments: argparse.Namespace, objective: Sequence[str] = ()
) -> Instance:
    """Read an instance with the options above, and tell the user what was understood."""
    from fjsst.io import load
    from fjsst.io.loader import read_mapping
    from fjsst.io.mapping import SETTINGS, FileMapping, dumps
    from fjsst.io.reading import TableError
    from fjsst.io.tables.operations.job_facts import DUE_DATES_LEFT_OUT

    options = {key: getattr(arguments, key) for key in SETTINGS}
    given = FileMapping.from_dict(
        {"tables": dict(arguments.table), "columns": dict(arguments.column), **options}
    )
    if arguments.mapping:
        given = read_mapping(arguments.mapping) | given
    if arguments.save_mapping:
        check_writable(arguments.save_mapping, *files, arguments.setups)
    try:
        reading = load(files, arguments.setups, mapping=given.to_dict())
    except TableError as error:
        raise InputError(error.asking(for_python=False) or str(error)) from None
    print(
        f"{', '.join(file.name or str(file) for file in files)}: {reading.summary}", file=sys.stderr
    )
    for note in reading.notes:
        print(f"note: {note}", file=sys.stderr)
    if {"tardiness", "late"} & {*objective} and any(DUE_DATES_LEFT_OUT in n for n in reading.notes):
        raise InputError(
            "This objective needs the due dates, and they need to know when the plan starts. Add "
            "it like this: --start-date 2027-03-01T06:00"
        )
    if arguments.save_mapping:
        write_output(arguments.save_mapping, dumps(reading.mapping).encode())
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
