"""The largest inputs we accept. Callers check a count before they allocate for it."""

from fjsst.model.errors import InputError, LimitError
from fjsst.model.memory import check_memory, shop_bytes, work_bytes

MAX_OPERATIONS = 50_000
MAX_MACHINES = 1_000
MAX_OPTIONS = 2_000_000  # pairs of an operation and an eligible machine
MAX_SETUP_CELLS = 30_000_000
MAX_NAME_LENGTH = 255  # characters. Labels and hover texts repeat a name for each operation.
MAX_DECIMALS = 6
MAX_SETUP_TICKS = 2_000_000_000  # setup tables hold 32-bit integers
# Exact as a float, and leaves the 64-bit kernels room to weight and add scores.
MAX_TOTAL_TICKS = 10**14
MAX_WEIGHT = 1_000_000
MAX_WEIGHTED_TICKS = 2**60  # all weights times the horizon
MAX_SHIFTS = 10_000
MAX_DOWNTIME = 100_000
SHIFT_YEARS = 5  # how far weekly shifts are laid out
MAX_OFF_INTERVALS = 5_000_000  # over those years, counting machines with equal calendars once


def check_count(count: int, limit: int, what: str) -> None:
    """Refuse `count` of `what` (a plural noun) when it is over `limit`."""
    if count > limit:
        raise LimitError(f"{count:,} {what} are more than the limit of {limit:,}.")


def check_size(operations: int = 0, machines: int = 0, options: int = 0) -> None:
    check_count(operations, MAX_OPERATIONS, "operations")
    check_count(machines, MAX_MACHINES, "machines")
    check_count(options, MAX_OPTIONS, "pairs of an operation and an eligible machine")
    check_memory(shop_bytes(operations, options) + work_bytes(operations), "The operations")


def check_setup_size(classes: int, tables: int) -> None:
    cells = tables * classes * classes
    if cells > MAX_SETUP_CELLS:
        raise LimitError(
            f"The setup tables ({tables:,} of {classes:,} by {classes:,}) would hold {cells:,} "
            f"values, more than the limit of {MAX_SETUP_CELLS:,}. Give setups by family, or one "
            "table for all machines."
        )
    advice = "Give setups by family or one table for all machines"
    check_memory(shop_bytes(setup_cells=cells), "The setup tables", advice)


def checked_name(name: object, what: str) -> str:
    """The name as text. `what` is the subject of a sentence, such as "The name of job 3"."""
    text = str(name)
    if len(text) > MAX_NAME_LENGTH:
        raise LimitError(
            f"{what}, which begins {text[:20]!r}, has {len(text):,} characters, more than the "
            f"limit of {MAX_NAME_LENGTH}. Shorten it."
        )
    if not text.isascii() and any("\ud800" <= character <= "\udfff" for character in text):
        raise InputError(f"{what}, {text!a}, holds half a character, which no file can store.")
    return text
