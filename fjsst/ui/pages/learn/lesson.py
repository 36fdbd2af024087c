"""What every step has: words on the left, feedback over a picture on the right, and a memory."""

import math
import time
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import plotly.graph_objects as go
import streamlit as st
from cachetools import LRUCache

from fjsst.explain.lessons.examples import MOST_READABLE
from fjsst.model import FjsstError, Schedule
from fjsst.model.times import Time
from fjsst.plots import bar_box, live_gantt
from fjsst.plots.gantt.live import LiveGantt
from fjsst.plots.gantt.scene import FRAME_PIXELS
from fjsst.plots.time_axis import Window, with_unit
from fjsst.solvers import compile_kernels
from fjsst.ui.runtime.host import Caps
from fjsst.ui.runtime.tasks import Task, solve_now, wait_for
from fjsst.ui.session import links
from fjsst.ui.session.source import Source
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.chart import chart
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.figures import INSA
from fjsst.ui.widgets.text import plain

T = TypeVar("T")

TEACHING_SAMPLE = "teaching"
LAST_DRAW = 10**6  # of the numbered random schedules

_LAST_STEP = 8
_MEMORY = "learn_memory"
_OVER_THE_CAP = "This step takes longer than the host allows. Choose a smaller instance."


@dataclass
class _LessonMemory:
    """It belongs to one instance, and is dropped with it."""

    fingerprint: str
    follows_link: bool
    choices: dict[Hashable, Any] = field(default_factory=dict)
    computed: LRUCache[Hashable, Any] = field(default_factory=lambda: LRUCache(32))


def linked_step() -> int:
    """Links from before there was an opening may give step 1's keys and no step."""
    return links.number("step", int(bool(links.text("part", ""))), 0, _LAST_STEP)


