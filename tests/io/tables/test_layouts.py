"""Whatever the layout, a shop comes back as it was or raises a question, never as another shop."""

import pytest

from fjsst.io import Reading, load
from fjsst.io.mapping import FileMapping
from fjsst.io.reading import TableError
from fjsst.io.tables.roles import COLUMN_ROLES, TABLE_ROLES
from fjsst.model import InputError
from tests.io.shops import routes
from tests.io.tables.layouts import LAYOUTS, Writer

SEEDS = range(40)


def is_the_shop(instance, shop):
    names = [job.name for job in instance.jobs]
    setups = {
        (job.name, step, instance.machines[machine]): time
        for job in instance.jobs
        for step, operation in enumerate(job.operations)
        for machine, time in operation.setups.items()
    }
    releases = {job.name: job.release for job in instance.jobs if job.release}
    if (routes(instance), setups) != (shop.steps, shop.setups) or instance.planning_features:
        return False
    if releases != {job: time for job, time in shop.releases.items() if time}:
        return False
    if instance.setups is None:
        return not shop.changeovers
    first = instance.setup_class[instance.job_start[:-1]]
    return all(
        instance.setups.between[0, first[a], first[b]]
        == shop.changeovers[shop.families[names[a]], shop.families[names[b]]]
        for a in range(len(names))
        for b in range(len(names))
    )


def readings(files, chosen):
    """Those that the answers lead to. The last answer, which leaves things out, is tried first."""
    try:
        yield load(files, mapping=chosen.to_dict())
    except TableError as error:
        for answer in reversed(error.questions[0].answers) if error.questions else ():
            assert chosen | answer.change != chosen, "The answer changes nothing."
            yield from readings(files, chosen | answer.change)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_shop_is_read_rightly_or_asked_about(layout):
    unasked = 0
    for seed in SEEDS:
        writer = Writer(f"{layout} {seed}")
        files = writer.files(layout)
        try:
            reading = load(files)
            unasked += 1
        except TableError as error:
            answered = readings(files, FileMapping())
            reading = next((r for r in answered if is_the_shop(r.instance, writer.shop)), None)
            assert reading, f"{seed}: No answers lead to the shop. {error}"  # noqa: PT017
        assert is_the_shop(reading.instance, writer.shop), seed
        assert load(files, mapping=reading.mapping).instance == reading.instance, seed
    assert unasked >= len(SEEDS) / 5 or layout in ("parallel", "flow_shop")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_choice_of_roles_gives_an_instance_or_a_refusal(layout):
    outcomes = set()
    for seed in SEEDS:
        writer = Writer(f"{layout} {seed}")
        files, draw = writer.files(layout), writer.draw
        described = next(iter(readings(files, FileMapping()))).columns
        tables, columns = {}, {}
        for table in described:
            tables[table.name] = draw.choice([*[table.table] * 60, *TABLE_ROLES])
            roles = ["", *COLUMN_ROLES.get(tables[table.name], ())]
            columns[table.name] = {
                header: role if role in roles and draw.random() < 0.85 else draw.choice(roles)
                for header, role in zip(table.headers, table.roles, strict=True)
            }
        try:
            outcomes.add(type(load(files, mapping={"tables": tables, "columns": columns})))
        except InputError as error:
            outcomes.add(type(error))
    assert outcomes >= {Reading, TableError}
