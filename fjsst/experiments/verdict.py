"""What paired runs say, in sentences that follow from their figures."""

from fjsst.experiments.batch import VARIANTS
from fjsst.experiments.paired_runs import Estimate, IterationWork, PairedRuns, TenureSweep, estimate
from fjsst.experiments.published import published_for
from fjsst.experiments.tables import change_words, interval, signed

_FULL_CORE = 0.8  # with less, a run was disturbed; set-up alone takes up to a tenth of a short one
_SAME_SPEED = 0.03  # a smaller difference is within the noise of timing


def verdict(paired: PairedRuns) -> list[str]:
    """Who wins, and then why: one plain-text paragraph for each point."""
    if not {"ts", "ts2opt"} <= paired.runs.keys():
        means = {VARIANTS[name].title: float(paired.change(name).mean()) for name in paired.runs}
        ranking = ", ".join(
            f"{name} {signed(means[name])}%" for name in sorted(means, key=means.__getitem__)
        )
        return [f"Mean {change_words(paired.batch)}: {ranking}.", *_against_the_bound(paired)]
    points = (_winner, _reach, _parts, _work, _worst_instance, _against_the_paper)
    return [text for point in points if (text := point(paired))]


def caveats(paired: PairedRuns) -> list[str]:
    """Reasons not to take the figures at face value."""
    found, rows = [], paired.rows
    if paired.seeds < paired.batch.seeds:
        found.append(
            f"The experiment is unfinished: these figures are from {paired.seeds} of its "
            f"{paired.batch.seeds} seeds."
        )
    timed_out = [row for row in rows if row.stop_reason == "time"]
    if timed_out and paired.budget == "iterations":
        found.append(
            f"The cap on a run's time cut {len(timed_out)} of {len(rows)} runs short, so the "
            "iterations are not equal. Ask for fewer."
        )
    elif seconds := sum(row.seconds for row in timed_out):
        share = sum(row.cpu_seconds for row in timed_out) / seconds
        if share < _FULL_CORE:
            found.append(
                f"The timed runs had only {share:.0%} of a core each, so their times are not "
                "reliably equal. Repeat them on a quiet machine, or give each run longer."
            )
    if idle := sum(not row.iterations for row in timed_out):
        found.append(
            f"In {idle} of {len(rows)} runs the time was up before the search could begin."
        )
    return found


def sweep_verdict(sweep: TenureSweep) -> list[str]:
    """For each algorithm, its best tenure and what the two extremes cost."""
    sentences = []
    for algorithm, curve in sweep.items():
        title, means = VARIANTS[algorithm].title, {t: value.mean for t, value in curve.items()}
        best = min(means, key=means.__getitem__)
        costs = [
            f"tenure {tenure} is {means[tenure] - means[best]:.2f} points worse"
            for tenure in (min(means), max(means))
            if round(means[tenure] - means[best], 2)
        ]
        if len(set(means.values())) == 1:
            sentences.append(f"{title} gives {signed(means[best])}% at every tenure tried.")
        else:
            extremes = f"; {' and '.join(costs)}" if costs else ""
            sentences.append(
                f"{title} did best at tenure {best} ({signed(means[best])}%){extremes}."
            )
    return sentences


def _against_the_bound(paired: PairedRuns) -> list[str]:
    """With one algorithm there is no rival, and only the bound says how good a result is."""
    if len(paired.runs) > 1:
        return []
    rows = paired.rows
    proven = sum(row.value <= row.lower_bound for row in rows)
    return [f"{proven} of {len(rows)} runs reached the lower bound, which proves them optimal."]


def _points(value: Estimate) -> str:
    return f"{abs(value.mean):.2f} points"


def _winner(paired: PairedRuns) -> str:
    gap = paired.difference("ts2opt", "ts")
    value = gap.over_seeds
    if not gap.wins and not gap.losses:
        return "TS_2OPT does not win: it and TS reach the same makespan in every run."
    if value.margin is None:
        return f"One seed cannot name a winner. TS_2OPT − TS is {signed(value.mean)} points."
    claim = {
        -1: f"TS_2OPT wins: it is ahead of TS by {_points(value)} of INSA's makespan.",
        0: "TS_2OPT does not win: it cannot be told apart from TS.",
        1: f"TS_2OPT does not win: TS is ahead by {_points(value)} of INSA's makespan.",
    }[value.sign]
    return (
        f"{claim} The paired 95% interval of TS_2OPT − TS is {interval(value)}; TS_2OPT won "
        f"{gap.wins}, tied {gap.ties} and lost {gap.losses} of the runs."
    )


