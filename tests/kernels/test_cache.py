import errno
import os
import shutil
import sys
from pathlib import Path

import numba
import pytest
from numba.core import caching, cpu, registry

from fjsst.kernels import jit, numba_internals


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


def test_equal_installations_share_a_folder_unless_their_processors_differ(sources, monkeypatch):
    first = jit.cache_folder.__wrapped__()
    elsewhere = shutil.copytree(sources, sources.with_name("other"), copy_function=shutil.copy)
    monkeypatch.setattr(jit, "__file__", str(elsewhere / "jit.py"))
    assert jit.cache_folder.__wrapped__() == first
    codegen = type(registry.cpu_target.target_context.codegen())
    monkeypatch.setattr(codegen, "magic_tuple", lambda self: ("another", "processor"))
    assert jit.cache_folder.__wrapped__() != first


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "cache_folder", lambda: tmp_path)
    return tmp_path


def tripled(number):
    return 3 * number


def launch(number=14):
    """Run a kernel as a new process would, and say where its code came from."""
    compiled = jit.kernel(tripled)
    assert compiled(number) == 3 * number
    return "cache" if compiled.stats.cache_hits else "compiler"


def with_other_machine_code(data):
    start = max(data.find(magic) for magic in (b"\x7fELF", b"\xcf\xfa\xed\xfe", b".text")) + 70
    return data[:start] + bytes(8 * [0xFF]) + data[start + 8 :]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[::-1],
        with_other_machine_code,
    ],
    ids=["empty", "truncated", "garbage", "altered"],
)
def test_a_damaged_file_is_compiled_again_and_replaced(folder, suffix, damage):
    assert launch() == "compiler"
    (file,) = folder.glob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [launch(), launch()] == ["compiler", "cache"]


def test_a_file_that_holds_another_signature_is_not_run(folder):
    launch(14), launch(0.5)
    for_integers, for_floats = sorted(folder.glob("*.nbc"))
    shutil.copy(for_floats, for_integers)
    assert [launch(14), launch(14)] == ["compiler", "cache"]


def test_a_full_disk_is_not_fatal(folder, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", full)
        assert [launch(), launch()] == ["compiler", "compiler"]
    assert [launch(), launch()] == ["compiler", "cache"]


@pytest.mark.parametrize(
    "remove",
    [
        lambda patch: patch.delattr(caching, "InTreeCacheLocator"),
        lambda patch: patch.delattr(caching, "CompileResultCacheImpl"),
        lambda patch: patch.setitem(sys.modules, "numba.core.caching", None),
        lambda patch: patch.delattr(cpu, "CPUTargetOptions"),
        lambda patch: patch.delattr(cpu._options_mixin, "_nrt"),
    ],
)
def test_without_an_internal_kernels_are_cached_the_public_way(folder, monkeypatch, remove):
    usual = numba.config.CACHE_DIR
    remove(monkeypatch)
    assert [launch(), launch()] == ["compiler", "cache"]
    assert list(folder.glob("*/*.nbi"))  # still in the folder that is named after all sources
    assert usual == numba.config.CACHE_DIR


def test_without_numbas_word_on_the_processor_each_computer_has_a_folder(monkeypatch):
    monkeypatch.delattr(registry, "cpu_target")
    monkeypatch.setattr("platform.node", lambda: "lab-7")
    assert numba_internals.processor() == "lab-7"
