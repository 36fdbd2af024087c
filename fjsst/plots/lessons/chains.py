"""Operations as rows of boxes joined by arrows: the jobs, and the orders of a block."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import plotly.graph_objects as go

from fjsst.model import Instance
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import Box
from fjsst.plots.gantt.scene import Trace, bars, lines, points

JOBS_IN_VIEW, STEPS_IN_VIEW = 7, 5
_MACHINES_IN_BOX = 3


class OrderRow(NamedTuple):
    """One order of a block. The texts are plain."""

    title: str
    operations: Sequence[int]
    note: str
    framed: Collection[int] = ()
    colour: str = theme.INK


def short_label(instance: Instance, operation: int, most: int = 10) -> str:
    """The job and the step, such as "J3.2", in about `most` characters of plain text."""
    job = instance.jobs[instance.job_of[operation]].name
    name = instance.operations[operation].name
    step = name if name.isdecimal() else instance.step_of[operation] + 1
    if len(job) > most - 2:
        words = job.split()
        initials = "".join(word[0].upper() for word in words) if len(words) > 1 else job
        job = max(
            re.findall(r"\d+", job), key=len, default=initials[: most - 2]
        )  # numbers tell most
    return f"{job}.{step}"


def job_chains(instance: Instance, first_job: int = 0, first_step: int = 0) -> go.Figure:
    """A row per job, with each operation's eligible machines and its time on them."""
    jobs = range(instance.n_jobs)[first_job : first_job + JOBS_IN_VIEW]
    rows = [
        range(*instance.job_start[job : job + 2])[first_step : first_step + STEPS_IN_VIEW]
        for job in jobs
    ]
    operations = [v for row in rows for v in row]
    options = [
        [
            f"{format_time(time)} on {instance.machines[machine]}"
            for machine, time in instance.operations[v].durations.items()
            if machine in instance.eligible(v)
        ]
        for v in operations
    ]
    columns = max(max(map(len, rows)), 1)
    room = 80 // columns
    texts = [
        f"<b>{theme.escape(short_label(instance, v, room))}</b><br>{_options_in_box(listed, room)}"
        for v, listed in zip(operations, options, strict=True)
    ]
    hovers = [
        "<br>".join(map(theme.escape, (instance.labels[v], *listed)))
        for v, listed in zip(operations, options, strict=True)
    ]
    text_lines = 1 + max((text.count("<br>") for text in texts), default=0)
    traces = _chains(instance, rows, 0.42, 0.9, texts, hovertext=hovers)
    names = [theme.escape(theme.clipped(instance.jobs[job].name, 14)) for job in jobs]
    return theme.figure(traces, _layout(names, columns - 0.5, 15 * text_lines + 8))


def block_orders(instance: Instance, machine: int, rows: Sequence[OrderRow]) -> go.Figure:
    """A row per order, with the setup on each arrow. The first and the last row are shaded."""
    orders = [row.operations for row in rows]
    size = len(orders[0])
    cells = [(lane, at, v) for lane, order in enumerate(orders) for at, v in enumerate(order)]
    setups = [
        format_time(instance.to_time(instance.setup_ticks(machine, *arc)))
        for order in orders
        for arc in pairwise(order)
    ]
    right = (size - 0.5) * 1.3 + 0.3
    frames = [Box(at - 0.3, at + 0.3, lane) for lane, at, v in cells if v in rows[lane].framed]
    shaded = [Box(-0.5, right, lane) for lane in (0, len(rows) - 1)]
    traces = [
        bars(shaded, "shaded", width=1, marker={"color": theme.GRID}),
        *_chains(
            instance,
            orders,
            0.3,
            0.62,
            [theme.escape(short_label(instance, v, 7)) for _, _, v in cells],
            hovertext=[theme.escape(instance.labels[v]) for _, _, v in cells],
        ),
        bars(
            frames,
            "reversed",
            width=0.62,
            marker={"color": theme.CLEAR, "line": {"color": theme.INK, "width": 3}},
        ),
        points(
            [(at - 0.52, lane - 0.26) for lane, at, _ in cells if at],
            "setups",
            mode="text",
            text=setups,
            textfont={"size": 14, "weight": 700},
        ),
        points(
            [(size - 0.6, lane) for lane in range(len(rows))],
            "totals",
            mode="text",
            text=[theme.escape(row.note).replace("\n", "<br>") for row in rows],
            textposition="middle right",
            textfont={"color": [row.colour for row in rows]},
        ),
    ]
    frame = _layout([theme.escape(row.title) for row in rows], right, 42)
    roles = {0: "first", (size - 1) / 2: "interior", size - 1: "last"}
    frame["xaxis"] |= {
        "visible": True,
        "side": "top",
        "showgrid": False,
        "tickvals": list(roles),
        "ticktext": list(roles.values()),
        "tickfont": {"color": theme.ACCENT},
    }
    return theme.figure(traces, frame | {"height": frame["height"] + 20})


def _options_in_box(options: list[str], room: int) -> str:
    if len(options) > _MACHINES_IN_BOX:
        options = [*options[: _MACHINES_IN_BOX - 1], f"{len(options) - _MACHINES_IN_BOX + 1} more"]
    worded = [options[0], *(f"or {option}" for option in options[1:])]
    return "<br>".join(theme.escape(theme.clipped(option, room + 1)) for option in worded)


def _chains(
    instance: Instance,
    rows: Sequence[Sequence[int]],
    half_width: float,
    thickness: float,
    texts: list[str],
    **options: Any,
) -> list[Trace]:
    cells = [(at, lane) for lane, row in enumerate(rows) for at in range(len(row))]
    jobs = [instance.job_of.item(v) for row in rows for v in row]
    arrows = [[(at - 1 + half_width, lane), (at - half_width, lane)] for at, lane in cells if at]
    head = {"symbol": "arrow-right", "size": 8, "color": theme.MUTED}
    return [
        lines(arrows, "arrows", line={"color": theme.MUTED, "width": 1.5}),
        points([tip for _, tip in arrows], "arrowheads", marker=head),
        bars(
            [Box(at - half_width, at + half_width, lane) for at, lane in cells],
            "operations",
            width=thickness,
            marker={"color": list(map(theme.job_colour, jobs)), "cornerradius": 5},
            hoverinfo="text",
            **options,
        ),
        points(
            cells,
            "labels",
            mode="text",
            text=texts,
            textfont={"size": 12, "color": list(map(theme.text_on_job, jobs))},
        ),
    ]


def _layout(names: list[str], right: float, row_pixels: int) -> dict[str, Any]:
    return theme.layout(
        height=row_pixels * len(names) + 12,
        barmode="overlay",
        margin={"l": 8, "r": 4, "t": 6, "b": 6},
        xaxis=theme.axis(range=[-0.5, right], visible=False, fixedrange=True),
        yaxis=theme.axis(
            range=[len(names) - 0.5, -0.5],
            tickvals=list(range(len(names))),
            ticktext=names,
            ticklabelstandoff=4,
            showgrid=False,
            fixedrange=True,
        ),
    )
