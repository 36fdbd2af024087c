"""A random shop, written in each of the layouts that plants export, with distractions."""

import random
from typing import NamedTuple

from fjsst.io import File
from fjsst.io.csv_text import csv_text
from fjsst.io.workbook import workbook_bytes

HEADERS = {
    "job": ["Job", "Order", "Work order no.", "job_id", "Auftrag"],
    "product": ["Product", "Part no.", "SKU", "item_id"],
    "step": ["Step", "Op seq", "Operation", "operation_no"],
    "machine": ["Machine", "Work centre", "resource_id", "machineid"],
    "time": ["Duration", "Processing time", "run_time", "Std time"],
    "each": ["Time per piece", "time/unit", "unit_time", "Cycle time"],
    "quantity": ["Qty", "Quantity", "Lot size", "pieces"],
    "setup": ["Setup", "Setup time", "set_up"],
    "release": ["Release", "Earliest start", "arrival_time"],
    "family": ["Family", "Colour", "job_type", "Alloy"],
}
MACHINES = [["M1", "M2", "M3"], ["Saw", "Mill", "Lathe"], ["Oven A", "Oven B", "Oven C"]]
MACHINES += [["Machine0", "Machine1", "Machine2"], ["Anna", "Berta", "Finish"]]
JOBS = [["J1", "J2", "J3"], ["Job 1", "Job 2", "Job 3"], ["1", "2", "3"], ["Axle", "Rim", "Hub"]]
JOBS += [["WO-1001", "WO-1002", "WO-1003"]]
HARMLESS = ["Customer", "Cost", "Unit price", "Remarks", "Drawing no.", "Energy (kWh)", "Status"]
PUZZLING = ["Queue time", "Scrap %", "Xyz", "Batch", "Hardness"]


class Shop(NamedTuple):
    """By job: the steps' durations and setups by machine, the release and the family."""

    steps: dict
    setups: dict
    releases: dict
    families: dict
    changeovers: dict


