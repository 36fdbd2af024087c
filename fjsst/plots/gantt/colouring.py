"""What the bars' colours stand for: the job, the family, the slack or the lateness."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

import numpy as np

from fjsst.model import NEVER, Analysis, Instance, Schedule
from fjsst.plots import theme

ColourBy = Literal["job", "family", "slack", "lateness"]
COLOUR_BY: tuple[ColourBy, ...] = get_args(ColourBy)

SLACK_SHARES = (0, 0.02, 0.05, 0.15)  # of the makespan: beyond each, slack takes the next tone
_SLACK_KEY = (
    "No slack",
    f"Up to {SLACK_SHARES[1]:.0%} of the makespan",
    *(f"Up to {share:.0%}" for share in SLACK_SHARES[2:]),
    "More",
)
LATENESS_SHARES = (0, 0.05, 0.15)  # likewise for a job's tardiness
_LATENESS_TONES = (*(theme.SLACK_TONES[at] for at in (4, 2, 1, 0)), theme.JOB_TONES[-1])
_LATENESS_KEY = (
    "On time",
    f"Late: up to {LATENESS_SHARES[1]:.0%} of the makespan",
    f"Up to {LATENESS_SHARES[2]:.0%}",
    "More",
    "No due time",
)


class Colouring(NamedTuple):
    """A tone for each operation, and a name for each tone unless `key` is empty."""

    name: str
    tones: Sequence[theme.Tone]
    key: Sequence[str]
    tone_of: Sequence[int]

    def tone(self, operation: int) -> theme.Tone:
        return self.tones[self.tone_of[operation]]


def by_job(instance: Instance) -> Colouring:
    return _by_group("job", [job.name for job in instance.jobs], instance.job_of.tolist())


def by_family(instance: Instance) -> Colouring | None:
    """None where no operation has a family."""
    families = [operation.family for operation in instance.operations]
    if not any(families):
        return None
    positions = {family: at for at, family in enumerate(dict.fromkeys(families))}
    names = [family or "No family" for family in positions]
    return _by_group("family", names, [positions[family] for family in families])


def by_slack(schedule: Schedule, analysis: Analysis | None) -> Colouring:
    """Without an analysis no slack is known, and all bars take the last tone."""
    limits = np.array(SLACK_SHARES) * schedule.makespan_ticks
    slack = analysis.slack_ticks if analysis else np.full(len(schedule.end_ticks), np.inf)
    return slack_colouring(np.searchsorted(limits, slack).tolist())


def slack_colouring(tone_of: Sequence[int]) -> Colouring:
    return Colouring("slack", theme.SLACK_TONES, _SLACK_KEY, tone_of)


def by_lateness(schedule: Schedule) -> Colouring:
    """All of a job's bars take the tone of its tardiness."""
    instance, limits = schedule.instance, np.array(LATENESS_SHARES) * schedule.makespan_ticks
    tones = np.searchsorted(limits, schedule.tardiness_ticks)
    tones[instance.due_ticks == NEVER] = len(_LATENESS_TONES) - 1
    return lateness_colouring(instance, tones[instance.job_of].tolist())


def lateness_colouring(instance: Instance, tone_of: Sequence[int]) -> Colouring:
    key = _LATENESS_KEY if (instance.due_ticks == NEVER).any() else _LATENESS_KEY[:-1]
    return Colouring("lateness", _LATENESS_TONES, key, tone_of)


def _by_group(name: str, groups: Sequence[str], group_of: Sequence[int]) -> Colouring:
    """Where the colours repeat they name no group, so there is no key."""
    count = len(theme.JOB_TONES)
    key = groups if len(groups) <= count else ()
    return Colouring(name, theme.JOB_TONES, key, [group % count for group in group_of])
