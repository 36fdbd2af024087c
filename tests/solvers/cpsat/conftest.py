import pytest

from fjsst.solvers import cpsat_available


@pytest.fixture(autouse=True)
def installed(missing):
    if not cpsat_available():
        missing("OR-Tools is not installed")
