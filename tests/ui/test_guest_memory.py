import pytest
import streamlit as st

from fjsst import LimitError, generate, solve
from fjsst.model import memory
from fjsst.ui.runtime.guests import SHARED_VARIABLE
from fjsst.ui.runtime.host import MAX_MEMORY_VARIABLE
from fjsst.ui.session.workspace import Workspace
from tests.ui.driving import visit


@pytest.mark.parametrize(
    ("variable", "value", "budget", "upload"),
    [(SHARED_VARIABLE, "1", 64, 3), (MAX_MEMORY_VARIABLE, "200", 200, 8)],
)
def test_a_guests_link_is_refused_and_the_page_still_works(
    monkeypatch, variable, value, budget, upload
):
    monkeypatch.setenv(variable, value)
    app = visit(g_jobs=173, g_machines=1_000)
    assert f"allows each guest {budget} MB" in app.warning[0].value
    assert app.session_state["workspace"].source.sample
    assert st.get_option("server.maxUploadSize") == upload


def test_the_host_alone_has_no_budget():
    memory.budget = 1
    assert not visit().warning
    assert memory.budget is None


def test_unused_instances_make_room_but_edited_ones_stay():
    shops = [generate(jobs=100, machines=20, seed=seed) for seed in range(5)]
    workspace = Workspace()
    memory.budget = round(3.4 * shops[0].memory_bytes)
    for shop in shops[:4]:
        workspace.load(shop)
        result = solve(shop, "insa")
        workspace.add("Mine", result.schedule, None if shop in (shops[0], shops[3]) else result)
        assert workspace.memory_bytes <= memory.budget
    assert list(workspace.schedule_lists) == [shops[0], shops[3]]
    with pytest.raises(LimitError, match="your other instances take"):
        workspace.load(shops[4])
    assert workspace.instance is workspace.own is shops[3]
