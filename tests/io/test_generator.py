import pytest

from fjsst.io import GeneratorSettings, add_random_setups, generate, load_sample
from fjsst.model import InputError


def test_the_seed_decides():
    assert generate(seed=3) == generate(GeneratorSettings(seed=3))
    assert generate(seed=3).jobs != generate(seed=4).jobs


def test_ranges_and_flexibility():
    instance = generate(jobs=100, machines=8, flexibility=2.5, min_duration=2, max_duration=4)
    assert {len(job.operations) for job in instance.jobs} == {4, 5, 6}
    assert set(instance.option_ticks) == {2, 3, 4}
    assert instance.flexibility == pytest.approx(2.5, abs=0.15)
    assert set(instance.setups.between.flat) == set(range(1, 11))
    assert generate(max_setup=0).setups is None


def test_slots_partition_the_machines():
    instance = generate(machines=7, slots=3)
    assert {tuple(op.durations) for op in instance.operations} == {(0, 1), (2, 3), (4, 5, 6)}


def test_families_and_machine_ends():
    setups = generate(families=3, per_machine=False, initial_setups=True, teardowns=True).setups
    assert (setups.by, setups.between.shape) == ("family", (1, 3, 3))
    assert not setups.between[0].diagonal().any()
    assert min(setups.initial.min(), setups.teardown.min()) >= 1


def test_random_setups_leave_the_rest_alone():
    workshop = load_sample("workshop")
    changed = add_random_setups(workshop, seed=1)
    assert (changed.jobs, changed.time_unit) == (workshop.jobs, workshop.time_unit)
    assert changed.setups.between.shape == (8, 12, 12)
    assert changed == add_random_setups(workshop, seed=1) != add_random_setups(workshop, seed=2)


@pytest.mark.parametrize(
    "bad",
    [
        {"jobs": 0},
        {"jobs": 2.5},
        {"slots": 6},
        {"flexibility": float("nan")},
        {"min_duration": 9, "max_duration": 8},
        {"max_setup": -1},
        {"seed": -1},
        {"teardowns": "yes"},
    ],
)
def test_bad_settings_are_refused(bad):
    with pytest.raises(InputError):
        GeneratorSettings(**bad)


def test_due_times_and_weights_change_nothing_else():
    plain = generate(seed=5)
    loose, tight = (generate(seed=5, due_tightness=t, max_weight=4) for t in (0.2, 0.8))
    assert [job.operations for job in tight.jobs] == [job.operations for job in plain.jobs]
    assert (tight.setup_table == plain.setup_table).all()
    assert (tight.due_ticks < loose.due_ticks).all()
    assert {job.weight for job in tight.jobs} == {1, 2, 3, 4}
    assert {(job.due, job.weight) for job in plain.jobs} == {(None, 1)}
