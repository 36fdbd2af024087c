"""No order of clicks ends in a traceback."""

import random

import pytest
from streamlit.runtime.state.common import TESTING_KEY

from fjsst.ui.runtime.host import MAX_SECONDS_VARIABLE
from fjsst.ui.runtime.launch import PAGES
from tests.ui.driving import visit

FILES = [page.file for page in PAGES.values()]
STEPS = 30
SMALL_SAMPLES = ("tiny", "teaching", "workshop")
# These reach beyond the app: a download, a cluster and the host's folders.
LEFT_ALONE = ("fetch", "dask", "folder")
UPLOADS = (
    ("shop.fjs", b"2 2\n2 1 1 3 2 1 2 2 4\n1 1 2 0\n"),
    ("one.csv", b"job,operation,machine,time\n<b>x,1,=1+1,2.5\n"),
    ("picture.csv", b"\x89PNG\r\n\x1a\n\x00\x00"),
    ("other.json", b'{"format_version": 1}'),
)


def number_for(widget, chance):
    number = (widget.min or 0) + chance.choice([0, 1, 2, 5, 9])
    return type(widget.step)(number if widget.max is None else min(number, widget.max))


def choose_by_label(widget, chance):
    """As a browser does. AppTest wants the value behind a label, which it does not reveal."""
    widget.root.session_state[TESTING_KEY][widget.id] = str
    count = chance.randint(0, min(len(widget.options), 3))
    several = isinstance(widget.value, list)
    widget.set_value(
        chance.sample(widget.options, count) if several else chance.choice(widget.options)
    )


def act(widget, chance):
    if widget.type == "button":
        widget.click()
    elif widget.type in ("checkbox", "toggle"):
        widget.set_value(not widget.value)
    elif widget.type in ("number_input", "slider"):
        widget.set_value(number_for(widget, chance))
    elif widget.type == "file_uploader":
        widget.set_value((*chance.choice(UPLOADS), "application/octet-stream"))
    elif widget.key == "sample":
        widget.select(chance.choice(SMALL_SAMPLES))
    elif widget.options:
        choose_by_label(widget, chance)


def usable(app):
    kinds = ("button", "checkbox", "toggle", "number_input", "slider", "file_uploader")
    lists = ("selectbox", "radio", "multiselect", "button_group")
    widgets = [widget for kind in (*kinds, *lists) for widget in app.get(kind)]
    return [
        widget
        for widget in widgets
        if not widget.disabled and not any(word in (widget.key or "") for word in LEFT_ALONE)
    ]


@pytest.mark.parametrize("seed", range(len(FILES)))
def test_a_random_walk_ends_in_no_traceback(seed, monkeypatch, caplog):
    monkeypatch.setenv(MAX_SECONDS_VARIABLE, "0.1")
    chance, first = random.Random(seed), FILES[seed % len(FILES)]
    app, trail = visit(first, sample=chance.choice(SMALL_SAMPLES)), [first]
    for _ in range(STEPS):
        assert not app.exception, trail
        if chance.random() < 0.15:
            trail.append(chance.choice(FILES))
            app.switch_page(trail[-1])
        else:
            widget = chance.choice(usable(app))
            trail.append(widget.key or widget.label)
            act(widget, chance)
        app.run()
    assert not app.exception, trail
    assert not [record for record in caplog.records if record.name.startswith("fjsst")]
