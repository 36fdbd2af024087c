"""Instances in plain text: tell FJSPLIB from a classic job shop, and read the job shops."""

from collections.abc import Sequence
from itertools import islice

from fjsst.io import fjsplib
from fjsst.io.messages import counted, located, quoted
from fjsst.io.number_text import Line, content_lines, machine_base
from fjsst.model import InputError, Instance, Job, LimitError, Operation
from fjsst.model.limits import MAX_OPERATIONS, check_count, check_size
from fjsst.model.times import Time

_TAILLARD_HEADER = 6  # jobs, machines, two seeds and two bounds

# Per job: the line that names its machines, those machines, and its durations.
_Routes = list[tuple[Line, list[Time], list[Time]]]


def has_header(head: str) -> bool:
    """Whether the first line of numbers is shaped like a header, rather than a table's row."""
    lines = islice((line for line in content_lines(head) if line.is_numeric), 3)
    sizes = [len(line.text.split()) for line in lines]
    if len(sizes) < 2:
        return False
    return (sizes[0] in (2, 3) and sizes[0] != sizes[1]) or "time seed" in head.lower()


def parse(text: str, notes: list[str]) -> tuple[Instance, str]:
    """The instance and the name of its layout."""
    header, *body = _number_lines(text, notes)
    words = header.text.split(maxsplit=_TAILLARD_HEADER)
    if len(words) in (2, 3) and body:
        return _parse_body(header, body, notes)
    if len(words) == _TAILLARD_HEADER and body and "seed" in text[:10_000].lower():
        return _parse_body(header, body, notes)
    return _parse_run_on([header, *body], notes), fjsplib.LAYOUT


def _number_lines(text: str, notes: list[str]) -> list[Line]:
    lines: list[Line] = []
    skipped: list[Line] = []
    for line in content_lines(text):
        prose = line.is_prose if lines else not line.is_numeric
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


def _parse_body(header: Line, body: list[Line], notes: list[str]) -> tuple[Instance, str]:
    jobs, machines = _counts(header)
    standard = len(header.text.split()) == 3
    shape = None if standard else _job_shop_shape(body, jobs, machines)
    if shape is None:
        return fjsplib.parse(body, jobs, machines, notes, standard), fjsplib.LAYOUT
    flexible_notes: list[str] = []
    try:
        flexible = fjsplib.parse(body, jobs, machines, flexible_notes)
    except InputError:
        with located(f"line {header.number}"):
            check_size(operations=jobs * machines)
        routes = _routes(shape, body, jobs, machines)
        return _job_shop(routes, machines, notes), f"Job shop in {shape} form"
    if _fits_job_shop(shape, body, jobs, machines):
        raise header.refusal(
            f"The numbers fit both FJSPLIB and a job shop in {shape} form. For FJSPLIB, add a "
            "third number (any) to the header; for a job shop, give the operations as a table."
        )
    notes += flexible_notes
    return flexible, fjsplib.LAYOUT


def _job_shop_shape(body: Sequence[Line], jobs: int, machines: int) -> str | None:
    """The form that most lines have the length for; `_routes` refuses the others."""
    sizes = [len(line.text.split(maxsplit=2 * machines)) for line in body[: 2 * jobs + 1]]
    for shape, size, count in (
        ("OR-Library", 2 * machines, jobs),
        ("Taillard", machines, 2 * jobs),
    ):
        if 2 * sizes.count(size) > len(sizes) and len(sizes) <= count + 1:
            return shape
    # Long jobs may wrap, but then the total is exact and each job visits each machine.
    if sum(sizes) == 2 * jobs * machines or len(body) > len(sizes):
        words = list(islice((w for line in body for w in line.text.split()), 2 * machines))
        if _is_permutation([int(w) if w.isdecimal() and len(w) < 9 else -1 for w in words[::2]]):
            return "OR-Library" if machines > 2 and len(words) == 2 * machines else None
    return None


def _routes(shape: str, body: list[Line], jobs: int, machines: int) -> _Routes:
    size, count = (machines, 2 * jobs) if shape == "Taillard" else (2 * machines, jobs)
    rows: list[tuple[Line, list[Time]]] = []
    for line in body:
        values = line.values()
        if rows and len(rows[-1][1]) + len(values) <= size:
            rows[-1][1].extend(values)
        else:
            rows.append((line, values))
    for line, values in rows:
        if len(values) != size:
            raise line.refusal(
                f"There are {len(values)} numbers, where a job shop in {shape} form with "
                f"{machines} machines has {size}. Correct the line or the header."
            )
    if len(rows) != count:
        raise body[-1].refusal(
            f"There are {len(rows)} rows, where a job shop in {shape} form with {jobs} jobs has "
            f"{count}. Add or remove rows, or correct the header."
        )
    if shape == "Taillard":
        pairs = zip(rows[:jobs], rows[jobs:], strict=True)
        return [(line, order, times) for (_, times), (line, order) in pairs]
    return [(line, values[::2], values[1::2]) for line, values in rows]


def _is_permutation(order: Sequence[Time]) -> bool:
    return sorted(order) in (list(range(len(order))), list(range(1, len(order) + 1)))


def _visits_each_machine_once(routes: _Routes) -> bool:
    return all(_is_permutation(order) for _, order, _ in routes)


def _fits_job_shop(shape: str, body: list[Line], jobs: int, machines: int) -> bool:
    try:
        return _visits_each_machine_once(_routes(shape, body, jobs, machines))
    except InputError:
        return False


def _job_shop(routes: _Routes, machines: int, notes: list[str]) -> Instance:
    used: dict[int, Line] = {}
    for line, order, _ in routes:
        for machine in order:
            if not isinstance(machine, int):
                raise line.refusal(f"{machine} stands where a machine belongs. Correct it.")
            used.setdefault(machine, line)
    base = machine_base(used, machines, notes)
    if not _visits_each_machine_once(routes):
        notes.append("Unlike in a classic job shop, some job returns to a machine.")
    jobs = [
        Job([Operation({int(m) - base: time}) for m, time in zip(order, times, strict=True)])
        for _, order, times in routes
    ]
    return Instance(jobs, machines)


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
