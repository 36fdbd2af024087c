"""A survey of the sheets of a workbook in Excel's older format, which is a stream of records."""

import io
from collections.abc import Iterator
from itertools import takewhile
from struct import unpack_from

from fjsst.io.limits import MAX_CELLS, MAX_UNPACKED_BYTES, check_bytes
from fjsst.io.tables.cells import ERROR, UNCALCULATED
from fjsst.io.tables.sheets.survey import CURE, Place, SheetSurvey, check_sizes
from fjsst.model import InputError
from fjsst.model.limits import check_count

_END, _PASSWORD, _CONTINUE, _SHEET, _STRINGS = 0x0A, 0x2F, 0x3C, 0x85, 0xFC
_FORMULA, _NUMBERS, _SHARED_TEXT, _EXTENT, _BOOL_OR_ERROR, _ROW = (
    0x06,
    0xBD,
    0xFD,
    0x200,
    0x205,
    0x208,
)
_CELLS = {_FORMULA, _NUMBERS, _SHARED_TEXT, _BOOL_OR_ERROR, 0xD6, 0x203, 0x204, 0x27E}
_HIDDEN = 0x20  # among a row's flags
_NOT_A_NUMBER = b"\xff\xff"  # ends a formula's result, whose first byte is then its kind
_ERROR_KIND, _EMPTY_KIND = 2, 3

_Record = tuple[int, bytes]


def survey(data: bytes) -> list[SheetSurvey]:
    import olefile

    check_bytes(len(data), MAX_UNPACKED_BYTES // 2, "The xls workbook")  # it is twice as dense
    with olefile.OleFileIO(io.BytesIO(data)) as file:
        name = next(filter(file.exists, ("Workbook", "Book")), None)
        if name is None:
            cause = (
                "has a password" if file.exists("EncryptedPackage") else "is another kind of file"
            )
            raise InputError(f"The workbook {cause}. {CURE}")
        check_bytes(file.get_size(name), MAX_UNPACKED_BYTES // 2, "The xls workbook")
        stream = file.openstream(name).read()
    heading = list(_records(stream, 0))
    if any(kind == _PASSWORD for kind, _ in heading):
        raise InputError(f"The workbook has a password. {CURE}")
    lengths = _string_lengths(heading)
    sheets: list[SheetSurvey] = []
    results: list[tuple[SheetSurvey, Place, bytes]] = []  # of formulas
    scanned = 0
    for body in (body for kind, body in heading if kind == _SHEET):
        sheets.append(
            SheetSurvey(body[8:].decode("utf-16-le" if body[7] == 1 else "latin-1", "replace"))
        )
        for kind, record in _records(stream, unpack_from("<I", body)[0]):
            scanned += len(record) + 4  # several sheets may point at one place
            _take(sheets[-1], kind, record, lengths)
            if kind == _FORMULA:
                results.append((sheets[-1], unpack_from("<HH", record), record[6:14]))
        check_bytes(scanned, MAX_UNPACKED_BYTES // 2, "The xls workbook")
        check_sizes(sheets)
    _mark_formulas(results)
    return sheets


def _records(stream: bytes, start: int) -> Iterator[_Record]:
    """Up to the end of the part that begins at `start`."""
    while start + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, start)
        if kind == _END:
            return
        yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size


def _take(sheet: SheetSurvey, kind: int, record: bytes, lengths: list[int]) -> None:
    if kind in _CELLS:
        row, column = unpack_from("<HH", record)
        count = (len(record) - 6) // 6 if kind == _NUMBERS else 1
        sheet.cover(row, column + count - 1, count)
        if kind == _SHARED_TEXT:
            sheet.text_bytes += lengths[unpack_from("<I", record, 6)[0]]
        elif kind == _BOOL_OR_ERROR and record[7]:
            sheet.faults[row, column] = ERROR
    elif kind == _ROW and record[12] & _HIDDEN:
        sheet.hidden_rows.add(unpack_from("<H", record)[0] + 1)
    elif kind == _EXTENT and len(record) >= 12:  # the library reserves room for what it claims
        top, bottom, left, right = unpack_from("<IIHH", record)
        check_count(abs(bottom - top) * abs(right - left), 2 * MAX_CELLS, "cells")


def _mark_formulas(results: list[tuple[SheetSurvey, Place, bytes]]) -> None:
    """Nothing has calculated a workbook whose formulas all give nothing."""
    kinds = [result[0] if result.endswith(_NOT_A_NUMBER) else None for _, _, result in results]
    blank = all(k == _EMPTY_KIND or not any(r) for k, (_, _, r) in zip(kinds, results, strict=True))
    for kind, (sheet, place, _) in zip(kinds, results, strict=True):
        if blank or kind == _ERROR_KIND:
            sheet.faults[place] = UNCALCULATED if blank else ERROR


def _string_lengths(heading: list[_Record]) -> list[int]:
    """The bytes of each shared string. One that goes on in the next record restates its width."""
    first = next((at for at, (kind, _) in enumerate(heading) if kind == _STRINGS), None)
    if first is None:
        return []
    records = (body for _, body in takewhile(lambda r: r[0] == _CONTINUE, heading[first + 1 :]))
    body, at = heading[first][1], 8
    lengths: list[int] = []
    while True:
        while at >= len(body):
            at -= len(body)
            if not (body := next(records, b"")):
                return lengths
        left, flags = unpack_from("<HB", body, at)
        lengths.append(left * (1 + 2 * (flags & 1)))  # at most, in UTF-8
        at, trailer = at + 3, 0
        for flag, layout, size, each in ((8, "<H", 2, 4), (4, "<I", 4, 1)):  # formats and phonetics
            if flags & flag:
                trailer += each * unpack_from(layout, body, at)[0]
                at += size
        while (room := (len(body) - at) // (1 + (flags & 1))) < left:
            left, body = left - room, next(records)
            flags, at = body[0], 1
        at += left * (1 + (flags & 1)) + trailer
