import csv
import hashlib
import shutil
from pathlib import Path

import pytest

from fjsst.cli import main
from fjsst.experiments import fetch
from fjsst.experiments.fetch import FetchError, PublicFile, cached_set, fetch_set
from tests.mirror import serving


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """Two made-up files in place of Brandimarte's, served on loopback."""
    folder = tmp_path / "served"
    folder.mkdir()
    contents = {"Mk01.fjs": b"1 1 1\n1 1 1 5\n", "Mk02.fjs": b"1 1 1\n1 1 1 7\n"}
    for name, content in contents.items():
        (folder / name).write_bytes(content)
    files = [PublicFile(n, 1, n, hashlib.sha256(data).hexdigest()) for n, data in contents.items()]
    monkeypatch.setattr(fetch, "files_of", lambda _: files)
    with serving(folder) as (url, asked):
        monkeypatch.setenv("FJSST_BRANDIMARTE_URL", url)
        yield folder, asked


def test_the_pinned_checksums_and_commit_are_those_of_the_real_files(shared, monkeypatch, capsys):
    folder = shared / "instances" / "brandimarte"
    with serving(folder) as (url, _):
        monkeypatch.setenv("FJSST_BRANDIMARTE_URL", url)
        assert main(["fetch", "brandimarte"]) == 0
    files = cached_set("brandimarte")
    assert [f.read_bytes() for f in files] == [f.read_bytes() for f in sorted(folder.iterdir())]
    assert capsys.readouterr().out.strip() == str(files[0].parent)
    owner, repository, commit, *path = (
        fetch.REPOSITORIES["brandimarte"].url.strip("/").split("/")[3:]
    )
    readme = (shared / "instances" / "README.md").read_text()
    assert all(f"`{part}`" in readme for part in (f"{owner}/{repository}", commit, "/".join(path)))


@pytest.mark.parametrize("name", ["flexible", "job-shop"])
def test_a_public_set_has_the_published_paths_files_and_values(name, shared, tmp_path, monkeypatch):
    public = shared / "public"
    rows = csv.reader((public / "reference.tsv").read_text().splitlines(), delimiter="\t")
    rows = [row for row in rows if row[0].startswith(f"{name}/")]
    for file, _, _, path in rows:
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(public / file, tmp_path / path)
    with serving(tmp_path) as (url, _):
        monkeypatch.setenv("FJSST_SCHEDULEOPT_URL", url)
        assert main(["fetch", name]) == 0
    assert cached_set(name) == [fetch.cache_folder() / row[0] for row in rows]
    assert [file.best for file in fetch.files_of(name)] == [int(row[1]) for row in rows]
    commit = fetch.REPOSITORIES[name].url.split("/")[-2]
    assert f"`ScheduleOpt/benchmarks`, commit `{commit}`" in (public / "README.md").read_text()


def test_only_what_is_missing_or_damaged_is_downloaded(mirror):
    _, asked = mirror
    assert cached_set("brandimarte") == []
    files = fetch_set("brandimarte")
    assert fetch_set("brandimarte") == cached_set("brandimarte") == files
    files[1].write_text("damaged")
    assert cached_set("brandimarte") == []
    assert fetch_set("brandimarte") == cached_set("brandimarte")
    assert asked == ["/Mk01.fjs", "/Mk02.fjs", "/Mk02.fjs"]


def test_a_changed_file_is_discarded(mirror):
    (mirror[0] / "Mk02.fjs").write_text("something else")
    with pytest.raises(FetchError, match=r"Mk02\.fjs.*wrong SHA-256"):
        fetch_set("brandimarte")
    assert [f.name for f in (fetch.cache_folder() / "brandimarte").iterdir()] == ["Mk01.fjs"]


def test_a_missing_file_is_not_called_offline(mirror):
    shutil.rmtree(mirror[0])
    with pytest.raises(FetchError, match="status 404"):
        fetch_set("brandimarte")


def test_a_cache_that_cannot_be_written(mirror, monkeypatch):
    monkeypatch.setenv(fetch.CACHE_VARIABLE, str(mirror[0] / "Mk01.fjs"))
    with pytest.raises(FetchError, match="cache cannot be written") as refusal:
        fetch_set("brandimarte")
    assert str(mirror[0]) not in str(refusal.value)


def test_offline_the_command_says_so(capsys):
    assert main(["fetch", "brandimarte"]) == 2
    error = capsys.readouterr().err
    assert "offline" in error
    assert "own samples" in error


def test_the_cache_may_be_named_from_the_home_folder(monkeypatch):
    monkeypatch.setenv(fetch.CACHE_VARIABLE, "~/shops")
    assert fetch.cache_folder() == Path.home() / "shops"
