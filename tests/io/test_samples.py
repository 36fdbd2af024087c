import re

import pytest

import fjsst
from fjsst.explain.editing import order_block
from fjsst.io import SAMPLES, load_sample
from fjsst.io.samples import sample_path
from fjsst.model import InputError


def test_the_list_the_folder_and_its_readme_agree():
    folder = sample_path("tiny").parent
    rows = re.findall(r"\| `(.+)\.json` \| ([\d,]+) ", (folder / "README.md").read_text("utf-8"))
    assert rows == [(s.name, f"{load_sample(s.name).n_operations:,}") for s in SAMPLES]
    assert {path.stem for path in folder.glob("*.json")} == {sample.name for sample in SAMPLES}


def test_an_unknown_name_is_refused():
    with pytest.raises(InputError, match="Choose from teaching"):
        load_sample("../pyproject")


def test_2opt_shortens_a_block_of_the_teaching_sample():
    start = fjsst.solve(load_sample("teaching"), "insa").schedule
    block = max(start.blocks, key=lambda block: len(block.interior))
    assert len(start.blocks) >= 3
    assert len(block.interior) >= 3
    assert order_block(start, block)[0].makespan <= start.makespan - 4


@pytest.mark.parametrize("algorithm", ["ts", "ts2opt"])
def test_tenure_matters_on_the_teaching_sample(algorithm):
    stuck, free = (
        fjsst.solve(load_sample("teaching"), algorithm, iterations=500, tenure=tenure)
        for tenure in (0, 4)
    )
    assert free.makespan < stuck.makespan
    assert len(free.history) > 3
