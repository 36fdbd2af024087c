from importlib.util import find_spec
from types import SimpleNamespace

import pytest

from fjsst.experiments import fetch, rows_file
from fjsst.io.samples import sample_path
from fjsst.ui.pages.experiments import runs
from fjsst.ui.runtime import guests, tasks
from fjsst.ui.runtime.host import FairGate
from tests.mirror import closed_port, serving
from tests.ui.driving import until, visit

PAPER_TS = "Paper\N{NO-BREAK SPACE}TS"
SMALL = {"instances": "current", "seeds": 2, "run_iterations": 100, "run_ms": 0}


@pytest.fixture(autouse=True)
def request_of(monkeypatch):
    """The app listens on loopback, unless request_of(address, headers) says otherwise."""

    def arrange(address="127.0.0.1", headers=None):
        context = SimpleNamespace(headers=headers or {"Host": "127.0.0.1:8501"})
        fake = SimpleNamespace(context=context, get_option={"server.address": address}.get)
        monkeypatch.setattr(guests, "st", fake)

    arrange()
    return arrange


def opened(**query):
    app = visit("pages/6_Experiments.py", **query)
    assert not app.exception
    return app


def finished(app, key="run_batch"):
    app.button(key).click().run()
    until(app.session_state["bench"].task.done.is_set)
    assert not app.run().exception
    return app


