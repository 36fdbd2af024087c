"""First schedules: INSA, and a dispatching rule for when there is no time for it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import new_graph, new_solution
from fjsst.kernels.dispatch import DispatchRule, dispatch
from fjsst.kernels.forward.arrays import MAKESPAN
from fjsst.kernels.insa import insert, insertion_order
from fjsst.kernels.rng import new_rng
from fjsst.model import Instance, Schedule
from fjsst.solvers.encoding import sequences_in, shop_of
from fjsst.solvers.forward import ForwardTimer
from fjsst.solvers.interpreter import at_once
from fjsst.solvers.monitor import Monitor, Pacer
from fjsst.solvers.priority_rules import PriorityDispatcher

_ALWAYS_FINISHED = 500  # INSA on this many operations is too quick to be worth interrupting
_QUICK_RULE = DispatchRule(sample_size=32, setup_weight=1.0, remaining_work_weight=0.1)


def offer_quick_start(monitor: Monitor) -> None:
    shop, levels = monitor.shop, monitor.levels
    if levels.first[-1] == MAKESPAN and not monitor.instance.frozen:
        solution = new_solution(shop)
        dispatch(shop, new_graph(shop), new_rng(0), _QUICK_RULE, monitor.halt, solution)
    else:
        timer = ForwardTimer(shop, monitor.rules)
        dispatcher = PriorityDispatcher(timer, levels.wanted, monitor.halt)
        solution = dispatcher.dispatch(np.full(dispatcher.PARAMETERS, 0.5), new_rng(0))
    monitor.offer(solution)


def offer_insa(monitor: Monitor) -> None:
    """If the run is halted first, a quick start stands in, so that there is always a schedule."""
    shop = monitor.shop
    graph, solution, operations = new_graph(shop), new_solution(shop), insertion_order(shop)
    pacer, done = Pacer(monitor.turn), 0
    while done < len(operations):
        if len(operations) > _ALWAYS_FINISHED and monitor.halted():
            offer_quick_start(monitor)
            return
        with pacer.chunk(len(operations) - done) as count:
            insert(shop, graph, operations, done, count, solution)
        done += count
    monitor.offer(solution)
    if not monitor.settings.info.searches:  # INSA is whole, even if the clock has just run out
        monitor.stop_reason = "finished"


class Insertion(NamedTuple):
    """One step of INSA.

    `schedule` is for drawing the `placed` operations only. The others are timed by their jobs
    alone, and parked at the end of their first eligible machine, so it is not feasible.
    """

    operation: int
    placed: tuple[int, ...]
    schedule: Schedule
    path_ticks: int  # the longest path through the operation, which INSA minimised


def insertions(instance: Instance, first: int = 0) -> Iterator[Insertion]:
    """INSA's steps, from the one with index `first` on. A small shop waits for no compiler."""
    shop = shop_of(instance)
    place = at_once(insert, instance)
    graph, solution, operations = new_graph(shop), new_solution(shop), insertion_order(shop)
    place(shop, graph, operations, 0, min(first, len(operations)), solution)
    nodes, order = graph.nodes[: instance.n_operations], operations.tolist()
    for done in range(first, len(order)):
        place(shop, graph, operations, done, 1, solution)
        sequences, starts = sequences_in(graph), nodes["end"] - nodes["duration"]
        for waiting in order[done + 1 :]:
            sequences[min(instance.operations[waiting].durations)].append(waiting)
        schedule = Schedule(instance, sequences, starts, nodes["end"])
        length = int(starts[order[done]] + nodes["remaining"][order[done]])
        yield Insertion(order[done], tuple(order[: done + 1]), schedule, length)
