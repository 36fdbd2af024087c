"""Solving the model for one objective after another, each held to its optimum for the rest."""

import math
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from fjsst.kernels.arrays import NEVER
from fjsst.model import violations
from fjsst.solvers.cpsat.limits import horizon
from fjsst.solvers.cpsat.messages import Bounded, Failed, Found, Report, Request, Solved
from fjsst.solvers.cpsat.model import ShopModel, Variable

# With few workers, the default search seldom finds a first schedule through the circuits.
_UNAIDED_SEARCH = 'subsolvers: "fixed" linearization_level: 0 cp_model_probing_level: 0'


def solve_in_stages(request: Request, send: Callable[[Report], None]) -> None:
    instance, first = request.instance, request.objective[0]
    hint = None if request.hint is None or violations(request.hint) else request.hint
    latest = hint.makespan_ticks if hint and first == "makespan" else horizon(instance)
    shop = ShopModel(instance, latest)
    model, goals = shop.model, [_objective(shop, name) for name in request.objective]
    model.add(goals[0] >= request.bound)
    if hint:
        model.add(goals[0] <= hint.objective_ticks[first])
        shop.hint(hint)
        # CP-SAT starts from a hint only if every variable has one.
        completion = _solver(request, "fix_variables_to_their_hinted_value: true num_workers: 1")
        if completion.solve(model) == cp_model.OPTIMAL:
            _hint_solution(model, completion)

    class Reporter(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            send(Found(shop.sequences(self.value)))

    unaided = request.hint is None and request.workers > 1  # only as the peer in a benchmark
    for stage, goal in enumerate(goals):
        model.minimize(goal)
        solver = _solver(request, _UNAIDED_SEARCH if unaided else "")
        if not stage:
            solver.best_bound_callback = lambda bound: send(Bounded(_whole(bound)))
        status = solver.solve(model, Reporter())
        if status == cp_model.INFEASIBLE and not (hint or stage):
            return send(Solved(feasible=False))
        if status != cp_model.OPTIMAL:
            return send(Failed(f"it ended with the status {solver.status_name(status)}"))
        if not stage:
            send(Bounded(solver.value(goal)))
        model.add(goal == solver.value(goal))
        _hint_solution(model, solver)
    return send(Solved(feasible=True))


def _objective(shop: ShopModel, name: str) -> Variable:
    """In the ticks of `Schedule.objective_ticks`."""
    if name == "makespan":
        return shop.makespan
    if name == "setup":
        return cp_model.LinearExpr.sum(shop.setups)
    instance, model, costs = shop.instance, shop.model, []
    for job, last in enumerate(instance.job_start[1:] - 1):
        end, due = shop.ends[last], instance.due_ticks.item(job)
        if name == "flow":
            costs.append(end - instance.release_ticks.item(job))
        elif due == NEVER:
            costs.append(0)
        elif name == "tardiness":
            costs.append(shop.new_time())
            model.add_max_equality(costs[-1], [0, end - due])
        else:
            costs.append(model.new_bool_var(""))
            model.add(end > due).only_enforce_if(costs[-1])
            model.add(end <= due).only_enforce_if(~costs[-1])
    return cp_model.LinearExpr.weighted_sum(costs, instance.weight_ticks.tolist())


def _solver(request: Request, more_parameters: str) -> Any:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = request.workers
    solver.parameters.random_seed = request.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.merge_text_format(more_parameters)
    return solver


def _hint_solution(model: Any, solver: Any) -> None:
    values = list(solver.response_proto.solution)
    model.clear_hints()
    model.proto.solution_hint.vars.extend(range(len(values)))
    model.proto.solution_hint.values.extend(values)


def _whole(bound: float) -> int:
    """CP-SAT gives its whole-number bound as a float, which may have rounded a large one up."""
    return math.floor(bound - 1e-15 * abs(bound) + 0.5)
