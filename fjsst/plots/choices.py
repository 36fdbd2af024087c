"""Lettered moves over a Gantt chart, which do not give away what each would do."""

from collections.abc import Mapping

import plotly.graph_objects as go

from fjsst.model import Schedule
from fjsst.plots import theme
from fjsst.plots.geometry import bar_box
from fjsst.plots.layers.scene import points
from fjsst.plots.moves import arrow_traces, curve, room_for_arrows
from fjsst.plots.places import gap_box, where
from fjsst.solvers.editing import Place


def draw_choices(
    figure: go.Figure, schedule: Schedule, choices: Mapping[str, Place], picked: str | None
) -> None:
    """Add an arrow for each choice, with a badge whose customdata is its letter."""
    scale, labels = room_for_arrows(figure, schedule), schedule.instance.labels
    curves = [
        curve(bar_box(schedule, place.operation), gap_box(schedule, place), scale)
        for place in choices.values()
    ]
    badges = points(
        [path[len(path) * 2 // 3] for path in curves],
        "choices",
        mode="markers+text",
        text=list(choices),
        textfont={"size": 14, "weight": 700, "color": theme.PAPER},
        marker={
            "size": [32 if letter == picked else 24 for letter in choices],
            "color": [theme.BAD if letter == picked else theme.ACCENT for letter in choices],
            "opacity": 1,
        },
        customdata=list(choices),
        hovertext=[
            theme.escape(f"{labels[place.operation]} to {where(schedule, place)}")
            for place in choices.values()
        ],
        hoverinfo="text",
        cliponaxis=False,
    )
    arrows = arrow_traces(curves, "Moves to choose from", theme.ACCENT, 2.5, "solid")
    figure.add_traces([*arrows, badges])
