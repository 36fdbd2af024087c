"""What a workbook says of its instance as a whole, and the work that has already started."""

from datetime import datetime
from typing import NamedTuple

from fjsst.io.json_text import check_format
from fjsst.io.messages import quoted
from fjsst.io.tables.cells import Table
from fjsst.io.tables.dates import as_moment
from fjsst.io.tables.frame import Frame
from fjsst.io.tables.headers import header_of
from fjsst.model import Frozen, Placement
from fjsst.model.times import Time

WORKBOOK_FORMAT = "fjsst-workbook"
WORKBOOK_VERSION = 2
STARTED_HEADERS = ("Job", "Step", "Machine", "Start", "End")


class About(NamedTuple):
    name: str = ""
    time_unit: str = ""
    start_date: datetime | None = None
    now: Time | None = None
    is_ours: bool = False  # so its names are exact


def read_about(table: Table, date_order: str) -> About:
    """Rows of a key and its value; other rows are for people to read."""
    rows = {" ".join(header_of(row.text(0)).words): row for row in reversed(table.rows)}
    texts = {key: row.text(1) for key, row in rows.items() if row.text(1)}
    if "format version" in texts:
        version = table.time(rows["format version"], 1, "format version")
        check_format({"format_version": version}, WORKBOOK_FORMAT, WORKBOOK_VERSION)
    start = None
    if "start date" in texts and (start := as_moment(texts["start date"], date_order)) is None:
        cause = (
            f"{quoted(texts['start date'])} is not a certain date. Write it like 2027-03-01 06:00."
        )
        raise table.refusal(rows["start date"], 1, cause)
    return About(
        texts.get("name", ""),
        texts.get("time unit") or texts.get("unit", ""),
        start,
        table.time(rows["now"], 1, "time now") if "now" in texts else None,
        "format version" in texts,
    )


def read_started(frame: Frame | None, now: Time | None) -> Frozen | None:
    if frame is None:
        return None if now is None else Frozen(now)
    table = frame.table
    if now is None or tuple(frame.header.filled) != STARTED_HEADERS:
        raise frame.refusal(
            f"Started work needs the headers {', '.join(STARTED_HEADERS)}, and a row 'Now' on the "
            "About sheet."
        )
    placements = (
        Placement(
            row.text(0),
            int(table.time(row, 1, "step")) - 1,
            row.text(2),
            table.time(row, 3, "start"),
            table.time(row, 4, "end"),
        )
        for row in frame.body
    )
    return Frozen(now, tuple(placements))
