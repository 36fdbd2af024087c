"""Account for the columns that have no role: each is plainly harmless, or raises a question."""

from collections.abc import Sequence
from itertools import pairwise

from fjsst.io.mapping import IGNORE
from fjsst.io.messages import listed
from fjsst.io.tables import words
from fjsst.io.tables.cells import plain_number
from fjsst.io.tables.clock import EMPTY
from fjsst.io.tables.headers import Header, known_words
from fjsst.io.tables.operations.join import NO_ROW
from fjsst.io.tables.operations.steps import numbered_steps
from fjsst.io.tables.propose.proposal import Proposal
from fjsst.io.tables.roles import (
    COLUMN_ROLES,
    DOWNTIME,
    JOBS,
    MAIN_TABLES,
    OWNERS,
    PER_PIECE,
    REPEATABLE,
    SHIFTS,
    TIMES,
    WORK_TABLES,
)

_LEAVE_OUT = {IGNORE: "It does not bear on the plan: leave it out"}
# The roles to offer for a column of numbers, and the words that make each the likely one.
_OFFERS = {
    "multiplier": (
        "A quantity that multiplies the durations",
        "quantity qty amount size count batch lot",
    ),
    "job": ("The job", "batch lot"),
    "setup": ("A setup before the operation", "setup changeover cleaning preparation prep"),
    "wait": (
        "A wait after the operation, which holds no machine",
        "wait waiting queue delay lag move transport transfer travel cooling drying",
    ),
    "release": ("When the job can start", "release arrival ready earliest available"),
    "due": ("When the job should end", "due deadline"),
    "count": ("How many such machines there are", "capacity count parallel"),
    "speed": ("A speed that divides the durations", "speed efficiency factor oee"),
    "available": ("When the machine can start", "available start"),
}
_STRUCTURE = words.PREDECESSORS | words.SUCCESSORS


def account_for(table: Proposal, tables: Sequence[Proposal]) -> None:
    if table.role not in COLUMN_ROLES or not any(table.roles):  # a matrix has labels, not headers
        return
    for role in sorted(set(table.roles) - {IGNORE, *REPEATABLE}):
        if table.roles.count(role) > 1:
            raise table.refusal(f"Several columns are to be read as {role!r}. Choose one.")
    if any(question.column is None for question in table.questions):
        return  # its answer may give these columns a role
    for column in table.open:
        if _ask_about_words(table, column, tables):
            continue
        if "status" in table.head(column).words and table.values(column) & {
            "cancelled",
            "canceled",
        }:
            table.table.note(
                f"Some rows are cancelled, says {table.label(column)}, yet all are planned."
            )
        if evidence := _harmless_header(table, column):
            table.assign(column, IGNORE, evidence)
        elif evidence := _harmless_cells(table, column):
            table.pass_over(column, evidence)
        else:
            _ask_about_numbers(table, column, tables)


def is_harmless(table: Proposal, column: int) -> bool:
    return bool(_harmless_header(table, column) or _harmless_cells(table, column))


def is_unknown(table: Proposal, column: int) -> bool:
    """Whether a column has values, and nothing in its header or in them says what they are."""
    header = table.head(column)
    if (
        header.has(words.NOT_MACHINES | words.VARIANTS | _STRUCTURE)
        or header.is_count
        or header.per
    ):
        return False
    if not header.core or known_words([table.header.text(column)]):
        return False
    return bool(table.given(column)) and not table.holds_dates(column)


def _harmless_header(table: Proposal, column: int) -> str:
    header = table.head(column)
    timed = header.has(words.TIME_WORDS) or bool(header.unit and header.core != "")
    if header.has(words.MONEY):
        return "It is about money or energy."
    if header.has(words.OUTCOMES) or (header.has(words.STARTS | words.ENDS) and _has_period(table)):
        return "It is the outcome of a plan."
    if header.is_count and header.has({"operations", "ops", "steps", "tasks", "jobs"}):
        return "It counts what the rows give."
    if header.has(words.BEARS_ON_TIME) or header.per or header.is_count:
        return ""
    if timed:
        return "It is a total." if header.has({"total", "sum"}) else ""
    return "It describes or identifies." if is_description(header) else ""


