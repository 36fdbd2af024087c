"""The sections of the Instance page that only a planner's shop has."""

from typing import Any

import streamlit as st

from fjsst.model.clock import clock_time
from fjsst.model.working_time import DAY_NAMES
from fjsst.ui.pages.instance import planning_tables
from fjsst.ui.pages.instance.draft import Draft
from fjsst.ui.pages.instance.planning_tables import ALL_MACHINES, USUAL_SHIFTS
from fjsst.ui.pages.instance.sections import table_height, time_column
from fjsst.ui.widgets.controls import bound
from fjsst.ui.widgets.text import plain

_MACHINE_PIXELS, _DAY_PIXELS, _CLOCK_PIXELS = 145, 57, 64  # a whole shift fits on a projector
_WORKDAYS = DAY_NAMES[:5]


def shifts(draft: Draft) -> None:
    def add(name: str | None) -> None:
        if name:
            draft.change(
                draft.instance.replace(shifts=[*draft.instance.shifts, USUAL_SHIFTS[name]])
            )

    if clock_time(draft.base, 0) is None:
        st.info("Shifts need a start date and a time unit. Set them under **Name and time**.")
        return
    st.caption(
        "A machine works in every shift that holds for it, and around the clock if none does. A "
        "shift whose end is not after its start runs past midnight. Add rows at the bottom."
    )
    st.selectbox(
        "Usual shifts",
        USUAL_SHIFTS,
        index=None,
        placeholder="Add usual shifts for all machines…",
        label_visibility="collapsed",
        disabled=bool(draft.problem),
        width=360,
        **bound("usual_shifts", None, add),
    )
    draft.edit(
        "shifts",
        planning_tables.shifts_table,
        planning_tables.with_shifts,
        num_rows="dynamic",
        column_config={
            "Machine": _machine_column(draft),
            **{
                day: st.column_config.CheckboxColumn(default=day in _WORKDAYS, width=_DAY_PIXELS)
                for day in DAY_NAMES
            },
            "From": st.column_config.TextColumn(default="06:00", width=_CLOCK_PIXELS),
            "To": st.column_config.TextColumn(default="14:00", width=_CLOCK_PIXELS),
        },
        width=900,
        **table_height(len(draft.base.shifts) + 3),
    )


def downtime(draft: Draft) -> None:
    instance = draft.base
    st.caption("Holidays, services and breakdowns. Work pauses, and goes on afterwards.")
    dated = planning_tables.downtime_is_dated(instance)
    date = st.column_config.DatetimeColumn(format="ddd YYYY-MM-DD HH:mm", step=60)
    ends = {key: date if dated else time_column(key, instance.time_unit) for key in ("From", "To")}
    draft.edit(
        "downtime",
        planning_tables.downtime_table,
        planning_tables.with_downtime,
        num_rows="dynamic",
        column_config={"Machine": _machine_column(draft), **ends},
        width=720,
        **table_height(len(instance.downtime) + 3),
    )


def transport(draft: Draft) -> None:
    instance = draft.base
    unit = f", in {plain(instance.time_unit)}" if instance.time_unit else ""
    st.caption(f"A job's way from the row's machine to the column's{unit}. It holds no machine.")
    draft.edit(
        "transport",
        planning_tables.transport_table,
        planning_tables.with_transport,
        column_config={
            "From": st.column_config.TextColumn("From \\ to", disabled=True, pinned=True),
            **{str(m): time_column(name) for m, name in enumerate(instance.machines)},
        },
        width="content",
        **table_height(instance.n_machines),
    )


def _machine_column(draft: Draft) -> Any:
    choices = planning_tables.machine_choices(draft.base)
    return st.column_config.SelectboxColumn(
        "Machine or type", options=choices, default=ALL_MACHINES, width=_MACHINE_PIXELS
    )
