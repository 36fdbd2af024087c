"""The form for a random instance."""

from dataclasses import fields

import streamlit as st

from fjsst.io import GeneratorSettings
from fjsst.ui.session.source import Source
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.controls import LARGEST_SEED
from fjsst.ui.widgets.notices import refusals_noticed

# Each field's label and help, two to a row.
_NUMBERS = {
    "jobs": ("Jobs", "A job is a chain of operations."),
    "machines": ("Machines", "Each runs one operation at a time."),
    "min_operations": ("Min operations", "The fewest operations in a job."),
    "max_operations": ("Max operations", "The most operations in a job."),
    "min_duration": ("Min duration", "The shortest time an operation can take."),
    "max_duration": ("Max duration", "The longest time an operation can take."),
    "min_setup": ("Min setup", "The shortest setup. The paper's is 1."),
    "max_setup": ("Max setup", "The longest setup. The paper's is 10; 0 means no setups."),
    "flexibility": ("Flexibility", "On how many machines an operation can run, on average."),
    "slots": ("Slots", "Machine types: an operation runs on any of one type. 0 uses flexibility."),
    "families": ("Families", "Product families that share setups. With 0, setups go by job."),
    "due_tightness": ("Due tightness", "0 for no due times. Towards 1, ever more jobs are late."),
    "max_weight": ("Max weight", "How much more one late job can count than another."),
    "seed": ("Instance seed", "The same seed and settings give the same instance."),
}
_DECIMAL_STEPS = {"flexibility": 0.5, "due_tightness": 0.1}
_SWITCHES = {
    "per_machine": ("Setups differ by machine", "Otherwise all machines share one matrix."),
    "initial_setups": ("Initial setups", "A machine is prepared before its first operation."),
    "teardowns": ("Teardowns", "A machine is cleared after its last operation."),
}


def generator_form(workspace: Workspace) -> None:
    def submitted() -> None:
        values = {f.name: st.session_state[f"generate_{f.name}"] for f in fields(GeneratorSettings)}
        with refusals_noticed():
            workspace.open(Source(generator=GeneratorSettings(**values)))
            st.session_state["generator_fold"] = False  # to bring Run back into view

    current = workspace.source.generator or GeneratorSettings()
    fold = st.expander(
        "Size, times and setups",
        workspace.source.generator is None,
        key="generator_fold",
        type="compact",
        on_change="rerun",
    )
    if not fold.open:  # its fields would take a third of each page's time
        return
    with fold, st.form("generator", border=False):
        for position, (name, (label, explanation)) in enumerate(_NUMBERS.items()):
            if position % 2 == 0:
                row = st.columns(2, gap="xsmall", vertical_alignment="bottom", wrap=False)
            row[position % 2].number_input(
                label,
                min_value=0.0 if name in _DECIMAL_STEPS else 0,
                value=min(getattr(current, name), LARGEST_SEED),
                step=_DECIMAL_STEPS.get(name, 1),
                format="%g" if name in _DECIMAL_STEPS else None,
                key=f"generate_{name}",
                help=explanation,
            )
        for name, (label, explanation) in _SWITCHES.items():
            st.checkbox(label, getattr(current, name), f"generate_{name}", explanation)
        st.form_submit_button(
            "Generate instance", icon=":material/casino:", on_click=submitted, width="stretch"
        )
