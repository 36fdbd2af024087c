"""The shop as a model for CP-SAT."""

from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from fjsst.model import Instance, Schedule
from fjsst.solvers.encoding import solution_of

_Node = int | None  # an operation, or a machine's start and end


class ShopModel:
    """Optional intervals per machine and, where it has setups, a circuit through them."""

    def __init__(self, instance: Instance, bound: int, horizon: int) -> None:
        self.instance = instance
        self.model: Any = cp_model.CpModel()
        model = self.model
        self.makespan = model.new_int_var(bound, horizon, "")
        self.starts = [model.new_int_var(0, horizon, "") for _ in instance.operations]
        self.ends = [model.new_int_var(0, horizon, "") for _ in instance.operations]
        self.durations: list[Any] = []
        self.chosen: list[dict[int, Any]] = [{} for _ in instance.machines]
        self.arcs: list[dict[tuple[_Node, _Node], Any]] = [{} for _ in instance.machines]
        intervals: list[list[Any]] = [[] for _ in instance.machines]
        for v, (start, end) in enumerate(zip(self.starts, self.ends, strict=True)):
            options = slice(*instance.option_start[v : v + 2])
            machines = instance.option_machine[options].tolist()
            ticks = instance.option_ticks[options].tolist()
            duration = model.new_int_var_from_domain(cp_model.Domain.from_values(ticks), "")
            self.durations.append(duration)
            model.new_interval_var(start, duration, end, "")
            for machine, time in zip(machines, ticks, strict=True):
                here = self.chosen[machine][v] = model.new_bool_var("")
                model.add(duration == time).only_enforce_if(here)
                intervals[machine].append(
                    model.new_optional_fixed_size_interval_var(start, time, here, "")
                )
            model.add_exactly_one(self.chosen[machine][v] for machine in machines)
            release = instance.release_ticks.item(instance.job_of[v])
            model.add(start >= (self.ends[v - 1] if instance.step_of[v] else release))
            if instance.job_successor(v) is None:
                model.add(self.makespan >= end)
        for machine, on_machine in enumerate(intervals):
            model.add_no_overlap(on_machine)
            if on_machine and instance.setup_table[machine % len(instance.setup_table)].any():
                self._add_circuit(machine)
        self._forbid_instant_cycles()
        model.minimize(self.makespan)

    def _add_circuit(self, machine: int) -> None:
        model, instance, chosen = self.model, self.instance, self.chosen[machine]
        nodes: list[_Node] = [None, *chosen]
        circuit = [(i, i, ~here) for i, here in enumerate(chosen.values(), start=1)]
        for i, before in enumerate(nodes):
            for j, after in enumerate(nodes):
                both = before is not None and after is not None
                if both and after <= before and instance.job_of[before] == instance.job_of[after]:  # type: ignore[operator]
                    continue
                arc = self.arcs[machine][before, after] = model.new_bool_var("")
                circuit.append((i, j, arc))
                if before is None and after is None:  # the machine stays unused
                    model.add_bool_and(~here for here in chosen.values()).only_enforce_if(arc)
                    continue
                free = 0 if before is None else self.ends[before]
                start = self.makespan if after is None else self.starts[after]
                setup = instance.setup_ticks(machine, before, after)
                model.add(start >= free + setup).only_enforce_if(arc)
        model.add_circuit(circuit)

    def _forbid_instant_cycles(self) -> None:
        """Times alone let operations of no duration wait for each other in a ring; ranks do not."""
        instance, model = self.instance, self.model
        shortest = np.minimum.reduceat(instance.option_ticks, instance.option_start[:-1])
        self.ranks = {
            v: model.new_int_var(0, instance.n_operations, "")
            for v in np.flatnonzero(shortest == 0).tolist()
        }
        for v, rank in self.ranks.items():
            if (before := instance.job_predecessor(v)) in self.ranks:
                model.add(self.ranks[before] < rank)
        for arcs in self.arcs:
            for (before, after), arc in arcs.items():
                if before in self.ranks and after in self.ranks:
                    model.add(self.ranks[before] < self.ranks[after]).only_enforce_if(arc)

    def hint(self, schedule: Schedule) -> None:
        add_hint = self.model.add_hint
        add_hint(self.makespan, schedule.makespan_ticks)
        times = zip(schedule.start_ticks.tolist(), schedule.end_ticks.tolist(), strict=True)
        for v, (start, end) in enumerate(times):
            add_hint(self.starts[v], start)
            add_hint(self.ends[v], end)
            add_hint(self.durations[v], end - start)
        for rank, v in enumerate(solution_of(schedule).order.tolist()):
            if v in self.ranks:
                add_hint(self.ranks[v], rank)
        for machine, sequence in enumerate(schedule.sequences):
            used = set(zip((None, *sequence), (*sequence, None), strict=True))
            for v, here in self.chosen[machine].items():
                add_hint(here, bool(schedule.machine_of[v] == machine))
            for pair, arc in self.arcs[machine].items():
                add_hint(arc, pair in used)

    def sequences(self, value: Any) -> list[list[int]]:
        def place(v: int) -> tuple[int, int, int]:
            rank = value(self.ranks[v]) if v in self.ranks else 0
            return value(self.starts[v]), value(self.ends[v]), rank

        return [
            sorted((v for v, here in chosen.items() if value(here)), key=place)
            for chosen in self.chosen
        ]