class Writer:
    """Each layout is a method that returns tables by name. `shop` is what they say."""

    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.word = {role: draw.choice(words) for role, words in HEADERS.items()}
        self.machines, self.jobs = draw.choice(MACHINES), draw.choice(JOBS)
        self.shop = Shop({}, {}, {}, {}, {})

    def files(self, layout):
        tables = getattr(self, layout)()
        tables = {name: self._distracted(rows) for name, rows in tables.items()}
        tables |= self._job_facts() | self._other_tables()
        names = self.draw.sample(list(tables), len(tables))
        if self.draw.random() < 0.25:
            return [File("shop.xlsx", workbook_bytes({name: tables[name] for name in names}))]
        return [File(f"{name}.csv", csv_text(tables[name]).encode()) for name in names]

    def _routes(self, owners, flexible=True, lengths=(1, 2, 3)):
        draw = self.draw

        def step():
            eligible = draw.sample(self.machines, draw.randint(1, 2) if flexible else 1)
            return {machine: draw.randint(2, 40) for machine in eligible}

        return {owner: [step() for _ in range(draw.choice(lengths))] for owner in owners}

    def _plan(self, **options):
        self.shop.steps.update(self._routes(self.jobs, **options))
        return self.shop.steps

    def _rows(self, routes):
        stride = self.draw.choice([1, 10])
        return [
            [owner, stride * number, machine, time]
            for owner, steps in routes.items()
            for number, step in enumerate(steps, 1)
            for machine, time in step.items()
        ]

    def _header(self, *roles):
        return [self.word[role] for role in roles]

    def long(self):
        rows = self._rows(self._plan())
        return {"Plan": [self._header("job", "step", "machine", "time"), *rows]}

    def with_setups(self):
        rows = [[*row, self.draw.randint(1, 9)] for row in self._rows(self._plan())]
        for job, step, machine, _, setup in rows:
            self.shop.setups[job, step // rows[0][1] - 1, machine] = setup
        return {"Plan": [self._header("job", "step", "machine", "time", "setup"), *rows]}

    def wide(self):
        gap = self.draw.choice(["", "-", 0])
        rows = [
            [job, number, *(step.get(machine, gap) for machine in self.machines)]
            for job, steps in self._plan().items()
            for number, step in enumerate(steps, 1)
        ]
        return {"Plan": [[*self._header("job", "step"), *self.machines], *rows]}

    def packed(self):
        self.jobs = ["j01", "j02", "j03"]
        rows = [
            [f"{job}{number:02}", *(step.get(machine, 0) for machine in self.machines)]
            for job, steps in self._plan(lengths=(2, 3)).items()
            for number, step in enumerate(steps, 1)
        ]
        return {"Plan": [["", *self.machines], *rows]}

    def _job_by_machine(self, in_turn):
        times = {job: {m: self.draw.randint(2, 40) for m in self.machines} for job in self.jobs}
        for job, own in times.items():
            self.shop.steps[job] = [{m: time} for m, time in own.items()] if in_turn else [own]
        corner = self.draw.choice(["", self.word["job"]])
        return {"Plan": [[corner, *self.machines], *([j, *t.values()] for j, t in times.items())]}

    def parallel(self):
        # In a full table, nothing tells a machine called Anna from a column called Xyz.
        self.machines = self.draw.choice(MACHINES[:-1])
        return self._job_by_machine(in_turn=False)

    def flow_shop(self):
        self.machines = self.draw.choice([own for own in MACHINES[:-1] if "Oven A" not in own])
        return self._job_by_machine(in_turn=True)

    def _single_steps(self, **options):
        plan = self._plan(flexible=False, **options)
        return {job: [next(iter(step.items())) for step in steps] for job, steps in plan.items()}

    def side_by_side(self):
        form = self.draw.choice(["Step {} {}", "op{}_{}", "{1} {0}"])
        header = [form.format(n, what) for n in (1, 2, 3) for what in ("machine", "time")]
        rows = [
            [job, *(cell for pair in [*steps, ("", ""), ("", "")][:3] for cell in pair)]
            for job, steps in self._single_steps().items()
        ]
        return {"Plan": [[self.word["job"], *header], *rows]}

    def route_cell(self):
        form, mark = self.draw.choice([("{}({})", " > "), ("{}: {}", ", "), ("{} [{}]", " -> ")])
        plan = self._single_steps()
        rows = [[job, mark.join(form.format(*pair) for pair in plan[job])] for job in plan]
        return {"Plan": [[self.word["job"], "Route"], *rows]}

    def two_sheets(self):
        plan, header = self._single_steps(lengths=(3,)), [self.word["job"], "O1", "O2", "O3"]
        numbered = self.draw.random() < 0.5
        if numbered:
            plan = {j: [(str(self.machines.index(m) + 1), t) for m, t in plan[j]] for j in plan}
            self.shop.steps.update({job: [dict([pair]) for pair in plan[job]] for job in plan})
        return {
            name: [header, *([job, *(pair[side] for pair in plan[job])] for job in plan)]
            for side, name in enumerate(["Machine order", "Times"])
        }

    def orders(self):
        routings = self._routes(self.draw.choice([["Hinge", "Latch", "Bolt"], ["1", "2", "3"]]))
        orders = [[j, self.draw.choice([*routings]), self.draw.randint(2, 9)] for j in self.jobs]
        for job, product, pieces in orders:
            steps = routings[product]
            self.shop.steps[job] = [{m: t * pieces for m, t in step.items()} for step in steps]
        return {
            "Orders": [self._header("job", "product", "quantity"), *orders],
            "Routings": [self._header("product", "step", "machine", "each"), *self._rows(routings)],
        }

    def linked(self):
        rows = self._rows(self._plan())
        prefix = self.draw.choice(["x", ""])
        steps = dict.fromkeys((job, step) for job, step, _, _ in rows)
        ids = {key: f"{prefix}{n}" for n, key in enumerate(self.draw.sample([*steps], len(steps)))}
        options = [[ids[job, step], machine, time] for job, step, machine, time in rows]
        return {
            "Tasks": [["op_id", self.word["job"], "op_seq"], *([ids[k], *k] for k in steps)],
            "Options": [["op_id", *self._header("machine", "time")], *options],
        }

    def _distracted(self, rows):
        """With further columns. A puzzling one may bear on time, so it may raise a question."""
        draw = self.draw
        for header in draw.sample(HARMLESS * 2 + PUZZLING, draw.randint(0, 2)):
            if header not in rows[0]:
                worded = header in ("Customer", "Remarks", "Status")
                cells = [draw.choice("abc") if worded else draw.randint(2, 60) for _ in rows[1:]]
                at = draw.randint(1, len(rows[0]))
                rows = [[*r[:at], c, *r[at:]] for r, c in zip(rows, [header, *cells], strict=True)]
        return rows

    def _job_facts(self):
        if self.draw.random() < 0.5:
            return {}
        kinds = self.draw.choice([["red", "blue", "green"], ["1", "2", "3"]])
        self.shop.releases.update({job: self.draw.randint(0, 9) for job in self.jobs})
        self.shop.families.update(zip(self.jobs, [kinds[1], kinds[0], kinds[1]], strict=True))
        times = {(a, b): self.draw.randint(1, 9) for a in kinds for b in kinds}
        self.shop.changeovers.update(times)
        facts = [[job, self.shop.releases[job], self.shop.families[job]] for job in self.jobs]
        kind = self.word["family"]
        matrix = [[kind, *kinds], *([a, *(times[a, b] for b in kinds)] for a in kinds)]
        pairs = [[f"From {kind}", f"To {kind}", "Time"], *([*k, t] for k, t in times.items())]
        return {
            "Jobs": [self._header("job", "release", "family"), *facts],
            "Changeovers": self.draw.choice([matrix, pairs]),
        }

    def _other_tables(self):
        tables = {
            "Read me": [["Exported by", "Ann"], ["For", "the planners"]],
            "Prices": [["Material", "EUR"], ["steel", 4], ["brass", 9]],
            "Sheet9": [["Shelf", "Fill"], ["top", 4], ["low", 9]],
        }
        return {name: rows for name, rows in tables.items() if self.draw.random() < 0.2}


LAYOUTS = [
    *("long", "with_setups", "wide", "packed", "parallel", "flow_shop", "side_by_side"),
    *("route_cell", "two_sheets", "orders", "linked"),
]
