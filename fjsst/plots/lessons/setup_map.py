"""A machine's setup matrix as a heat map."""

from collections.abc import Mapping
from itertools import product

import plotly.graph_objects as go

from fjsst.model import Instance
from fjsst.model.times import format_time
from fjsst.plots import theme

_MOST_NUMBERED = 16  # rows; beyond that the cells are too small for their numbers


def class_members(instance: Instance, machine: int) -> dict[str, int]:
    """Each setup class that can run on the machine, by name, with one of its operations.

    Where operations have setups of their own, each is a class by itself.
    """
    eligible = [v for v in range(instance.n_operations) if machine in instance.eligible(v)]
    if has_own_setups(instance):
        return {instance.labels[v]: v for v in eligible}
    members = {instance.setup_class.item(v): v for v in eligible}
    return {instance.class_names[number]: members[number] for number in sorted(members)}


def has_own_setups(instance: Instance) -> bool:
    return any(operation.setups for operation in instance.operations)


def setup_map(
    instance: Instance,
    machine: int,
    members: Mapping[str, int],
    marked: tuple[int, int] | None = None,
    height: int = 300,
) -> go.Figure:
    """Setups from a row to a column, with initial setups and teardowns where there are any.

    `members` comes from `class_members`. A cell's customdata is "row:column"; `marked` is such a
    pair, where the row or column after the last member is the machine's start or end. The way back
    gets a dotted frame.
    """
    named: list[tuple[str, int | None]] = list(members.items())
    initial = any(instance.setup_ticks(machine, None, v) for v in members.values())
    teardown = any(instance.setup_ticks(machine, v, None) for v in members.values())
    rows, columns = named + [("the start", None)] * initial, named + [("the end", None)] * teardown
    times = [
        [
            None if a is b is None else instance.to_time(instance.setup_ticks(machine, a, b))
            for _, b in columns
        ]
        for _, a in rows
    ]
    texts = [["" if time is None else format_time(time) for time in row] for row in times]
    for (row, (_, a)), (column, (_, b)) in product(enumerate(rows), enumerate(columns)):
        if instance.is_forbidden(machine, a, b):
            texts[row][column] = "×"
    trace = {
        "type": "heatmap",
        "name": "setups",
        "z": times,
        "zmin": 0,
        "text": texts,
        "texttemplate": "%{text}" if len(rows) <= _MOST_NUMBERED else "",
        "textfont": {"size": 14 if len(rows) <= 8 else 11, "color": theme.INK},
        "customdata": [[f"{r}:{c}" for c in range(len(columns))] for r in range(len(rows))],
        "hovertext": [
            [
                theme.escape(f"From {a} to {b}: {text}")
                for (b, _), text in zip(columns, row, strict=True)
            ]
            for (a, _), row in zip(rows, texts, strict=True)
        ],
        "hoverinfo": "text",
        "hoverongaps": False,
        "colorscale": [[0, theme.BAND], [1, theme.HEAT]],
        "colorbar": {"thickness": 10, "outlinewidth": 0, "title": {"text": "Setup"}},
        "xgap": 2,
        "ygap": 2,
    }
    shapes = [_frame(*marked)] if marked else []
    if marked and marked[0] != marked[1] and max(marked) < len(members):
        shapes.append(_frame(marked[1], marked[0], "dot"))
    frame = theme.layout(
        height=height,
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        xaxis=_axis("To the next", columns) | {"side": "top"},
        yaxis=_axis("From", rows) | {"autorange": "reversed"},
        shapes=shapes,
    )
    return theme.figure([trace], frame)


def _axis(title: str, named: list[tuple[str, int | None]]) -> dict[str, object]:
    return theme.axis(
        title,
        tickvals=list(range(len(named))),
        ticktext=[theme.escape(theme.clipped(name, 16)) for name, _ in named],
        ticklabelstandoff=4,
        showgrid=False,
        fixedrange=True,
    )


def _frame(row: int, column: int, dash: str = "solid") -> dict[str, object]:
    corners = {"x0": column - 0.5, "x1": column + 0.5, "y0": row - 0.5, "y1": row + 0.5}
    return {"type": "rect", "line": {"color": theme.BAD, "width": 3, "dash": dash}, **corners}
