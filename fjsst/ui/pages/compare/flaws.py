"""What is wrong with a schedule that was made elsewhere, and the offer to mend it."""

import streamlit as st

from fjsst.explain.named_schedule import NamedSchedule
from fjsst.io.messages import counted
from fjsst.plots.compare.comparison import RULE_TITLES, Comparison, flaw, needless_waiting
from fjsst.plots.time_axis import with_unit
from fjsst.ui.pages.compare.selection import bring_in
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.text import plain

_MOST_LISTED = 200
_MOST_WITHOUT_SCROLLING = 6


def show_flaws(workspace: Workspace, comparison: Comparison) -> None:
    for position, named in enumerate(comparison.schedules):
        if flaw(named):
            with st.container(border=True, key=f"flaw_{position}", gap="xsmall"):
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.markdown(_verdict(named), width="stretch")
                    _offer(workspace, named, position)
                if named.violations:
                    _violations(named)


def _verdict(named: NamedSchedule) -> str:
    name = f"**{plain(named.name.strip())}**"
    if not named.violations:
        waiting = plain(needless_waiting(named))
        return f":material/hourglass_empty: {name} has needless waiting. {waiting}"
    if named.retimed is None:
        cure = "No timing can mend it: a machine or an order must change."
    else:
        makespan = with_unit(named.schedule.instance, named.retimed.makespan)
        cure = plain(f"With its machines and orders kept, the times can be repaired: {makespan}.")
    count = counted(len(named.violations), "violation")
    return f":red[:material/error:] {name} is infeasible, with {count}. {cure}"


def _offer(workspace: Workspace, named: NamedSchedule, position: int) -> None:
    if (retimed := named.retimed) is None:
        return
    label, outcome = (
        ("Repair the times", "repaired") if named.violations else ("Shift left", "shifted left")
    )

    def accept() -> None:
        entry = workspace.add(f"{named.name}, {outcome}", retimed, in_hand=True)
        bring_in(workspace, entry.name, beside=named.name)

    st.button(
        label,
        key=f"retime_{position}",
        on_click=accept,
        help="Adds a copy in which every operation starts as early as the rules allow. "
        "The original stays as it is.",
    )


def _violations(named: NamedSchedule) -> None:
    broken = named.violations
    lines = [
        f"{number}. **{RULE_TITLES[violation.kind]}.** {plain(violation.message)}"
        for number, violation in enumerate(broken[:_MOST_LISTED], start=1)
    ]
    height = "content" if len(broken) <= _MOST_WITHOUT_SCROLLING else 180
    st.container(height=height, border=False).markdown("\n".join(lines))  # type: ignore[arg-type]
    if len(broken) > _MOST_LISTED:
        st.caption(f"These are the first {_MOST_LISTED}. The HTML and Excel downloads list all.")