def _reach(paired: PairedRuns) -> str:
    gap = paired.difference("ts2opt", "ts")
    if gap.over_instances.margin is None or not gap.over_seeds.sign:
        return ""
    signs = [value.sign for value in gap.each_instance]
    reach = (
        "excludes zero, so the result should carry over to similar shops"
        if gap.over_instances.sign
        else "includes zero, so the result may not carry over to other shops"
    )
    return (
        f"TS_2OPT is clearly ahead on {signs.count(-1)} of the {len(signs)} instances and TS on "
        f"{signs.count(1)}. The interval over instances, {interval(gap.over_instances)}, {reach}."
    )


def _parts(paired: PairedRuns) -> str:
    """TS_2OPT − TS is the sum of two steps: from TS to TS_BARE, and from there to TS_2OPT."""
    if "bare" not in paired.runs or paired.seeds < 2:
        return ""
    dropping = paired.difference("bare", "ts").over_seeds
    ordering = paired.difference("ts2opt", "bare").over_seeds

    def effect(value: Estimate) -> str:
        wording = {-1: "gains {}", 0: "has no clear effect", 1: "costs {}"}[value.sign]
        return f"{wording.format(_points(value))} ({interval(value)})"

    text = (
        f"Leaving out the interior moves with nothing in their place (TS_BARE) {effect(dropping)}. "
        f"Adding 2-opt to that {effect(ordering)}."
    )
    if dropping.sign > 0 and paired.difference("ts2opt", "ts").over_seeds.sign > 0:
        return f"{text} So 2-opt does not make up for the moves that it replaces."
    return text


def _work(paired: PairedRuns) -> str:
    ts, ts2opt = paired.work("ts"), paired.work("ts2opt")
    if ts is None or ts2opt is None:
        return ""
    kept, rejected = 100 * ts2opt.reorderings, 100 * ts2opt.rejected_reorderings
    return (
        f"Theorem 1 removes {ts2opt.eliminated_share:.0%} of TS_2OPT's candidates: it scores "
        f"{ts2opt.scored:.0f} an iteration, and TS {ts.scored:.0f}. In 100 iterations, {kept:.1f} "
        f"reorderings by 2-opt are kept, and {rejected:.1f} are rejected as cyclic or worse. "
        + _speed(ts, ts2opt, paired.budget == "time")
    )


def _worst_instance(paired: PairedRuns) -> str:
    names = list(paired.batch.instances)
    gaps = dict(zip(names, paired.difference("ts2opt", "ts").each_instance, strict=True))
    name = max(gaps, key=lambda name: (gaps[name].sign, gaps[name].mean))
    work = paired.work("ts2opt", name)
    if len(names) < 2 or gaps[name].sign <= 0 or work is None:
        return ""
    text = (
        f"TS_2OPT's largest clear loss is on {name}, {_points(gaps[name])}, where "
        f"{work.eliminated_share:.0%} of its candidates are removed."
    )
    if tried := work.reorderings + work.rejected_reorderings:
        text += f" There {work.rejected_reorderings / tried:.0%} of its reorderings are rejected."
    if work.rejected_reorderings > work.reorderings:
        text += (
            " Theorem 1 holds only for an interior in its shortest order, so after a rejection "
            "the removed moves can include good ones."
        )
    return text


def _speed(ts: IterationWork, ts2opt: IterationWork, timed: bool) -> str:
    gain = ts2opt.speed / ts.speed - 1
    if abs(gain) < _SAME_SPEED:
        return "The two run at about the same speed, so the smaller neighbourhood buys no time."
    if gain > 0:
        worth = "which counts here" if timed else "which counts only at equal time"
        return f"TS_2OPT makes {gain:.0%} more iterations a second, {worth}."
    return (
        f"TS_2OPT makes {-gain:.0%} fewer iterations a second: ordering takes more time than "
        "the elimination saves."
    )


def _against_the_paper(paired: PairedRuns) -> str:
    published = published_for(paired.batch)
    if len(published) < 2:
        return ""
    gap = estimate([line.ts2opt - line.ts for line in published])
    return (
        f"In the paper TS_2OPT − TS is {signed(gap.mean)} points. Its figures give an interval "
        f"over instances of {interval(gap)}, which {'excludes' if gap.sign else 'includes'} zero."
    )
