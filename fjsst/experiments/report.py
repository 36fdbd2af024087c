"""A batch's rows as a Markdown report."""

import re
from collections.abc import Sequence

from fjsst.experiments.batch import Batch
from fjsst.experiments.outcome import outcome_of, sweep_of
from fjsst.experiments.tables import Table, sweep_table, tables_of
from fjsst.experiments.trial import Row
from fjsst.experiments.verdict import caveats, sweep_verdict, verdict
from fjsst.solvers.settings import DEFAULT_TENURE

# An underscore inside a word, as in TS_2OPT, is no markup and stays readable.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")


def markdown_report(batch: Batch, rows: Sequence[Row], subject: str = "") -> str:
    """The method, then the verdict and tables for each budget. `subject` names the instances.

    With several tenures, a sweep comes first and the tables are for `main_tenure`.
    """
    tenure = main_tenure(batch)
    parts = [_escaped(f"{subject} {method(batch, rows)}".strip())]
    for budget in batch.budgets:
        parts.append(f"### At {batch.describe(budget)}")
        if (outcome := outcome_of(batch, rows, budget, tenure)) is None:
            parts.append("No seed is complete yet.")
            continue
        parts += [f"> {_escaped(caveat)}" for caveat in caveats(outcome)]
        if len(batch.tenures) > 1:
            if sweep := sweep_of(batch, rows, budget):
                parts += [*_table(sweep_table(sweep)), _bullets(sweep_verdict(sweep))]
            parts.append(f"At tenure {tenure}:")
        parts.append(_bullets(verdict(outcome)))
        for table in tables_of(outcome):
            parts += _table(table)
    return "\n\n".join(parts) + "\n"


def main_tenure(batch: Batch) -> int:
    """The one nearest the default, and not the best: choosing by result would bias a comparison."""
    return min(batch.tenures, key=lambda tenure: abs(tenure - DEFAULT_TENURE))


def method(batch: Batch, rows: Sequence[Row]) -> str:
    tenures = ", ".join(map(str, sorted(batch.tenures)))
    seeds = f"Seeds 1 to {batch.seeds}" if batch.seeds > 1 else "Seed 1"
    hardware = " and ".join(sorted({row.hardware for row in rows}))
    return f"{seeds}, tenure {tenures}, one thread a run" + (f", on {hardware}." if rows else ".")


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def _bullets(sentences: list[str]) -> str:
    return "\n".join(f"- {_escaped(sentence)}" for sentence in sentences)


def _table(table: Table) -> list[str]:
    return [f"**{table.title}.** {_escaped(table.note)}", table.markdown(_escaped)]
