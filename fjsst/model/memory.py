"""A budget for memory, which a host sets for its guests. By default there is none.

What an input will take is estimated from its counts, and checked before it is allocated.
"""

import ctypes
import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from fjsst.model.errors import LimitError

MEGABYTE = 1_000_000

# Too low, and a guest takes more than the budget; too high, and harmless shops are refused.
# benchmarks/memory.py tries the largest that they let in.
_BYTES_PER_OPERATION = 2_000  # with a few schedules
_WORK_BYTES_PER_OPERATION = 5_000  # more, for the searches and pages of the instance in hand
_BYTES_PER_OPTION = 250
_BYTES_PER_SETUP_CELL = 12
_BYTES_PER_INTERVAL = 100
_BYTES_PER_CHARACTER = 40

_M_MMAP_THRESHOLD = -3  # from malloc.h
_LARGE_BLOCK_BYTES = 4 * 2**20

budget: int | None = None  # bytes
_held = ContextVar("held", default=0)


def shop_bytes(
    operations: int = 0,
    options: int = 0,
    setup_cells: int = 0,
    intervals: int = 0,
    characters: int = 0,
) -> int:
    """What it takes to hold a shop.

    `intervals` are those of the machines' calendars, `characters` those of all labels as they
    are sent to a browser, with escapes.
    """
    return (
        operations * _BYTES_PER_OPERATION
        + options * _BYTES_PER_OPTION
        + setup_cells * _BYTES_PER_SETUP_CELL
        + intervals * _BYTES_PER_INTERVAL
        + characters * _BYTES_PER_CHARACTER
    )


def work_bytes(operations: int) -> int:
    """What it takes on top of that to search and show one."""
    return operations * _WORK_BYTES_PER_OPERATION


def fits(needed: int) -> bool:
    return budget is None or _held.get() + needed <= budget


def check_memory(needed: int, what: str, advice: str = "Use a smaller instance") -> None:
    """Refuse `what`, the subject of a sentence, unless it fits beside all that is held."""
    if fits(needed):
        return
    held = round(_held.get() / MEGABYTE)
    beside = f", of which your other instances take {held:,} MB" if held else ""
    raise LimitError(
        f"{what} would need about {-(-needed // MEGABYTE):,} MB of memory. This server allows "
        f"each guest {(budget or 0) / MEGABYTE:,g} MB{beside}. {advice}, or run fjsst on your "
        "own computer."
    )


@contextmanager
def holding(size: int) -> Iterator[None]:
    """Count `size` bytes as taken, for the checks that this thread makes in the block."""
    token = _held.set(_held.get() + size)
    try:
        yield
    finally:
        _held.reset(token)


def keep_large_blocks_apart() -> None:
    """Have glibc map each large block by itself, so that it goes back to the system when freed."""
    with suppress(OSError, AttributeError):
        ctypes.CDLL("libc.so.6").mallopt(_M_MMAP_THRESHOLD, _LARGE_BLOCK_BYTES)


def release_memory(thaw: bool = True) -> None:
    """Give what is no longer used back to the system now.

    With `thaw`, which takes longer, also what was in use when the collector was frozen.
    """
    thaw = thaw and gc.get_freeze_count() > 0
    if thaw:
        gc.unfreeze()
    gc.collect()
    gc.collect()  # some of a session is let go only by a second collection
    if thaw:
        gc.freeze()
    with suppress(OSError, AttributeError):
        ctypes.CDLL("libc.so.6").malloc_trim(0)  # glibc would keep the freed pages for itself
