"""The statistics and the wording, on made-up rows whose answers are known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from fjsst.experiments import Batch, Row, markdown_report
from fjsst.experiments.paired_runs import paired_runs, sweep_of
from fjsst.experiments.published import PUBLISHED, published_for
from fjsst.experiments.tables import tables_of
from fjsst.experiments.verdict import caveats, sweep_verdict, verdict
from fjsst.io import load_sample
from fjsst.plots.search.sweep import tenure_sweep

INSA = {"a": 100, "b": 200}
BATCH = Batch(dict.fromkeys(INSA, load_sample("tiny")), seeds=4, iterations=1000, seconds=None)
PLAIN = Row("", "", "", 1000, None, 4, 0, 0, 50, 1000, 1.0, 1.0, "iterations", 0, 0, 0, 0, "X", "")
WORK = {
    "ts": {"scored": 100_000},
    "ts2opt": {"scored": 60_000, "eliminated": 40_000, "reorderings": 100, "cpu_seconds": 1.25},
}


def made_up(percent, batch=BATCH, **changes):
    """`percent(trial)` is the makespan of a search, in percent of INSA's."""
    return [
        replace(
            PLAIN,
            instance=trial.name,
            algorithm=trial.algorithm,
            budget=trial.budget or "",
            tenure=trial.settings.tenure,
            seed=trial.settings.seed,
            makespan=INSA[trial.name] * (percent(trial) if trial.budget else 100) / 100,
            **WORK.get(trial.algorithm, {}) | changes,
        )
        for trial in batch.trials
    ]


def by_seed(ts, ts2opt, bare=(90, 90, 90, 90)):
    percents = {"ts": ts, "ts2opt": ts2opt, "bare": bare}
    return made_up(lambda trial: percents[trial.algorithm][trial.settings.seed - 1])


def outcome(rows, batch=BATCH):
    return paired_runs(batch, rows, batch.budgets[0], 4)


def test_the_intervals_are_those_of_a_paired_t_test():
    random = np.random.default_rng(1)
    found = outcome(made_up(lambda trial: random.uniform(70, 90)))
    gap, ours, theirs = found.difference("ts2opt", "ts"), found.change("ts2opt"), found.change("ts")
    for value, first, second in [
        (gap.over_seeds, ours.mean(axis=0), theirs.mean(axis=0)),
        (gap.over_instances, ours.mean(axis=1), theirs.mean(axis=1)),
        (gap.each_instance[1], ours[1], theirs[1]),
    ]:
        expected = stats.ttest_rel(first, second).confidence_interval()
        assert (value.mean - value.margin, value.mean + value.margin) == pytest.approx(expected)


def test_the_tables_hold_figures_worked_out_on_paper():
    tables = tables_of(outcome(by_seed((80, 80, 80, 84), (79, 79, 79, 83))))
    changes, makespans, differences, counts = (table.columns for table in tables)
    assert changes["Instance"] == ["a", "b", "Average"]
    assert changes["TS"] == ["−19.00 ± 2.00"] * 3
    assert changes["TS_2OPT − TS"][2] == "−1.00 (−1.00 to −1.00)"
    assert "Paper TS" not in changes
    assert (makespans["INSA"][1], makespans["TS"][1]) == ("200", "162.0 ± 4.0 (160)")
    assert differences["Comparison"] == ["TS_BARE − TS", "TS_2OPT − TS", "TS_2OPT − TS_BARE"]
    assert differences["Mean"] == ["+9.00", "−1.00", "−10.00"]
    assert differences["Runs won, tied, lost"] == ["0, 0, 8", "8, 0, 0", "8, 0, 0"]
    assert [column[1] for column in counts.values()] == (
        ["TS_2OPT", "1,000", "800", "60.0", "40.0", "0.100", "0.000"]
    )


