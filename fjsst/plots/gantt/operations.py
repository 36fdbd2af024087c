"""A bar for each operation, in its job's colour, and what hovering over it tells."""

from collections.abc import Collection

from fjsst.model.clock import clock_time
from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.labels import label_trace
from fjsst.plots.gantt.scene import Scene, Trace, bars, legend_key, points

_MOST_AT_FULL_COLOUR = 100  # in a larger shop, the critical path stands out only if the rest yields
_ROLES = {"only": "its only operation", "first": "first", "interior": "interior", "last": "last"}


def operation_traces(
    scene: Scene,
    operations: list[int],
    *,
    labels: bool,
    stress_path: bool,
    focus: Collection[int] | None,
    tell: bool,
) -> list[Trace]:
    """`focus` fades all other operations. `tell` puts slack and block in the hover text."""
    jobs = scene.instance.job_of.tolist()
    strong: Collection[int] = range(scene.instance.n_operations)
    weak_fill, weak_text = theme.SOFT_JOB_COLOURS, theme.INK
    if focus is not None:
        strong, weak_fill, weak_text = set(focus), theme.FAINT_JOB_COLOURS, theme.MUTED
    elif stress_path and scene.analysis and len(scene.operations) > _MOST_AT_FULL_COLOUR:
        strong = set(scene.analysis.path) or strong
        weak_fill = theme.FAINT_JOB_COLOURS if scene.crowded else weak_fill
    fills = [
        theme.job_colour(jobs[v]) if v in strong else weak_fill[jobs[v] % len(weak_fill)]
        for v in operations
    ]
    hovers = _hover_texts(scene, operations, tell)
    trace = bars(
        [scene.boxes[v] for v in operations],
        "operations",
        customdata=operations,
        marker={"color": fills, "line": {"color": theme.PAPER, "width": 0 if scene.crowded else 1}},
        hovertext=hovers,
        hoverinfo="text",
    )
    traces = [trace, *_instants(scene, operations, fills, hovers)]
    if labels and not scene.crowded:
        traces.append(
            label_trace(scene, lambda v: theme.text_on_job(jobs[v]) if v in strong else weak_text)
        )
    return traces


def job_legend(scene: Scene) -> list[Trace]:
    """Empty where the lanes name the jobs, or where colours repeat and so name no job."""
    jobs = scene.instance.jobs
    if scene.by == "job" or len(jobs) > len(theme.JOB_COLOURS):
        return []
    return [
        legend_key(theme.escape(job.name), f"job {j}", color=theme.job_colour(j))
        | {"legend": "legend2"}
        for j, job in enumerate(jobs)
    ]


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


def _hover_texts(scene: Scene, operations: list[int], tell: bool) -> list[str]:
    instance, analysis = scene.instance, scene.analysis if tell else None
    unit = theme.escape(f" {instance.time_unit}".rstrip())
    setup_before = {setup.after: setup for setup in scene.setups}
    block_of = {v: b for b in analysis.blocks for v in b.operations} if analysis else {}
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
            f"(takes {format_time(box.end - box.start)}{unit})",
        ]
        if (end := clock_time(instance, box.end)) and (start := clock_time(instance, box.start)):
            rows.append(f"{start:%a %d %b %H:%M} to {end:%a %d %b %H:%M}")
        if setup := setup_before.get(v):
            origin = "the start" if setup.before is None else scene.labels[setup.before]
            rows.append(
                f"Setup {scene.time(setup.ticks)}{unit}, from {origin} to {scene.labels[v]}"
            )
        if analysis:
            rows.append(f"Slack {scene.time(analysis.slack_ticks[v])}{unit}")
        if block := block_of.get(v):
            rows.append(f"<b>Block {block.number}</b>, {_ROLES[block.role(v)]}")
        texts.append("<br>".join(rows))
    return texts
