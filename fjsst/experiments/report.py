"""A batch's rows as a Markdown report."""

import re
from collections.abc import Sequence

from fjsst.experiments.batch import Batch
from fjsst.experiments.paired_runs import paired_runs, sweep_of
from fjsst.experiments.tables import ReportTable, sweep_table, tables_of
from fjsst.experiments.trial import Row
from fjsst.experiments.verdict import caveats, sweep_verdict, verdict
from fjsst.model import OBJECTIVE_WORDS
from fjsst.solvers.settings import DEFAULT_TENURE

# An underscore inside a word, as in TS_2OPT, is no markup and stays readable.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")


def markdown_report(batch: Batch, rows: Sequence[Row], subject: str = "") -> str:
    """A batch's report in Markdown: the method, then the verdict and tables for each budget.

    With several tenures, a sweep comes first, and the tables are for the one nearest the default.

    Parameters
    ----------
    batch
        The experiment.
    rows
        Its rows so far, as `run_batch` returns them. Only complete seeds count.
    subject
        A sentence on the instances, to open with.

    Returns
    -------
    str

    Examples
    --------
    >>> from fjsst.experiments import Batch, markdown_report, run_batch
    >>> shops = {"tiny": fjsst.load_sample("tiny")}
    >>> batch = Batch(shops, ["ts"], seeds=1, iterations=50, seconds=None)
    >>> print(markdown_report(batch, run_batch(batch)).splitlines()[4])
    - Mean change from INSA: TS −7.69%.
    """
    tenure = main_tenure(batch)
    parts = [_escaped(f"{subject} {method(batch, rows)}".strip())]
    for budget in batch.budgets:
        parts.append(f"### At {batch.describe(budget)}")
        if (paired := paired_runs(batch, rows, budget, tenure)) is None:
            parts.append("No seed is complete yet.")
            continue
        parts += [f"> {_escaped(caveat)}" for caveat in caveats(paired)]
        if len(batch.tenures) > 1:
            if sweep := sweep_of(batch, rows, budget):
                parts += [*_table(sweep_table(sweep, batch)), _bullets(sweep_verdict(sweep))]
            parts.append(f"At tenure {tenure}:")
        parts.append(_bullets(verdict(paired)))
        for table in tables_of(paired):
            parts += _table(table)
    return "\n\n".join(parts) + "\n"


def main_tenure(batch: Batch) -> int:
    """The one nearest the default, and not the best: choosing by result would bias a comparison."""
    return min(batch.tenures, key=lambda tenure: abs(tenure - DEFAULT_TENURE))


def method(batch: Batch, rows: Sequence[Row]) -> str:
    tenures = ", ".join(map(str, sorted(batch.tenures)))
    seeds = f"Seeds 1 to {batch.seeds}" if batch.seeds > 1 else "Seed 1"
    hardware = " and ".join(sorted({row.hardware for row in rows}))
    runs = f"{seeds}, tenure {tenures}, one thread a run" + (f", on {hardware}." if rows else ".")
    if batch.baseline == "insa":
        return runs
    aim = ", then ".join(OBJECTIVE_WORDS[name] for name in batch.objective)
    return f"{runs} The runs minimise {aim}. Dispatching is the schedule that they start from."


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def _bullets(sentences: list[str]) -> str:
    return "\n".join(f"- {_escaped(sentence)}" for sentence in sentences)


def _table(table: ReportTable) -> list[str]:
    return [f"**{table.title}.** {_escaped(table.note)}", table.markdown(_escaped)]
