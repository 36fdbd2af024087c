"""Install fjsst as a user would, without its extras, and use it away from the checkout.

Run from the top of the checkout: python -m tests.check_install
It downloads all dependencies into a new environment, so it is not part of the test suite.
"""

import json
import os
import stat
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from playwright.sync_api import expect

from fjsst.io import SAMPLES, load_sample
from fjsst.ui.runtime.launch import PAGES
from tests.browser.harness import ROOT, App, chromium, serve


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def contents(package):
    files = (path for path in package.rglob("*") if path.is_file())
    return {path.relative_to(package): path.stat().st_size for path in files}


def sources(package):
    return {path for path in contents(package) if "__pycache__" not in path.parts}


def set_writable(folder, writable):
    for path in (folder, *folder.rglob("*")):
        mode = path.stat().st_mode
        path.chmod(mode | stat.S_IWUSR if writable else mode & ~0o222)


def check_solve(fjsst, package, folder, env):
    assert run(fjsst, "--version", cwd=folder).startswith("fjsst ")
    sample = package / "sample_instances" / "workshop.json"
    options = ("--iterations", "500", "--output", "schedule.json")
    run(fjsst, "solve", sample, *options, cwd=folder, env=os.environ | env)
    assert json.loads((folder / "schedule.json").read_text())["makespan"] > 0


def check_app(fjsst, folder, env):
    def command(port):
        return [fjsst, "app", "--no-browser", "--port", str(port)]

    with serve(command=command, cwd=folder, env=env) as server, chromium() as browser:
        app = App(browser, server.url).open()
        assert app.bars()
        expect(app.widget("run").get_by_role("button")).to_have_css(
            "background-color", "rgb(31, 95, 209)"
        )  # the theme came along
        app.press("Prove it")
        expect(app.page.get_by_text("pip install ortools")).to_be_visible()
        for sample in SAMPLES:
            planned = load_sample(sample.name).planning_features  # which INSA would leave out
            settings = (
                {"algorithm": "memetic", "iterations": 0} if planned else {"algorithm": "insa"}
            )
            assert app.open(sample=sample.name, **settings).bars()
        app.open()
        for title in reversed(PAGES):
            app.go(title)
        assert not app.errors


def main():
    with tempfile.TemporaryDirectory() as temporary:
        top = Path(temporary)
        folder, programs = top / "elsewhere", top / "venv" / "bin"
        folder.mkdir()
        run(sys.executable, "-m", "build", "--outdir", top, ROOT)  # the wheel, by way of the sdist
        venv.create(top / "venv", with_pip=True)
        install = (programs / "pip", "install", "--quiet", "--disable-pip-version-check")
        run(*install, *top.glob("*.whl"))
        (package,) = top.glob("venv/lib/*/site-packages/fjsst")
        assert (package / "py.typed").is_file()

        # Permissions do not bind root, so also check that nothing was written.
        env = {"XDG_CACHE_HOME": str(top / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
        env |= {"PYTHONPATH": "", "NUMBA_CACHE_DIR": ""}  # nothing may lead back to the checkout
        installed = contents(package)
        set_writable(package, False)
        try:
            check_solve(programs / "fjsst", package, folder, env)
            check_app(programs / "fjsst", folder, env)
        finally:
            set_writable(package, True)
        assert contents(package) == installed

        if (ROOT / ".git").exists() and not run("git", "status", "--porcelain", cwd=ROOT):
            from_wheel = sources(package)
            run(*install, "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
            assert sources(package) == from_wheel
            check_solve(programs / "fjsst", package, folder, env)
        else:
            print("Not installing from git: the checkout is not a clean commit.")
    print("The installed package works.")


if __name__ == "__main__":
    main()
