"""The roles that a mapping can give to a table and to a column, and what each means."""

OPERATIONS, ROUTES, PARALLEL = "operations", "routes", "parallel machines"
JOBS, DETAILS, MACHINES, ABOUT = "jobs", "details", "machines", "about"
SETUPS, TRANSPORT, SHIFTS, DOWNTIME = "setups", "transport", "shifts", "downtime"
STARTED = "started"

TABLE_ROLES = {
    OPERATIONS: "a row for each operation, or for each machine that can do it",
    ROUTES: "a row for each job, with its steps side by side or in one cell",
    PARALLEL: "each job is one operation, on any one of its machines",
    JOBS: "a row for each job or order",
    DETAILS: "more about products or operations, joined by the columns that it shares",
    MACHINES: "the machines and their types",
    SETUPS: "changeovers, as a matrix or a from/to list",
    TRANSPORT: "times between machines, as a matrix or a from/to list",
    SHIFTS: "weekly working hours",
    DOWNTIME: "periods in which a machine is off",
    STARTED: "the work that an earlier plan has under way, as fjsst writes it",
    ABOUT: "the name, time unit and start date",
}
MAIN_TABLES = (OPERATIONS, ROUTES, PARALLEL)
WORK_TABLES = (*MAIN_TABLES, JOBS, DETAILS)

JOINT = "job and operation"
PER_PIECE = "time per piece"
MACHINE_TIMES = "times on this machine"
MACHINE_MARKS = "marks for this machine"
PAIRS = "machines and times"
TIME_UNIT = "time unit"

_WORK_COLUMNS = {
    "job": "the job or order; several such columns make its name together",
    "product": "what is made; it joins orders to routings, or else stands for the job",
    "routing": "the id of a routing; likewise",
    "key": "an id that only joins this table to another",
    "operation": "the step within the job",
    JOINT: "both in one label, such as J1.2",
    "name": "what the operation is called",
    "machine": "the machine, a type of machine, or a choice of them",
    "duration": "the time for the whole operation",
    PER_PIECE: "a time that is multiplied by the quantity",
    "rate": "pieces per unit of time",
    MACHINE_TIMES: "the durations on the machine that the header names",
    MACHINE_MARKS: "1 or x where the machine that the header names is eligible",
    PAIRS: "one step's machines with their durations, such as Saw(4), Mill(6)",
    "route": "all steps in one cell, such as Saw(4) > Mill(6)",
    "quantity": "the number of pieces, for a time per piece or a rate",
    "multiplier": "a quantity that multiplies every duration",
    "setup": "the operation's own setup, whatever came before it",
    "wait": "the time after the operation before the job can go on",
    "family": "the class by which changeovers are given",
    "release": "when the job can start",
    "due": "when the job should end",
    "weight": "the job's importance: a higher number counts more",
    "rank": "the job's importance: 1 counts most",
    "predecessor": "the step before; it is checked against the order of the steps",
    "eligible": "yes or no: a row with no is left out",
    "locked": "whether the operation must stay on this row's machine",
    TIME_UNIT: "the unit of the row's times",
}
_PAIR_COLUMNS = {
    "from": "what comes first",
    "to": "what follows",
    TIME_UNIT: "the unit of the times",
}
_OFF_MACHINE = {"machine": "a machine or type; empty for all"}
COLUMN_ROLES: dict[str, dict[str, str]] = {
    **dict.fromkeys(WORK_TABLES, _WORK_COLUMNS),
    MACHINES: {
        "machine": "the machine, as the operations name it",
        "type": "a name that stands for all machines of that type",
        "count": "how many such machines there are",
        "speed": "a factor that divides the durations",
        "setup": "a setup before every operation on it",
        "available": "when it can start",
    },
    SETUPS: {
        **_PAIR_COLUMNS,
        "from step": "the step, where 'from' names a job",
        "to step": "the step, where 'to' names a job",
        "setup": "the changeover time",
        "machine": "a machine or type; empty for all",
        MACHINE_TIMES: "the changeovers on the machine that the header names",
    },
    TRANSPORT: {**_PAIR_COLUMNS, "duration": "the transport time"},
    SHIFTS: {
        **_OFF_MACHINE,
        "days": "the days on which the shift starts, such as Mon-Fri",
        "from": "when it starts",
        "to": "when it ends",
    },
    DOWNTIME: {
        **_OFF_MACHINE,
        "date": "the day, where 'from' and 'to' are times of day",
        "from": "when it starts",
        "to": "when it ends",
        "duration": "how long it lasts",
    },
}

OWNERS = ("job", "product", "routing")  # what a chain of steps may belong to
KEYS = (*OWNERS, "key", "operation", "name", "family", "machine")  # what tables are joined by
TIMES = ("duration", PER_PIECE, "rate")
# A table may have several columns in one of these roles.
REPEATABLE = ("job", "machine", *TIMES, MACHINE_TIMES, MACHINE_MARKS, PAIRS, "setup", "wait")