def is_description(header: Header) -> bool:
    """Going by its last word, so that "Tool no." is one and "Tool change" is not."""
    named = [word for word in header.words if not word.isdecimal()]
    if named == ["number"] or header.has(words.STARTS | words.ENDS):
        return False  # a bare number may well be a quantity
    last = {*named[-1:], *header.core.split()[-1:]}
    return not last.isdisjoint(words.DESCRIPTIONS | words.REMARKS | words.FILLERS)


def _has_period(table: Proposal) -> bool:
    return bool(table.header_words & words.STARTS and table.header_words & words.ENDS)


def _harmless_cells(table: Proposal, column: int) -> str:
    if not table.given(column):
        return "It is empty."
    if not table.holds_numbers(column):
        return "It holds no numbers."
    numbers = [plain_number(text) for row in table.body if (text := row.text(column))]
    if set(numbers) == {0}:
        return "It is 0 throughout."
    header = table.head(column)
    if len(set(numbers)) == 1 and header.has(words.PRIORITIES):
        return "It is the same for all."
    if numbers == [1] * len(table.body) and not (
        header.unit or header.has(words.TIME_WORDS | {"setup", "wait"})
    ):
        return "It is 1 throughout."
    counts_rows = numbers in ([*range(len(numbers))], [*range(1, len(numbers) + 1)])
    if counts_rows and (not header.core or known_words([table.header.text(column)])):
        return "" if header.has(words.TIME_WORDS | words.BEARS_ON_TIME) else "It numbers the rows."
    return ""


def _ask_about_words(table: Proposal, column: int, tables: Sequence[Proposal]) -> bool:
    """Ask about a column that may change the shop, though it need hold no numbers."""
    header, label = table.head(column), table.label(column)
    if not table.given(column):
        return False
    if table.role in (SHIFTS, DOWNTIME):
        if not (table.holds_dates(column) or header.has({"break", "breaks", "pause"})):
            return False
        text, meanings = f"{label} may limit these times, which fjsst cannot follow.", {}
    elif table.role not in WORK_TABLES:
        return False
    elif header.has(words.SUCCESSORS) and _names_next_row(table, column):
        table.pass_over(column, "It names the step that follows anyway.")
        return True
    elif header.has(_STRUCTURE):
        text = f"{label} may link operations. In fjsst, each job is a chain of its own steps."
        backward = header.has(words.PREDECESSORS)
        meanings = {"predecessor": "It names the step before: check it"} if backward else {}
    elif (
        header.has({"instance", "scenario", "problem", "dataset"}) and len(table.values(column)) > 1
    ):
        text = f"{label} seems to tell several shops apart. Keep the rows of one, or else choose."
        meanings = {"job": "Plan them all together, with this as a part of each job's name"}
    elif header.has(words.STARTS) and not _has_period(table) and not table.has("release"):
        text, meanings = f"What is {label}?", {"release": "The job cannot start before it"}
    elif _may_order_steps(table, column):
        if _follows_steps(table, column):
            table.pass_over(column, "It puts the steps in the same order.")
            return True
        steps = table.label(table.roles.index("operation"))
        text = f"{label} puts the steps in another order than {steps}. Which holds?"
        meanings = {"operation": f"That of {label}"}
    elif _names_machines(table, column, tables):
        text = f"{label} names machines too. What is it?"
        meanings = (
            {"machine": "A further machine that can do the operation"}
            if table.has("machine")
            else {}
        )
    else:
        return False
    table.ask_role(column, text, meanings | _LEAVE_OUT)
    return True


