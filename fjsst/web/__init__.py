"""The chart's browser code, shared by the app and the offline page. See docs/chart.md."""

import json
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent


def source(path: str) -> str:
    return (_FOLDER / path).read_text(encoding="utf-8")


@cache
def installer() -> str:
    """A JavaScript module that makes all others importable. It is safe inside a <script>."""
    paths = sorted(path.relative_to(_FOLDER).as_posix() for path in _FOLDER.rglob("*.js"))
    arguments = json.dumps([{path: source(path) for path in paths}, source("chart.css")])
    return source("loader.js") + "install(...{});".format(arguments.replace("<", r"\u003c"))