def text(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def test_a_run_gives_the_verdict_and_the_tables_and_outlasts_the_session():
    app = finished(opened(**SMALL))
    assert "7 of 7 runs are done" in text(app.markdown)
    assert "**TS_2OPT " in text(app.markdown)
    assert len(app.table) == 4
    assert opened(**SMALL).table[0].value.equals(app.table[0].value)


def test_other_settings_show_no_stale_results_and_more_seeds_resume():
    app = finished(opened(**SMALL))
    assert not app.number_input("table_run_iterations").set_value(101).run().table
    app.number_input("table_run_iterations").set_value(100)
    app.number_input("table_seeds").set_value(3).run()
    assert app.button("run_batch").label == "Resume"
    assert "2 of its 3 seeds" in text(app.warning)
    assert "10 of 10 runs" in text(finished(app).markdown)


def test_offline_it_says_so_and_runs_on_samples():
    app = opened(**SMALL | {"instances": "brandimarte"})
    app.button("fetch").click().run()
    assert "offline" in text(app.warning)
    assert "not the paper's instances" in text(app.caption)
    changes = finished(app).table[0].value
    assert "slots" in changes.iloc[0, 0]
    assert PAPER_TS not in changes


def test_the_button_fetches_the_papers_instances(shared, monkeypatch):
    with serving(shared / "instances" / "brandimarte") as (url, asked):
        monkeypatch.setenv(fetch.REPOSITORIES["brandimarte"].mirror_variable, url)
        app = opened(**SMALL | {"instances": "brandimarte", "seeds": 1})
        assert not asked
        app.button("fetch").click().run()
    assert "Brandimarte's Mk01 to Mk10" in text(app.caption)
    assert finished(app).table[0].value[PAPER_TS].iloc[-1] == r"**−17\.89**"


def test_the_host_names_a_folder_and_keeps_it_after_a_typo(tmp_path):
    (tmp_path / "*mine*.json").write_bytes(sample_path("slots-10x6").read_bytes())
    app = opened(**SMALL | {"instances": "folder"})
    assert "Choose your instances" in text(app.info)
    app.text_input("experiment_folder").set_value(str(tmp_path)).run()
    app.text_input("experiment_folder").set_value(str(tmp_path / "absent")).run()
    assert "cannot be opened" in text(app.warning)
    assert finished(app).table[0].value.iloc[0, 0] == r"\*mine\*"


def test_a_dask_address_that_fails_is_explained(monkeypatch):
    monkeypatch.setattr("fjsst.experiments.cluster.CONNECT_SECONDS", 0.2)
    app = opened(**SMALL)
    app.text_input("dask").set_value(f"tcp://127.0.0.1:{closed_port()}")
    cure = "No Dask scheduler answers" if find_spec("distributed") else "pip install distributed"
    assert cure in text(finished(app).error)


@pytest.mark.parametrize(
    ("address", "headers", "variable"),
    [
        ("0.0.0.0", None, None),
        (None, None, None),
        ("127.0.0.1", {"Host": "class.example"}, None),
        ("127.0.0.1", {"Host": "localhost", "X-Forwarded-For": "192.0.2.1"}, None),
        ("127.0.0.1", None, "FJSST_SHARED"),
        ("127.0.0.1", None, "FJSST_MAX_WORKERS"),
    ],
)
def test_any_sign_of_sharing_counts(request_of, monkeypatch, address, headers, variable):
    assert guests.visitor_is_host()
    request_of(address, headers)
    if variable:
        monkeypatch.setenv(variable, "1")
    assert not guests.visitor_is_host()


def test_a_guest_gets_no_folder_no_cluster_no_disk_and_nobodys_rows(request_of):
    request_of("0.0.0.0")
    app = opened(**SMALL | {"instances": "folder"})
    assert not [option for option in app.selectbox("instances").options if "folder" in option]
    assert {field.key for field in app.text_input} == {"table_tenures"}
    app.session_state["dask"] = f"tcp://127.0.0.1:{closed_port()}"
    app.selectbox("instances").select("current").run()
    assert finished(app).table
    assert not list(fetch.cache_folder().iterdir())
    assert not opened(**SMALL).table


def test_the_hosts_caps_and_fair_turns_hold(monkeypatch):
    monkeypatch.setenv("FJSST_MAX_SECONDS", "0.02")
    monkeypatch.setenv("FJSST_MAX_WORKERS", "1")
    owners, workers, gate, run_batch = set(), [], FairGate(2), runs.run_batch
    counting = SimpleNamespace(turn=lambda owner: owners.add(owner) or gate.turn(owner))
    monkeypatch.setattr(tasks, "GATE", counting)
    monkeypatch.setattr(
        runs, "run_batch", lambda *a, **k: workers.append(k["workers"]) or run_batch(*a, **k)
    )
    app = finished(opened(**SMALL | {"run_iterations": 10**9, "run_ms": 60_000, "seeds": 1}))
    searches = [row for row in app.session_state["bench"].memory.values() if row.budget]
    assert [row.time_limit for row in searches] == [0.02] * 6
    assert (len(owners), workers) == (1, [1])
    assert "iterations are not equal" in text(app.warning)


def test_a_guest_resumes_from_downloaded_rows(request_of):
    request_of("0.0.0.0")
    saved = rows_file.dumps(finished(opened(**SMALL)).session_state["bench"].memory.values())
    for iterations, tables in ((100, 4), (101, 0)):
        app = opened(**SMALL | {"run_iterations": iterations})
        app.file_uploader("saved_rows").upload("rows.jsonl", saved).run()
        assert len(app.table) == tables
    app.file_uploader("saved_rows").set_value(("notes.txt", b"Hello", "text/plain")).run()
    assert "not a file of experiment rows" in text(app.warning)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"tenures": "4,many"}, "not 'many'"),
        ({"algorithms": "best"}, "at least one algorithm"),
        ({"run_iterations": 0}, "iterations, a time, or both"),
        ({"seeds": 1000, "tenures": "1,2"}, "the page takes 5,000"),
    ],
)
def test_bad_settings_get_a_message(query, message):
    assert message in text(opened(**SMALL | query).error)


def test_an_objective_comes_by_link_and_leaves_out_what_does_not_serve():
    assert "run_objective" not in [box.key for box in opened(**SMALL, sample="tiny").selectbox]
    app = finished(opened(**SMALL, sample="due-dates", run_objective="tardiness"))
    assert "Left out TS, TS_2OPT, TS_BARE" in text(app.info)
    assert "Mean change in tardiness from Dispatching: Memetic" in text(app.markdown)
    app.selectbox("run_objective").set_value("makespan").run()
    assert not app.info
    assert "run_objective" not in app.query_params