def _names_next_row(table: Proposal, column: int) -> bool:
    """Whether each row's successor is the step of the next, where that is of the same job."""
    owner, step = next(iter(table.columns(*OWNERS)), None), table.column("operation")
    for row, below in pairwise([*table.body, NO_ROW]):
        goes_on = below is not NO_ROW and below.text(owner) == row.text(owner)
        if row.text(column) not in ({below.text(step)} if goes_on else EMPTY | {"0", "-1", "END"}):
            return False
    return True


def _may_order_steps(table: Proposal, column: int) -> bool:
    header = table.head(column)
    other = header.has(words.NOT_MACHINES | words.TIME_WORDS | words.FILLERS) or header.unit
    named = header.core in words.SEQUENCES - {"order"} or (
        header.has(words.SEQUENCES) and not other
    )
    return (
        named
        and table.role in MAIN_TABLES
        and table.has("operation")
        and table.holds_numbers(column)
        and not header.is_count
    )


def _follows_steps(table: Proposal, column: int) -> bool:
    """Whether a column never falls while a job's steps rise."""
    owner, step = next(iter(table.columns(*OWNERS)), None), table.column("operation")
    jobs: dict[str, dict[str, float]] = {}
    for row in table.body:
        if (number := plain_number(row.text(column))) is not None:
            jobs.setdefault(row.text(owner), {})[row.text(step)] = number
    for numbers in jobs.values():
        steps = numbered_steps(numbers) or {}
        ordered = [numbers[label] for label in sorted(steps, key=steps.__getitem__) or numbers]
        if ordered != sorted(ordered):
            return False
    return True


def _names_machines(table: Proposal, column: int, tables: Sequence[Proposal]) -> bool:
    """Whether it has machines of the shop, other than each row's own."""
    if table.head(column).core in ("alt", "alternative", "alternatives", "alternate", "backup"):
        return not table.holds_numbers(column) and not table.holds_marks(column)
    if table.holds_numbers(column) or table.head(column).has(words.REMARKS):
        return False
    machines = {
        v
        for t in tables
        if t.role in WORK_TABLES
        for c in t.columns("machine")
        for v in t.values(c)
    }
    own = table.column("machine")
    repeats = own is not None and all(row.text(column) in ("", row.text(own)) for row in table.body)
    return table.values(column) - {"-"} <= machines and not repeats


def _ask_about_numbers(table: Proposal, column: int, tables: Sequence[Proposal]) -> None:
    header, label = table.head(column), table.label(column)
    shown = listed(dict.fromkeys(table.given(column)), most=3)
    if header.has(words.PRIORITIES) and table.role in WORK_TABLES:
        meanings = {"rank": "1 is the most important", "weight": "A higher number counts more"}
        table.ask_role(column, f"Which way does {label} count?", meanings | _LEAVE_OUT)
        return
    roles = COLUMN_ROLES[table.role]
    offers = {role: offer for role, offer in _OFFERS.items() if role in roles}
    likely = {role: text for role, (text, hints) in offers.items() if header.has({*hints.split()})}
    unlikely = ("job", *(("setup", "wait") if table.role == JOBS else ("release", "due")))
    meanings = likely or {
        role: text
        for role, (text, _) in offers.items()
        if not (table.has(role) or role in unlikely)
    }
    if not likely and table.has(*TIMES) and (header.has(words.TIME_WORDS) or header.unit):
        meanings = {"duration": "The duration", **meanings}
        meanings.pop("multiplier", None)
    if "multiplier" in meanings and any(other.has(PER_PIECE, "rate") for other in tables):
        del meanings["multiplier"]
        meanings = {"quantity": "The quantity", **meanings}
    for role in filter(table.has, meanings.keys() - {"job"}):
        meanings[role] += f", in place of {table.label(table.roles.index(role))}"
    text = f"{label} holds numbers ({shown}) that may bear on time. What are they?"
    table.ask_role(column, text, meanings | _LEAVE_OUT)
