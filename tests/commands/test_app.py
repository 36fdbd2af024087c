import signal
import socket
import sys
import tomllib

import psutil
import pytest
import requests

from fjsst.cli import main
from fjsst.commands import app
from fjsst.plots import theme
from fjsst.ui.runtime.host import (
    MAX_MEMORY_VARIABLE,
    MAX_SECONDS_VARIABLE,
    MAX_WORKERS_VARIABLE,
    Caps,
)
from tests.browser.harness import PATIENCE_SECONDS, ROOT, serve

CONFIG = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())


@pytest.fixture
def launched(monkeypatch):
    """The arguments that Streamlit would have been started with."""
    calls = []
    monkeypatch.setattr(app, "_run_streamlit", calls.append)
    for variable in (MAX_MEMORY_VARIABLE, MAX_SECONDS_VARIABLE, MAX_WORKERS_VARIABLE):
        monkeypatch.setenv(variable, "")
    return calls


def test_by_default_it_stays_on_loopback_and_reports_to_no_one(launched):
    assert main(["app"]) == 0
    assert launched[0][:3] == ["run", str(ROOT / "app.py"), "--server.address=127.0.0.1"]
    assert CONFIG["server"]["address"] == "127.0.0.1"
    assert CONFIG["server"]["showEmailPrompt"] is False
    assert CONFIG["browser"]["gatherUsageStats"] is False


def test_serving_a_class(launched, monkeypatch):
    monkeypatch.setattr(app, "_check_address", lambda *_: None)  # tests bind loopback only
    assert main(["app", "--host", "0.0.0.0", "--max-seconds", "10", "--max-workers", "1"]) == 0
    assert "--server.address=0.0.0.0" in launched[0]
    assert f"--browser.serverAddress={socket.gethostname()}" in launched[0]
    assert Caps.from_environment() == Caps(seconds=10, workers=1)


@pytest.mark.parametrize(
    "option", ["--max-seconds=0", "--max-workers=1.5", "--max-memory=lots", "--port=70000"]
)
def test_a_bad_option_is_refused(launched, capsys, option):
    assert main(["app", option]) == 2
    assert option.split("=")[1] in capsys.readouterr().err
    assert not launched


def test_a_port_in_use_is_refused(launched, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["app", "--port", str(taken.getsockname()[1])]) == 2
    assert "Cannot listen on port" in capsys.readouterr().err


def test_charts_have_the_pages_background_and_text_colour():
    for option, colour in (("backgroundColor", theme.PAPER), ("textColor", theme.INK)):
        assert CONFIG["theme"]["light"][option] == colour
        assert CONFIG["theme"]["dark"][option] == theme.DARK[colour]


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process there")
def test_ctrl_c_ends_the_app_without_a_failure():
    def command(port):
        return [sys.executable, "-m", "fjsst", "app", "--no-browser", "--port", str(port)]

    with serve(command=command) as server, requests.Session() as http:
        http.trust_env = False  # no proxy
        http.get(f"{server.url}/_stcore/health", timeout=PATIENCE_SECONDS).raise_for_status()
        process = psutil.Process(server.pid)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE_SECONDS) == 0
