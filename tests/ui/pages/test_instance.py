from datetime import datetime

from fjsst.io import load_sample
from tests.io.shops import LONG, ROUTES, routes
from tests.ui.driving import visit

PAGE = "pages/1_Instance.py"


def section(app, name):
    app.button_group(key="section").set_value(name).run()
    assert not app.exception


def upload(app, key, text):
    app.button_group(key="picker").set_value("Upload").run()
    app.file_uploader(key=key).set_value((f"{key}.csv", text.encode(), "text/csv")).run()
    assert not app.exception
    return app.session_state["workspace"].instance


def test_changes_wait_until_they_are_applied():
    app = visit(PAGE, sample="tiny")
    workspace = app.session_state["workspace"]
    section(app, "Name and time")
    app.text_input(key="instance_name").set_value("*Mine*").run()
    app.selectbox(key="instance_time_unit").set_value("h").run()
    app.datetime_input(key="instance_start_date").set_value(datetime(2027, 3, 1, 6)).run()
    section(app, "Setups")
    app.selectbox(key="setup_kind").set_value("none").run()
    assert workspace.instance == load_sample("tiny")
    app.button(key="apply").click().run()
    assert workspace.instance == load_sample("tiny").replace(
        name="*Mine*", time_unit="h", start_date=datetime(2027, 3, 1, 6), setups=None
    )
    assert app.button(key="apply").disabled


def test_discard_restores_the_instance():
    app = visit(PAGE, sample="tiny")
    section(app, "Setups")
    app.toggle(key="setups_per_machine").set_value(True).run()
    assert not app.button(key="apply").disabled
    app.button(key="discard").click().run()
    assert app.button(key="apply").disabled
    assert not app.toggle(key="setups_per_machine").value


def test_every_section_opens_on_a_large_instance():
    app = visit(PAGE, sample="large-100x20")
    app.selectbox(key="part_Jobs").select_index(1).run()
    for name in ("Jobs", "Machines", "Setups"):
        section(app, name)
    assert app.selectbox(key="part_From").options == ["J1 to J50", "J51 to J100"]


def test_an_upload_says_what_was_understood_and_a_refusal_keeps_it():
    app = visit(PAGE)
    assert routes(upload(app, "upload", LONG)) == ROUTES
    kept = upload(app, "upload_setups", "from,to,setup\nNA,01,4\n")
    assert kept.setups.between[0, 0, 1] == 4
    assert any("15 of 16 setup pairs" in caption.value for caption in app.sidebar.caption)
    assert upload(app, "upload", LONG.replace("11", "soon")) is kept
    assert "soon" in app.warning[0].value


def test_a_setups_file_alone_joins_the_instance_in_view():
    instance = upload(visit(PAGE, sample="tiny"), "upload_setups", "from,to,setup\nJ1,J2,9\n")
    assert instance.jobs == load_sample("tiny").jobs
    assert instance.setups.between.sum() == 9
