"""One visitor's requests to run the page, queued so that each click acts exactly once.

Left to itself, Streamlit repeats, loses and undoes clicks:

- The browser sends a click from a timeout. A fragment's timer that fires first sends it as well.
- A new request ends the run under way, even inside a callback or before its button is reached,
  and two waiting clicks on one button become one.
- Every request repeats all widgets' values. A click sent before the last answer was drawn thus
  sets back what that answer changed. `widgets.controls.bound` ignores such a value.

`streamlit_internals.queue_reruns` puts a `RerunQueue` between each browser and its session.
"""

from collections import deque
from typing import Any

# Streamlit's messages. `queue_reruns` checks that they still have the fields used here.
ClientState = Any
WidgetState = Any
REQUEST_FIELDS = {"is_auto_rerun", "fragment_id", "page_script_hash", "widget_states"}
WIDGET_FIELDS = {"id", "trigger_value", "json_trigger_value"}


class RerunQueue:
    """Requests in the order sent. The next is taken when the run before it has ended."""

    def __init__(self) -> None:
        self._waiting: deque[ClientState] = deque()
        self.click_taken = False  # whether the request taken last was a click

    def __bool__(self) -> bool:
        return bool(self._waiting)

    @property
    def visitor_waits(self) -> bool:
        """Whether more than a timer is waiting. Safe to ask from any thread."""
        return any(not request.is_auto_rerun for request in self._waiting.copy())

    def put(self, request: ClientState) -> None:
        if request.is_auto_rerun:
            request.ClearField("widget_states")  # a timer has no news of widgets
            if any(other.fragment_id == request.fragment_id for other in self._waiting):
                return
        elif self._waiting and _supersedes(request, self._waiting[-1]):
            self._waiting.pop()
        self._waiting.append(request)

    def take(self) -> ClientState:
        request = self._waiting.popleft()
        widgets = request.widget_states.widgets
        widgets.sort(key=_is_click)  # a value typed just before a click is handled before it
        self.click_taken = any(map(_is_click, widgets))
        return request


def _is_click(widget: WidgetState) -> bool:
    """A button's press, or an event of a component."""
    return widget.trigger_value or bool(widget.json_trigger_value)


def _supersedes(later: ClientState, earlier: ClientState) -> bool:
    """Values alone need no run of their own, as the later request repeats them."""
    return (
        later.page_script_hash == earlier.page_script_hash
        and later.fragment_id == earlier.fragment_id
        and not any(map(_is_click, [*earlier.widget_states.widgets, *later.widget_states.widgets]))
    )
