import os
from pathlib import Path

import pytest

pytest_plugins = ["tests.mirror"]

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def missing():
    """Call with a reason when something a test needs is absent: it skips, but never in CI."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("the benchmark files in ../shared are not beside this checkout")
    return SHARED
