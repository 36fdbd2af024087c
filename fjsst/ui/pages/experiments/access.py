"""Whether the visitor is the host, who alone may name the host's folders and addresses."""

import os
from ipaddress import ip_address
from urllib.parse import urlsplit

import streamlit as st

from fjsst.ui.runtime.host import Caps

SHARED_VARIABLE = "FJSST_SHARED"
_PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "via")


def visitor_is_host() -> bool:
    """Any sign of sharing says no. A bare tunnel leaves none, hence the variable."""
    headers = {name.lower(): value for name, value in st.context.headers.items()}
    return (
        not os.environ.get(SHARED_VARIABLE)
        and Caps.from_environment() == Caps()
        and _is_loopback(st.get_option("server.address"))
        and _is_loopback(_host_name(headers.get("host", "localhost")))
        and not any(name.startswith(_PROXY_HEADERS) for name in headers)
    )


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
