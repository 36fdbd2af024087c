"""A shop and schedules of it that are small enough to check on paper."""

from fjsst import Instance, Job, Operation, Schedule, Setups


def shop(jobs=("Gear", "Axle"), machines=("Saw", "Mill"), **options):
    """Operations 0 and 1 are the first job's, 2 and 3 the second's. Changing job takes 1."""
    return Instance(
        [
            Job([Operation({0: 3, 1: 4}, "Cut"), Operation({1: 2}, "Drill")], jobs[0], due=4),
            Job([Operation({0: 2}, "Cut"), Operation({0: 5, 1: 4}, "Turn")], jobs[1], due=20),
        ],
        machines,
        Setups([[0, 1], [1, 0]], by="job"),
        **{"name": "Shop", "time_unit": "min"} | options,
    )


def plan(instance):
    """Saw: Gear.1 0-3, Axle.1 4-6. Mill: Gear.2 3-5, Axle.2 6-10."""
    return Schedule.from_sequences(instance, [[0, 2], [1, 3]])


def other_plan(instance):
    """Saw: Axle.1 0-2, Gear.1 3-6, Axle.2 7-12. Mill: Gear.2 6-8."""
    return Schedule.from_sequences(instance, [[2, 0, 3], [1]])


def plan_csv(starts=(0, 3, 4, 6), machines=(1, 2, 1, 2)):
    """`plan` unless told otherwise, in numbers from 1."""
    rows = zip((1, 1, 2, 2), (1, 2, 1, 2), machines, starts, strict=True)
    return "job,operation,machine,start\n" + "".join(",".join(map(str, r)) + "\n" for r in rows)


def awkward_shop():
    return shop(("=1+1", "<b>x"), ("<b>x", "=1+1"), name="<b>x</script> =1+1", time_unit="<i>u")


def next_version():
    """Gear is cancelled, Hub is new, a Lathe stands first, and times are finer."""
    hub = Job([Operation({0: 1.5}), Operation({1: 5})], "Hub")
    axle = Job([Operation({1: 2}, "Cut"), Operation({1: 5, 2: 4}, "Turn")], "Axle", due=11)
    setups = Setups([[0, 1], [1, 0]], by="job")
    return Instance([hub, axle], ("Lathe", "Saw", "Mill"), setups, name="Shop", time_unit="min")


def next_plan():
    """Lathe: Hub.1 0-1.5. Saw: Hub.2 1.5-6.5, Axle.1 7.5-9.5, Axle.2 9.5-14.5."""
    return Schedule.from_sequences(next_version(), [[0], [1, 2, 3], []])
