"""Each click acts exactly once. The test fails without `queue_reruns`."""

from playwright.sync_api import expect

# A page with all that makes clicks go wrong: a timer, a slow run and a widget that the click sets.
PAGE = """
import time
import streamlit as st
from fjsst.ui.runtime.launch import set_up_process
from fjsst.ui.widgets.controls import bound
from fjsst.ui.runtime.tasks import wait_for

set_up_process()
counts = st.session_state.setdefault("counts", {"callback": 0, "body": 0})

def add():
    counts["callback"] += 1

st.fragment(lambda: None, run_every=0.1)()
st.number_input("Count", **bound("count", counts["callback"], lambda n: counts.update(callback=n)))
st.button("Callback", on_click=add)
time.sleep(0.2)
counts["body"] += st.button("Body")
if st.button("Endless"):
    wait_for("Working", lambda task: task.stop.wait())
if st.button("Report"):
    st.session_state["report"] = f"Counted {counts['callback']} and {counts['body']}"
st.container(key="report").text(st.session_state.get("report", ""))
"""
# Streamlit sends a click from a timeout. This holds the next back, so that ticks carry it as well.
TICKS_FIRST = """() => {
    const { setTimeout } = window;
    window.setTimeout = (action, delay, ...rest) => {
        const click = String(action).includes('pendingTriggerIds');
        if (!click) return setTimeout(action, delay, ...rest);
        window.setTimeout = setTimeout;
        return setTimeout(() => { action(); window.sentLate = true; }, 600);
    };
}"""


def test_a_click_is_neither_repeated_by_a_timer_nor_lost_to_the_next(fresh_app, tmp_path):
    (tmp_path / "page.py").write_text(PAGE)
    app = fresh_app(script=tmp_path / "page.py")
    page = app.page
    page.goto(app.url)
    page.get_by_role("button", name="Report").wait_for()

    page.evaluate(TICKS_FIRST)
    app.press("Callback", wait=False)
    page.wait_for_function("window.sentLate")
    for label in ("Callback", "Body") * 4:
        page.get_by_role("button", name=label).click()
    app.press("Endless", wait=False).press("Report", wait=False)
    expect(app.widget("report")).to_contain_text("Counted")
    assert app.widget("report").inner_text() == "Counted 5 and 4"
