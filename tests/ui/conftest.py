import pytest

from fjsst.ui.runtime import tasks
from tests.ui.driving import until


@pytest.fixture(autouse=True)
def visitors_leave():
    """With no server to see a visitor go, a search or a batch would run on into later tests."""
    yield
    for task in tasks._RUNNING.copy():
        task.stop.set()
    until(lambda: not tasks.running_tasks())
