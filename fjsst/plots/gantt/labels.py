"""The text on the bars: the longest form of an operation's name that fits."""

from collections.abc import Callable
from os.path import commonprefix

from fjsst.plots import theme
from fjsst.plots.gantt.scene import MOST_LABELS, Scene, Trace, bars

Form = tuple[str, ...]  # the rows of a label

_CHARACTER_WIDTH = 0.52  # of the font size
_PADDING = 6  # Plotly's, in pixels


def label_trace(scene: Scene, colour_of: Callable[[int], str]) -> Trace:
    """Text on bars of its own, unseen and a lane high, since Plotly pads text within a bar.

    Plotly hides the labels that turn out too wide, and shows them again on zooming in. The
    app, which knows the real width, chooses anew from the forms in `meta`.
    """
    instance = scene.instance
    operations = scene.operations
    if len(operations) > MOST_LABELS:
        operations = [v for v in operations if scene.in_view(scene.boxes[v])]
    names = instance.machines if scene.by == "job" else [job.name for job in instance.jobs]
    # What all names begin with tells nothing: "Order 1017" can shrink to "1017".
    prefix = commonprefix(names) if len(names) > 1 else ""  # noqa: RUF071 (these are not paths)
    forms = [_forms(scene, v, len(prefix.rstrip("0123456789"))) for v in operations]
    rooms = [scene.pixels(scene.boxes[v]) - _PADDING for v in operations]
    letter = scene.font_size * _CHARACTER_WIDTH
    fitting = [
        next((form for form in choices if max(map(len, form)) * letter <= room), choices[-1])
        for choices, room in zip(forms, rooms, strict=True)
    ]
    return bars(
        [scene.boxes[v] for v in operations],
        "labels",
        width=1,
        marker={"color": theme.CLEAR, "line": {"width": 0}},
        text=list(map(_html, fitting)),
        meta={"forms": [list(map(_html, choices)) for choices in forms], "operations": operations},
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        insidetextfont={"size": scene.font_size, "color": list(map(colour_of, operations))},
    )


def _forms(scene: Scene, operation: int, shared: int) -> list[Form]:
    """The ways to name a bar, the longest first."""
    instance = scene.instance
    forms: list[Form] = []
    if scene.by == "job":
        name = instance.machines[scene.schedule.machine_of[operation]]
    else:
        name, label = instance.jobs[instance.job_of[operation]].name, instance.labels[operation]
        task = instance.operations[operation].name
        short = label if task.isdecimal() else f"{name}.{instance.step_of[operation] + 1}"
        if short != label and scene.roomy:
            forms.append((short, task))
        forms += [(label,), (short,)]
    rest = name[shared:] or name
    words = rest.split()
    forms += [(name,), (rest,)]
    if len(words) == 2 and scene.lane_pixels >= 54:
        forms.append(tuple(words))
    if len(words) > 1:
        forms.append(("".join(word if word.isdecimal() else word[0].upper() for word in words),))
    elif not rest.isdecimal():
        forms += [(f"{rest[:letters]}.",) for letters in (4, 2) if letters + 1 < len(rest)]
    return list(dict.fromkeys(forms))


def _html(form: Form) -> str:
    return "<br>".join(map(theme.escape, form))
