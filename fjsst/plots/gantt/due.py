"""Due times on a Gantt chart, and the work that runs past them. See web/gantt/layers/due.js."""

from collections import defaultdict

from fjsst.model import NEVER
from fjsst.model.clock import moment_text, span_text
from fjsst.plots import theme
from fjsst.plots.gantt.marks import lane_range
from fjsst.plots.gantt.scene import Scene, Trace, lines, points

_STRIP_PIXELS = 4
_MARK_RISE_PIXELS = 7  # above the first lane, and so above its blocks
_MOST_JOBS_NAMED = 8  # in the hover text of one due time
_MOST_TAGS = 12  # the worst; more would cover each other


def due_traces(scene: Scene) -> list[Trace]:
    """A partial schedule has none, since its jobs have not ended."""
    if scene.only is not None or not scene.instance.has_due_times:
        return []
    return [*_overruns(scene), _due_marks(scene), *_due_line(scene)]


def _overruns(scene: Scene) -> list[Trace]:
    """A strip beneath all work past its due time, and by how much each job overruns."""
    instance, tardiness = scene.instance, scene.schedule.tardiness_ticks
    strips, drop = [], _STRIP_PIXELS / 2 / scene.lane_pixels
    for v, box in enumerate(scene.boxes):
        due = instance.jobs[instance.job_of[v]].due
        if due is not None and box.end > due:
            start = due if scene.by == "job" else max(box.start, due)
            strips.append([(start, box.bottom + drop), (box.end, box.bottom + drop)])
    if not strips:
        return []
    worst = [job for job in (-tardiness).argsort()[:_MOST_TAGS].tolist() if tardiness[job]]
    ends = [scene.boxes[instance.job_start[job + 1] - 1] for job in worst]
    line = {"color": theme.BAD, "width": _STRIP_PIXELS}
    return [
        lines(strips, "Past due", line=line, showlegend=True, legendgroup="past due"),
        points(
            [(box.end, box.bottom + 2.5 * drop) for box in ends],
            "overruns",
            mode="text",
            text=[f"+{_brief_span(scene, tardiness[job])}" for job in worst],
            textposition="bottom left",
            textfont={"size": 11, "color": theme.BAD, "weight": 700},
            cliponaxis=False,
            legendgroup="past due",
        ),
    ]


def _brief_span(scene: Scene, ticks: int) -> str:
    """A bare number or, where there are shifts, its two largest units."""
    if not scene.instance.shifts:
        return scene.time(ticks)
    return theme.escape(" ".join(span_text(scene.instance, ticks).split()[:4]))


def _due_marks(scene: Scene) -> Trace:
    """One in each job's lane, or one above the machines for all jobs of a due time."""
    instance, tardiness = scene.instance, scene.schedule.tardiness_ticks
    marks: dict[tuple[int, float], list[int]] = defaultdict(list)
    for job, due in enumerate(instance.due_ticks.tolist()):
        if due != NEVER:
            marks[due, job - 0.38 if scene.by == "job" else _above_lanes(scene)].append(job)

    def hover(due: int, jobs: list[int]) -> str:
        rows = [
            f"{instance.jobs[job].name}: "
            + (f"{span_text(instance, tardiness[job])} late" if tardiness[job] else "on time")
            for job in sorted(jobs, key=lambda job: -tardiness[job])[:_MOST_JOBS_NAMED]
        ]
        return "<br>".join([f"<b>Due {moment_text(instance, due)}</b>", *map(theme.escape, rows)])

    colours = [theme.BAD if tardiness[jobs].any() else theme.HATCH for jobs in marks.values()]
    return points(
        [(instance.to_time(due), y) for due, y in marks],
        "Due",
        marker={"symbol": "triangle-down", "size": 9, "color": colours},
        hovertext=[hover(due, jobs) for (due, _), jobs in marks.items()],
        hoverinfo="text",
        showlegend=True,
    )


def _above_lanes(scene: Scene) -> float:
    return -0.5 - _MARK_RISE_PIXELS / scene.lane_pixels


def _due_line(scene: Scene) -> list[Trace]:
    """That of the job whose end the drawn path leads to."""
    analysis = scene.shown_analysis
    if analysis is None or analysis.job is None:
        return []
    due = scene.instance.jobs[analysis.job].due
    if due is None:
        return []
    line = {"color": theme.BAD, "width": 1.5}
    return [
        lines([[(due, lane_range(scene)[0]), (due, _above_lanes(scene))]], "due line", line=line)
    ]
