"""How kernels are compiled and cached.

All run without the GIL and without Numba's runtime. That removes reference counting from the
inner loops, and makes any allocation in a kernel a compile error.
"""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
from numba.extending import intrinsic
from platformdirs import user_cache_path

from fjsst.kernels import numba_internals

Kernel = Callable[..., Any]


@cache
def cache_folder() -> Path | None:
    """A writable folder named after all that the machine code depends on, or None.

    Numba itself looks only at the file of the cached function, and so misses an edit to a callee.
    It also lets two kinds of processor claim one file. Equal installations share the folder.
    """
    sources = Path(__file__).parent
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in sorted(sources.rglob("*.py"))))
    target = sys.implementation.cache_tag, numba.__version__, numba_internals.processor()
    digest.update(repr(target).encode())
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for root in (
        *([Path(chosen)] if chosen else []),
        user_cache_path("fjsst"),
        sources / "__pycache__",
    ):
        folder = root / f"kernels-{digest.hexdigest()[:16]}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def kernel(function: Kernel) -> Kernel:
    """Compile a function that Python calls, and keep it on disk."""
    jit = partial(numba.njit, **_options(forceinline=False))
    compiled, folder = jit()(function), cache_folder()
    if folder is None or numba_internals.attach_cache(compiled, folder):
        return compiled
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        return jit(cache=True)(function)
    finally:
        numba.config.CACHE_DIR = usual


def routine(function: Kernel) -> Kernel:
    """Compile a function that only kernels call. Calling it from Python is not possible."""
    return numba.njit(**_options(forceinline=False, from_python=False))(function)


def inline(function: Kernel) -> Kernel:
    """A routine small or hot enough to be copied into its callers."""
    return numba.njit(**_options(forceinline=True, from_python=False))(function)


def _options(forceinline: bool, from_python: bool = True) -> dict[str, Any]:
    undocumented = numba_internals.compiler_options(forceinline, from_python)
    return {"nogil": True, "error_model": "numpy", **undocumented}


def _larger(context: Any, first: Any, second: Any) -> Any:
    """`max` of two times, by bit operations. LLVM makes `max` a branch, which is mispredicted."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        excess = builder.sub(*arguments)
        negative = builder.ashr(excess, excess.type(63))
        return builder.add(arguments[1], builder.and_(excess, builder.not_(negative)))

    return numba.int64(numba.int64, numba.int64), generate


larger: Kernel = intrinsic(_larger)
