"""A lecturer's link names a seed, so the paper's algorithms must keep their exact course.

data/courses.json was recorded with release 87ef032. Never record it again.
"""

import json
from pathlib import Path

import pytest

from tests.released.courses import RUNS, SHOPS, course

RECORDED = json.loads((Path(__file__).parent / "data" / "courses.json").read_text())


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("shop", SHOPS)
def test_the_course_is_the_released_one(shop, run):
    assert course(shop, run) == RECORDED[shop][run]
