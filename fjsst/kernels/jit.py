"""How kernels are compiled and cached.

All run without the GIL and without Numba's runtime. That removes reference counting from the
inner loops, and makes any allocation in a kernel a compile error.
"""

import hashlib
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache, InTreeCacheLocator
from numba.extending import intrinsic
from platformdirs import user_cache_path

Kernel = Callable[..., Any]

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
_INTERNAL: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}


@cache
def cache_folder() -> Path | None:
    """A writable folder named after all kernel sources, or None.

    Numba looks only at the file of the cached function, and so misses an edit to a callee.
    """
    sources = Path(__file__).parent
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in sorted(sources.glob("*.py"))))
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


class _Locator(InTreeCacheLocator):
    """The folder's name covers all sources, so installations of the same code share it."""

    def get_cache_path(self) -> str:
        return str(cache_folder())


class _CacheImpl(CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _QuickCache(FunctionCache):
    """Numba imports its whole compiler and SciPy before it reads a cache; we need neither."""

    _impl_class = _CacheImpl

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(OSError):
            return self._load_overload(sig, target_context)


def kernel(function: Kernel) -> Kernel:
    """Compile a function that Python calls, and keep it on disk."""
    compiled: Any = numba.njit(forceinline=False, **_OPTIONS)(function)
    if cache_folder() is not None:
        compiled._cache = _QuickCache(function)
    return compiled


def routine(function: Kernel) -> Kernel:
    """Compile a function that only kernels call. Calling it from Python is not possible."""
    return numba.njit(forceinline=False, **_INTERNAL)(function)


def inline(function: Kernel) -> Kernel:
    """A routine small or hot enough to be copied into its callers."""
    return numba.njit(forceinline=True, **_INTERNAL)(function)


def _larger(context: Any, first: Any, second: Any) -> Any:
    """`max` of two times, by bit operations. LLVM makes `max` a branch, which is mispredicted."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        excess = builder.sub(*arguments)
        negative = builder.ashr(excess, excess.type(63))
        return builder.add(arguments[1], builder.and_(excess, builder.not_(negative)))

    return numba.int64(numba.int64, numba.int64), generate


larger: Kernel = intrinsic(_larger)