class Lesson:
    """One showing of one step. `link_keys` gathers the choices that its link carries."""

    def __init__(self, workspace: Workspace, step: int, title: str) -> None:
        self.workspace, self.instance, self.step = workspace, workspace.instance, step
        self.link_keys: dict[str, object] = {}
        self._parts: list[str] = []
        memory = st.session_state.get(_MEMORY)
        if memory is None or memory.fingerprint != self.instance.fingerprint:
            memory = st.session_state[_MEMORY] = _LessonMemory(
                self.instance.fingerprint, memory is None
            )
        self._memory: _LessonMemory = memory
        left, right = st.columns([9, 20], gap="medium")
        self.text = left.container(key="lesson_text")
        beside = right.container(key="lesson_picture")
        self._feedback = beside.container()  # first, so that it is in view on a small screen
        self.picture = beside.container(gap="xxsmall")
        self._waiting = st.container()  # apart, so that a spinner displaces no chart
        if title:
            self.text.subheader(title)

    @property
    def insa(self) -> Schedule:
        with self._waiting:
            result = solve_now(self.instance, INSA)
        if result.stop_reason != "finished":
            raise FjsstError(_OVER_THE_CAP)
        return result.schedule

    def compute(self, function: Callable[..., T], *arguments: Hashable, compiled: bool = True) -> T:
        """`function(*arguments, turn)`, once and in fair turns. Leaving the step abandons it.

        Unless `compiled` is false, a first launch waits for the kernels.
        """

        def work(task: Task[T]) -> T:
            if compiled:
                compile_kernels("construction", "tabu", "editing")
            return function(*arguments, partial(_turn, task, []))

        key, computed = (function, *arguments), self._memory.computed
        if key not in computed:
            with self._waiting:
                computed[key] = wait_for("Working it out", work)
        return computed[key]

    def recall(self, name: Hashable, default: T) -> T:
        return self._memory.choices.get((self.step, name), default)

    def remember(self, name: Hashable, value: object) -> None:
        self._memory.choices[self.step, name] = value

    def widget(self, key: str, value: object, name: Hashable = None) -> dict[str, Any]:
        """Arguments for a widget that shows `value`, and is remembered as `name` or its key."""
        return bound(key, value, partial(self.remember, name or key))

    def select(
        self,
        key: str,
        label: str,
        options: Mapping[T, str],
        value: T | None,
        store: Callable[[Any], None],
        **more: Any,
    ) -> None:
        """A select box over texts: Streamlit would not notice new texts for the same values."""
        values = {text: option for option, text in options.items()}

        def chosen(text: str | None) -> None:
            if text is None or text in values:
                store(None if text is None else values[text])

        shown = None if value is None else options[value]
        st.selectbox(label, values, **more, **bound(key, shown, chosen))

    def labels(self, operations: Iterable[int]) -> dict[int, str]:
        return {v: self.instance.labels[v] for v in operations}

    def number(self, name: str, default: int, least: int, most: int) -> int:
        """A remembered whole number that the link carries."""
        return self._linked(name, default, lambda: links.number(name, default, least, most))

    def part(self, titles: Mapping[str, str], *, listed: bool = False) -> str:
        """Let the visitor choose among a step's parts, in a row or in a list."""
        parts = self._parts = list(titles)
        part = self._linked("part", parts[0], lambda: links.choice("part", parts[0], parts))
        options = self.widget(f"part_{self.step}", part, "part")
        options |= {"format_func": titles.__getitem__, "label_visibility": "collapsed"}
        control = self.text.radio if listed else partial(self.text.pills, required=True)
        control("Part", parts, **options)
        return part

    def part_beside(self, way: int) -> str | None:
        """The part before (-1) or after (1) the one shown, if there is one."""
        at = self._parts.index(self.recall("part", "")) + way if self._parts else -1
        return self._parts[at] if 0 <= at < len(self._parts) else None

    def say(self, markdown: str) -> None:
        self.text.markdown(markdown)

    def invite(self, markdown: str) -> None:
        self.text.markdown(f":blue[**Try it.**] {markdown}")

    def outcome(self, *paragraphs: str) -> None:
        """What the data say, in Markdown."""
        self._feedback.container(key="outcome").markdown("\n\n".join(filter(None, paragraphs)))

    def no_example(self, markdown: str) -> None:
        """Say what this instance does not show, and offer one that does."""
        with self.picture.container(key="no_example"):
            st.info(markdown)
            if self.workspace.source != (teaching := Source(sample=TEACHING_SAMPLE)):
                st.button("Open the teaching example", on_click=self._open, args=(teaching,))

    def name(self, operation: int) -> str:
        return plain(self.instance.labels[operation])

    def names(self, operations: Collection[int], joint: str = ", ", most: int = 8) -> str:
        rest = f" and {len(operations) - most:,} more" if len(operations) > most else ""
        return joint.join(map(self.name, list(operations)[:most])) + rest

    def machine(self, machine: int) -> str:
        return plain(self.instance.machines[machine])

    def time(self, time: Time) -> str:
        return plain(with_unit(self.instance, time))

    def ticks(self, ticks: Any) -> str:
        return self.time(self.instance.to_time(ticks))

    def window(self, schedule: Schedule, operations: Sequence[int]) -> Window | None:
        """The time around these operations, where the whole schedule is too much to read."""
        if self.instance.n_operations <= MOST_READABLE:
            return None
        boxes = [bar_box(schedule, v) for v in operations]
        start, end = min(box.start for box in boxes), max(box.end for box in boxes)
        usual = schedule.makespan * self.instance.n_machines / self.instance.n_operations
        margin = max((end - start) / 8, usual)
        start = max(start - margin, -margin / 20)
        end = min(end + margin, schedule.makespan + margin / 4)
        return (start, end) if 0 < end - start < 0.8 * schedule.makespan else None

    def gantt(
        self, schedule: Schedule, room: int = 420, least_lane: int = 22, **options: Any
    ) -> LiveGantt:
        """A chart about `room` pixels high, or higher if its lanes need it."""
        lanes = schedule.instance.n_machines
        height = FRAME_PIXELS + max(min(room - FRAME_PIXELS, 150 * lanes), least_lane * lanes)
        return live_gantt(schedule, height=height, **options)

    def draw(
        self, figure: go.Figure | Sequence[LiveGantt], key: str, name: str, **options: Any
    ) -> None:
        """The step is in the key, so that a chart inherits no zoom or margins from another."""
        with self.picture:
            chart(figure, key=f"{key}_{self.step}", name=name, **options)

    def diagram(self, figure: go.Figure, key: str, name: str, **options: Any) -> None:
        """A picture whose marks have a fixed size, so that on a phone it scrolls sideways."""
        self.draw(figure, key, name, tools=False, least_width=460, **options)

    def caption(self, markdown: str, window: Window | None = None) -> None:
        narrowed = (
            f" With {self.instance.n_operations:,} operations it is too large to read, so the "
            "chart is narrowed to this part of the critical path. Double-click it to see all."
        )
        self.picture.caption(markdown + (narrowed if window else ""))

    def _linked(self, name: str, default: T, from_link: Callable[[], T]) -> T:
        choices = self._memory.choices
        if (self.step, name) not in choices:
            meant = self._memory.follows_link and linked_step() == self.step
            self.remember(name, from_link() if meant else default)
        value = choices[self.step, name]
        self.link_keys[name] = None if value == default else value
        return value

    def _open(self, source: Source) -> None:
        """Keep to the same part of the step, which is what the visitor came for."""
        part = self.recall("part", None)
        self.workspace.open(source)
        choices: dict[Hashable, Any] = {(self.step, "part"): part} if part else {}
        st.session_state[_MEMORY] = _LessonMemory(
            self.workspace.instance.fingerprint, False, choices
        )


@contextmanager
def _turn(task: Task[Any], spent: list[float]) -> Iterator[None]:
    """Only computing counts toward the host's cap, so that a busy class still gets its lesson."""
    if task.stop.is_set():
        raise FjsstError("The work was stopped.")
    if sum(spent) > (Caps.from_environment().seconds or math.inf):
        raise FjsstError(_OVER_THE_CAP)
    with task.turn():
        started = time.thread_time()
        yield
        spent.append(time.thread_time() - started)
