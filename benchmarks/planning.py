"""The search under planning rules, on generated shops: due times, calendars and planning again.

Run from the top of the checkout: python -m benchmarks.planning
"""

import argparse
import resource
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import datetime
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import fjsst
from benchmarks.dispatching import apparent_tardiness_cost, earliest_due_date
from benchmarks.report import publish, table
from fjsst import Downtime, Instance, Schedule, Shift
from fjsst.solvers import compile_kernels

WORKERS = 2
DAY = 24 * 60

Figures = Iterator[tuple[str, str]]


def generated(jobs: int, steps: int, machines: int) -> Instance:
    shop = fjsst.generate(
        jobs=jobs,
        machines=machines,
        min_operations=steps,
        max_operations=steps,
        flexibility=3,
        max_duration=99,
        max_setup=40,
        families=12,
        due_tightness=0.6,
        max_weight=4,
    )
    return shop.replace(time_unit="min", start_date=datetime(2027, 3, 1, 6))


def with_one_calendar(shop: Instance) -> Instance:
    return shop.replace(shifts=[Shift(range(5), "06:00", "14:00")])


def with_own_calendars(shop: Instance) -> Instance:
    """Each machine works from 8 to 16 hours on five days, and begins at an hour of its own."""
    hours = [(5 + index % 4, 8 + 3 * index % 9) for index in range(shop.n_machines)]
    return shop.replace(
        shifts=[
            Shift(range(5), f"{begins}:00", f"{begins + length}:00", machine)
            for machine, (begins, length) in zip(shop.machines, hours, strict=True)
        ]
    )


def with_nights_off(shop: Instance, days: int) -> Instance:
    return shop.replace(
        downtime=[Downtime(day * DAY + 960, (day + 1) * DAY) for day in range(days)]
    )


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def _measured_search(shop: Instance, seconds: float) -> tuple[float, float, float]:
    """The tardiness, the process's peak memory, and how much of that the search added."""
    fjsst.solve(with_own_calendars(generated(3, 3, 3)), objective="tardiness", iterations=1_000)
    before = _peak_megabytes()
    result = fjsst.solve(shop, objective="tardiness", time_limit=seconds, workers=WORKERS)
    return result.value, _peak_megabytes(), _peak_megabytes() - before


def in_new_process(function: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        return executor.submit(function, *arguments).result()


def due_times(seconds: float) -> Figures:
    shop = generated(100, 25, 20)
    tardiness, peak, _ = in_new_process(_measured_search, shop, seconds / 5)
    for title, rule in (("EDD", earliest_due_date), ("ATCS", apparent_tardiness_cost)):
        yield f"Tardiness on 2,500 operations, {title}", f"{rule(shop).objectives['tardiness']:,}"
    yield f"The same, searched for {seconds / 5:g} s", f"{tardiness:,}, in {peak:.0f} MB"


def calendars(seconds: float) -> Figures:
    shop, limits = generated(50, 10, 10), {"time_limit": seconds, "workers": WORKERS}
    plain, shared = fjsst.solve(shop, **limits), with_one_calendar(shop)  # type: ignore[arg-type]
    working = shared.calendar(0).working_between(0, int(fjsst.solve(shared, **limits).makespan))  # type: ignore[arg-type]
    yield (
        "500 operations, one calendar: makespan in working time, against none",
        f"{working:,} against {plain.makespan:,} ({working / plain.makespan - 1:+.1%})",
    )
    own = with_own_calendars(shop)
    afterwards = Schedule.from_sequences(own, plain.schedule.sequences).makespan
    found = fjsst.solve(own, **limits).makespan  # type: ignore[arg-type]
    yield (
        "A calendar for each machine: makespan, against the plain schedule timed afterwards",
        f"{found:,} against {afterwards:,} ({found / afterwards - 1:+.1%})",
    )


def scaling(seconds: float) -> Figures:
    def rate(shop: Instance) -> float:
        result = fjsst.solve(shop, objective="flow", time_limit=seconds / 5, workers=WORKERS)
        return result.iterations / result.seconds

    def stretched(shop: Instance, factor: int) -> Instance:
        def longer(operation: fjsst.Operation) -> fjsst.Operation:
            return replace(
                operation, durations={m: factor * t for m, t in operation.durations.items()}
            )

        jobs = [replace(job, operations=list(map(longer, job.operations))) for job in shop.jobs]
        return shop.replace(jobs=jobs)

    shop = generated(50, 10, 10)
    week, year = (rate(with_nights_off(shop, days)) for days in (7, 365))
    yield (
        "Time an iteration takes with a year of shifts, against a week",
        f"{week / year:.2f} times",
    )
    filled = rate(with_nights_off(stretched(shop, 150), 365))
    yield "The same where the work fills that year", f"{week / filled:.2f} times"
    small, large = (
        in_new_process(_measured_search, with_own_calendars(generated(jobs, 25, 20)), seconds / 5)
        for jobs in (100, 1_000)
    )
    yield (
        "Peak memory with calendars, 2,500 and 25,000 operations",
        f"{small[1]:.0f} and {large[1]:.0f} MB, "
        f"of which the search {small[2]:.0f} and {large[2]:.0f}",
    )


def planning_again(seconds: float) -> Figures:
    shop, limit = with_own_calendars(generated(50, 10, 10)), seconds / 20
    old = fjsst.solve(shop, objective="tardiness", time_limit=seconds / 5, workers=WORKERS).schedule
    now = int(old.makespan) // 4
    rush = replace(shop.jobs[0], name="Rush", release=now, due=now + DAY, weight=4)
    changed = shop.replace(
        jobs=[*shop.jobs, rush], downtime=[Downtime(now, now + 240, shop.machines[0])]
    )
    started = time.perf_counter()
    new = fjsst.solve(
        changed, objective="tardiness", start=old, now=now, time_limit=limit, workers=WORKERS
    )
    yield (
        f"Planning 510 operations again, with a limit of {limit:g} s: the whole call",
        f"{time.perf_counter() - started:.2f} s, "
        f"tardiness from {new.history[0].value:,} to {new.value:,}",
    )


PARTS = {part.__name__: part for part in (due_times, calendars, scaling, planning_again)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seconds", type=float, default=10, help="of the longest searches")
    parser.add_argument("--page", type=Path, help="write the table into this page")
    arguments = parser.parse_args()
    compile_kernels()
    rows = [row for name in arguments.parts for row in PARTS[name](arguments.seconds)]
    publish("planning", table(("Figure", "Measured"), rows), arguments.page)


if __name__ == "__main__":
    main()
