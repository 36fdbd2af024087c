"""Time the readers at 2,000 and 20,000 operations, and their refusals past the limits.

Run from the top of the checkout: python -m benchmarks.reading
Times are the processor's, and the best of three for reading.
"""

import argparse
import io
import time
import zipfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks.report import publish, table
from fjsst.io import File, add_random_setups, generate, instance_json, load, workbook
from fjsst.io.csv_text import csv_text
from fjsst.io.limits import MAX_FILE_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from fjsst.io.text import fjsplib
from fjsst.model import LimitError

HEADER = "job,operation,machine,duration\n"

Content = str | bytes
Work = Callable[[], object]


def files(operations: int) -> dict[str, Content]:
    shop = generate(
        jobs=operations // 20,
        min_operations=20,
        max_operations=20,
        machines=50,
        flexibility=3,
        max_setup=0,
    )
    steps = [(j.name, n + 1, op.durations) for j in shop.jobs for n, op in enumerate(j.operations)]
    long = [(job, n, shop.machines[m], t) for job, n, times in steps for m, t in times.items()]
    wide = [(job, n, *map(times.get, range(shop.n_machines))) for job, n, times in steps]
    return {
        "FJSPLIB text": fjsplib.dumps(shop),
        "JSON": instance_json.dumps(shop),
        "CSV, long": HEADER + csv_text(long),
        "CSV, wide": csv_text([("job", "operation", *shop.machines), *wide]),
        "Workbook": workbook.dumps(shop),
        "Workbook, orders and routings": workbook.workbook_bytes(
            {
                "Orders": [
                    ("order", "product", "qty"),
                    *((n, j.name, 5) for n, j in enumerate(shop.jobs)),
                ],
                "Routings": [
                    ("product", "step", "machine", "min per piece", "setup"),
                    *((*row, 2) for row in long),
                ],
            }
        ),
    }


def with_sheet(cells: str) -> bytes:
    """A workbook whose first sheet holds this XML."""
    stream = io.BytesIO()
    template = zipfile.ZipFile(io.BytesIO(workbook.workbook_bytes({"Plan": [["job"]]})))
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in template.namelist():
            sheet = f"<worksheet><sheetData>{cells}</sheetData></worksheet>"
            archive.writestr(name, sheet if name.endswith("sheet1.xml") else template.read(name))
    return stream.getvalue()


def long_rows(operations: int, machines: int) -> list[tuple[int, int, str, int]]:
    return [(v // 20, v % 20 + 1, f"M{m}", 5) for v in range(operations) for m in range(machines)]


def oversized() -> Iterator[tuple[str, Content]]:
    job = "20" + " 3 1 5 2 5 3 5" * 20 + "\n"
    yield "File size", bytes(MAX_FILE_BYTES + 1)
    yield "Header of 900,000,000 jobs", "900000000 900000000 1\n1 1 1 4\n"
    yield "Text, 60,000 operations", "3000 3 3\n" + job * 3000
    step = " 50" + "".join(f" {m + 1} 5" for m in range(50))
    yield "Text, 2,500,000 options", "2500 50 50\n" + f"20{step * 20}\n" * 2500
    yield "Text, 31,000,000 setup values", "1 1 1\n1 1 1 1\n" + ("1 " * 1000 + "\n") * 31_000
    yield "CSV, 60,000 operations", HEADER + csv_text(long_rows(60_000, 4))
    yield "CSV, rows", HEADER + "A,1,M1,5\n" * MAX_ROWS
    names = ",".join(f"M{m}" for m in range(90))
    yield "CSV, 4,500,000 options", f"job,{names}\n" + ("A" + ",5" * 90 + "\n") * 50_000
    rows: list[Sequence[object]] = [HEADER.strip().split(","), *long_rows(60_000, 3)]
    yield "Workbook, 60,000 operations", workbook.workbook_bytes({"Plan": rows})
    yield "Workbook, unpacked size", with_sheet(" " * MAX_UNPACKED_BYTES)
    yield "Workbook, one far cell", with_sheet('<row><c r="XFD1048576"><v>1</v></c></row>')
    remarks: list[Sequence[object]] = [["x" * 32_000]] * 20_000
    yield "Workbook, one long text in 20,000 cells", workbook.workbook_bytes({"Plan": remarks})
    yield "JSON, 60,000 operations", '{"jobs":[' + '{"durations":{"M1":5}},' * 60_000
    yield "JSON, nesting", '{"a":' + "[" * 10_000_000


def seconds(work: Work) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def opening(content: Content) -> Work:
    file = File("shop", content.encode() if isinstance(content, str) else content)
    return lambda: load(file)


def refusal_seconds(work: Work) -> float:
    started = time.process_time()
    try:
        work()
    except LimitError:
        return time.process_time() - started
    raise SystemExit("An input past the limits was accepted.")


def reading_rows() -> Iterator[tuple[str, ...]]:
    small, large = files(2_000), files(20_000)
    for name in small:
        few, many = (min(seconds(opening(f[name])) for _ in range(3)) for f in (small, large))
        yield name, f"{few:.3f} s", f"{many:.3f} s", f"{many / few:.1f}"


def refusals() -> Iterator[tuple[str, Work]]:
    for name, content in oversized():
        yield name, opening(content)
    yield "Generator, 1,000,000,000 jobs", partial(generate, jobs=10**9)
    shop = generate(jobs=2_000, machines=100, max_setup=0)
    yield "Random setups, 400,000,000 values", partial(add_random_setups, shop)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--page", type=Path, help="a Markdown page to put the tables in")
    page = parser.parse_args().page
    header = ["format", "2,000 operations", "20,000 operations", "ratio"]
    publish("reading", table(header, reading_rows()), page)
    rows = ((name, f"{refusal_seconds(work):.2f} s") for name, work in refusals())
    publish("refusals", table(["past the limit", "refused after"], rows), page)


if __name__ == "__main__":
    main()
