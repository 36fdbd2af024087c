"""Which columns of a table are machines, each with the durations on it."""

from collections import Counter
from collections.abc import Sequence

from fjsst.io.mapping import IGNORE
from fjsst.io.tables import words
from fjsst.io.tables.cells import folded
from fjsst.io.tables.headers import header_of
from fjsst.io.tables.operations.offers import NOT_ELIGIBLE, machine_in_header
from fjsst.io.tables.propose.leftovers import is_description, is_unknown
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import DETAILS, JOINT, MACHINE_MARKS, MACHINE_TIMES, OWNERS, TIMES

_MEANINGS = {MACHINE_TIMES: "A machine, with its durations", IGNORE: "Leave it out"}
_GENERIC = {"", *words.MACHINE_STEMS, *words.STEP_STEMS}


def find_machine_columns(table: Proposal, machines: Sequence[Proposal]) -> None:
    listed = {
        v for other in machines for c in other.columns("machine", "type") for v in other.values(c)
    }
    # A header such as "Milling machine" or "Saw time" has taken another role by now.
    mistaken = [
        column
        for column in table.columns("machine", "duration")
        if table.head(column).core not in words.OPERATION_WORDS[table.roles[column]]
        and not table.is_chosen(column)
    ]
    if set(table.columns("machine", *TIMES)) - set(mistaken):
        return
    timed = [c for c in sorted([*table.open, *mistaken]) if _may_hold_times(table, c)]
    stems = Counter(_stem(table, column) for column in timed)
    certain = [
        column
        for column in timed
        if folded(machine_in_header(table.header.text(column))) in listed
        or (names_machine(table, column) and (_stem(table, column) is None or len(timed) == 1))
        or (_stem(table, column) is not None and _is_series(table, column, stems))
    ]
    # Beside M1, M2 and M3, or the machines of a list, another header is something else.
    closed = listed or any(stems[stem] > 1 for stem in _GENERIC)
    doubtful = [c for c in timed if c not in certain and _is_name(table, c)]
    if closed:  # unless an operation has no other machine
        bare = (
            [row for row in table.body if all(_is_gap(row.text(c)) for c in certain)]
            if doubtful
            else []
        )
        doubtful = [
            c
            for c in doubtful
            if not all(_is_gap(row.text(c)) for row in bare) and has_gaps(table, c)
        ]
    if table.role == DETAILS or not table.has(*OWNERS, JOINT):
        doubtful = doubtful if certain else []
    if not set(mistaken) <= {*certain, *doubtful}:
        return
    chosen = table.has(MACHINE_TIMES)
    evident = certain or chosen or any(has_gaps(table, column) for column in doubtful)
    asked_later = (
        len(doubtful) > 1 and not table.has("operation", JOINT) and _has_row_per_job(table)
    )
    if not (evident or asked_later):
        return  # as likely a machine and a duration, under headers that we do not know
    for column in [*certain, *doubtful]:
        table.assign(column, MACHINE_TIMES, "It has times, under the name of a machine.")
    full = [column for column in doubtful if not has_gaps(table, column)]
    # A machine that can do everything stands out beside known ones, or beside several that cannot.
    stands_out = len(certain) > 1 or len(certain) + len(doubtful) - len(full) > 1
    for column in doubtful:
        if chosen or _is_about_the_job(table, column) or (stands_out and column in full):
            table.ask_role(column, f"Is {table.label(column)} a machine?", _MEANINGS)
    _find_setups(table)
    found = table.columns(MACHINE_TIMES)
    for column in timed if found and not closed else ():  # a machine may be called Colour or Finish
        odd = found[0] < column < found[-1] or (table.given(column) and has_gaps(table, column))
        if odd and column in table.open and not table.head(column).has(words.MONEY | words.REMARKS):
            table.ask_role(column, f"Is {table.label(column)} a machine?", _MEANINGS)


def find_machine_marks(table: Proposal) -> bool:
    """Columns of 1 and 0, or of crosses, that say which machines are eligible."""
    marked = [
        column for column in table.open if table.header.text(column) and table.holds_marks(column)
    ]
    if len(marked) < 2 or not any(names_machine(table, column) for column in marked):
        return False
    for column in marked:
        if names_machine(table, column) or is_unknown(table, column):
            table.assign(column, MACHINE_MARKS, "It says yes or no, under the name of a machine.")
    return True


def names_machine(table: Proposal, column: int) -> bool:
    header = table.head(column)
    if header.has(words.MONEY | words.BEARS_ON_TIME) or header.is_count or is_description(header):
        return False
    return _stem(table, column) in words.MACHINE_STEMS or header.has(words.EQUIPMENT)


def has_gaps(table: Proposal, column: int) -> bool:
    return any(_is_gap(row.text(column)) for row in table.body)


def _is_gap(text: str) -> bool:
    return text in NOT_ELIGIBLE or text == "0"


def _may_hold_times(table: Proposal, column: int) -> bool:
    marks = set(table.given(column))
    unused = not marks or (marks <= NOT_ELIGIBLE and not marks <= {"x", "X"})
    return bool(table.header.text(column)) and (table.holds_numbers(column) or unused)


def _stem(table: Proposal, column: int) -> str | None:
    return header_of(machine_in_header(table.header.text(column))).stem


def _is_series(table: Proposal, column: int, stems: Counter[str | None]) -> bool:
    """Like M1 and M2, or Oven A and Oven B; but not Cost 1 and Cost 2."""
    header = table.head(column)
    foreign = header.has(words.MONEY | words.BEARS_ON_TIME | words.OUTCOMES | words.REMARKS)
    stem = _stem(table, column)
    several = stems[stem] > 1 and stem not in words.JOB_STEMS
    return not foreign and (several or names_machine(table, column))


def _is_name(table: Proposal, column: int) -> bool:
    header = table.head(column)
    unused = not table.given(column) and header.core and not header.has(words.NOT_MACHINES)
    starts = table.header_words & words.STARTS
    return bool(unused) or is_unknown(table, column) or (header.core == "finish" and not starts)


def _has_row_per_job(table: Proposal) -> bool:
    return table.has(*OWNERS) and table.is_unique(*table.columns(*OWNERS))


def _is_about_the_job(table: Proposal, column: int) -> bool:
    """Whether a column repeats one number through each job's steps, as no machine does."""
    owners = table.columns(*OWNERS)
    if not owners or _has_row_per_job(table) or has_gaps(table, column):
        return False
    return not table.varies_within(column, owners[0])


def _find_setups(table: Proposal) -> None:
    """Columns such as "Setup M1" and "Setup M2", in the order of their machines."""
    machines = [
        header_of(machine_in_header(table.header.text(c))).words
        for c in table.columns(MACHINE_TIMES)
    ]
    setups = [c for c in [*table.open, *table.columns("setup")] if "setup" in table.head(c).words]
    if len(setups) == len(machines) > 1 and all(
        set(name) <= set(table.head(column).words)
        for name, column in zip(machines, sorted(setups), strict=True)
    ):
        for column in setups:
            table.assign(column, "setup", "It is the setup on one of the machines.")
