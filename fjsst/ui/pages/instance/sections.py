"""The tables and fields of the Instance page, one section at a time."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from typing import Any

import streamlit as st

from fjsst.explain.shop_edits import duplicate_machine
from fjsst.io.messages import counted
from fjsst.model.clock import moment_text
from fjsst.model.units import unit_seconds
from fjsst.ui.pages.instance import setup_tables, shop_tables
from fjsst.ui.pages.instance.draft import Draft
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.text import plain

_NUMBER_FORMAT = "%.15g"  # "plain" shows 95 as 95.00000000000001
_TALLEST = 580
_ROW_HEIGHT = 32
_UNITS = ("s", "min", "h", "d")
_OWN_SETUP = "Its own setup on this machine, whatever ran before. It adds to any changeover."
_WAIT = "The job rests this long afterwards, by the clock, without holding a machine."
_WEIGHT = "What the job counts for in tardiness, late jobs and flow time."
_KINDS = {"none": "None", "job": "By job", "family": "By family", "operation": "By operation"}


def operations(draft: Draft) -> None:
    instance = draft.base
    st.caption(
        "A row for each machine that can do an operation. A job's steps run in order of number: "
        "use 1.5 to put one between 1 and 2. Add rows at the bottom; tick a row to delete it."
    )
    names = [job.name for job in instance.jobs]
    jobs = _page(draft, "Jobs", shop_tables.job_pages(instance), names)
    rows = instance.option_start[instance.job_start[[jobs.start, jobs.stop]]]
    draft.edit(
        ("operations", jobs),
        partial(shop_tables.operations_table, jobs=jobs),
        partial(shop_tables.with_operations, jobs=jobs),
        num_rows="dynamic",
        column_config={
            "Step": st.column_config.NumberColumn(width="small", format=_NUMBER_FORMAT),
            "Machine": st.column_config.SelectboxColumn(options=instance.machines),
            "Duration": time_column("Duration", instance.time_unit),
            "Setup": time_column("Setup", instance.time_unit, _OWN_SETUP),
            "Wait": time_column("Wait", instance.time_unit, _WAIT),
            "Locked": st.column_config.CheckboxColumn(help="Holds it to this row's machine."),
        },
        column_order=None if draft.planning else shop_tables.OPERATION_COLUMNS,
        **table_height(int(rows[1] - rows[0]) + 2),
    )


def jobs(draft: Draft) -> None:
    unit = draft.base.time_unit
    st.caption(
        "A job cannot start before its release. It is late if it ends after its due time. "
        "Add or remove jobs under Operations."
    )
    draft.edit(
        "jobs",
        shop_tables.jobs_table,
        shop_tables.with_jobs,
        column_config={
            **{key: time_column(key, unit) for key in ("Release", "Due")},
            "Weight": time_column("Weight", explanation=_WEIGHT) if draft.planning else None,
        },
        width=640,
        **table_height(draft.base.n_jobs),
    )


def machines(draft: Draft) -> None:
    def double(name: str | None) -> None:
        if name in draft.instance.machines:
            draft.change(duplicate_machine(draft.instance, draft.instance.machines.index(name)))

    st.caption("Rename, add or delete machines. Give a new one its work under Operations.")
    if draft.planning:
        st.selectbox(
            "Add a second machine like",
            draft.base.machines,
            index=None,
            help="It gets this one's work, setups, shifts and transport times.",
            disabled=bool(draft.problem),
            width=400,
            **bound("second_machine", None, double),
        )
    draft.edit(
        "machines",
        shop_tables.machines_table,
        shop_tables.with_machines,
        num_rows="dynamic",
        column_order=["Machine"],
        width=400,
        **table_height(draft.base.n_machines + 2),
    )


def setups(draft: Draft) -> None:
    instance = draft.base
    explanation = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _setup_kind(draft)
        if instance.setups is None:
            explanation.caption("This instance has no setups. Choose a kind to enter some.")
            return
        machine = _setup_machine(draft, instance.setups.tables > 1)
        pages, names = setup_tables.class_pages(instance), instance.class_names
        rows, columns = _page(draft, "From", pages, names), _page(draft, "To", pages, names)
        forbidding = draft.planning and _choice(draft, "Show", ("Times", "Forbidden changes")) == 1
    unit = f", in {plain(instance.time_unit)}" if instance.time_unit else ""
    targets, by = names[columns.start : columns.stop], instance.setups.by
    if forbidding:
        explanation.caption(f"Tick where the column's {by} must not directly follow the row's.")
        to_table, from_table = setup_tables.forbidden_table, setup_tables.with_forbidden
        cells = [st.column_config.CheckboxColumn(name) for name in targets]
    else:
        explanation.caption(
            f"The setup from the row's {by} to the column's{unit}. START is the setup before a "
            "machine's first operation, END the teardown after its last."
        )
        to_table, from_table = setup_tables.setups_table, setup_tables.with_setup_times
        cells = [time_column(name) for name in (*targets, "END")]
    part: dict[str, Any] = {"machine": machine, "rows": rows, "columns": columns}
    draft.edit(
        ("setups", forbidding, machine, rows, columns),
        partial(to_table, **part),
        partial(from_table, **part),
        column_config={
            "From": st.column_config.TextColumn("From \\ to", disabled=True, pinned=True),
            **{str(column): cell for column, cell in enumerate(cells)},
        },
        width="content",
        **table_height(len(rows) + 1),
    )


def details(draft: Draft) -> None:
    instance = draft.instance

    def tied(name: str, empty: object) -> dict[str, Any]:
        def store(value: object) -> None:
            draft.change(draft.instance.replace(**{name: value or empty}))

        return {"width": 360, **bound(f"instance_{name}", getattr(instance, name) or None, store)}

    st.caption("The name and the time unit appear on every chart and export.")
    st.text_input("Name", None, **tied("name", ""))
    st.selectbox(
        "Time unit",
        dict.fromkeys((*_UNITS, instance.time_unit or _UNITS[0])),
        None,
        placeholder="None",
        accept_new_options=True,
        help="Pick or type one. It labels the times, and does not convert them.",
        **tied("time_unit", ""),
    )
    st.datetime_input(
        "Start date",
        None,
        datetime.min,
        datetime.max,
        format="YYYY-MM-DD",
        help="The moment of time 0. With it, charts show clock time, and you can enter shifts.",
        **tied("start_date", None),
    )
    if instance.start_date and unit_seconds(instance.time_unit) is None:
        st.info("Clock time also needs a time unit such as s, min, h or d.", width=360)
    if instance.frozen:
        started = counted(int((instance.frozen_start >= 0).sum()), "operation")
        st.caption(f"Now is {moment_text(instance, instance.now_ticks)}, with {started} frozen.")
        st.button(
            "Release the frozen work",
            key="thaw",
            help="Plans then begin at time 0 again, and anything may move.",
            on_click=lambda: draft.change(draft.instance.replace(frozen=None)),
        )


def _setup_kind(draft: Draft) -> None:
    def store(kind: Any) -> None:
        draft.change(setup_tables.with_kind(draft.instance, None if kind == "none" else kind))

    st.selectbox(
        "Setups",
        _KINDS,
        format_func=_KINDS.__getitem__,
        disabled=bool(draft.problem),
        width=160,
        help="Times that have no counterpart in the new kind start at 0.",
        **bound("setup_kind", draft.base.setups.by if draft.base.setups else "none", store),
    )


def _setup_machine(draft: Draft, per_machine: bool) -> int:
    def store(each: bool) -> None:
        draft.change(setup_tables.with_sharing(draft.instance, each))

    names = draft.base.machines
    st.toggle(
        "Per machine",
        disabled=bool(draft.problem) or len(names) == 1,
        help="Switched off, all machines share the first one's setups.",
        **bound("setups_per_machine", per_machine, store),
    )
    return _choice(draft, "Machine", names) if per_machine else 0


def _page(draft: Draft, label: str, pages: list[range], names: Sequence[str]) -> range:
    if len(pages) == 1:
        return pages[0]
    return pages[_choice(draft, label, [f"{names[p[0]]} to {names[p[-1]]}" for p in pages])]


def _choice(draft: Draft, label: str, options: Sequence[str]) -> int:
    """The position of the option. Changing it waits until the open table has no problem."""
    chosen = st.session_state.setdefault("table_parts", {})
    position = min(chosen.get(label, 0), len(options) - 1)

    def store(option: str) -> None:
        if not draft.problem:
            chosen[label] = options.index(option)
            draft.close_table()

    st.selectbox(label, options, width=220, **bound(f"part_{label}", options[position], store))
    return position


def time_column(label: str, unit: str = "", explanation: str | None = None) -> Any:
    return st.column_config.NumberColumn(
        f"{label} ({unit})" if unit else label, format=_NUMBER_FORMAT, help=explanation
    )


def table_height(rows: int) -> dict[str, int]:
    return {"row_height": _ROW_HEIGHT, "height": min(36 + rows * _ROW_HEIGHT, _TALLEST)}
