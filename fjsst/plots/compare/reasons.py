"""Why the schedules differ, as HTML: their critical paths in parts, and their setups."""

from typing import NamedTuple

from fjsst.explain.path_split import OF_A_MACHINE, PART_WORDS, Times, path_split, why_different
from fjsst.explain.setup_changes import SetupChange, setup_changes
from fjsst.model.parts import PartKind
from fjsst.model.times import Time
from fjsst.plots import theme
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.measures import number_text
from fjsst.plots.templating import templates

_SMALLEST_NUMBERED = 0.04  # of the longest bar: a narrower part has no room for its figure
_FILLS: dict[PartKind, str] = {
    "processing": theme.JOB_COLOURS[0],
    "setup": theme.JOB_COLOURS[1],
    "release": theme.JOB_COLOURS[2],
    "wait": theme.JOB_COLOURS[3],
    "idle": theme.JOB_COLOURS[4],
    "transport": theme.JOB_COLOURS[5],
    "past": theme.JOB_COLOURS[6],
    "off": theme.JOB_COLOURS[-1],
}


class Segment(NamedTuple):
    kind: PartKind
    text: str
    share: float  # of the longest bar


class SplitBar(NamedTuple):
    segments: list[Segment]
    total: str


def reasons_html(comparison: Comparison) -> str:
    """Empty where no schedule has a critical path."""
    explained = [c for c in comparison.schedules if c.has_path]
    if not explained:
        return ""
    splits = [path_split(named.schedule) for named in explained]
    longest = max(named.schedule.makespan for named in explained)
    on_path = [m for m in comparison.machines if any(m in s.by_machine for s in splits)]
    busiest = max((sum(t.values()) for s in splits for t in s.by_machine.values()), default=0)
    kinds = [kind for kind in PART_WORDS if any(kind in split.whole for split in splits)]
    terms = [kind for kind in OF_A_MACHINE if kind in kinds]
    return (
        templates()
        .get_template("reasons.html")
        .render(
            sentences=[why_different(explained[0], other) for other in explained[1:]],
            explained=explained,
            unit=comparison.instance.time_unit,
            bars=[_bar(split.whole, longest) for split in splits],
            machines={
                machine: [
                    _machine_bar(split.by_machine.get(machine), terms, busiest) for split in splits
                ]
                for machine in on_path
            },
            words={kind: PART_WORDS[kind].capitalize() for kind in kinds},
            terms=" + ".join(PART_WORDS[kind] for kind in terms).capitalize(),
            fills=_FILLS,
            smallest=_SMALLEST_NUMBERED,
            reference=comparison.reference,
            setups=_setup_columns(comparison),
        )
    )


def _bar(times: Times, longest: Time) -> SplitBar:
    segments = [Segment(kind, number_text(time), time / longest) for kind, time in times.items()]
    return SplitBar(segments, number_text(sum(times.values())))


def _machine_bar(times: Times | None, terms: list[PartKind], longest: Time) -> SplitBar:
    """With zeros, so that each figure of a sum is known by its place."""
    return _bar({kind: times.get(kind, 0) for kind in terms} if times else {}, longest)


def _setup_columns(comparison: Comparison) -> dict[str, dict[str, tuple[str, str, str]]]:
    """By schedule and machine: gained, lost and net. Machines without a change are left out."""
    changes = {
        name: setup_changes(pair.before.schedule, pair.after.schedule)
        for name, pair in comparison.pairings.items()
        if not (pair.before.times_only or pair.after.times_only)
    }
    none = SetupChange([], [])
    machines = [
        m for m in comparison.machines if any(c.get(m, none) != none for c in changes.values())
    ]
    return {
        name: {machine: _setup_cells(change.get(machine, none)) for machine in machines}
        for name, change in changes.items()
        if machines
    }


def _setup_cells(change: SetupChange) -> tuple[str, str, str]:
    gained, lost = (f"{number_text(sum(t))} ({len(t):,})" if t else "–" for t in change)
    return gained, lost, f"{'+' if change.net > 0 else ''}{number_text(change.net)}"
