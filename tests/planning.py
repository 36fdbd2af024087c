"""Random shops under the planning rules, and those rules applied one tick at a time."""

import random
from dataclasses import replace
from datetime import datetime, timedelta

from fjsst import Downtime, Schedule, Shift, freeze
from tests.reference import random_instance


def random_plant(seed, shifts=True, own_setups=True, **size):
    """`random_instance` in hours, with any of the planning data."""
    rng, shop = random.Random(f"plant {seed}"), random_instance(seed, **size)
    machines = range(shop.n_machines)
    waits, own, locks = rng.choice([0, 4]), rng.choice([0, 0, 3]) * own_setups, rng.choice([0, 0.2])

    def operation(op):
        return replace(
            op,
            wait=rng.randint(0, waits),
            setups={m: rng.randint(0, own) for m in op.durations},
            locked=rng.choice(list(op.durations)) if rng.random() < locks else None,
        )

    def interval():
        start = rng.randint(0, 40)
        return start, start + rng.randint(0, 9)

    def shift():
        days, hours = rng.sample(range(7), rng.randint(2, 7)), rng.choices(range(24), k=2)
        return Shift(days, *(f"{hour}:00" for hour in hours), rng.choice(["", *shop.machines]))

    jobs = [
        replace(
            job,
            operations=[operation(op) for op in job.operations],
            due=rng.choice([None, rng.randint(0, 40)]),
            weight=rng.randint(0, 4),
        )
        for job in shop.jobs
    ]
    return shop.replace(
        jobs=jobs,
        time_unit="h",
        start_date=datetime(2027, 3, rng.randint(1, 7), rng.randint(0, 23)),
        shifts=[shift() for _ in range(rng.choice([0, 1, 3]) * shifts)],
        downtime=[
            Downtime(*interval(), rng.choice(["", *shop.machines]))
            for _ in range(rng.choice([0, 2, 6]))
        ],
        transport=rng.choice([None, [[rng.randint(0, 3) for _ in machines] for _ in machines]]),
    )


def random_plan(instance, seed):
    """A random schedule that respects locks and frozen work."""
    rng = random.Random(seed)
    sequences = [list(started) for started in instance.frozen_sequences]
    waiting = [
        [v for v in range(first, end) if instance.frozen_start[v] < 0]
        for first, end in zip(instance.job_start, instance.job_start[1:], strict=False)
    ]
    while waiting := [steps for steps in waiting if steps]:
        v = rng.choice(waiting).pop(0)
        sequences[rng.choice(instance.eligible(v))].append(v)
    return Schedule.from_sequences(instance, sequences)


def random_replanned(seed, **options):
    """A random schedule of a random plant; for odd seeds, planned again from a random `now`."""
    plan = random_plan(random_plant(seed, **options), seed)
    if seed % 2:
        now = random.Random(seed).randint(0, plan.makespan)
        return random_plan(freeze(plan.instance, plan, now), seed + 1)
    return plan


def works(instance, machine, hour):
    mine = ("", instance.machines[machine])
    if any(row.start <= hour < row.end for row in instance.downtime if row.machine in mine):
        return False
    shifts = [shift for shift in instance.shifts if shift.machine in mine]
    moment = instance.start_date + timedelta(hours=hour)

    def covers(shift):
        today, yesterday = moment.weekday() in shift.days, (moment.weekday() - 1) % 7 in shift.days
        begun, over = moment.time() >= shift.start, moment.time() >= shift.end
        if shift.start < shift.end:
            return today and begun and not over
        return (today and begun) or (yesterday and not over)

    return not shifts or any(map(covers, shifts))


def after_working(instance, machine, hour, work):
    while work:
        work -= works(instance, machine, hour)
        hour += 1
    return hour


def setup_between(instance, machine, before, after):
    own = 0 if after is None else instance.operations[after].setups.get(machine, 0)
    if instance.setups is None:
        return own
    between, initial, teardown = (part[machine % len(part)] for part in instance.setups.parts)
    kind = instance.setup_class
    if after is None:
        return teardown[kind[before]].item()
    return own + (initial if before is None else between[kind[before]])[kind[after]].item()


def tick_by_tick(instance, sequences, delayed=None):
    """Starts, ends and the makespan. `delayed` maps operations to the ends they are held to."""
    machine_of = {v: m for m, sequence in enumerate(sequences) for v in sequence}
    before = {b: a for s in sequences for a, b in zip([None, *s], s, strict=False)}
    now, rows = (instance.frozen.now, instance.frozen.placements) if instance.frozen else (0, ())
    first = {job.name: v for job, v in zip(instance.jobs, instance.job_start, strict=False)}
    started = {first[row.job] + row.step: row.start for row in rows if row.start < now}
    was_next = {(first[row.job] + row.step, row.machine) for row in rows if row.start >= now}
    starts, ends = {}, {}

    def end_of(v):
        if v in ends:
            return ends[v]
        m, u = machine_of[v], before[v]
        duration = instance.operations[v].durations[m]
        ready = instance.jobs[instance.job_of[v]].release
        if instance.step_of[v]:
            ready = end_of(v - 1) + instance.operations[v - 1].wait
            ready += 0 if instance.transport is None else instance.transport[machine_of[v - 1], m]
        free = 0 if u is None else end_of(u)
        if not ((v, instance.machines[m]) in was_next and (u is None or u in started)):
            free = max(free, now)
        start = max(ready, now, after_working(instance, m, free, setup_between(instance, m, u, v)))
        while duration and not works(instance, m, int(start)):
            start += 1
        starts[v] = int(started.get(v, start))
        ends[v] = (delayed or {}).get(v, after_working(instance, m, starts[v], duration))
        return ends[v]

    operations = range(instance.n_operations)
    all_ends = [end_of(v) for v in operations]
    makespan = max(
        after_working(instance, m, ends[s[-1]], setup_between(instance, m, s[-1], None))
        for m, s in enumerate(sequences)
        if s
    )
    return [starts[v] for v in operations], all_ends, makespan
