import shutil
from pathlib import Path

import pytest

from fjsst.kernels import jit


@pytest.fixture
def sources(tmp_path, monkeypatch):
    """A copy of the kernels for `cache_folder` to look at."""
    copy = tmp_path / "kernels"
    shutil.copytree(Path(jit.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(jit, "__file__", str(copy / "jit.py"))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return copy


def test_an_edit_to_any_kernel_changes_the_cache_folder(sources):
    before = jit.cache_folder.__wrapped__()
    assert before == jit.cache_folder.__wrapped__()
    with (sources / "rng.py").open("a") as callee:
        callee.write("# edited\n")
    assert jit.cache_folder.__wrapped__() != before


def test_kernels_compile_where_nothing_is_writable(sources, monkeypatch):
    blocked = sources / "__pycache__"
    blocked.write_text("a file, so no folder can be made here")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(blocked))
    monkeypatch.setattr(jit, "user_cache_path", lambda name: blocked)
    monkeypatch.setattr(jit, "cache_folder", jit.cache_folder.__wrapped__)
    assert jit.cache_folder() is None
    assert jit.kernel(lambda number: number + 1)(1) == 2
