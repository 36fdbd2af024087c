"""The shop as a model for CP-SAT.

Operations may start later in it than they need to. No objective gains by that, so only the machine
orders are read from a solution.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from fjsst.model import Calendar, Instance, Schedule
from fjsst.model.graph import topological_order
from fjsst.model.timing import machine_ready
from fjsst.solvers.cpsat.limits import needs_circuit

Variable = Any  # of OR-Tools, or a linear expression in such
_Node = int | None  # an operation, or the start and end of what is still to plan on a machine


class _Moment(NamedTuple):
    """One time, by the clock and in a machine's working time."""

    clock: Variable
    worked: Variable


class ShopModel:
    """Optional intervals on each machine and, where its order matters, a circuit through them."""

    def __init__(self, instance: Instance, horizon: int) -> None:
        self.instance, self.horizon = instance, horizon
        self.model: Any = cp_model.CpModel()
        self.makespan = self.new_time()
        self.starts = [self.new_time() for _ in instance.operations]
        self.ends = [self.new_time() for _ in instance.operations]
        self.setups: list[Variable] = []  # the terms of the total setup time
        self._chosen: list[dict[int, Variable]] = [{} for _ in instance.machines]
        self._arcs: list[dict[tuple[_Node, _Node], Variable]] = [{} for _ in instance.machines]
        self._intervals: list[list[Variable]] = [[] for _ in instance.machines]
        self._worked: dict[tuple[int, int], tuple[Variable, Variable]] = {}  # at start and end
        for v in range(instance.n_operations):
            self._add_operation(v)
            self._add_arrival(v)
        for machine, circuit in enumerate(needs_circuit(instance)):
            self.model.add_no_overlap(self._intervals[machine])
            if circuit and self._chosen[machine]:
                self._add_circuit(machine)
        self._forbid_instant_cycles()

    def new_time(self) -> Variable:
        return self.model.new_int_var(0, self.horizon, "")

    def _add_operation(self, v: int) -> None:
        instance, model, start, end = self.instance, self.model, self.starts[v], self.ends[v]
        durations = {m: instance.duration_ticks(v, m) or 0 for m in instance.eligible(v)}
        spans = cp_model.Domain.from_values(list(durations.values()))
        if any(map(instance.calendar, durations)):  # it may pause, and holds its machine meanwhile
            spans = cp_model.Domain(spans.min(), max(spans.max(), self.horizon))
        span = model.new_int_var_from_domain(spans, "")
        model.new_interval_var(start, span, end, "")
        for machine, duration in durations.items():
            here = self._chosen[machine][v] = model.new_bool_var("")
            if duration and instance.calendar(machine):
                interval = model.new_optional_interval_var(start, span, end, here, "")
            else:
                model.add(span == duration).only_enforce_if(here)
                interval = model.new_optional_fixed_size_interval_var(start, duration, here, "")
            self._intervals[machine].append(interval)
            self._add_working_time(v, machine, duration)
        model.add_exactly_one(self._chosen[machine][v] for machine in durations)
        if instance.frozen_start[v] >= 0:
            model.add(start == instance.frozen_start.item(v))
        else:
            model.add(start >= instance.now_ticks)
        if instance.job_successor(v) is None:
            model.add(self.makespan >= end)

    def _add_working_time(self, v: int, machine: int, duration: int) -> None:
        calendar, here = self.instance.calendar(machine), self._chosen[machine][v]
        start, end = self.starts[v], self.ends[v]
        if not calendar:
            self._worked[v, machine] = start, end
            return
        first, last = self._new_moment(calendar), self._new_moment(calendar)
        self._worked[v, machine] = first.worked, last.worked
        self.model.add(last.worked == first.worked + duration).only_enforce_if(here)
        if duration:
            links = first.clock == start, last.clock == end
        else:  # what takes no time may happen while the machine is off
            links = first.clock <= start, last.clock >= end
        for link in links:
            self.model.add(link).only_enforce_if(here)

    def _new_moment(self, calendar: Calendar) -> _Moment:
        """A moment that is not inside off time: it lies before or after each interval of it."""
        model, latest = self.model, calendar.first_start(self.horizon, 1)
        clock, worked = model.new_int_var(0, latest, ""), self.new_time()
        passed = []
        for stop, resume in calendar.off_between(0, latest):
            after, until_then = model.new_bool_var(""), calendar.working_between(0, stop)
            model.add(clock >= resume).only_enforce_if(after)
            model.add(worked >= until_then).only_enforce_if(after)
            model.add(clock <= stop).only_enforce_if(~after)
            model.add(worked <= until_then).only_enforce_if(~after)
            passed.append((resume - stop) * after)
        model.add(clock == worked + sum(passed))
        return _Moment(clock, worked)

    def _add_arrival(self, v: int) -> None:
        instance, model, start = self.instance, self.model, self.starts[v]
        if not instance.step_of[v]:
            model.add(start >= instance.release_ticks.item(instance.job_of[v]))
            return
        ready = self.ends[v - 1] + instance.wait_ticks.item(v - 1)
        model.add(start >= ready)
        for origin in instance.eligible(v - 1) if instance.transport_ticks is not None else ():
            travel = sum(
                instance.travel_ticks(origin, machine) * self._chosen[machine][v]
                for machine in instance.eligible(v)
            )
            model.add(start >= ready + travel).only_enforce_if(self._chosen[origin][v - 1])

    def _add_circuit(self, machine: int) -> None:
        """The order of the operations that have not started. It goes on from the last that has."""
        instance, model, arcs = self.instance, self.model, self._arcs[machine]
        calendar, last, ends = instance.calendar(machine), None, [0] * instance.n_operations
        for v in instance.frozen_sequences[machine]:
            self.setups.append(instance.setup_ticks(machine, last, v))
            duration = instance.duration_ticks(v, machine) or 0
            last, ends[v] = v, calendar.after_working(instance.frozen_start.item(v), duration)
        finish = self._new_moment(calendar) if calendar else _Moment(self.makespan, self.makespan)
        model.add(self.makespan >= finish.clock)

        chosen = {v: at for v, at in self._chosen[machine].items() if instance.frozen_start[v] < 0}
        nodes: list[_Node] = [None, *chosen]
        circuit = [(i, i, ~here) for i, here in enumerate(chosen.values(), start=1)]
        for i, node in enumerate(nodes):
            before = last if node is None else node
            for j, after in enumerate(nodes):
                if not self._may_follow(machine, before, after):
                    continue
                arc = arcs[node, after] = model.new_bool_var("")
                circuit.append((i, j, arc))
                if i == j:  # nothing more runs on the machine
                    model.add_bool_and(~here for here in chosen.values()).only_enforce_if(arc)
                setup = instance.setup_ticks(machine, before, after)
                if node is None and after is not None:
                    ready = machine_ready(instance, machine, before, after, ends)
                    model.add(self.starts[after] >= ready).only_enforce_if(arc)
                elif before is not None:
                    due = finish.worked if after is None else self._worked[after, machine][0]
                    if setup:
                        done = self._worked[before, machine][1] + setup
                        model.add(due >= done).only_enforce_if(arc)
                    elif after is not None:  # this needs no working time
                        model.add(self.starts[after] >= self.ends[before]).only_enforce_if(arc)
                self.setups += [setup * arc] if setup else []
        model.add_circuit(circuit)

    def _may_follow(self, machine: int, before: _Node, after: _Node) -> bool:
        if before is None or after is None:
            return True
        backwards = after <= before and self.instance.job_of[before] == self.instance.job_of[after]
        return not backwards and not self.instance.is_forbidden(machine, before, after)

    def _forbid_instant_cycles(self) -> None:
        """Times alone let operations of no duration wait for each other in a ring; ranks do not."""
        instance, model = self.instance, self.model
        shortest = np.minimum.reduceat(instance.option_ticks, instance.option_start[:-1])
        self._ranks = ranks = {
            v: model.new_int_var(0, instance.n_operations, "")
            for v in np.flatnonzero(shortest == 0).tolist()
        }
        for v, rank in ranks.items():
            if (before := instance.job_predecessor(v)) in ranks:
                model.add(ranks[before] < rank)
        for arcs in self._arcs:
            for (before, after), arc in arcs.items():
                if before in ranks and after in ranks:
                    model.add(ranks[before] < ranks[after]).only_enforce_if(arc)

    def hint(self, schedule: Schedule) -> None:
        """Hint the schedule's decisions. All other variables follow from them."""
        instance, add_hint = self.instance, self.model.add_hint
        add_hint(self.makespan, schedule.makespan_ticks)
        for rank, v in enumerate(topological_order(instance, schedule.sequences)):
            add_hint(self.starts[v], schedule.start_ticks.item(v))
            add_hint(self.ends[v], schedule.end_ticks.item(v))
            if v in self._ranks:
                add_hint(self._ranks[v], rank)
        for machine, sequence in enumerate(schedule.sequences):
            planned = sequence[len(instance.frozen_sequences[machine]) :]
            used = set(zip((None, *planned), (*planned, None), strict=True))
            for v, here in self._chosen[machine].items():
                add_hint(here, bool(schedule.machine_of[v] == machine))
            for pair, arc in self._arcs[machine].items():
                add_hint(arc, pair in used)

    def sequences(self, value: Callable[[Variable], int]) -> list[list[int]]:
        """The machine orders of a solution."""

        def place(v: int) -> tuple[int, int, int]:
            rank = value(self._ranks[v]) if v in self._ranks else 0
            return value(self.starts[v]), value(self.ends[v]), rank

        sequences = []
        for started, chosen in zip(self.instance.frozen_sequences, self._chosen, strict=True):
            planned = {v for v, here in chosen.items() if value(here)}.difference(started)
            sequences.append([*started, *sorted(planned, key=place)])
        return sequences
