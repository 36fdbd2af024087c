"""Small instances and files that the tests of the readers share."""

import io
import random
from datetime import datetime

import numpy as np
import openpyxl

from fjsst.io import File, load
from fjsst.model import Instance, Job, Operation, Setups

LONG = """job,operation,machine,duration
NA,1,Saw,3
NA,2,Saw,6
NA,2,Mill,11
01,1,Mill,2
Düse,1,Saw,7
Düse,2,Mill,4
1,1,Mill,5
"""
ROUTES = {
    "NA": [{"Saw": 3}, {"Saw": 6, "Mill": 11}],
    "01": [{"Mill": 2}],
    "Düse": [{"Saw": 7}, {"Mill": 4}],
    "1": [{"Mill": 5}],
}
AWKWARD_NAMES = [
    *("NA", "01", "1", "1.0", "2", "=1+1", "'=x", "<b>x", "a,b", "a;b", 'say "x"', "START", "END"),
    *("Total", "job", "Düse", "机床", "a", "A", "x/y", "# 1", "all", "from", "M1", "J1", "_x0041_"),
]


def routes(instance):
    return {
        job.name: [
            {instance.machines[m]: time for m, time in operation.durations.items()}
            for operation in job.operations
        ]
        for job in instance.jobs
    }


def opened(content, setups=None, **options):
    """The reading of text or bytes, under names that give no hint of the format."""

    def file(name, data):
        return File(name, data.encode() if isinstance(data, str) else data)

    return load(
        file("shop", content), None if setups is None else file("setups", setups), **options
    )


def cells(text):
    return [line.split(",") for line in text.splitlines()]


def xlsx(sheets, change=lambda book: None):
    """A workbook by another library than the one that we write with."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def random_shop(seed):
    """Anything that the model can hold, with names chosen to trip readers."""
    draw = random.Random(seed)
    step = draw.choice([1, 1, 0.25, 0.001])

    def times(*shape):
        return np.round(
            np.random.default_rng(draw.getrandbits(32)).integers(0, 3000, shape) * step, 3
        )

    machines = draw.sample(AWKWARD_NAMES, draw.randint(1, 4))
    families = draw.sample(AWKWARD_NAMES, draw.randint(1, 3))
    by = draw.choice([None, "job", "operation", "family"])

    def operation():
        eligible = draw.sample(range(len(machines)), draw.randint(1, len(machines)))
        name = draw.choice(["", "", "Drill", "=A1"])
        family = draw.choice(families if by == "family" else ["", *families])
        return Operation({m: times(1).item() for m in eligible}, name, family)

    jobs = [
        Job(
            [operation() for _ in range(draw.randint(1, 3))],
            name,
            draw.choice([0, times(1).item()]),
            draw.choice([None, 0, times(1).item()]),
        )
        for name in draw.sample(AWKWARD_NAMES, draw.randint(1, 4))
    ]
    setups = None
    if by:
        operations = sum(len(job.operations) for job in jobs)
        size = {"job": len(jobs), "operation": operations, "family": len(families)}[by]
        tables = [draw.choice([1, len(machines)]) for _ in range(3)]
        setups = Setups(
            times(tables[0], size, size),
            by=by,
            initial=draw.choice([None, times(tables[1], size)]),
            teardown=draw.choice([None, times(tables[2], size)]),
            families=families if by == "family" else (),
        )
    return Instance(
        jobs,
        machines,
        setups,
        name=draw.choice(AWKWARD_NAMES),
        time_unit=draw.choice(["", "min", "shifts"]),
        start_date=draw.choice([None, datetime(2027, 3, 1, 6, 30)]),
    )


def tables(columns=None, mapping=None, start_date=None, **texts):
    """The reading of several CSV files, each named by its keyword."""
    files = [File(f"{name}.csv", text.encode()) for name, text in texts.items()]
    return load(files, columns=columns, mapping=mapping, start_date=start_date)
