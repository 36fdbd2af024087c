"""The text on the bars: the longest form of an operation's name that fits."""

from os.path import commonprefix

from fjsst.plots import theme
from fjsst.plots.layers.scene import Scene, Trace, bars

_CHARACTER_WIDTH = 0.52  # of the font size
_PADDING = 6  # Plotly's, in pixels


def label_trace(scene: Scene, colours: list[str]) -> Trace:
    """Text on bars of its own, unseen and a lane high, since Plotly pads text within a bar.

    Plotly hides the labels that turn out too wide, and shows them again on zooming in.
    """
    instance = scene.instance
    names = instance.machines if scene.by == "job" else [job.name for job in instance.jobs]
    # What all names begin with tells nothing: "Order 1017" can shrink to "1017".
    shared = len(commonprefix(names).rstrip("0123456789")) if len(names) > 1 else 0
    return bars(
        [scene.boxes[v] for v in scene.operations],
        "labels",
        width=1,
        marker={"color": theme.CLEAR, "line": {"width": 0}},
        text=[_fitting(scene, v, shared) for v in scene.operations],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        insidetextfont={"size": scene.font_size, "color": colours},
    )


def _fitting(scene: Scene, operation: int, shared: int) -> str:
    instance = scene.instance
    room = (scene.pixels(scene.boxes[operation]) - _PADDING) / (scene.font_size * _CHARACTER_WIDTH)
    if scene.by == "job":
        name = instance.machines[scene.schedule.machine_of[operation]]
        choices = [[name]]
    else:
        name, label = instance.jobs[instance.job_of[operation]].name, instance.labels[operation]
        task = instance.operations[operation].name
        short = label if task.isdecimal() else f"{name}.{instance.step_of[operation] + 1}"
        choices = [[label], [short], [name]]
        if short != label and scene.lane_pixels >= 64:
            choices.insert(0, [short, task])
    rest = name[shared:] or name
    clipped = rest if rest.isdecimal() else rest[: max(int(room) - 1, 2)].rstrip()
    choices += [[rest], [clipped + "." * (clipped != rest)]]
    rows = next((rows for rows in choices if max(map(len, rows)) <= room), choices[-1])
    return "<br>".join(map(theme.escape, rows))
