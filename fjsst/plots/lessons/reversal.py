"""A block's order beside its cells of the setup matrix, for fjsst/web/lessons/reversal.js."""

from collections.abc import Sequence
from typing import Any

from fjsst.model import Block, Instance
from fjsst.plots import theme
from fjsst.plots.lessons.chains import short_label


def describe_reversal(
    instance: Instance, block: Block, before: Sequence[int], after: Sequence[int]
) -> dict[str, Any]:
    """The orders before and after the last reversal, as positions in `block.operations`."""
    members, machine = block.operations, block.machine
    return {
        "members": [
            {
                "operation": v,
                "label": short_label(instance, v, 7),
                "fill": theme.job_colour(instance.job_of.item(v)),
                "ink": theme.text_on_job(instance.job_of.item(v)),
            }
            for v in members
        ],
        "setups": [
            [
                None
                if instance.is_forbidden(machine, a, b)
                else instance.setup_ticks(machine, a, b)
                for b in members
            ]
            for a in members
        ],
        "before": list(map(members.index, before)),
        "after": list(map(members.index, after)),
    }
