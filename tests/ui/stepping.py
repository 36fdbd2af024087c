"""What the tests of Replay and What if share."""

import html
import re

from fjsst import Instance, Job, Operation, generate, load_sample
from fjsst.io import add_random_setups

ODD_NAME = "<img src=x> **a** $b$"


def _odd():
    shop = generate(jobs=4, machines=3, max_setup=0, seed=2)
    jobs = [
        Job(
            [Operation({m: t % 5 / 8 for m, t in op.durations.items()}) for op in job.operations],
            f"{ODD_NAME}{number}",
        )
        for number, job in enumerate(shop.jobs)
    ]
    machines = [f"{ODD_NAME}{number}" for number in range(4)]
    return add_random_setups(Instance(jobs, machines, time_unit="<h>"), seed=1)


SHOPS = {
    "one operation": lambda: Instance([Job([Operation({0: 3})])], 1),
    "no time at all": lambda: Instance([Job([Operation({0: 0, 1: 0})] * 2)] * 2, 2),
    "odd names, decimals, zeros and an unused machine": _odd,
    "2,500 operations": lambda: load_sample("large-100x20"),
}


def markup(app, css_class):
    return [e.proto.body for e in app.get("html") if f'<div class="{css_class}' in e.proto.body]


def story(app):
    """The headline and the detail, as the visitor reads them."""
    assert not app.exception
    (box,) = markup(app, "fjsst-story")
    assert "<img" not in box + "".join(markup(app, "fjsst-list"))
    return [html.unescape(text) for text in re.findall(r"<p>(.*?)</p>", box, re.DOTALL)]
