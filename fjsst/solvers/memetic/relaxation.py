"""A shop in the paper's model that stands in for one with planning rules, on the faster kernel."""

from typing import NamedTuple

import numpy as np

from fjsst.kernels.arrays import Shop
from fjsst.model import Instance


class StandInShop(NamedTuple):
    shop: Shop
    exact: bool  # its makespan is the true one, counted in working time
    target: int  # a makespan in it that is good enough


def stand_in_shop(instance: Instance, shop: Shop, horizon: int, enough: int) -> StandInShop:
    """Time in it is the working time of the machine that works most until `horizon`.

    Another machine is slower by as much as it works less. Waits and transport are left out.
    """
    if not instance.planning_features:
        return StandInShop(shop, True, enough)
    working = np.array([calendar.working_between(0, horizon) for calendar in instance.calendars])
    clock = instance.calendars[int(working.argmax())]
    slowness = (max(working.max(), 1) / np.maximum(working, 1))[instance.calendar_of]
    durations = np.minimum(shop.option_duration * slowness[shop.option_machine], horizon)
    durations = np.maximum(np.rint(durations).astype(np.int64), shop.option_duration)
    releases = [clock.working_between(0, release) for release in shop.release.tolist()]
    exact = len(instance.calendars) == 1 and set(instance.planning_features) <= {
        "shifts",
        "downtime",
    }
    shop = shop._replace(
        option_duration=durations,
        shortest=np.minimum.reduceat(durations, shop.option_start[:-1]),
        release=np.array(releases, dtype=np.int64),
    )
    # What takes no time can be released while the machines are off, which working time misses.
    exact = exact and bool(durations.all())
    return StandInShop(shop, exact, clock.working_between(0, enough) if exact else -1)
