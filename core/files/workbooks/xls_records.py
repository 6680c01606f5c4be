"""What calamine leaves out of an .xls workbook: formats, errors and hidden rows. See [MS-XLS].

Sizes are checked here too, since calamine ends the process if it is refused the memory for a sheet.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from core.errors import FileError
from core.files.rows import MOST_COLUMNS, MOST_ROWS, too_many_columns, too_many_rows
from core.text.formatting import plain_number
from core.text.translation import tr

_BEGIN, _END, _PASSWORD, _DATES_FROM_1904, _SHEET = 0x809, 0x0A, 0x2F, 0x22, 0x85
_FORMAT, _STYLE, _DIMENSIONS, _ROW = 0x41E, 0xE0, 0x200, 0x208
_FORMULA, _FLAG_OR_ERROR, _RUN_OF_NUMBERS = 0x06, 0x205, 0xBD
_NUMBERS, _TEXTS = (0x203, 0x27E, _FORMULA), (0xFD, 0x204, 0xD6)
_EXCEL_97 = b"\x00\x06"
_HIDDEN = 0x20
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_PERCENT_FORMATS = {9: "0%", 10: "0.00%"}
_MOST_CELLS = 2**23

Place = tuple[int, int]
"""The row and the column, from 0."""


@dataclass(frozen=True)
class SheetDetails:
    formats: dict[Place, str] = field(default_factory=dict)
    errors: dict[Place, str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class Details:
    sheets: list[SheetDetails]
    dates_from_1904: bool


def details_of(path: Path, stream: bytes) -> Details:
    formats, styles, starts, from_1904 = dict(_PERCENT_FORMATS), [], [], False
    for kind, data in _records(stream, 0):
        if kind == _PASSWORD:
            raise FileError(path, tr("Is protected by a password. Save a copy without one."))
        if kind == _FORMAT:
            formats[_word(data, 0)] = _format_text(data, is_unicode=stream[4:6] == _EXCEL_97)
        elif kind == _STYLE:
            styles.append(_word(data, 2))
        elif kind == _SHEET:
            starts.append(int.from_bytes(data[:4], "little"))
        elif kind == _DATES_FROM_1904:
            from_1904 = bool(_word(data, 0))
    if len(set(starts)) < len(starts):
        raise ValueError("Two sheets share their cells.")
    by_style = {style: formats[key] for style, key in enumerate(styles) if key in formats}
    sheets, cells = [], 0
    for start in starts:
        sheet, area = _sheet(path, _records(stream, start), by_style)
        sheets.append(sheet)
        cells += area
        if cells > _MOST_CELLS:
            raise FileError(
                path, tr("Spans more than {most} cells.", most=plain_number(_MOST_CELLS))
            )
    return Details(sheets, from_1904)


def _sheet(
    path: Path, records: Iterator[tuple[int, bytes]], formats: dict[int, str]
) -> tuple[SheetDetails, int]:
    """With the number of cells in the rectangle that calamine will fill."""
    sheet, rows, width = SheetDetails(), set(), 0
    for kind, data in records:
        if kind == _DIMENSIONS:
            top, end, left, right = struct.unpack_from("<IIHH" if len(data) > 10 else "<4H", data)
            if (end and right and (top >= end or left >= right)) or max(top, end) > 2**16:
                raise ValueError("The sheet's stated size is impossible.")
            if right > MOST_COLUMNS:
                raise too_many_columns(path)
        elif kind == _ROW and data[12] & _HIDDEN:
            sheet.hidden_rows.add(_word(data, 0) + 1)
        elif kind in (*_NUMBERS, *_TEXTS, _FLAG_OR_ERROR, _RUN_OF_NUMBERS):
            row, column = _word(data, 0), _word(data, 2)
            styles = range(4, len(data) - 2, 6) if kind == _RUN_OF_NUMBERS else [4]
            for place, offset in enumerate(styles, start=column):
                if number_format := formats.get(_word(data, offset)):
                    sheet.formats[row, place] = number_format
            if kind == _FLAG_OR_ERROR and data[7]:
                sheet.errors[row, column] = _ERRORS.get(data[6], "#N/A")
            elif kind == _FORMULA and (data[6], data[12:14]) == (2, b"\xff\xff"):
                sheet.errors[row, column] = _ERRORS.get(data[8], "#N/A")
            rows.add(row)
            width = max(width, column + len(styles))
            if len(rows) > MOST_ROWS:
                raise too_many_rows(path)
            if width > MOST_COLUMNS:
                raise too_many_columns(path)
    return sheet, (max(rows, default=0) + 1) * width


def _records(stream: bytes, place: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the part that begins at `place`. A chart is a part within its sheet."""
    depth = 0
    while True:
        kind, length = struct.unpack_from("<HH", stream, place)
        place += 4 + length
        depth += (kind == _BEGIN) - (kind == _END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[place - length : place]


def _word(data: bytes, offset: int) -> int:
    return data[offset] | data[offset + 1] << 8


def _format_text(data: bytes, *, is_unicode: bool) -> str:
    if not is_unicode:
        return data[3:].decode("cp1252", "replace")
    return data[5:].decode("utf-16-le" if data[4] & 1 else "latin-1", "replace")
