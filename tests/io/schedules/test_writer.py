import pytest

import fjsst
from tests.released.shop import SHOP

SCHEDULE = fjsst.Schedule.from_sequences(SHOP, [[0, 3], [2, 4, 1]])


@pytest.mark.filterwarnings("ignore::fjsst.ReadingNote")
@pytest.mark.parametrize("name", ["plan.json", "plan.CSV", "plan.xlsx"])
def test_what_is_written_is_read_again(name, tmp_path):
    fjsst.write_schedule(SCHEDULE, tmp_path / name)
    assert fjsst.read_schedule(tmp_path / name, SHOP) == SCHEDULE


def test_an_assumption_is_a_warning(tmp_path):
    fjsst.write_schedule(SCHEDULE, tmp_path / "plan.json")
    with pytest.warns(fjsst.ReadingNote, match="was made for"):
        fjsst.read_schedule(tmp_path / "plan.json", SHOP.replace(name="Another"))


def test_refusals_name_the_file_and_the_cause(tmp_path):
    with pytest.raises(fjsst.InputError, match=r"plan\.pdf.*ending"):
        fjsst.write_schedule(SCHEDULE, tmp_path / "plan.pdf")
    with pytest.raises(fjsst.InputError, match=r"plan\.csv.*cannot be written"):
        fjsst.write_schedule(SCHEDULE, tmp_path / "missing" / "plan.csv")
    with pytest.raises(fjsst.InputError, match="Expected a Schedule"):
        fjsst.write_schedule(SHOP, tmp_path / "plan.csv")
