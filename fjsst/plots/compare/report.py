"""Comparing schedules from Python: what the Compare page shows, as a table, a figure and a page."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import plotly.graph_objects as go

from fjsst.explain.path_split import why_different
from fjsst.io.loader import FilePath
from fjsst.io.messages import located
from fjsst.io.writer import write_bytes
from fjsst.model import InputError, Schedule
from fjsst.plots.compare.charts import stacked_gantt
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.offline_page import offline_page
from fjsst.plots.compare.reasons import reasons_html
from fjsst.plots.compare.tables import all_measures, changes_html, tables_html
from fjsst.solvers.result import Result


class ComparisonReport:
    """Schedules side by side, as `compare` returns them. A notebook shows it as tables.

    Examples
    --------
    >>> shop = fjsst.load_sample("tiny")
    >>> report = fjsst.compare({name: fjsst.solve(shop, name) for name in ("insa", "ts")})
    >>> report.gantt(differences=True).write_html("differences.html")
    >>> report.write_html("comparison.html")
    """

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison

    def to_frame(self) -> pd.DataFrame:
        """A row per figure and a column per schedule, with NaN where a figure does not apply."""
        rows = {measure.label: measure.values for measure in all_measures(self._comparison)}
        names = [named.name for named in self._comparison.schedules]
        return pd.DataFrame.from_dict(rows, orient="index", columns=names, dtype=float)

    def summary(self) -> list[str]:
        """Why each makespan differs from the first and, between versions, what else changed."""
        lines = []
        for name, pairing in self._comparison.pairings.items():
            if pairing.before.has_path and pairing.after.has_path:
                lines.append(why_different(pairing.before, pairing.after))
            if pairing.spans_versions:
                lines += [f"{name}: {line}" for line in pairing.plan_changes.summary()]
        return lines

    def gantt(self, *, differences: bool = False) -> go.Figure:
        """A chart of each schedule on one time axis; `differences` colours bars by what changed."""
        return stacked_gantt(self._comparison, differences=differences)

    def write_html(self, path: FilePath) -> None:
        """Save the charts and figures as one page that works offline."""
        with located(str(path)):
            write_bytes(Path(path), offline_page(self._comparison).encode())

    def _repr_html_(self) -> str:
        parts = (changes_html, reasons_html, tables_html)
        return "".join(part(self._comparison) for part in parts)

    def __repr__(self) -> str:
        return self.to_frame().to_string(na_rep="", float_format="{:.6g}".format)


def compare(schedules: Mapping[str, Schedule | Result]) -> ComparisonReport:
    """Set schedules of one shop side by side.

    Parameters
    ----------
    schedules
        Up to four schedules or results, by name. Differences are taken from the first. They may
        be of different versions of the shop, and are then matched by job name, step and machine.

    Returns
    -------
    ComparisonReport

    Examples
    --------
    >>> shop = fjsst.load_sample("tiny")
    >>> report = fjsst.compare({"INSA": fjsst.solve(shop, "insa"), "TS": fjsst.solve(shop, "ts")})
    >>> report.to_frame().iloc[0].to_dict()
    {'INSA': 13.0, 'TS': 12.0}
    """
    if not isinstance(schedules, Mapping) or not all(
        isinstance(solved, Schedule | Result) for solved in schedules.values()
    ):
        raise InputError('Give the schedules by name, as in {"Old": schedule, "New": result}.')
    return ComparisonReport(Comparison({str(name): each for name, each in schedules.items()}))
