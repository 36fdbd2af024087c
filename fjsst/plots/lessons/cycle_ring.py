"""A cycle as a ring of operations, each of which would have to come before the next."""

from cmath import exp, pi
from collections.abc import Sequence
from itertools import pairwise

import plotly.graph_objects as go

from fjsst.model import Schedule
from fjsst.plots import theme
from fjsst.plots.gantt.scene import points
from fjsst.plots.lessons.chains import short_label
from fjsst.plots.overlays.moves import arrow_traces

_NODE_PIXELS = 46
_CURVE_POINTS = 12


def cycle_ring(schedule: Schedule, cycle: Sequence[int], block: Sequence[int]) -> go.Figure:
    """Each arrow says why. Those that the new order of `block` brings are red."""
    instance = schedule.instance

    def on_ring(position: float, radius: float = 1) -> tuple[float, float]:
        point = radius * exp(1j * pi * (0.75 - 2 * position / len(cycle)))
        return point.real, point.imag

    traces, reasons = [], []
    for at, (before, after) in enumerate(pairwise([*cycle, cycle[0]])):
        if instance.job_of[before] == instance.job_of[after] and before < after:
            reason, colour = "comes before,<br>in their job", theme.MUTED
        else:
            machine = theme.escape(theme.clipped(instance.machines[schedule.machine_of[after]], 14))
            new = before in block and after in block
            reason = f"comes before on {machine}" + ",<br>in the new order" * new
            colour = theme.BAD if new else theme.ACCENT
        curve = [on_ring(at + step / _CURVE_POINTS) for step in range(_CURVE_POINTS + 1)]
        shaft, head = arrow_traces([curve], f"arrow {at + 1}", colour, 2.5, "solid")
        head["marker"]["standoff"] = _NODE_PIXELS / 2
        traces += [shaft | {"showlegend": False}, head]
        reasons.append((on_ring(at + 0.5, 1.08), reason, colour))
    places, texts, colours = zip(*reasons, strict=True)
    jobs = instance.job_of[list(cycle)].tolist()
    traces += [
        points(
            places,
            "reasons",
            mode="text",
            text=texts,
            textposition=list(map(_outwards, places)),
            textfont={"color": colours},
            cliponaxis=False,
        ),
        points(
            list(map(on_ring, range(len(cycle)))),
            "operations",
            mode="markers+text",
            text=[theme.escape(short_label(instance, v, 7)) for v in cycle],
            textfont={"color": list(map(theme.text_on_job, jobs))},
            marker={"size": _NODE_PIXELS, "color": list(map(theme.job_colour, jobs))},
            hovertext=[theme.escape(instance.labels[v]) for v in cycle],
            hoverinfo="text",
        ),
        points([(0, 0)], "moral", mode="text", text=["<b>None can<br>start first</b>"]),
    ]
    hidden = {"visible": False, "fixedrange": True}
    frame = theme.layout(
        height=250 + 12 * max(len(cycle) - 6, 0),
        margin={"l": 4, "r": 4, "t": 4, "b": 4},
        xaxis=hidden | {"range": [-2, 2], "scaleanchor": "y"},
        yaxis=hidden | {"range": [-1.5, 1.5]},
    )
    return theme.figure(traces, frame)


def _outwards(place: tuple[float, float]) -> str:
    x, y = place
    upright = "top" if y > 0.5 else "bottom" if y < -0.5 else "middle"
    return f"{upright} {'right' if x > 0.5 else 'left' if x < -0.5 else 'center'}"