@pytest.mark.parametrize(
    ("ts2opt", "headline"),
    [
        ((78, 78, 77, 78), "TS_2OPT wins: it is ahead of TS by 2.25 points"),
        ((82, 82, 83, 82), "TS_2OPT does not win: TS is ahead by 2.25 points"),
        ((70, 85, 75, 84), "TS_2OPT does not win: it cannot be told apart"),
        ((80, 80, 80, 80), "TS_2OPT does not win: it and TS reach the same makespan"),
    ],
)
def test_the_verdict_follows_the_data(ts2opt, headline):
    assert verdict(outcome(by_seed((80,) * 4, ts2opt)))[0].startswith(headline)


def test_a_loss_is_explained_from_the_counts():
    text = " ".join(verdict(outcome(by_seed((80,) * 4, (82,) * 4))))
    assert "(TS_BARE) costs 10.00 points" in text
    assert "Adding 2-opt to that gains 8.00 points" in text
    assert "2-opt does not make up" in text
    assert "removes 40% of TS_2OPT's candidates" in text
    assert "20% fewer iterations a second" in text
    assert "does not make up" not in " ".join(verdict(outcome(by_seed((80,) * 4, (78,) * 4))))


def test_only_whole_seeds_count_and_one_names_no_winner():
    rows = by_seed((80, 1, 1, 1), (70, 1, 1, 1))
    assert outcome(rows[:7]) is None
    partial = outcome(rows[:13])
    assert partial.change("ts").tolist() == [[-20], [-20]]
    assert verdict(partial)[0].startswith("One seed cannot name a winner")
    assert "1 of its 4 seeds" in caveats(partial)[0]


def test_unequal_terms_are_pointed_out():
    timed = replace(BATCH, iterations=None, seconds=1)

    def warnings(batch, **changes):
        return " ".join(caveats(outcome(made_up(lambda _: 80, batch, **changes), batch)))

    assert not warnings(BATCH) + warnings(timed, stop_reason="time")
    assert "cut 24 of 24 runs short" in warnings(BATCH, stop_reason="time")
    assert "only 50% of a core" in warnings(timed, stop_reason="time", cpu_seconds=0.5)
    assert "before the search could begin" in warnings(timed, stop_reason="time", iterations=0)


def test_runs_that_end_at_once_still_make_a_report():
    rows = made_up(lambda _: 100, iterations=0, cpu_seconds=0)
    report = markdown_report(BATCH, [replace(row, makespan=0) for row in rows])
    assert "same makespan in every run" in report
    assert "nan" not in report


def test_the_sweep_and_its_plot():
    batch = replace(BATCH, algorithms=["ts"], tenures=[64, 0, 4])
    percents = {0: 95, 4: 80, 64: 85}
    rows = made_up(lambda t: percents[t.settings.tenure] - 2 * (t.name == "b"), batch)
    sweep = sweep_of(batch, rows, "iterations")
    figure = tenure_sweep(sweep, batch)
    assert (figure.layout.xaxis.ticktext, figure.data[0].y) == (("0", "4", "64"), (-6, -21, -16))
    assert sweep_of(batch, rows, "iterations", "b")["ts"][4].mean == -22
    assert sweep_verdict(sweep) == [
        "TS did best at tenure 4 (−21.00%); tenure 0 is 15.00 points worse and tenure 64 is "
        "5.00 points worse."
    ]
    assert "| 64 | −16.00 (−16.00 to −16.00) |" in markdown_report(batch, rows)


def test_names_stay_text_in_markdown():
    name = "<b>x|_y_\nz"
    batch = replace(BATCH, instances={name: load_sample("tiny")})
    rows = [replace(row, instance=name) for row in made_up(lambda _: 80) if row.instance == "a"]
    assert r"| \<b\>x\|\_y\_ z | 3 × 2 |" in markdown_report(batch, rows)


def test_the_published_figures_add_up_and_need_the_real_instances():
    means = np.mean([(line.ts, line.ts2opt) for line in PUBLISHED.values()], axis=0)
    assert means.round(2).tolist() == [-17.89, -20.82]
    assert published_for(Batch({"Mk01": load_sample("flexible-20x15")})) == []
