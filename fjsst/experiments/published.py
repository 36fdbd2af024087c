"""The table of Bożejko, Uchroński and Wodecki (2012), and which instances it speaks of."""

import re
from typing import NamedTuple

from fjsst.experiments.batch import Batch


class Published(NamedTuple):
    jobs: int
    flexibility: float
    ts: float  # change from INSA, in percent
    ts2opt: float


PUBLISHED = {
    1: Published(10, 2.09, -23.65, -23.65),
    2: Published(10, 4.10, -42.96, -40.62),
    3: Published(15, 3.01, -11.79, -23.05),
    4: Published(15, 1.91, -15.78, -9.02),
    5: Published(15, 1.71, -8.35, -25.38),
    6: Published(10, 3.27, -19.50, -25.00),
    7: Published(20, 2.83, -23.20, -23.20),
    8: Published(20, 1.43, -7.18, -4.63),
    9: Published(20, 2.53, -18.45, -17.13),
    10: Published(20, 2.98, -8.02, -16.54),
}
_LONGEST_SETUP = 10


def published_for(batch: Batch) -> list[Published]:
    """The paper's line for each instance; none unless all are Brandimarte's, with such setups.

    The number of machines is not compared, since copies of Mk06 differ in their unused ones.
    """
    if batch.baseline != "insa":
        return []
    lines = []
    for name, instance in batch.instances.items():
        number = re.match(r"mk(\d\d?)(?!\d)", name, re.IGNORECASE)
        line = PUBLISHED.get(int(number[1])) if number else None
        if (
            line is None
            or line.jobs != instance.n_jobs
            or abs(line.flexibility - instance.flexibility) > 0.01
            or instance.setup_table.max() != _LONGEST_SETUP * instance.scale
        ):
            return []
        lines.append(line)
    return lines
