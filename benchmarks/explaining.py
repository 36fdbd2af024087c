"""How long the explanations and the steps of planning again take, in CPU time.

Run from the top of the checkout: python -m benchmarks.explaining
"""

import time
from collections.abc import Callable
from datetime import datetime

import fjsst
from benchmarks.report import publish, table
from fjsst.explain.editing import places
from fjsst.explain.lateness import explain_job, late_jobs
from fjsst.explain.plan_changes import plan_changes
from fjsst.explain.remedies import remedies
from fjsst.explain.shop_edits import duplicate_job
from fjsst.model import carry_over

SHOPS = ((50, 10), (250, 20))  # jobs of ten operations, and machines
REPEATS = 3


def steps(jobs: int, machines: int) -> dict[str, Callable[[], object]]:
    shop = fjsst.generate(
        jobs=jobs,
        machines=machines,
        min_operations=10,
        max_operations=10,
        families=6,
        due_tightness=0.6,
        max_weight=4,
    ).replace(
        time_unit="min",
        start_date=datetime(2027, 3, 4, 6),
        shifts=[fjsst.Shift(range(5), "06:00", "14:00")],
    )
    plan = fjsst.solve(shop, objective="tardiness", iterations=20, workers=1).schedule
    worst = late_jobs(plan)[0].job

    def carried() -> fjsst.Schedule:
        return carry_over(plan, fjsst.freeze(duplicate_job(shop, 0), plan, plan.makespan // 3))

    after = carried()
    return {
        "Why the worst job is late": lambda: explain_job(plan, worst),
        "The moves that help it most": lambda: remedies(plan, worst),
        "Every place of one operation": lambda: places(plan, int(shop.job_start[worst])),
        "Add a job, freeze, and carry the plan over": carried,
        "Before and after": lambda: plan_changes(plan, after).summary(),
    }


def milliseconds(step: Callable[[], object]) -> str:
    step()
    started = time.process_time()
    for _ in range(REPEATS):
        step()
    return f"{1000 * (time.process_time() - started) / REPEATS:,.0f}"


def main() -> None:
    shops = [steps(*size) for size in SHOPS]
    header = ["Step, with shifts", *(f"{10 * jobs:,} operations, ms" for jobs, _ in SHOPS)]
    rows = ([name, *(milliseconds(shop[name]) for shop in shops)] for name in shops[0])
    publish("explaining", table(header, rows), None)


if __name__ == "__main__":
    main()
