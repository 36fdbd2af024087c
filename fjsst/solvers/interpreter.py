"""Running a kernel's own source in plain Python, for a small shop while the kernel compiles."""

from functools import cache
from types import FunctionType
from typing import Any

import numpy as np

from fjsst.kernels.jit import Kernel
from fjsst.model import Instance

# Operations times options, which INSA's work grows with. This much takes about half a second.
_MOST_WORK = 20_000


def quick_to_interpret(instance: Instance) -> bool:
    return instance.n_operations * len(instance.option_machine) <= _MOST_WORK


def at_once(kernel: Any, instance: Instance) -> Kernel:
    """The kernel, or plain Python in its place if that spares a small shop the compiler."""
    return interpreted(kernel) if not kernel.signatures and quick_to_interpret(instance) else kernel


def interpreted(kernel: Kernel) -> Kernel:
    """The kernel as plain Python: the same steps on the same arrays, thousands of times slower."""
    function = _uncompiled(kernel)
    return lambda *arguments: function(*map(_with_attributes, arguments))


@cache
def _uncompiled(kernel: Any) -> Kernel:
    """The kernel's function, calling the functions of other kernels and not their machine code."""
    source = kernel.py_func
    names = dict(source.__globals__)
    for name in source.__code__.co_names:
        if hasattr(names.get(name), "py_func"):
            names[name] = _uncompiled(names[name])
    return FunctionType(source.__code__, names, source.__name__, source.__defaults__)


def _with_attributes(value: Any) -> Any:
    """Kernels read the fields of a structured array as attributes."""
    if isinstance(value, np.ndarray):
        return value.view(np.recarray) if value.dtype.names else value
    if hasattr(value, "_make"):  # a named tuple
        return value._make(map(_with_attributes, value))
    return value
