"""Comparing schedules from Python: what the Compare page shows, as a table, a figure and a page."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import plotly.graph_objects as go

from fjsst.io.loader import FilePath
from fjsst.io.messages import located
from fjsst.io.writer import write_bytes
from fjsst.model import InputError, Schedule
from fjsst.plots.compare.charts import stacked_gantt
from fjsst.plots.compare.comparison import Comparison
from fjsst.plots.compare.offline_page import offline_page
from fjsst.plots.compare.tables import measures, tables_html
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
        rows = {measure.label: measure.values for measure in measures(self._comparison)}
        names = [named.name for named in self._comparison.schedules]
        return pd.DataFrame.from_dict(rows, orient="index", columns=names, dtype=float)

    def gantt(self, *, differences: bool = False) -> go.Figure:
        """A chart of each schedule on one time axis; `differences` colours bars by what changed."""
        return stacked_gantt(self._comparison, differences=differences)

    def write_html(self, path: FilePath) -> None:
        """Save the charts and figures as one page that works offline."""
        with located(str(path)):
            write_bytes(Path(path), offline_page(self._comparison).encode())

    def _repr_html_(self) -> str:
        return tables_html(self._comparison)

    def __repr__(self) -> str:
        return self.to_frame().to_string(na_rep="", float_format="{:.6g}".format)


def compare(schedules: Mapping[str, Schedule | Result]) -> ComparisonReport:
    """Set schedules of one instance side by side.

    Parameters
    ----------
    schedules
        Up to four schedules or results, by name. Differences are taken from the first.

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
