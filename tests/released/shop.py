"""The shop behind the files in data/v1, which release 87ef032 saved. It uses all that they hold."""

from datetime import datetime

from fjsst import Instance, Job, Operation, Setups

SHOP = Instance(
    [
        Job([Operation({0: 3}, "Cut", "steel"), Operation({0: 6, 1: 4.5}, "", "steel")], "Flange"),
        Job([Operation({1: 2}, "", "brass"), Operation({0: 5}, "", "brass")], "=Welle ü", 1, 12),
        Job([Operation({0: 2, 1: 1}, "Deburr", "steel")], "007", due=4),
    ],
    ["Saw", "Mill"],
    Setups(
        [[[0, 2], [1, 0]], [[0.5, 3], [4, 0]]],
        by="family",
        families=["steel", "brass"],
        initial=[1, 2],
        teardown=[0, 1],
    ),
    name="Released",
    time_unit="h",
    start_date=datetime(2027, 3, 1, 6),
)
