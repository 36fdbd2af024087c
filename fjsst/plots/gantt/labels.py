"""The text on the bars: the longest form of an operation's name that fits."""

from collections.abc import Callable, Sequence
from os.path import commonprefix

from fjsst.model import Instance
from fjsst.plots import theme
from fjsst.plots.gantt.scene import MOST_LABELS, Scene, Trace, bars

Forms = list[str]  # the ways to name a bar, the longest first, with a line break between rows

_CHARACTER_WIDTH = 0.52  # of the font size
_PADDING = 6  # Plotly's, in pixels
_TWO_ROW_LANE_PIXELS = 54


def label_trace(scene: Scene, colour_of: Callable[[int], str]) -> Trace:
    """Text on bars of its own, unseen and a lane high, since Plotly pads text within a bar.

    Plotly hides the labels that turn out too wide, and shows them again on zooming in.
    """
    operations = scene.operations
    if len(operations) > MOST_LABELS:
        operations = [v for v in operations if scene.in_view(scene.longest_stretch(v))]
    if scene.by == "job":
        names = machine_forms(scene.instance)
        forms = [names[machine] for machine in scene.schedule.machine_of]
    else:
        forms = operation_forms(scene.instance)
    texts = [
        _fitting(scene, forms[v], scene.pixels(scene.longest_stretch(v)) - _PADDING)
        for v in operations
    ]
    return bars(
        [scene.longest_stretch(v) for v in operations],
        "labels",
        width=1,
        marker={"color": theme.CLEAR, "line": {"width": 0}},
        text=[theme.escape(text).replace("\n", "<br>") for text in texts],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        insidetextfont={"size": scene.font_size, "color": list(map(colour_of, operations))},
    )


def operation_forms(instance: Instance) -> list[Forms]:
    shortened, found = _shortened([job.name for job in instance.jobs]), []
    for v, (label, operation) in enumerate(zip(instance.labels, instance.operations, strict=True)):
        job, task = instance.job_of.item(v), operation.name
        short = (
            label if task.isdecimal() else f"{instance.jobs[job].name}.{instance.step_of[v] + 1}"
        )
        two_rows = [f"{short}\n{task}"] * (short != label)
        found.append(list(dict.fromkeys([*two_rows, label, short, *shortened[job]])))
    return found


def machine_forms(instance: Instance) -> list[Forms]:
    return _shortened(instance.machines)


def _shortened(names: Sequence[str]) -> list[Forms]:
    # What all names begin with tells nothing: "Order 1017" can shrink to "1017".
    prefix = commonprefix(names) if len(names) > 1 else ""  # noqa: RUF071 (these are not paths)
    shared, found = len(prefix.rstrip("0123456789")), []
    for name in names:
        rest = name[shared:] or name
        words, forms = rest.split(), [name, rest]
        if len(words) == 2:
            forms.append("\n".join(words))
        if len(words) > 1:
            forms.append("".join(word if word.isdecimal() else word[0].upper() for word in words))
        elif not rest.isdecimal():
            forms += [f"{rest[:letters]}." for letters in (4, 2) if letters + 1 < len(rest)]
        found.append(list(dict.fromkeys(forms)))
    return found


def _fitting(scene: Scene, forms: Forms, room: float) -> str:
    """Two rows in the first place are the operation's full name, which wants a roomy lane."""
    for at, form in enumerate(forms):
        rows = form.split("\n")
        two_rows_fit = scene.lane_pixels >= _TWO_ROW_LANE_PIXELS if at else scene.roomy
        width = max(map(len, rows)) * scene.font_size * _CHARACTER_WIDTH
        if width <= room and (len(rows) == 1 or two_rows_fit):
            return form
    return forms[-1]
