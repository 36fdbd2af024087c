"""Choosing the instance: a sample, an upload or a random one, with or without random setups."""

from dataclasses import replace

import streamlit as st

from fjsst.io import SAMPLES
from fjsst.ui.session.source import Source
from fjsst.ui.session.workspace import Workspace
from fjsst.ui.widgets.controls import LARGEST_SEED, bound
from fjsst.ui.widgets.generator_form import generator_form
from fjsst.ui.widgets.notices import refusals_noticed
from fjsst.ui.widgets.plain_copy import way_back_from_plain_copy
from fjsst.ui.widgets.text import plain
from fjsst.ui.widgets.upload import upload_panel

_SAMPLES = {sample.name: sample for sample in SAMPLES}


def instance_picker(workspace: Workspace) -> None:
    panels = {"Sample": _sample_panel, "Upload": _own_panel, "Generate": generator_form}
    source, state = workspace.source, st.session_state
    # The tab follows the instance when that changes, and otherwise stays where it was put.
    kind = "Sample" if source.sample else "Generate" if source.generator else "Upload"
    if state.get("picker_kind") != kind:
        state["picker_kind"] = state["picker_tab"] = kind
    st.segmented_control(
        "Instance",
        panels,
        required=True,
        wrap=False,
        width="stretch",
        help="The shop to schedule: one of ours, a file of yours, or a random one.",
        **bound("picker", state["picker_tab"], lambda tab: state.update(picker_tab=tab)),
    )
    with st.container():
        if (state["picker_tab"], kind) != ("Sample", "Sample"):  # there the list names it
            name = plain(workspace.instance.name or "Your instance")
            st.container(key="in_hand").markdown(f":gray[In use:] **{name}**")
        panels[state["picker_tab"]](workspace)
    way_back_from_plain_copy(workspace)
    _random_setups(workspace)


def _sample_panel(workspace: Workspace) -> None:
    name = workspace.source.sample

    def store(sample: str | None) -> None:
        if sample is not None:
            workspace.open(Source(sample=sample))

    st.selectbox(
        "Sample",
        _SAMPLES,
        index=None if name is None else 0,
        format_func=lambda sample: _SAMPLES[sample].title,
        placeholder="Choose a sample",
        label_visibility="collapsed",
        **bound("sample", name, store),
    )
    if name is not None:
        st.caption(plain(_SAMPLES[name].description))


def _own_panel(workspace: Workspace) -> None:
    upload_panel(workspace)
    if workspace.own is not None and not workspace.source.own:
        st.button(
            f"Back to {plain(workspace.own.name or 'your instance')}",
            key="back_to_own",
            on_click=refusals_noticed()(workspace.open),
            args=(Source(),),
            width="stretch",
        )


def _random_setups(workspace: Workspace) -> None:
    def store(seed: int | None) -> None:
        workspace.open(replace(workspace.source, setups_seed=seed))

    seed = workspace.source.setups_seed
    st.checkbox(
        "Add the paper's random setups",
        help="Draws a setup from 1 to 10 for each pair of jobs on each machine, in place of any "
        "setups the instance has. Untick to get the instance back.",
        **bound("random_setups", seed is not None, lambda on: store(0 if on else None)),
    )
    if seed is not None:
        st.number_input(
            "Seed of the setups",
            0,
            LARGEST_SEED,
            help="Another seed draws other setups.",
            **bound("setups_seed", min(seed, LARGEST_SEED), store),
        )
