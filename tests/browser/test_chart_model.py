"""The browser's timing, analysis and editing, against Python's on seeded random cases."""

import json
import random

import pytest

from fjsst import Schedule, generate, web
from fjsst.explain.cycles import shortest_cycle
from fjsst.explain.editing import places
from fjsst.explain.ordering import ordering_saving
from fjsst.model import NEVER, CycleError, analyse
from fjsst.plots.gantt.description import describe_shop
from fjsst.plots.overlays.places import gap_box
from tests.planning import random_plan, random_replanned

ANSWERS = """async cases => {
    const paths = ['shop', 'timing', 'schedule', 'objectives', 'editing', 'ordering']
        .map(name => `model/${name}.js`).concat('gantt/layers/places.js');
    const js = Object.assign({}, ...await Promise.all(paths.map(fjsstImport)));
    const finished = steps => { for (;;) { const s = steps.next(); if (s.done) return s.value; } };
    return JSON.stringify(JSON.parse(cases).map(([described, sequences, moving]) => {
        const shop = js.openShop(described), timed = js.timed(shop, sequences);
        if (!timed) return null;
        const schedule = new js.Schedule(shop, timed);
        const columns = ['start', 'end', 'setupStart', 'teardownEnd', 'slack', 'path'];
        return {
            ...Object.fromEntries(columns.map(name => [name, [...schedule[name]]])),
            blocks: schedule.blocks.map(block => block.operations),
            objectives: js.objectives(schedule),
            slackForJob: [...new js.Schedule(shop, { ...timed, job: shop.jobOf[moving] }).slack],
            savings: schedule.blocks.map(block => finished(js.orderingSaving(schedule, block)))
                .map(({ setups, makespan }) => [setups / shop.scale, makespan / shop.scale]),
            places: shop.eligible(moving).flatMap(m => js.placesOn(schedule, moving, m)).map(p => {
                const tried = js.tryPlace(schedule, p);
                const cycle = tried === 'cycle' ? js.refusal(schedule, p, tried).operations : [];
                const gap = Math.round(1000 * js.gapTime(schedule, p) / shop.scale + 0.01);
                return [p.machine, p.predecessor, tried.makespan / shop.scale || null, cycle, gap];
            }),
        };
    }));
}"""


def pythons_answer(instance, sequences, moving):
    try:
        schedule = Schedule.from_sequences(instance, sequences)
    except CycleError:
        return None
    for_job = analyse(schedule, job=instance.job_of[moving])
    return {
        "start": schedule.start_ticks.tolist(),
        "end": schedule.end_ticks.tolist(),
        "setupStart": schedule.setup_start_ticks.tolist(),
        "teardownEnd": schedule.teardown_end_ticks.tolist(),
        "slack": schedule.analysis.slack_ticks.tolist(),
        "path": list(schedule.critical_path),
        "blocks": [list(block.operations) for block in schedule.blocks],
        "objectives": pytest.approx(schedule.objectives),
        "slackForJob": [
            None if slack == NEVER else slack for slack in for_job.slack_ticks.tolist()
        ],
        "savings": [list(ordering_saving(schedule, block)) for block in schedule.blocks],
        "places": [
            [
                place.machine,
                place.predecessor,
                place.makespan or None,
                list(shortest_cycle(schedule, place)),
                round(1000 * gap_box(schedule, place).start + 0.01),
            ]
            for place in places(schedule, moving)
        ],
    }


def cases():
    for seed in range(300):
        schedule, rng = random_replanned(seed), random.Random(seed)
        yield schedule.instance, schedule.sequences, rng.randrange(schedule.instance.n_operations)
    for seed in range(30):  # long blocks, and setups that need two and four bytes
        shop = generate(jobs=8, machines=2, max_setup=(30, 900, 90_000)[seed % 3], seed=seed)
        sequences = random_plan(shop, seed).sequences
        yield shop, sequences, seed % shop.n_operations
        yield shop, [sequences[0][::-1], *sequences[1:]], 0


def test_the_browser_times_analyses_and_edits_as_python_does(browser):
    asked = list(cases())
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.add_script_tag(content=web.installer(), type="module")
        page.wait_for_function("() => window.fjsstImport")
        described = [(describe_shop(instance), *rest) for instance, *rest in asked]
        answers = json.loads(page.evaluate(ANSWERS, json.dumps(described)))
    for number, (case, answer) in enumerate(zip(asked, answers, strict=True)):
        assert answer == pythons_answer(*case), f"case {number}"

    features = {feature for instance, *_ in asked for feature in instance.planning_features}
    assert features == {"shifts", "downtime", "waits", "transport times", "frozen work"}
    assert None in answers
    found = [answer for answer in answers if answer]
    assert any(setups for answer in found for setups, _ in answer["savings"])
    refusals = {bool(cycle) for a in found for _, _, span, cycle, _ in a["places"] if not span}
    assert refusals == {True, False}
