"""Schedules as one HTML file that needs no network and no server."""

import json
from typing import Any

from plotly.offline import get_plotlyjs

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.reading import describe
from fjsst.plots.compare.charts import CURVE_AXES, curve_key, overlaid_convergence
from fjsst.plots.compare.comparison import RULE_TITLES, Comparison, flaw, needless_waiting
from fjsst.plots.compare.reasons import reasons_html
from fjsst.plots.compare.tables import changes_html, tables_html
from fjsst.plots.compare.views import VIEWS, ChartParts, CompareView, opening_view, view_charts
from fjsst.plots.gantt.description import Editing, browser_can_time, describe_chart, describe_shop
from fjsst.plots.gantt.geometry import View
from fjsst.plots.gantt.live import live_gantt
from fjsst.plots.templating import templates


def offline_page(
    comparison: Comparison, by: View = "machine", view: CompareView | None = None
) -> str:
    """All views of the comparison, opening on `view`, with its figures and curves.

    One feasible schedule by machine is a handout: its bars can be dragged, and the result saved.
    """
    instance, (first, *others) = comparison.instance, comparison.schedules
    editable = by == "machine" and not others and first.has_path and browser_can_time(instance)
    views = {
        name: [_described(parts, comparison) for parts in view_charts(comparison, name, by)]
        for name in (VIEWS if others else () if editable else VIEWS[:1])
    }
    curves = {
        curve_key(axis, objective): json.loads(
            overlaid_convergence(comparison, axis, objective).to_json(validate=False)
        )
        for objective in comparison.searches
        for axis in CURVE_AXES
    }
    versions = dict.fromkeys(named.schedule.instance for named in comparison.schedules)
    data = {
        "shops": [describe_shop(version) for version in versions],
        "handout": _handout(first) if editable else None,
        "views": views,
        "opening": view if view in views else opening_view(comparison),
        "curves": curves,
    }
    return (
        templates()
        .get_template("comparison.html")
        .render(
            title=instance.name or "Schedules",
            subject=", ".join(named.name for named in comparison.schedules),
            description=describe(instance),
            compared=comparison.schedules,
            flaw=flaw,
            needless_waiting=needless_waiting,
            rule_titles=RULE_TITLES,
            editable=editable,
            changes=changes_html(comparison),
            reasons=reasons_html(comparison),
            tables=tables_html(comparison),
            data=data,
            plotly=get_plotlyjs() if curves else "",
            module="offline/page.js",
        )
    )


def _described(parts: ChartParts, comparison: Comparison) -> dict[str, Any]:
    chart = describe_chart(
        parts.panels,
        name="Schedules",
        file="schedules",
        listens=["window"] if comparison.spans_versions else [],
        features=parts.features,
    )
    return {"shop": parts.instance.fingerprint, "chart": chart}


def _handout(named: NamedSchedule) -> dict[str, Any]:
    editing = Editing(objectives=named.result.settings.objective if named.result else ())
    panels = [live_gantt(named.schedule)]
    return describe_chart(panels, name=named.name, file="schedule", editing=editing)
