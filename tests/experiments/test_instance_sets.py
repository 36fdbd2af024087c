import pytest

from fjsst.experiments.instance_sets import read_set, sample_set
from fjsst.io import File
from fjsst.model import InputError

SHOP = "2 2 1.5\n2 1 1 3 2 1 2 2 4\n2 1 2 2 2 1 1 2 5\n"


def test_a_folder_gives_its_instances_and_names_what_it_leaves_out(tmp_path):
    for name, text in {"b.fjs": SHOP, "a.fjs": SHOP, "a.txt": SHOP, "README": "Hello"}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / ".hidden").write_text(SHOP)
    found = read_set([tmp_path])
    assert list(found.instances) == ["a", "a (2)", "b"]
    assert [note for note in found.notes if note.startswith("Left out README")]
    assert str(tmp_path) not in found.subject


def test_refusals(tmp_path):
    with pytest.raises(InputError, match="No file in this folder"):
        read_set([tmp_path])
    with pytest.raises(InputError, match="absent"):
        read_set([tmp_path / "absent"])
    with pytest.raises(InputError, match=r"bad\.fjs"):
        read_set([File("good.fjs", SHOP.encode()), File("bad.fjs", b"2 2\n1")])


def test_the_papers_setups_go_only_where_there_are_none():
    plain = read_set([File("a.fjs", SHOP.encode())])
    added = plain.with_paper_setups(3)
    between = added.instances["a"].setups.between
    assert 1 <= between.min() < between.max() <= 10
    assert "from seed 3" in added.subject
    assert added == plain.with_paper_setups(3) != plain.with_paper_setups(4)
    assert sample_set().with_paper_setups() == sample_set()
