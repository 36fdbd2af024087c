import signal
import subprocess
import sys
import time

import pytest

from fjsst.cli import main
from fjsst.commands.bench import END, START
from fjsst.experiments import rows_file
from fjsst.io.samples import sample_path

SHOP = str(sample_path("slots-10x6"))
SMALL = ["--seeds", "2", "--iterations", "100"]


def test_the_papers_table(shared, capsys):
    folder = str(shared / "instances" / "brandimarte")
    assert main(["bench", folder, *SMALL]) == 0
    report = capsys.readouterr().out
    lines = [line for line in report.splitlines() if line.startswith(("| Mk", "| Average"))]
    cells = [line.strip("| ").split(" | ") for line in lines[:11]]
    paper = [line.split("\t") for line in (shared / "paper.txt").read_text().splitlines()]
    published = [line for line in paper if len(line) == 5 and line[0] != "Problem"]
    assert [[c[0], c[2], c[-2], c[-1]] for c in cells] == [
        [text.replace("-", "−") for text in (name, *rest)] for name, _, *rest in published
    ]
    assert "uniform on 1..10" in report
    assert main(["bench", folder, "--as-given", "--seeds", "1", "--iterations", "1"]) == 0
    assert "Paper TS" not in capsys.readouterr().out


def test_without_the_download_it_runs_on_samples_and_says_so(capsys):
    assert main(["bench", "--seeds", "1", "--iterations", "20", "--time-limit", "0.01"]) == 0
    out, error = capsys.readouterr()
    assert "fjsst fetch brandimarte" in error
    assert "not the paper's instances" in out
    assert "### At equal iterations (20 a run)" in out
    assert "### At equal time (0.01 s a run)" in out


def test_a_second_run_reuses_the_rows_unless_fresh(capsys):
    errors = []
    for extra in ([], [], ["--fresh"]):
        assert main(["bench", SHOP, *SMALL, *extra]) == 0
        errors.append(capsys.readouterr().err.split(" of them")[0])
    assert errors == ["7 runs, 0", "7 runs, 7", "7 runs, 0"]


def test_the_report_replaces_only_what_is_between_the_markers(tmp_path):
    page = tmp_path / "page.md"
    page.write_bytes(b"Before\n" + START + b"\nstale\n" + END + b"\nAfter\n")
    for _ in range(2):
        assert main(["bench", SHOP, *SMALL, "--markdown", str(page)]) == 0
    content = page.read_bytes()
    assert content.startswith(b"Before\n" + START)
    assert content.endswith(END + b"\nAfter\n")
    assert (content.count(b"### At"), content.count(b"stale")) == (1, 0)


def test_a_sweep_writes_a_plot_and_a_csv(tmp_path, capsys):
    plot, table = tmp_path / "sweep.html", tmp_path / "rows.csv"
    options = ["--algorithms", "ts", "--tenures", "0", "4", "--plot", str(plot)]
    assert main(["bench", SHOP, *SMALL, *options, "--csv", str(table)]) == 0
    assert "**Tenure sweep.**" in capsys.readouterr().out
    assert "Tabu tenure" in plot.read_text(encoding="utf-8")
    assert len(table.read_text(encoding="utf-8").splitlines()) == 1 + 5


def test_an_objective_leaves_out_the_papers_algorithms_by_name(tmp_path, capsys):
    plot = tmp_path / "table.html"
    assert main(["bench", SHOP, *SMALL, "--objective", "flow,setup", "--plot", str(plot)]) == 0
    printed = capsys.readouterr()
    assert "Left out TS, TS_2OPT, TS_BARE: the paper's algorithms minimise" in printed.err
    assert "minimise flow time, then setup time" in printed.out
    assert "INSA" not in printed.out
    assert "Moves scored" not in printed.out
    assert "Change in flow time from Dispatching" in plot.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--markdown", "mine.txt"], "has no place for the report"),
        (["--rows", "mine.txt"], "not a file of experiment rows"),
        (["--rows", "new", "--csv", "new"], "a file of their own"),
        (["--csv", "absent/rows.csv"], "there is no folder"),
        (["--objective", "flow", "--algorithms", "ts"], "TS cannot run"),
        (["--objective", "speed"], "no objective 'speed'"),
        (["--algorithms", "best"], "not 'best'"),
        (["--workers", "0"], "number of workers"),
        (["--seeds", "0"], "number of seeds"),
    ],
)
def test_refusals_come_before_any_work(tmp_path, monkeypatch, capsys, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.txt").write_text("mine")
    assert main(["bench", SHOP, *options]) == 2
    assert message in capsys.readouterr().err
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"mine.txt": "mine"}


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_keeps_the_rows(tmp_path):
    rows = tmp_path / "rows.jsonl"
    command = [sys.executable, "-m", "fjsst", "bench", SHOP, "--rows", str(rows), "--seeds", "9999"]
    with subprocess.Popen(
        [*command, "--iterations", "100"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a runner may ignore it
    ) as process:
        while process.poll() is None and not (rows.exists() and rows.stat().st_size > 3000):
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        error = process.communicate()[1]
    assert process.returncode == 130
    assert "Run the same command to resume" in error
    assert "Traceback" not in error
    assert len(rows_file.loads(rows.read_bytes())) >= 5
