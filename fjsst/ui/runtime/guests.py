"""Who is a guest, and how much memory a guest may take."""

import math
import os
from ipaddress import ip_address
from urllib.parse import urlsplit

import streamlit as st

from fjsst.io.limits import BYTES_PER_FILE_BYTE
from fjsst.model import memory
from fjsst.ui.runtime.host import Caps
from fjsst.ui.runtime.streamlit_internals import limit_uploads

SHARED_VARIABLE = "FJSST_SHARED"
GUEST_MEGABYTES = 64  # unless the host sets a cap
_PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "via")


def server_is_shared() -> bool:
    """Any sign of sharing says yes. A bare tunnel leaves none, hence the variable."""
    return (
        bool(os.environ.get(SHARED_VARIABLE))
        or Caps.from_environment() != Caps()
        or not _is_loopback(st.get_option("server.address"))
    )


def visitor_is_host() -> bool:
    """The host alone may name the host's folders and addresses."""
    headers = {name.lower(): value for name, value in st.context.headers.items()}
    return (
        not server_is_shared()
        and _is_loopback(_host_name(headers.get("host", "localhost")))
        and not any(name.startswith(_PROXY_HEADERS) for name in headers)
    )


def set_memory_budget() -> None:
    """On a shared server, have every reader and generator check a guest's budget."""
    megabytes = Caps.from_environment().megabytes or GUEST_MEGABYTES
    memory.budget = round(megabytes * memory.MEGABYTE) if server_is_shared() else None
    if memory.budget:  # Streamlit holds an upload before we see it
        limit_uploads(math.ceil(megabytes / BYTES_PER_FILE_BYTE))


def _host_name(header: str) -> str | None:
    try:
        return urlsplit(f"//{header}").hostname
    except ValueError:
        return None


def _is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ip_address(host or "").is_loopback
    except ValueError:
        return False
