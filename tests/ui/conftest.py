import pytest
from streamlit import config

from fjsst.model import memory
from fjsst.ui.runtime import tasks
from tests.ui.driving import until


@pytest.fixture(autouse=True)
def visitors_leave():
    """With no server to see a visitor go, a search or a batch would run on into later tests."""
    yield
    for task in tasks._RUNNING.copy():
        task.stop.set()
    until(lambda: not tasks.running_tasks())


@pytest.fixture(autouse=True)
def budget_lifted():
    """A page of a shared server sets a guest's budget for the whole process."""
    largest_upload = config.get_option("server.maxUploadSize")
    yield
    memory.budget = None
    config.set_option("server.maxUploadSize", largest_upload)
