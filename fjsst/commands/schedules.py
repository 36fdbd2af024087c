"""What `fjsst plot` and `fjsst compare` share: from files of schedules to an HTML page."""

import argparse
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from fjsst.commands.files import add_reading_options, check_writable, read_instance, write_output
from fjsst.model import InputError, Instance, Schedule

if TYPE_CHECKING:
    from fjsst.io.workspace_json import View
    from fjsst.solvers import Result

    Named = dict[str, Schedule | Result]

_MOST_VIOLATIONS_PRINTED = 10


def add_options(parser: argparse.ArgumentParser, output: str) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the instance, or a workspace saved by the app")
    add_reading_options(parser)
    add("--by", choices=("machine", "job"), default="machine", help="what gets a lane")
    add(
        "--shift-left", action="store_true", help="draw feasible schedules without needless waiting"
    )
    add("--output", type=Path, default=Path(output), metavar="FILE", help=f"default: {output}")


def read_schedules(
    arguments: argparse.Namespace, given: Sequence[str], any_version: bool = False
) -> tuple["Named", "View"]:
    """The schedules `given` by file or by their name in a workspace; with none, all of its own."""
    from fjsst.io import workspace_json
    from fjsst.io.loader import opened

    output = arguments.output
    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"Cannot write {output}: the page is HTML, so end its name in .html.")
    check_writable(output, arguments.file, arguments.setups, *map(Path, given))
    if arguments.file.is_dir() or not workspace_json.is_workspace(opened(arguments.file)):
        instance = read_instance([arguments.file], arguments)
        return _chosen(given, instance, {}, any_version), workspace_json.View()
    if arguments.setups:
        raise InputError("A workspace holds its own setups. Leave out --setups.")
    saved = workspace_json.load(arguments.file)
    names = given or list(saved.schedules)
    return _chosen(names, saved.instance, saved.schedules, any_version), saved.view


def write_page(schedules: "Named", arguments: argparse.Namespace) -> None:
    """Write the page, and print each schedule's makespan and faults, and how they differ."""
    from fjsst.plots.compare.comparison import Comparison, flaw, needless_waiting
    from fjsst.plots.compare.offline_page import offline_page
    from fjsst.plots.compare.report import ComparisonReport
    from fjsst.plots.time_axis import with_unit

    comparison = Comparison(schedules)
    if arguments.shift_left:
        shifted = {
            c.name: c.retimed for c in comparison.schedules if c.retimed and not c.violations
        }
        comparison = Comparison(schedules | shifted)
    write_output(arguments.output, offline_page(comparison, arguments.by).encode())
    for named in comparison.schedules:
        makespan = with_unit(comparison.instance, named.schedule.makespan)
        state = "setups unknown" if named.times_only else "feasible"
        print(f"{named.name}: makespan {makespan}, {flaw(named) or state}")
        for violation in named.violations[:_MOST_VIOLATIONS_PRINTED]:
            print(f"  {violation.message}")
        if len(named.violations) > _MOST_VIOLATIONS_PRINTED:
            print("  The page lists the rest.")
        if needless_waiting(named):
            print(f"  {needless_waiting(named)} Add --shift-left to draw it so.")
    for line in ComparisonReport(comparison).summary():
        print(line)
    print(f"Wrote {arguments.output}", file=sys.stderr)


def _chosen(
    given: Sequence[str],
    instance: Instance,
    saved: Mapping[str, "Schedule | Result"],
    any_version: bool,
) -> "Named":
    from fjsst.io.messages import listed, quoted
    from fjsst.io.schedules.reader import import_plan, import_schedule

    schedules: Named = {}
    for source in given:
        if source in saved:
            name, solved = source, saved[source]
        elif saved and not Path(source).exists():
            raise InputError(
                f"{quoted(source)} is neither a file nor one of the workspace's schedules: "
                f"{listed(saved)}."
            )
        else:
            imported = (import_plan if any_version else import_schedule)(source, instance)
            name, solved = imported.name, imported.result or imported.schedule
            for note in imported.notes:
                print(f"note: {source}: {note}", file=sys.stderr)
        if name in schedules and source in schedules:
            raise InputError(f"{quoted(source)} is given twice.")
        schedules[source if name in schedules else name] = solved
    return schedules
