"""The sidebar's controls for what an experiment runs."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import streamlit as st

from fjsst.experiments import Batch
from fjsst.experiments.batch import PAPER_SEEDS, PAPER_VARIANTS, SWEEP_TENURES, VARIANTS, serving
from fjsst.experiments.instance_sets import InstanceSet
from fjsst.io.messages import quoted
from fjsst.model import OBJECTIVE_WORDS, OBJECTIVES, InputError, LimitError, checked_objective
from fjsst.solvers.settings import DEFAULT_TENURE
from fjsst.ui.runtime.host import Caps
from fjsst.ui.session import links
from fjsst.ui.widgets.text import plain

MAX_RUNS = 5_000
_MAX_SEEDS, _MAX_ITERATIONS, _MAX_MILLISECONDS = 1_000, 10**9, 3_600_000


class Experiment(NamedTuple):
    """What the page says about an experiment, and defaults that finish while a class waits."""

    title: str
    question: str
    introduction: str
    algorithms: tuple[str, ...]
    tenures: tuple[int, ...]
    seeds: int
    iterations: int
    milliseconds: int


EXPERIMENTS = {
    "table": Experiment(
        "Paper's table",
        "Does TS_2OPT beat TS?",
        "The paper starts two tabu searches from INSA's schedule and reports how much each "
        "shortens it. This repeats that with many seeds, so that luck can be told from a real "
        "lead.\n\n"
        "- **TS** tries every move of a critical operation.\n"
        "- **TS_2OPT** orders each block's interior by 2-opt, and skips the moves inside it.\n"
        "- **TS_BARE** skips those moves without 2-opt, which shows what 2-opt contributes.",
        PAPER_VARIANTS,
        (DEFAULT_TENURE,),
        PAPER_SEEDS,
        20_000,
        100,
    ),
    "sweep": Experiment(
        "Tenure sweep",
        "What does the tabu tenure do?",
        "The tenure is how long a move may not be undone. With none, the search steps back into "
        "the schedule it just left. With too long a one, good moves stay barred. This runs the "
        "same searches at each tenure and plots how much they shorten INSA's schedule.",
        ("ts", "ts2opt"),
        SWEEP_TENURES,
        5,
        10_000,
        0,
    ),
}
BEYOND_THE_PAPER = (
    "The memetic search starts from a dispatching rule's schedule. This repeats it with many "
    "seeds, and reports how much it gains on that schedule and how near it comes to the bound."
)


@dataclass(frozen=True)
class Choices:
    algorithms: list[str]
    tenures: str
    seeds: int
    iterations: int
    milliseconds: int
    objective: str = "makespan"

    @property
    def link_keys(self) -> dict[str, object]:
        return {
            "algorithms": ",".join(self.algorithms) or None,
            "tenures": ",".join(_words(self.tenures)) or None,
            "seeds": self.seeds,
            "run_iterations": self.iterations,
            "run_ms": self.milliseconds,
            "run_objective": None if self.objective == "makespan" else self.objective,
        }

    def batch(self, chosen: InstanceSet) -> Batch:
        """Within the host's cap on the time of one search, and of the algorithms that serve it."""
        cap, seconds = Caps.from_environment().seconds, self.milliseconds / 1000
        objective = checked_objective(self.objective)
        able = serving(chosen.instances, objective)
        batch = Batch(
            chosen.instances,
            self.algorithms and ([name for name in self.algorithms if name in able] or able),
            [_tenure(word) for word in _words(self.tenures)],
            self.seeds,
            self.iterations,
            min(seconds, cap or seconds),
            cutoff=cap,
            objective=objective,
        )
        if batch.size > MAX_RUNS:
            raise LimitError(
                f"This experiment has {batch.size:,} runs, and the page takes {MAX_RUNS:,}. Use "
                "fewer seeds or tenures, or the command fjsst bench."
            )
        return batch


