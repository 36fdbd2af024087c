"""Setups, initial setups and teardowns: hatched, each kind in its own direction."""

from fjsst.model.times import format_time
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT
from fjsst.plots.gantt.scene import Scene, Setup, Trace, bars
from fjsst.plots.time_axis import with_unit

_HATCHES = {"Setup": "/", "Initial setup": "\\", "Teardown": "x"}


def setup_traces(scene: Scene, operations: set[int]) -> list[Trace]:
    traces = []
    for kind, hatch in _HATCHES.items():
        setups = [
            setup
            for setup in scene.setups
            if _kind(setup) == kind and setup.operation in operations
        ]
        if not setups:
            continue
        pattern = {
            "shape": hatch,
            "size": 4 if scene.crowded else 6,
            "solidity": 0.28,
            "fgcolor": theme.HATCH,
            "bgcolor": theme.PAPER,
        }
        outline = {"color": theme.HATCH, "width": 0 if scene.crowded else 0.5}
        traces.append(
            bars(
                [setup.box for setup in setups],
                kind,
                marker={"color": theme.PAPER, "pattern": pattern, "line": outline},
                hovertext=[_hover_text(scene, setup) for setup in setups],
                hoverinfo="text",
                showlegend=True,
                legendgroup=kind,
                **setup_placement(scene),
            )
        )
    return traces


def setup_placement(scene: Scene) -> dict[str, float]:
    """By job, a setup may overlap the job's previous operation, so it runs under the bars."""
    return {"width": 0.16, "offset": BAR_HEIGHT / 2} if scene.by == "job" else {}


def _kind(setup: Setup) -> str:
    if setup.before is None:
        return "Initial setup"
    return "Teardown" if setup.after is None else "Setup"


def _hover_text(scene: Scene, setup: Setup) -> str:
    instance = scene.instance
    origin = "the start" if setup.before is None else scene.labels[setup.before]
    target = "the end" if setup.after is None else scene.labels[setup.after]
    machine = scene.schedule.machine_of[setup.operation]
    length = theme.escape(with_unit(instance, instance.to_time(setup.ticks)))
    return (
        f"<b>{_kind(setup)}: {length}</b><br>From {origin} to {target}<br>"
        f"Machine {theme.escape(instance.machines[machine])}, "
        f"{format_time(setup.box.start)} to {format_time(setup.box.end)}"
    )
