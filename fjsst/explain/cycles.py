"""The shortest reason why a place is refused."""

from collections import deque
from collections.abc import Sequence
from itertools import pairwise

from fjsst.explain.editing import Place, forbidden_change, sequences_with
from fjsst.model import Schedule


def shortest_cycle(schedule: Schedule, place: Place) -> tuple[int, ...]:
    """Operations that would each come before the next, in a job or on a machine, and the last
    before the first, which is the one moved. Empty where the place makes no cycle.

    A hop may pass over operations, so this is far shorter than a cycle of the graph's arcs.
    """
    instance, moving = schedule.instance, place.operation
    sequences = sequences_with(schedule, moving, place.machine, place.predecessor)
    jobs = [range(first, end) for first, end in pairwise(instance.job_start.tolist())]
    chains: list[Sequence[int]] = [*jobs, *sequences]
    memberships: list[list[tuple[int, int]]] = [[] for _ in instance.operations]
    for number, chain in enumerate(chains):
        for position, operation in enumerate(chain):
            memberships[operation].append((number, position))

    unseen = [len(chain) for chain in chains]  # of each chain, this many are yet to be reached
    routes: deque[tuple[int, ...]] = deque([(moving,)])
    while routes:
        route = routes.popleft()
        for number, position in memberships[route[-1]]:
            later = chains[number][position + 1 : unseen[number]]
            if moving in later:
                return route
            routes.extend((*route, operation) for operation in later)
            unseen[number] = min(unseen[number], position + 1)
    return ()


def why_refused(schedule: Schedule, place: Place) -> tuple[str, str]:
    """What going there would do, such as "make a cycle", and a sentence on how."""
    instance = schedule.instance
    if cycle := shortest_cycle(schedule, place):
        return "make a cycle", explained(schedule, place, cycle)
    sequences = sequences_with(schedule, place.operation, place.machine, place.predecessor)
    if change := forbidden_change(schedule, sequences):
        before, after = (instance.labels[v] for v in change)
        return "make a forbidden change", f"{after} may not follow {before}."
    return "end too late", "The schedule would run past the last shift."


def explained(schedule: Schedule, place: Place, cycle: Sequence[int]) -> str:
    """Each hop in words, numbered as on the chart."""
    instance, hops = schedule.instance, []
    for number, (before, after) in enumerate(pairwise([*cycle, cycle[0]]), start=1):
        if instance.job_of[before] == instance.job_of[after] and before < after:
            verb, reason = "comes", "in their job"
        elif place.operation in (before, after):
            verb, reason = "would come", f"on {instance.machines[place.machine]}"
        else:
            verb, reason = "comes", f"on {instance.machines[schedule.machine_of[before]]}"
        hops.append(
            f"({number}) {instance.labels[before]} {verb} before {instance.labels[after]} {reason}"
        )
    return f"{'; '.join(hops)}. So {instance.labels[place.operation]} would wait for itself."
