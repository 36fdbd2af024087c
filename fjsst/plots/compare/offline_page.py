"""Schedules as one HTML file that needs no network and no server."""

import json
from typing import Any

from plotly.offline import get_plotlyjs

from fjsst import web
from fjsst._version import __version__
from fjsst.io.reading import describe
from fjsst.plots import theme
from fjsst.plots.compare.charts import CURVE_AXES, gantt_panels, overlaid_convergence
from fjsst.plots.compare.comparison import RULE_TITLES, Comparison, flaw, needless_waiting
from fjsst.plots.compare.tables import tables_html, templates
from fjsst.plots.gantt.description import Editing, browser_can_time, describe_chart, describe_shop
from fjsst.plots.gantt.geometry import View
from fjsst.plots.gantt.live import live_gantt


def offline_page(comparison: Comparison, by: View = "machine") -> str:
    """The charts, the difference view, the figures and the curves.

    One feasible schedule by machine is a handout: its bars can be dragged, and the result saved.
    """
    instance, (first, *others) = comparison.instance, comparison.schedules
    editable = by == "machine" and not others and not first.violations
    editable = editable and browser_can_time(instance)

    def chart(differences: bool) -> dict[str, Any]:
        if editable:
            panels = [live_gantt(first.schedule)]
            objectives = first.result.settings.objective if first.result else ()
            editing = Editing(objectives=objectives)
            return describe_chart(panels, name=first.name, file="schedule", editing=editing)
        panels = gantt_panels(comparison, by=by, differences=differences)
        return describe_chart(panels, name="Schedules", file="schedules")

    curves = {
        axis: json.loads(overlaid_convergence(comparison, axis).to_json(validate=False))
        for axis in (CURVE_AXES if comparison.searches else ())
    }
    data = {
        "shop": describe_shop(instance),
        "schedules": chart(differences=False),
        "differences": chart(differences=True) if others else None,
        "curves": curves,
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
            editable=editable,
            tables=tables_html(comparison),
            data=data,
            plotly=get_plotlyjs() if curves else "",
            installer=web.installer(),
            theme=theme,
            version=__version__,
        )
    )
