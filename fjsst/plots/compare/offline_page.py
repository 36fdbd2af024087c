"""A comparison as one HTML file that needs no network and no server."""

import json
from typing import Any

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from fjsst._version import __version__
from fjsst.io.reading import describe
from fjsst.plots import theme
from fjsst.plots.compare.charts import CURVE_AXES, overlaid_convergence, stacked_gantt
from fjsst.plots.compare.comparison import RULE_TITLES, Comparison, flaw, needless_waiting
from fjsst.plots.compare.tables import tables_html, templates
from fjsst.plots.gantt.geometry import View
from fjsst.plots.gantt.scene import bars
from fjsst.plots.time_axis import titled


def offline_page(comparison: Comparison, by: View = "machine") -> str:
    """The charts, the difference view, the figures and the curves, with plotly.js inside."""
    instance, several = comparison.instance, len(comparison.schedules) > 1
    frame = {"color": theme.CLEAR, "line": {"color": theme.BAD, "width": 3}}
    data = {
        "schedules": _plain(stacked_gantt(comparison, by=by)),
        "differences": several and _plain(stacked_gantt(comparison, by=by, differences=True)),
        "curves": {
            axis: _plain(overlaid_convergence(comparison, axis))
            for axis in (CURVE_AXES if comparison.searches else ())
        },
        "selection": bars([], "selection", marker=frame),
        "jobOf": instance.job_of.tolist(),
        "timeTitle": titled(instance, "Time"),
        "faded": theme.MUTED,
        "dark": theme.DARK,
    }
    return (
        templates()
        .get_template("page.html")
        .render(
            title=instance.name or "Schedules",
            description=describe(instance),
            compared=comparison.schedules,
            flaw=flaw,
            needless_waiting=needless_waiting,
            rule_titles=RULE_TITLES,
            jobs=instance.jobs,
            tables=tables_html(comparison),
            data=data,
            plotly=get_plotlyjs(),
            theme=theme,
            version=__version__,
        )
    )


def _plain(figure: go.Figure) -> dict[str, Any]:
    return json.loads(figure.to_json(validate=False))
