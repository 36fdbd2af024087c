"""Everything that relies on Numba's internals.

Each function imports its internal when it is called, and says what it does once that is gone.
"""

import hashlib
import pickle
import platform
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

_GONE = (ImportError, AttributeError, TypeError)  # removed, renamed, or with other parameters


def compiler_options(forceinline: bool, from_python: bool) -> dict[str, bool]:
    """Those of our options that this Numba knows. Kernels are right without them, but slower."""
    wanted = {
        "_nrt": False,  # no runtime, and so no reference counting
        "forceinline": forceinline,
        "no_cfunc_wrapper": True,
        "no_cpython_wrapper": not from_python,
    }
    return {name: value for name, value in wanted.items() if _knows_option(name)}


def _knows_option(name: str) -> bool:
    try:
        from numba.core.cpu import CPUTargetOptions
    except _GONE:
        return False
    return hasattr(CPUTargetOptions, name)


def processor() -> str:
    """The kind of processor that Numba compiles for, or else the name of this computer."""
    try:
        from numba.core.registry import cpu_target

        return repr(cpu_target.target_context.codegen().magic_tuple())
    except _GONE:
        return platform.node()


def attach_cache(compiled: Any, folder: Path) -> bool:
    """Give a kernel a cache in `folder` that loads quickly and survives faults.

    False means that this Numba allows none, and leaves the kernel as it was.
    """
    # Code that uses Numba's runtime cannot be loaded without the imports that we skip.
    if not _knows_option("_nrt") or not hasattr(compiled, "_cache"):
        return False
    try:
        compiled._cache = _cache_class(folder)(compiled.py_func)
    except _GONE:
        return False
    return True


@cache
def _cache_class(folder: Path) -> Any:
    from numba.core.caching import CompileResultCacheImpl, FunctionCache, InTreeCacheLocator
    from numba.core.serialize import dumps

    # Looked up now, so that a missing one is noticed while there is still another way.
    load, save = FunctionCache._load_overload, FunctionCache.save_overload
    reduce, rebuild = CompileResultCacheImpl.reduce, CompileResultCacheImpl.rebuild

    class Locator(InTreeCacheLocator):
        def get_cache_path(self) -> str:
            return str(folder)

        def get_source_stamp(self) -> str:
            return folder.name  # it covers all sources, whatever their files' dates

    class Checksummed(CompileResultCacheImpl):
        """Damage inside the machine code would otherwise be loaded, and run."""

        _locator_classes = [Locator]  # noqa: RUF012

        def reduce(self, compiled: Any) -> tuple[bytes, bytes]:
            data = dumps(reduce(self, compiled))
            return hashlib.sha256(data).digest(), data

        def rebuild(self, target_context: Any, stored: tuple[bytes, bytes]) -> Any:
            checksum, data = stored
            if hashlib.sha256(data).digest() != checksum:
                raise ValueError("The cached kernel is damaged.")
            return rebuild(self, target_context, pickle.loads(data))

    class KernelCache(FunctionCache):
        """Whatever goes wrong with a file, the kernel is compiled again and the run goes on."""

        _impl_class = Checksummed

        def load_overload(self, signature: Any, target_context: Any) -> Any:
            """Numba's own first imports its whole compiler and SciPy; we need neither."""
            try:
                found = load(self, signature, target_context)
                # Two processes that save different signatures at once can claim one file.
                return found if found and found.signature.args == tuple(signature) else None
            except Exception:  # unpickling garbage can raise anything
                with suppress(Exception):
                    self.flush()  # or saving would stumble on the same index
                return None

        def save_overload(self, signature: Any, compiled: Any) -> None:
            with suppress(Exception):
                save(self, signature, compiled)

    return KernelCache


def vector_of(element: Any, values: Any) -> Any:
    """An LLVM vector constant, whose `type` is that of all such vectors.

    This comes from llvmlite's documented builder, which every Numba needs, so it has no stand-in.
    """
    from llvmlite import ir

    return ir.Constant(ir.VectorType(element, len(values)), [element(value) for value in values])
