"""What a file holds, going by its content: an instance, tables or a mapping."""

import re
from dataclasses import dataclass, field
from pathlib import PurePath

from fjsst.io import instance_json
from fjsst.io.decoding import decode
from fjsst.io.files import EMPTY, TABLE_ENDINGS, File
from fjsst.io.limits import MAX_CELLS
from fjsst.io.mapping import FORMAT
from fjsst.io.messages import located
from fjsst.io.tables import delimited, sheets
from fjsst.io.tables.cells import Table
from fjsst.io.text import reader as text_instance
from fjsst.io.text.number_lines import content_lines
from fjsst.model import InputError, Instance
from fjsst.model.limits import check_count

_JSON = re.compile(r'\s*(?://.*\s*|/\*[^*]*\*/\s*)*(\{|\[\s*[\[{\]]|"\w+"\s*:\s*[\[{"\d])')


def is_mapping(file: File) -> bool:
    return (
        file.data.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"{")
        and f'"{FORMAT}"'.encode() in file.data[:200]
    )


@dataclass
class FileContents:
    """What the files hold: tables, and perhaps one instance in another format."""

    instance: Instance | None = None
    layout: str = ""
    tables: list[Table] = field(default_factory=list)
    notes: list[tuple[str, list[str]]] = field(default_factory=list)  # by file

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.notes)

    def take(self, instance: Instance, layout: str) -> None:
        if self.instance is not None:
            raise InputError("This is a second instance. Several files must be the tables of one.")
        self.instance, self.layout = instance, layout

    def add(self, file: File) -> None:
        notes: list[str] = []
        self.notes.append((file.name, notes))
        with located(file.name):
            found = _instance_or_tables(file, notes)
            if isinstance(found, list):
                self.tables += _checked(found, file)
                check_count(
                    sum(len(t.rows) * len(t.rows[-1].cells) for t in self.tables),
                    MAX_CELLS,
                    "cells",
                )
            else:
                self.take(*found)

    def tables_of(self, file: File) -> list[Table]:
        notes: list[str] = []
        self.notes.append((file.name, notes))
        with located(file.name):
            return _checked(read_tables(file, notes), file)

    def all_notes(self) -> tuple[str, ...]:
        several = len(self.notes) > 1
        return tuple(f"{name}: " * several + note for name, own in self.notes for note in own)


def _checked(tables: list[Table], file: File) -> list[Table]:
    if not tables or not tables[0].rows:
        raise InputError("The file is empty: no cell holds anything. Choose another.")
    for table in tables:
        table.file = file.name
    return tables


def read_tables(file: File, notes: list[str], first_will_do: bool = False) -> list[Table]:
    """A workbook's sheets, or the one table of a CSV or TSV file.

    Where the `first_will_do`, as for a schedule, a workbook that is too large gives that sheet.
    """
    if sheets.is_workbook(file.data):
        return sheets.parse(file.data, notes, first_will_do)
    return [delimited.parse(decode(file.data, notes), notes)]


def _instance_or_tables(file: File, notes: list[str]) -> tuple[Instance, str] | list[Table]:
    text = ""
    if sheets.is_workbook(file.data):
        tables = sheets.parse(file.data, notes)
    else:
        if not (text := decode(file.data, notes)).strip():
            raise InputError(EMPTY)
        head = text[: delimited.HEAD_CHARACTERS]
        named_as_table = (
            file.name.lower().endswith(TABLE_ENDINGS) and head.lstrip('"#')[:1].isalpha()
        )
        if _JSON.match(head) or (file.name.lower().endswith(".json") and '":' in head):
            return instance_json.loads(text, notes), "Instance JSON"
        is_table = _is_table(head) or (named_as_table and not text_instance.has_header(head))
        tables = [delimited.parse(text, notes)] if is_table else []
        text = "" if tables else text
    if len(tables) == 1:
        text = text_instance.from_cells(tables[0])
    if not text:
        return tables
    instance, layout = text_instance.parse(text, notes)
    instance.name = PurePath(file.name).stem  # nobody has seen it yet
    return instance, layout


def _is_table(head: str) -> bool:
    delimiter = delimited.find_delimiter(head)
    if delimiter != " " and delimited.has_header(head, delimiter):
        return True
    if delimiter != " " and delimited.is_rectangle(head, delimiter):
        return True
    if text_instance.has_header(head):
        return False
    words, rows = delimited.delimiter_score(head, delimiter)
    lines = list(content_lines(head))
    numeric = sum(line.is_numeric for line in lines)
    if words >= 3 and lines and not lines[0].is_numeric:
        return True
    return 2 * numeric < len(lines) and (words > 0 or (delimiter != " " and rows > 1))
