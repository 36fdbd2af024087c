"""A route from which a browser fetches news between two runs of its page.

Any run, even a fragment's, has the browser render the whole page anew, which takes a tenth of a
second. At several a second, a search on the same computer would lose a third of its speed.
"""

import secrets
from collections.abc import Callable
from weakref import WeakValueDictionary

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

_FOLDER = "fjsst-feed"
_OPEN: WeakValueDictionary[str, "Feed"] = WeakValueDictionary()


class Feed:
    """JSON text at an address that cannot be guessed, for as long as this object is kept.

    `read` runs in one of the server's threads, where it must not call Streamlit.
    """

    def __init__(self, read: Callable[[], str]) -> None:
        self.read = read
        token = secrets.token_urlsafe()
        self.address = f"{_FOLDER}/{token}"  # relative to the page's
        _OPEN[token] = self


def _answer(request: Request) -> Response:
    headers = {"Cache-Control": "no-store"}
    if feed := _OPEN.get(request.path_params["token"]):
        return Response(feed.read(), media_type="application/json", headers=headers)
    return Response(status_code=204, headers=headers)


# Streamlit does not put an app's own routes under its server.baseUrlPath.
FEED_ROUTE = Route(f"/{{base:path}}{_FOLDER}/{{token}}", _answer)
