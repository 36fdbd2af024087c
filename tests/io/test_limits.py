import io
import subprocess
import sys
import zipfile

import pytest

from fjsst.io import GeneratorSettings, add_random_setups, generate, load, workbook
from fjsst.io.limits import MAX_FILE_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from fjsst.io.text import fjsplib
from fjsst.model import InputError, LimitError
from tests.io.shops import LONG, ROUTES, cells, opened, routes, xlsx

HEADER = "job,operation,machine,duration\n"


def padded_workbook():
    stream = io.BytesIO(xlsx({"Plan": cells(LONG)}))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(MAX_UNPACKED_BYTES))
    return stream.getvalue()


def far_cell(**attributes):
    def change(book):
        for name, value in attributes.items():
            setattr(book["Plan"]["XFD1048576"], name, value)

    return xlsx({"Plan": cells(LONG)}, change)


def rows(count, row):
    return HEADER + "\n".join(row.format(n) for n in range(count))


TOO_LARGE = {
    "1,001 machines": lambda: ["1 1001\n1 1 1 1\n"],
    "60,000 operations": lambda: ["1 1 1\n60000" + " 1 1 1" * 60_000],
    "more operations than the limit of 50,000": lambda: [rows(50_001, "{},1,Saw,1")],
    "line 1002.* machines": lambda: [rows(1_001, "A,1,M{},1")],
    "rows": lambda: [HEADER + "\n" * MAX_ROWS],
    "line 2: .* too many digits": lambda: ["1 1 1\n1 1 1 " + "9" * 5_000],
    "line 2, column D: .* over the limit": lambda: [HEADER + "A,1,Saw,1e999"],
    "add up to": lambda: [rows(20, "{},1,Saw,9e12")],
    "setup .* over the limit": lambda: [LONG, "from,to,setup\nNA,01,3000000000"],
    "setup tables": lambda: [rows(6_000, "{},1,Saw,1"), "from,to,setup\n1,2,3"],
    "nested": lambda: ['{"a":' + "[" * 100_000],
    "thousands of digits": lambda: ['{"a":' + "9" * 5_000 + "}"],
    "Unpacked": lambda: [padded_workbook()],
    "1,048,576 rows and 16,384 columns": lambda: [far_cell(value=1)],
}


@pytest.mark.parametrize("message", TOO_LARGE)
def test_what_is_too_large_is_refused(message):
    with pytest.raises(LimitError, match=message):
        opened(*TOO_LARGE[message]())


def test_a_far_cell_that_is_only_formatted_does_no_harm():
    assert routes(opened(far_cell(number_format="0.00")).instance) == ROUTES


def test_files_that_cannot_be_read(tmp_path):
    with (tmp_path / "big").open("wb") as stream:
        stream.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(LimitError, match="limit of 64 MB"):
        load(tmp_path / "big")
    for path in (tmp_path, tmp_path / "absent"):
        with pytest.raises(InputError, match="cannot be opened"):
            load(path)


@pytest.mark.parametrize(
    "settings",
    [
        {"jobs": 10**9},
        {"machines": 10**9},
        {"jobs": 8_000, "machines": 500, "flexibility": 400, "max_setup": 0},
        {"jobs": 2_000, "machines": 100},
    ],
)
def test_the_generator_refuses_in_its_settings(settings):
    with pytest.raises(LimitError):
        GeneratorSettings(**settings)


def test_20_000_operations_on_500_machines_are_within_the_limits():
    instance = generate(jobs=1_000, min_operations=20, max_operations=20, machines=500, max_setup=0)
    assert opened(fjsplib.dumps(instance)).instance.jobs == instance.jobs
    with pytest.raises(LimitError, match="setup tables"):
        add_random_setups(instance)
    shared = add_random_setups(instance, per_machine=False)
    with pytest.raises(LimitError, match="full matrix per machine"):
        fjsplib.dumps(shared)


def test_a_workbook_that_would_not_open_again_is_not_written():
    with pytest.raises(LimitError, match="Use JSON"):
        workbook.dumps(generate(jobs=600, machines=10))


def test_importing_leaves_the_heavy_libraries_alone():
    heavy = {"pandas", "numba", "xlsxwriter", "python_calamine", "charset_normalizer"}
    code = f"import sys, fjsst.io; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
