"""What a workbook's cells hide: formulas, formats, hidden rows, odd packaging and sheer size."""

import io
import zipfile
from datetime import time, timedelta

import pytest
import xlsxwriter
import xlwt

from fjsst.io import File, load_sample
from fjsst.io.schedules import schedule_workbook
from fjsst.io.schedules.reader import import_schedule
from fjsst.io.tables.sheets import reader
from fjsst.model import InputError, LimitError
from tests.io.shops import LONG, ROUTES, cells, opened, routes, xlsx
from tests.reference import random_schedule

HEADER = ["job", "machine", "duration"]
LONG_TEXT = "é" * 16_000


def written(change):
    """A workbook of two jobs by XlsxWriter, which calculates nothing."""
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADER, ["A", "Saw", 4], ["B", "Saw", 5]]):
            sheet.write_row(number, 0, row)
        change(sheet)
    return stream.getvalue()


def xls(rows, change=lambda sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    change(sheet)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods_cell(text, attributes='office:value-type="string"'):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def ods_row(*texts, attributes="", more=""):
    return f"<table:table-row {attributes}>{''.join(map(ods_cell, texts))}{more}</table:table-row>"


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    table = f'<table:table table:name="Plan">{"".join(rows)}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    content = f"<office:document-content {spaces}>{body}</office:document-content>"
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    return stream.getvalue()


def repacked(data, *renamings):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for name in old.namelist():
            content = old.read(name)
            for before, after in renamings:
                name = name.replace(before, after)
                if name.endswith((".rels", "Types].xml")):
                    content = content.replace(before.encode(), after.replace(" ", "%20").encode())
            new.writestr(name, content)
    return out.getvalue()


def durations(content):
    return [operation.durations[0] for operation in opened(content).instance.operations]


def test_xls_and_ods_hold_the_same_shop():
    accents = [["ü" * 3_000 + "机" * (n % 2) + str(n)] for n in range(9)]  # over several records
    remarks = [
        [*row, *remark] for row, remark in zip(cells(LONG), [["Note"], *accents], strict=False)
    ]
    for content in (xls(remarks), ods(*(ods_row(*row) for row in cells(LONG)))):
        assert routes(opened(content).instance) == ROUTES


@pytest.mark.parametrize(
    "content",
    [
        written(lambda sheet: sheet.write_formula("C2", "=6*7")),
        written(lambda sheet: sheet.write_formula("B2", "=B3")),
        xls([HEADER, ["A", "Saw", xlwt.Formula("6*7")]]),
        ods(ods_row(*HEADER), ods_row("A", "Saw", more=ods_cell("", 'table:formula="of:=6*7"'))),
    ],
    ids=["time", "machine", "xls", "ods"],
)
def test_a_formula_that_nothing_calculated_is_refused(content):
    with pytest.raises(InputError, match=r"cell [BC]2: .* formula that was never calculated"):
        opened(content)


def test_a_calculated_formula_gives_its_value():
    quoted = written(lambda sheet: sheet.write_formula("C2", '=IF(E2="e",5,7)', None, 7))
    assert durations(quoted) == [7, 5]
    stream = io.BytesIO()
    zero = zipfile.ZipFile(io.BytesIO(written(lambda sheet: sheet.write_formula("C2", "=1-1"))))
    with zipfile.ZipFile(stream, "w") as saved:  # as a spreadsheet saves it
        for name in zero.namelist():
            saved.writestr(name, zero.read(name).replace(b' fullCalcOnLoad="1"', b""))
    assert durations(stream.getvalue()) == [0, 5]


@pytest.mark.parametrize("form", ["h:mm", "[h]:mm:ss", "h:mm:ss.00"])
def test_time_cells_keep_their_fractions_and_their_days(form):
    lengths = [time(0, 0, 1, 500_000), 1, 1.25, 70.5, timedelta(minutes=2)]

    def formatted(book):
        for (cell,) in book["Plan"]["C2:C6"]:
            cell.number_format = form

    rows = [HEADER, *([f"J{n}", "Saw", length] for n, length in enumerate(lengths))]
    assert durations(xlsx({"Plan": rows}, formatted)) == [1.5, 86_400, 108_000, 6_091_200, 120]


@pytest.mark.parametrize(
    "renamings",
    [
        [("workbook.xml", "book2.xml")],
        [("xl/", "data/"), ("sharedStrings.xml", "texts.xml")],
        [("worksheets/sheet1", "My Plan")],
    ],
)
def test_parts_may_have_any_name(renamings):
    assert durations(repacked(written(lambda sheet: None), *renamings)) == [4, 5]


@pytest.mark.parametrize(
    "content",
    [
        written(lambda sheet: sheet.set_row(1, None, None, {"hidden": True})),
        xls([HEADER, ["A", "Saw", 4]], lambda sheet: setattr(sheet.row(1), "hidden", True)),
        ods(ods_row(*HEADER), ods_row("A", "Saw", 4, attributes='table:visibility="filter"')),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_hidden_rows_get_a_note(content):
    assert "1 hidden row, starting with row 2" in opened(content).notes[0]


BLOATED = {
    "xlsx text": lambda: written(lambda sheet: sheet.write_column("D1", [LONG_TEXT] * 2_000)),
    "xls text": lambda: xls([[LONG_TEXT * 2] * 100] * 20),
    "ods text": lambda: ods(ods_row(LONG_TEXT, attributes='table:number-rows-repeated="20000"')),
    "ods spaces": lambda: ods(ods_row('<text:s text:c="900000000"/>')),
    "ods rows": lambda: ods(ods_row("A", attributes='table:number-rows-repeated="900000000"')),
    "xlsx stray cell": lambda: written(lambda sheet: sheet.write(40_000, 250, 1)),
    "xls stray cell": lambda: xls([HEADER], lambda sheet: sheet.write(40_000, 250, 1)),
}


@pytest.mark.parametrize("kind", BLOATED)
def test_a_small_file_that_would_fill_the_memory_is_refused(kind):
    with pytest.raises(LimitError):
        opened(BLOATED[kind]())


def test_a_schedule_too_large_as_a_whole_is_imported_from_its_first_sheet(monkeypatch):
    schedule = random_schedule(load_sample("workshop"), 0)
    file = File("plan.xlsx", schedule_workbook.dumps(schedule))
    monkeypatch.setattr(reader, "MAX_UNPACKED_BYTES", 1_000)
    assert import_schedule(file, schedule.instance).schedule == schedule
    with pytest.raises(LimitError, match="Unpacked"):
        opened(file.data)
