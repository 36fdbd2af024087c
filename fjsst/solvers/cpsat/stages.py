"""Solving the model, for one objective after another."""

import math
from collections.abc import Callable

from ortools.sat.python import cp_model

from fjsst.solvers.cpsat.messages import Bounded, Failed, Found, Report, Request, Solved
from fjsst.solvers.cpsat.model import ShopModel

# With few workers, the default search seldom finds a first schedule through the circuits.
_UNAIDED_SEARCH = 'subsolvers: "fixed" linearization_level: 0 cp_model_probing_level: 0'


def solve_in_stages(request: Request, send: Callable[[Report], None]) -> None:
    instance, hint = request.instance, request.hint
    shop = ShopModel(
        instance, request.bound, hint.makespan_ticks if hint else instance.horizon_ticks
    )
    if hint:
        shop.hint(hint)

    class Reporter(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            send(Found(shop.sequences(self.value)))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = request.workers
    solver.parameters.random_seed = request.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    if not hint:
        solver.parameters.merge_text_format(_UNAIDED_SEARCH)
    solver.best_bound_callback = lambda bound: send(Bounded(math.floor(bound + 0.5)))
    status = solver.solve(shop.model, Reporter())
    if status != cp_model.OPTIMAL:
        send(Failed(f"it ended with the status {solver.status_name(status)}"))
        return
    send(Bounded(solver.value(shop.makespan)))
    send(Solved(True))
