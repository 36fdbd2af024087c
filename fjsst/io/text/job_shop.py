"""Classic job shops in OR-Library and Taillard form: the lines after the header."""

from collections.abc import Sequence
from itertools import islice

from fjsst.io.text.number_lines import Line, machine_base
from fjsst.model import InputError, Instance, Job, Operation
from fjsst.model.limits import check_size
from fjsst.model.times import Time

# Per job: the line that names its machines, those machines, and its durations.
_Routes = list[tuple[Line, list[Time], list[Time]]]


def likely_form(body: Sequence[Line], jobs: int, machines: int) -> str | None:
    """The form that most lines have the length for; `even_routes` refuses the others."""
    sizes = [len(line.text.split(maxsplit=2 * machines)) for line in body[: 2 * jobs + 1]]
    for form, size, count in (
        ("OR-Library", 2 * machines, jobs),
        ("Taillard", machines, 2 * jobs),
    ):
        if 2 * sizes.count(size) > len(sizes) and len(sizes) <= count + 1:
            return form
    # Long jobs may wrap, but then the total is exact and each job visits each machine.
    if sum(sizes) == 2 * jobs * machines or len(body) > len(sizes):
        words = list(islice((w for line in body for w in line.text.split()), 2 * machines))
        if _is_permutation([int(w) if w.isdecimal() and len(w) < 9 else -1 for w in words[::2]]):
            return "OR-Library" if machines > 2 and len(words) == 2 * machines else None
    return None


def even_routes(form: str, body: list[Line], jobs: int, machines: int) -> _Routes:
    size, count = (machines, 2 * jobs) if form == "Taillard" else (2 * machines, jobs)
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
                f"There are {len(values)} numbers, where a job shop in {form} form with "
                f"{machines} machines has {size}. Correct the line or the header."
            )
    if len(rows) != count:
        raise body[-1].refusal(
            f"There are {len(rows)} rows, where a job shop in {form} form with {jobs} jobs has "
            f"{count}. Add or remove rows, or correct the header."
        )
    if form == "Taillard":
        pairs = zip(rows[:jobs], rows[jobs:], strict=True)
        return [(line, order, times) for (_, times), (line, order) in pairs]
    return [(line, values[::2], values[1::2]) for line, values in rows]


def uneven_routes(body: list[Line], jobs: int, machines: int) -> _Routes:
    """Jobs of several lengths, if each has a line of pairs and no machine twice."""
    routes: _Routes = []
    operations = 0
    for line in body if len(body) == jobs else ():
        values = line.values() if len(line.text) < 50 * machines else []
        order = values[::2]
        if not values or len(values) % 2 or len(set(order)) < len(order) or max(order) > machines:
            return []
        routes.append((line, order, values[1::2]))
        check_size(operations=(operations := operations + len(order)))
    return routes


def _is_permutation(order: Sequence[Time]) -> bool:
    return sorted(order) in (list(range(len(order))), list(range(1, len(order) + 1)))


def _visits_each_machine_once(routes: _Routes) -> bool:
    return all(_is_permutation(order) for _, order, _ in routes)


def fits(form: str, body: list[Line], jobs: int, machines: int) -> bool:
    try:
        return _visits_each_machine_once(even_routes(form, body, jobs, machines))
    except InputError:
        return False


def instance_of(routes: _Routes, machines: int, notes: list[str]) -> Instance:
    used: dict[int, Line] = {}
    for line, order, _ in routes:
        for machine in order:
            if not isinstance(machine, int):
                raise line.refusal(f"{machine} stands where a machine belongs. Correct it.")
            used.setdefault(machine, line)
    base = machine_base(used, machines, notes)
    if any(len(set(order)) < len(order) for _, order, _ in routes):
        notes.append("Unlike in a classic job shop, some job returns to a machine.")
    jobs = [
        Job([Operation({int(m) - base: time}) for m, time in zip(order, times, strict=True)])
        for _, order, times in routes
    ]
    return Instance(jobs, machines)
