import re
import sys

import pytest

import fjsst
from fjsst import Instance, Job, Operation, Setups
from fjsst.explain.lessons.opening import opening_optimum
from fjsst.io import load_sample
from tests.explain.test_lesson_cases import restricted_teaching
from tests.ui.driving import visit

PAGE = "pages/2_Learn.py"
SCREENS = 17  # the opening and eight steps, four of them in parts
ODD = "*a* [b](c) <i>$x$"


def outcome(app):
    return app.main.markdown[-1].value


def opened_on(instance, **query):
    app = visit(PAGE, **query)
    app.session_state["workspace"].load(instance)
    return app.run()


def walk(app):
    """Press Next to the end; return each screen's text."""
    screens = []
    while True:
        assert not app.exception, app.exception[0].stack_trace
        assert not [error.value for error in app.error]
        main = app.main
        screens.append("\n".join(e.value for e in (*main.markdown, *main.caption, *main.info)))
        if app.button("next").disabled:
            return screens
        app.button("next").click().run()


@pytest.fixture
def short_searches(monkeypatch):
    monkeypatch.setattr("fjsst.explain.lessons.examples._OPERATIONS_LOOKED_AT", 0)


def test_next_leads_through_everything_and_the_teaching_sample_lacks_nothing():
    screens = walk(visit(PAGE))
    assert len(screens) == SCREENS
    assert not [text for text in screens if "was found" in text or "equally well" in text]
    assert not [text for text in screens if "narrowed" in text]
    assert not [text for text in screens if re.search(r"\bruns?\b", text, re.IGNORECASE)]
    assert "**it circles**" in screens[12]


@pytest.mark.parametrize(
    "instance",
    [
        Instance([Job([Operation({0: 0})])], 2),
        Instance(
            [Job([Operation({0: 0.1 * j, 1: 1.25})] * 2, name=f"{ODD}{j}") for j in range(1, 6)],
            [ODD, "M"],
            Setups([[0.1 * ((3 * a + b * b) % 7) for b in range(5)] for a in range(5)]),
            time_unit=ODD,
        ),
        Instance([Job([Operation({step % 2: 2}) for step in range(40)])], 2),
        restricted_teaching(),
    ],
    ids=["one instant", "decimals and odd names", "one long job", "forbidden changes"],
)
def test_every_screen_works_on_an_odd_instance(instance, short_searches):
    screens = walk(opened_on(instance))
    assert len(screens) == SCREENS
    assert not [text for text in screens if ODD in text or "00000" in text or "99999" in text]


def test_a_large_instance_is_narrowed_and_the_page_says_so(short_searches):
    for step in (2, 4, 8):
        app = visit(PAGE, sample="large-100x20", step=step)
        assert not app.exception
        assert any("too large to read" in caption.value for caption in app.caption)


def test_an_instance_without_a_case_says_so_and_offers_the_teaching_sample():
    app = opened_on(load_sample("teaching").replace(setups=None), step=5)
    app.radio("part_5").set_value("worse").run()
    assert "no setups" in app.info[0].value
    next(b for b in app.button if b.label == "Open the teaching example").click().run()
    assert not app.info
    assert app.radio("part_5").value == "worse"
    assert "the makespan rises" in outcome(app)


def test_planning_rules_are_named_and_no_schedule_is_shown_until_the_plain_copy_is_open():
    app = visit(PAGE, sample="week", step=3)
    assert "Learn keeps to the paper" in app.info[0].value.replace("\\", "")
    assert "shifts" in app.info[0].value
    assert not app.main.subheader
    app.button("open_plain_copy").click().run()
    assert "of block" in outcome(app)
    again = visit(PAGE, **app.query_params)
    assert outcome(again) == outcome(app)
    again.button("leave_plain_copy").click().run()
    assert again.session_state["workspace"].instance == load_sample("week")


def test_the_opening_calls_no_kernel(monkeypatch):
    app = visit(PAGE, step=1)
    for name, module in list(sys.modules.items()):
        for attribute, value in list(vars(module).items()) if name.startswith("fjsst.") else ():
            if hasattr(value, "py_func"):
                monkeypatch.setattr(module, attribute, None)
    opening_optimum.cache_clear()
    app.button("back").click().run()
    next(b for b in app.button if b.label == "Show the optimum").click().run()
    assert "change nothing" in outcome(app)


def test_a_link_carries_the_step_and_its_choices():
    app = visit(PAGE, step=1, part="insa", placed=4)
    next(b for b in app.button if b.label == "Insert the next").click().run()
    again = visit(PAGE, **app.query_params)
    assert again.slider("placed").value == 5
    assert outcome(again) == outcome(app)
    assert visit(PAGE, part="insa", placed=5).slider("placed").value == 5


def test_a_bad_link_shows_the_defaults_and_says_why():
    app = visit(PAGE, step=2, operation=999)
    assert "operation must be from 1 to" in app.warning[0].value
    assert "**critical**" in outcome(app)
    assert visit(PAGE, step=9).button("back").disabled


def test_the_makespan_moves_only_beyond_the_slack():
    schedule = fjsst.solve(load_sample("teaching"), "insa").schedule
    slack, makespan = schedule.analysis.slack_ticks, schedule.makespan
    app = visit(PAGE, step=2, operation=slack.argmax() + 1, longer=slack.max())
    assert f"The makespan stays {makespan}" in outcome(app)
    app.select_slider("longer").set_value(str(slack.max() + 1)).run()
    assert f"The makespan grows from {makespan} to {makespan + 1}" in outcome(app)


def test_the_middle_tenure_is_the_shared_setting():
    app = visit(PAGE, step=7, tenure=9)
    assert "With tenure 9 it sees" in outcome(app)
    app.number_input("settings_tenure").set_value(0).run()
    assert app.session_state["workspace"].settings.tenure == 0
    assert "tenure 9" not in outcome(app)
