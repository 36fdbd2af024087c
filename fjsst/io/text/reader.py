"""Instances in plain text: tell FJSPLIB from a classic job shop."""

import re
from contextlib import suppress
from itertools import islice

from fjsst.io.messages import counted, located, quoted
from fjsst.io.tables.cells import Table, is_number
from fjsst.io.text import fjsplib, job_shop
from fjsst.io.text.number_lines import Line, content_lines
from fjsst.model import InputError, Instance, LimitError
from fjsst.model.limits import MAX_OPERATIONS, check_count, check_size

_TAILLARD_HEADER = 6  # jobs, machines, two seeds and two bounds
_CAPTION = re.compile(r"^[ \t]{0,20}(times|machines)[ \t:]*$", re.I | re.M)
_END_OF_JOB = re.compile(r"\s-1\s+-1$")


def has_header(head: str) -> bool:
    """Whether the first line of numbers is shaped like a header, rather than a table's row."""
    lines = islice((line for line in content_lines(head) if line.is_numeric), 3)
    sizes = [len(line.text.split()) for line in lines]
    if len(sizes) < 2:
        return False
    return (sizes[0] in (2, 3) and sizes[0] != sizes[1]) or "time seed" in head.lower()


def from_cells(table: Table) -> str:
    """The text of an instance that went through a spreadsheet; "" for any other table."""
    top = [row.filled for row in table.rows[:2]]
    if len(top) < 2 or not all(map(is_number, top[0] + top[1])):
        return ""
    if len(top[0]) not in (2, 3) or len(top[1]) <= len(top[0]) or not table.rows[0].text(0):
        return ""
    lines = {row.number: " ".join(row.filled) for row in table.rows}
    return "\n".join(lines.get(number + 1, "") for number in range(max(lines)))


def parse(text: str, notes: list[str]) -> tuple[Instance, str]:
    """The instance and the name of its layout."""
    header, *body = _number_lines(text, notes)
    words = header.text.split(maxsplit=_TAILLARD_HEADER)
    seeded = "seed" in text[:10_000].lower()
    if seeded and len(words) == _TAILLARD_HEADER - 1:
        raise header.refusal(
            "This is Taillard's header for a flow shop. Give a job shop, or the operations as a "
            "table."
        )
    if body and (len(words) in (2, 3) or (seeded and len(words) == _TAILLARD_HEADER)):
        captions = [word.lower() for word in _CAPTION.findall(text, 0, 1_000_000)[:2]]
        if captions == ["machines", "times"]:
            body = body[len(body) // 2 :] + body[: len(body) // 2]
        return _parse_body(header, body, notes, sorted(captions) == ["machines", "times"])
    return _parse_run_on([header, *body], notes), fjsplib.LAYOUT


def _number_lines(text: str, notes: list[str]) -> list[Line]:
    lines: list[Line] = []
    skipped: list[Line] = []
    for line in content_lines(text):
        prose = line.is_prose if lines else not line.is_numeric
        if line.text.endswith("-1"):
            line = Line(line.number, _END_OF_JOB.sub("", line.text))
        (skipped if prose else lines).append(line)
        if prose and lines and line.text.lower().startswith(("instance ", "nb of jobs")):
            notes.append(f"Another instance starts on line {line.number}; only the first was read.")
            break
    if not lines:
        raise InputError(
            "The file has no line of numbers and no table of operations. It must be FJSPLIB or "
            "job shop text, a table, a workbook or instance JSON."
        )
    if skipped:
        notes.append(
            f"Skipped {counted(len(skipped), 'line')} of text, starting with line "
            f"{skipped[0].number}: {quoted(skipped[0].text)}."
        )
    return lines


def _counts(header: Line) -> tuple[int, int]:
    jobs, machines = Line(header.number, " ".join(header.text.split()[:2])).values()
    if not (isinstance(jobs, int) and isinstance(machines, int) and jobs and machines):
        raise header.refusal("The header must start with the numbers of jobs and of machines.")
    with located(f"line {header.number}"):
        check_count(jobs, MAX_OPERATIONS, "jobs")
        check_size(machines=machines)
    return jobs, machines


def _parse_body(
    header: Line, body: list[Line], notes: list[str], captioned: bool
) -> tuple[Instance, str]:
    """A `captioned` body has Taillard's "Times" and "Machines" in it."""
    jobs, machines = _counts(header)
    standard = len(header.text.split()) == 3
    form = "Taillard" if captioned else job_shop.likely_form(body, jobs, machines)
    # A third number means FJSPLIB, unless all else is a job shop: some add the best makespan.
    if form and standard:
        brief = len(body) <= 2 * jobs
        form = form if brief and job_shop.fits(form, body, jobs, machines) else None
    uneven = [] if form or standard else job_shop.uneven_routes(body, jobs, machines)
    if not form and not uneven:
        return fjsplib.parse(body, jobs, machines, notes, standard), fjsplib.LAYOUT

    flexible, flexible_notes = None, list[str]()
    if not captioned:
        with suppress(InputError):
            flexible = fjsplib.parse(body, jobs, machines, flexible_notes, standard)
    if flexible:
        if form and not standard and job_shop.fits(form, body, jobs, machines):
            raise header.refusal(
                f"The numbers fit both FJSPLIB and a job shop in {form} form. For FJSPLIB, add a "
                "third number (any) to the header; for a job shop, give the operations as a table."
            )
        notes += flexible_notes
        return flexible, fjsplib.LAYOUT

    if form:
        with located(f"line {header.number}"):
            check_size(operations=jobs * machines)
    else:
        notes.append("Unlike in a classic job shop, some job leaves out a machine.")
    routes = job_shop.even_routes(form, body, jobs, machines) if form else uneven
    return job_shop.instance_of(routes, machines, notes), f"Job shop in {form or 'OR-Library'} form"


def _parse_run_on(lines: list[Line], notes: list[str]) -> Instance:
    """FJSPLIB whose header has no line to itself: only one of its two lengths may fit."""
    first = lines[0]
    joined = " ".join(line.text for line in lines)
    found = []
    for length in (2, 3):
        *header, rest = joined.split(maxsplit=length)
        if len(header) < 2:
            break
        try:
            counts = _counts(Line(first.number, " ".join(header)))
            own_notes: list[str] = []
            found.append((fjsplib.parse([Line(first.number, rest)], *counts, own_notes), own_notes))
        except LimitError:
            raise
        except InputError:
            continue
    if len(found) != 1:
        raise first.refusal(
            "The file must start with a line of two or three numbers (jobs, machines and, if you "
            "like, the mean flexibility), and go on with the jobs."
        )
    notes += found[0][1]
    return found[0][0]