def experiment_control(disabled: bool) -> str:
    names = tuple(EXPERIMENTS)
    return st.segmented_control(
        "Experiment",
        names,
        default=links.choice("experiment", names[0], names),
        required=True,
        format_func=lambda name: EXPERIMENTS[name].title,
        key="experiment",
        width="stretch",
        disabled=disabled,
        persist_state="session",
    )


def batch_controls(experiment: str, disabled: bool) -> Choices:
    """Each experiment keeps its own values. A link's values are for the experiment it names."""
    defaults = EXPERIMENTS[experiment]
    linked = links.choice("experiment", "table", tuple(EXPERIMENTS)) == experiment

    def words(key: str, default: tuple[object, ...]) -> list[str]:
        text = ",".join(map(str, default))
        return _words(links.text(key, text) if linked else text)

    def number(label: str, key: str, default: int, least: int, most: int, help: str) -> int:
        return st.number_input(
            label,
            least,
            most,
            links.number(key, default, least, most) if linked else default,
            key=f"{experiment}_{key}",
            help=help,
            disabled=disabled,
            persist_state="session",
        )

    algorithms = st.multiselect(
        "Algorithms",
        list(VARIANTS),
        [name for name in VARIANTS if name in words("algorithms", defaults.algorithms)],
        format_func=lambda name: VARIANTS[name].title,
        key=f"{experiment}_algorithms",
        help="INSA always runs, as the baseline. **TS_BARE** has neither interior moves nor "
        "2-opt. **TS_EXACT** is TS_2OPT with the exact order for short interiors.",
        disabled=disabled,
        persist_state="session",
    )
    tenures = st.text_input(
        "Tabu tenures",
        ", ".join(words("tenures", defaults.tenures)),
        max_chars=100,
        key=f"{experiment}_tenures",
        help="Whole numbers, with commas between them. More than one makes a sweep.",
        disabled=disabled,
        persist_state="session",
    )
    seeds = number(
        "Seeds",
        "seeds",
        defaults.seeds,
        1,
        _MAX_SEEDS,
        "How often each search is repeated with other random choices. More narrow the intervals.",
    )
    iterations = number(
        "Iterations per run",
        "run_iterations",
        defaults.iterations,
        0,
        _MAX_ITERATIONS,
        "For the comparison at equal iterations: each run makes this many moves. 0 leaves it out.",
    )
    milliseconds = number(
        "Time per run (ms)",
        "run_ms",
        defaults.milliseconds,
        0,
        _MAX_MILLISECONDS,
        "For the comparison at equal time: separate runs, each this long. 0 leaves it out.",
    )
    return Choices(
        [a for a in VARIANTS if a in algorithms], tenures, seeds, iterations, milliseconds
    )


def objective_control(choices: Choices, chosen: InstanceSet, disabled: bool) -> Choices:
    """It appears only where the link, the instances or the algorithms call for it."""
    linked = "makespan"
    try:
        linked = ",".join(checked_objective(links.text("run_objective", linked)))
    except InputError as error:
        st.warning(plain(f"The link's objective was ignored. {error}"))
    objective = st.session_state.get("run_objective", linked)
    all_due = all(instance.has_due_times for instance in chosen.instances.values())
    beyond_paper = any(not VARIANTS[name].settings.info.from_paper for name in choices.algorithms)
    if not (objective != "makespan" or all_due or beyond_paper):
        return choices
    options = list(dict.fromkeys([*OBJECTIVES, linked]))
    objective = st.selectbox(
        "Minimise",
        options,
        options.index(linked),
        format_func=_objective_title,
        key="run_objective",
        help="Only the memetic search serves other objectives than the makespan.",
        disabled=disabled,
        persist_state="session",
    )
    return replace(choices, objective=objective)


def _objective_title(objective: str) -> str:
    return ", then ".join(OBJECTIVE_WORDS[n] for n in checked_objective(objective)).capitalize()


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _tenure(word: str) -> int:
    try:
        return int(word)
    except ValueError:
        raise InputError(f"A tenure is a whole number, such as 4, not {quoted(word)}.") from None
