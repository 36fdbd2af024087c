import json
import os
import runpy
import signal
import subprocess
import sys

import pytest

import fjsst
from fjsst.cli import main
from fjsst.io.samples import sample_path

TINY = str(sample_path("tiny"))


@pytest.mark.parametrize("algorithm", ["insa", "ts", "ts2opt", "memetic"])
def test_the_independent_checker_accepts_every_benchmark(shared, tmp_path, algorithm):
    checker, output = runpy.run_path(shared / "tools/check_schedule.py"), tmp_path / "out.json"
    files = sorted((shared / "instances").glob("*/*.fjs"))
    assert len(files) >= 42
    for file in files:
        options = ["--algorithm", algorithm, "--iterations", "300", "--output", str(output)]
        assert main(["solve", str(file), *options]) == 0
        schedule = json.loads(output.read_text())
        assert checker["check"](checker["read_shop"](file), schedule) == schedule["makespan"]


def test_the_default_is_memetic_and_the_gap_is_shown(capsys):
    assert main(["solve", TINY, "--iterations", "500"]) == 0
    printed = capsys.readouterr().out
    assert "Memetic" in printed
    assert "optim" in printed


@pytest.mark.parametrize(
    ("name", "start"), [("a.json", b"{"), ("a.csv", b"\xef\xbb\xbfjob"), ("a.xlsx", b"PK")]
)
def test_the_output_format_follows_the_ending(tmp_path, name, start):
    assert main(["solve", TINY, "--algorithm", "insa", "--output", str(tmp_path / name)]) == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["no-such-file.fjs"], "no-such-file.fjs"),
        ([TINY, "--algorithm", "genetic"], "one of insa"),
        ([TINY, "--tenure", "-1"], "tenure"),
        ([TINY, "--output", "no/such/folder.json"], "no folder"),
        ([TINY, "--output", "x" * 300], "Cannot write"),
        ([TINY, "--output", TINY], "it is an input"),
    ],
)
def test_a_refusal_has_status_2(capsys, arguments, words):
    assert main(["solve", *arguments]) == 2
    assert words in capsys.readouterr().err


def test_a_closed_pipe_costs_no_schedule(tmp_path, monkeypatch):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w", buffering=1) as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        status = main(["solve", TINY, "--algorithm", "insa", "--output", str(tmp_path / "a.json")])
    assert status == 141
    assert json.loads((tmp_path / "a.json").read_text())["operations"]


def test_letters_that_the_output_s_code_page_lacks_are_spelled_out(tmp_path, monkeypatch):
    fjsst.write(fjsst.load_sample("tiny").replace(time_unit="分"), tmp_path / "shop.json")
    with (tmp_path / "log").open("w", encoding="cp1252") as log:
        monkeypatch.setattr(sys, "stdout", log)
        assert main(["solve", str(tmp_path / "shop.json"), "--algorithm", "insa"]) == 0
    assert "\\u5206" in (tmp_path / "log").read_text()


def test_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"fjsst {fjsst.__version__}\n"


def test_on_a_terminal_ctrl_c_ends_the_bar_and_writes_the_best(tmp_path):
    pty, termios = pytest.importorskip("pty"), pytest.importorskip("termios")
    terminal, stderr = pty.openpty()
    termios.tcsetwinsize(stderr, (24, 100))
    output, file = tmp_path / "out.json", sample_path("flexible-20x15")
    command = [
        sys.executable,
        "-m",
        "fjsst",
        "solve",
        file,
        "--time-limit",
        "600",
        "--output",
        output,
    ]
    with subprocess.Popen(
        command,
        stderr=stderr,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL
        ),  # background jobs ignore it
    ) as process:
        os.close(stderr)
        shown = b""
        while shown.count(b"iterations") < 2:
            shown += os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
        assert b"stopped" in process.communicate()[0]
    os.close(terminal)
    assert process.returncode == 0
    assert b"%|" in shown
    assert len(json.loads(output.read_text())["operations"]) == fjsst.read(file).n_operations
