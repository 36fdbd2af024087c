"""Random small instances, and slow, obvious versions of what the kernels compute."""

import random
from itertools import pairwise

from fjsst import CycleError, Instance, Job, Operation, Schedule, Setups


def random_instance(seed, jobs=5, machines=3, steps=4):
    """Any corner of the model may turn up: zero durations, revisits, idle machines, any setups."""
    rng = random.Random(seed)
    machines, shortest = rng.randint(1, machines), rng.choice([0, 0, 1, 3])
    longest, releases = shortest + rng.choice([1, 9]), rng.choice([0, 0, 12])

    def operation():
        eligible = rng.sample(range(machines), rng.randint(1, min(2, machines)))
        durations = {machine: rng.randint(shortest, longest) for machine in eligible}
        return Operation(durations, family=rng.choice("abc"))

    shop = [
        Job([operation() for _ in range(rng.randint(1, steps))], release=rng.randint(0, releases))
        for _ in range(rng.randint(min(2, jobs), jobs))
    ]
    by = rng.choice([None, "job", "job", "operation", "family"])
    if by is None:
        return Instance(shop, machines)
    size = {"job": len(shop), "operation": sum(len(j.operations) for j in shop), "family": 3}[by]
    times = rng.choice([[0, 1], range(1, 11), [0, 0, 1, 30]])

    def rows(count):
        return [[rng.choice(times) for _ in range(size)] for _ in range(count)]

    between = [rows(size) for _ in range(rng.choice([1, machines]))]
    ends = {"initial": rows(machines), "teardown": rows(1)} if rng.random() < 0.5 else {}
    families = "abc" if by == "family" else ""
    return Instance(shop, machines, Setups(between, by=by, families=families, **ends))


def random_schedule(instance, seed):
    rng = random.Random(seed)
    turns = instance.job_of.tolist()
    rng.shuffle(turns)
    following, sequences = instance.job_start.tolist(), [[] for _ in instance.machines]
    for job in turns:
        sequences[rng.choice(list(instance.operations[following[job]].durations))].append(
            following[job]
        )
        following[job] += 1
    return Schedule.from_sequences(instance, sequences)


def optimum(instance):
    """The least makespan in ticks, over every order of starting operations and every machine."""

    best = float("inf")

    def extend(clock, following, ready, lasts, free):
        nonlocal best
        waiting = [(job, v) for job, v in enumerate(following) if v < instance.job_start[job + 1]]
        if not waiting:
            ends = (free[m] + instance.setup_ticks(m, last, None) for m, last in enumerate(lasts))
            best = min(best, max(ends))
        for job, v in waiting:
            for m in instance.operations[v].durations:
                start = max(ready[job], free[m] + instance.setup_ticks(m, lasts[m], v))
                end = start + instance.duration_ticks(v, m)
                changes = (following, job, v + 1), (ready, job, end), (lasts, m, v), (free, m, end)
                if clock <= start and end < best:  # each schedule is met in the order of its starts
                    extend(start, *((*old[:i], new, *old[i + 1 :]) for old, i, new in changes))

    machines = instance.n_machines
    firsts, releases = instance.job_start[:-1].tolist(), instance.release_ticks.tolist()
    extend(0, firsts, releases, [None] * machines, [0] * machines)
    return best


def path_through(instance, sequences, operation):
    """The longest path through an operation; those on no machine take their least duration."""
    duration = [min(op.durations.values()) * instance.scale for op in instance.operations]
    before, after = ([[] for _ in duration] for _ in range(2))
    earliest = [int(instance.release_ticks[job]) for job in instance.job_of]
    latest = [0] * len(duration)
    arcs = [(v - 1, v, 0) for v, step in enumerate(instance.step_of) if step]
    for m, sequence in enumerate(sequences):
        arcs += [(a, b, instance.setup_ticks(m, a, b)) for a, b in pairwise(sequence)]
        for v in sequence:
            duration[v] = instance.duration_ticks(v, m)
        if sequence:
            first, last = sequence[0], sequence[-1]
            earliest[first] = max(earliest[first], instance.setup_ticks(m, None, first))
            latest[last] = instance.setup_ticks(m, last, None)
    for a, b, setup in arcs:
        before[b].append((a, setup))
        after[a].append((b, setup))

    def longest(neighbours, least):
        known = {}

        def visit(v):
            if v not in known:
                known[v] = None
                known[v] = max([least[v], *(visit(w) + duration[w] + s for w, s in neighbours[v])])
            if known[v] is None:
                raise CycleError("cycle")
            return known[v]

        return visit(operation)

    return longest(before, earliest) + duration[operation] + longest(after, latest)


def makespan_or_none(change, *arguments):
    try:
        return change(*arguments).makespan
    except CycleError:
        return None
