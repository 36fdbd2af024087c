import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples():
    for page in PAGES:
        if page.name != "formats.md":  # its examples need files: see tests/io/test_formats_page.py
            for code in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
                yield pytest.param(code, id=page.name)


@pytest.mark.parametrize("code", list(examples()))
def test_a_python_example_runs_and_shows_or_writes_something(code, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "sample_instances", tmp_path / "sample_instances")
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out or len(list(tmp_path.iterdir())) > 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
