"""A bar for each operation, its colour, and what hovering over it tells."""

from collections.abc import Callable

from fjsst.model.clock import clock_time
from fjsst.model.times import NEVER, format_time
from fjsst.plots import theme
from fjsst.plots.gantt.frozen import frozen_traces
from fjsst.plots.gantt.labels import label_trace
from fjsst.plots.gantt.scene import Scene, Trace, bars, legend_key, points
from fjsst.plots.gantt.working_time import pause_traces

MOST_AT_FULL_COLOUR = 100  # in a larger shop, the critical path stands out only if the rest yields
_ROLES = {"only": "its only operation", "first": "first", "interior": "interior", "last": "last"}


def operation_traces(scene: Scene, operations: list[int]) -> list[Trace]:
    colours = _colours(scene)
    fills = [colours(v)[0] for v in operations]
    hovers = _hover_texts(scene, operations)
    trace = bars(
        [scene.boxes[v] for v in operations],
        "operations",
        customdata=operations,
        marker={"color": fills, "line": {"color": theme.PAPER, "width": 0 if scene.crowded else 1}},
        hovertext=hovers,
        hoverinfo="text",
    )
    traces = [trace, *_instants(scene, operations, fills, hovers)]
    traces += frozen_traces(scene, operations)
    traces += pause_traces(scene, operations, lambda v: colours(v)[0])
    if "labels" not in scene.hide and not scene.crowded:
        traces.append(label_trace(scene, lambda v: colours(v)[1]))
    return traces


def colour_key(scene: Scene) -> list[Trace]:
    """The key to the jobs can be hidden, and is needless where the lanes name them."""
    name, tones, key, _ = scene.colouring
    if name == "job" and (scene.by == "job" or "jobs" in scene.hide):
        return []
    return [
        legend_key(theme.escape(text), f"{name} {at}", color=tones[at].fill) | {"legend": "legend2"}
        for at, text in enumerate(key)
    ]


def _colours(scene: Scene) -> Callable[[int], tuple[str, str]]:
    """An operation's fill and text colour: paler outside the focus, or off a large shop's path."""
    strong, analysis = scene.focus, scene.shown_analysis
    faint, weak_text = (True, theme.MUTED) if strong is not None else (scene.crowded, theme.INK)
    stressed = scene.colouring.name == "job" and len(scene.operations) > MOST_AT_FULL_COLOUR
    if strong is None and stressed and analysis and "path" not in scene.hide:
        strong = set(analysis.path) or None

    def colours(operation: int) -> tuple[str, str]:
        tone = scene.colouring.tone(operation)
        if scene.instance.frozen_start[operation] >= 0:
            return tone.fill, theme.MUTED
        if strong is None or operation in strong:
            return tone.fill, tone.text
        return tone.faint if faint else tone.soft, weak_text

    return colours


def _instants(
    scene: Scene, operations: list[int], fills: list[str], hovers: list[str]
) -> list[Trace]:
    """Operations that take no time have no bar to see or click, so they get a diamond."""
    boxes = [scene.boxes[v] for v in operations]
    found = [at for at, box in enumerate(boxes) if box.start == box.end]
    if not found:
        return []
    marker = {
        "symbol": "diamond-tall",
        "size": 13,
        "color": [fills[at] for at in found],
        "line": {"color": theme.INK, "width": 1},
    }
    return [
        points(
            [(boxes[at].start, boxes[at].lane) for at in found],
            "Takes no time",
            marker=marker,
            customdata=[operations[at] for at in found],
            hovertext=[hovers[at] for at in found],
            hoverinfo="text",
            showlegend=True,
        )
    ]


def _hover_texts(scene: Scene, operations: list[int]) -> list[str]:
    tells = "path" not in scene.hide or "blocks" not in scene.hide
    instance, analysis = scene.instance, scene.shown_analysis if tells else None
    unit = theme.escape(f" {instance.time_unit}".rstrip())
    setup_before = {setup.after: setup for setup in scene.setups}
    block_of = (
        {v: b for b in analysis.blocks for v in b.operations}
        if analysis and "blocks" not in scene.hide
        else {}
    )
    texts = []
    for v in operations:
        box, job = scene.boxes[v], instance.jobs[instance.job_of[v]]
        family = instance.operations[v].family
        rows = [
            f"<b>{scene.labels[v]}</b>",
            f"Job {theme.escape(job.name)}, operation {instance.step_of[v] + 1} of "
            f"{len(job.operations)}" + (f", family {theme.escape(family)}" if family else ""),
            f"Machine {theme.escape(instance.machines[scene.schedule.machine_of[v]])}",
            f"From {format_time(box.start)} to {format_time(box.end)} "
            f"(takes {scene.time(scene.schedule.duration_ticks[v])}{unit})",
        ]
        if (end := clock_time(instance, box.end)) and (start := clock_time(instance, box.start)):
            rows.append(f"{start:%a %d %b %H:%M} to {end:%a %d %b %H:%M}")
        if setup := setup_before.get(v):
            origin = "the start" if setup.before is None else scene.labels[setup.before]
            rows.append(
                f"Setup {scene.time(setup.ticks)}{unit}, from {origin} to {scene.labels[v]}"
            )
        if analysis and analysis.slack_ticks[v] < NEVER:
            rows.append(f"Slack {scene.time(analysis.slack_ticks[v])}{unit}")
        if block := block_of.get(v):
            rows.append(f"<b>Block {block.number}</b>, {_ROLES[block.role(v)]}")
        if scene.notes:
            rows.append(theme.escape(scene.notes[v]))
        texts.append("<br>".join(rows))
    return texts
