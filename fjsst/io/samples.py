"""The instances that come with fjsst."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from fjsst.io import instance_json
from fjsst.io.messages import quoted
from fjsst.model import InputError, Instance


class Sample(NamedTuple):
    name: str
    title: str
    description: str


SAMPLES = (
    Sample(
        "teaching",
        "Teaching example",
        "Small enough to follow by eye; 2-opt visibly shortens a block of its INSA schedule.",
    ),
    Sample("tiny", "Six operations", "Three jobs on two machines, to work out on paper."),
    Sample(
        "workshop",
        "Machine workshop",
        "Named orders and machines, with setups by material, releases and due times, in minutes.",
    ),
    Sample(
        "due-dates",
        "Tight due dates",
        "A print shop with more promised than it can deliver: weights say which orders matter.",
    ),
    Sample(
        "week",
        "A week with shifts",
        "A sheet-metal shop by the clock: shifts, a service, paint that dries, and a weekend.",
    ),
    Sample(
        "slots-10x6",
        "Slots, 10 × 6",
        "60 operations on three machine types, with setups of 1 to 10: the paper's model.",
    ),
    Sample(
        "long-setups-20x5",
        "Long setups, 20 × 5",
        "100 operations in a tight shop, with setups as long as the operations: long blocks.",
    ),
    Sample(
        "flexible-20x15",
        "Flexible, 20 × 15",
        "240 operations with three machines to choose from: the size of Brandimarte's largest.",
    ),
    Sample(
        "families-50x10",
        "Families, 50 × 10",
        "500 operations in six families, with initial setups and teardowns.",
    ),
    Sample(
        "large-100x20",
        "Large, 100 × 20",
        "2,500 operations with one setup matrix for all machines: a test of search and chart.",
    ),
)


def sample_path(name: str) -> Path:
    names = [sample.name for sample in SAMPLES]
    if name not in names:
        raise InputError(f"There is no sample {quoted(name)}. Choose from {', '.join(names)}.")
    package = Path(__file__).resolve().parents[1]
    # A wheel carries the folder inside the package; a clone has it beside the package.
    root = package if (package / "sample_instances").is_dir() else package.parent
    return root / "sample_instances" / f"{name}.json"


@cache
def load_sample(name: str) -> Instance:
    """One of the instances that come with fjsst.

    Parameters
    ----------
    name
        "teaching", "tiny", "workshop", "due-dates", "week", "slots-10x6", "long-setups-20x5",
        "flexible-20x15", "families-50x10" or "large-100x20".

    Returns
    -------
    Instance

    Examples
    --------
    >>> import fjsst
    >>> fjsst.load_sample("tiny").n_operations
    6
    """
    return instance_json.loads(sample_path(name).read_text(encoding="utf-8"))
