"""OpenDocument spreadsheets.

A cell states its own type, so little is left to a library. calamine would lose percentages,
currencies, errors and hidden rows, and would unfold every repeated cell before a limit is checked.
"""

import datetime
import io
import itertools
import re
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from core.errors import FileError
from core.files.cell_kinds import Amount, Code, ErrorCell, Percentage, UnsavedFormula
from core.files.rows import (
    MOST_COLUMNS,
    MOST_LINES,
    MOST_ROWS,
    Grid,
    Merge,
    filled_rows,
    too_many_columns,
    too_many_rows,
)
from core.text.numbers import currency_in
from core.text.translation import tr

CONTENT = "content.xml"
_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_LIBREOFFICE_TYPE = (
    "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
)
_SHEET_START = re.compile(rb"<table:table[\s>]")
_BREAKS = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_MOST_BLANKS = 100


def sheets(path: Path, parts: Mapping[str, bytes]) -> list[Grid]:
    from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]

    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise FileError(path, tr("Is protected by a password. Save a copy without one."))
    if any(_rows_with_values(each) > MOST_ROWS for each in _SHEET_START.split(parts[CONTENT])):
        raise too_many_rows(path)
    grids, hidden_styles, sheet = [], set(), _Sheet(path)
    for _, element in iterparse(io.BytesIO(parts[CONTENT])):
        if element.tag == f"{_TABLE}table-row":
            sheet.add(element)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            if element.get(f"{_TABLE}style-name", "") not in hidden_styles:
                grids.append(sheet.grid(element.get(f"{_TABLE}name", "?")))
            sheet = _Sheet(path)
        elif element.tag == f"{_STYLE}style" and any(
            part.get(f"{_TABLE}display") == "false" for part in element
        ):
            hidden_styles.add(element.get(f"{_STYLE}name"))
    return grids


def _rows_with_values(markup: bytes) -> int:
    """Counted in the XML, since parsing a sheet that is too long would take a minute."""
    rows = markup.split(b"</table:table-row>", 2 * MOST_ROWS)
    return sum(b"value-type" in row for row in rows)


class _Sheet:
    """Rows and cells carry a count of repeats, which for empty ones runs to the sheet's edge."""

    def __init__(self, path: Path) -> None:
        self._path, self._next_number = path, 1
        self._rows: dict[int, list[Any]] = {}
        self._hidden: set[int] = set()
        self._merges: list[Merge] = []

    def add(self, row: Element) -> None:
        first = self._next_number
        self._next_number += _count(row, "number-rows-repeated")
        if cells := self._cells(row, first):
            numbers = range(first, self._next_number)
            if numbers[-1] > MOST_LINES or len(self._rows) + len(numbers) > MOST_ROWS:
                raise too_many_rows(self._path)
            self._rows.update(dict.fromkeys(numbers, cells))
            if row.get(f"{_TABLE}visibility", "visible") != "visible":
                self._hidden.update(numbers)

    def grid(self, name: str) -> Grid:
        rows = [self._rows.get(number, ()) for number in range(1, max(self._rows, default=0) + 1)]
        return Grid(name, None, partial(filled_rows, self._path, rows), self._hidden, self._merges)

    def _cells(self, row: Element, number: int) -> list[Any]:
        cells: list[Any] = []
        place = 0
        for cell in row:
            repeats = _count(cell, "number-columns-repeated")
            if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) != "":
                if place + repeats > MOST_COLUMNS:
                    raise too_many_columns(self._path)
                cells += [None] * (place - len(cells)) + [value] * repeats
                down, across = (
                    _count(cell, f"number-{way}-spanned") for way in ("rows", "columns")
                )
                if down * across > 1:
                    rows, places = range(number, number + down), range(place, place + across)
                    self._merges.append(Merge(rows, places))
            place += repeats
        return cells


def _count(element: Element, name: str) -> int:
    return max(int(element.get(_TABLE + name, 1)), 1)


def _value(cell: Element) -> Any:
    shown = "\n".join("".join(_pieces(line)) for line in cell.iterfind(f"{_TEXT}p"))
    if cell.get(_LIBREOFFICE_TYPE) == "error":
        return ErrorCell(shown)
    match cell.get(f"{_OFFICE}value-type"):
        case "float" | "percentage" | "currency" as kind:
            number = float(cell.attrib[f"{_OFFICE}value"])
            if kind == "percentage":
                return Percentage(number)
            if currency := cell.get(f"{_OFFICE}currency") or currency_in(shown):
                return Amount(number, currency)
            if number.is_integer() and abs(number) < 2**53:
                is_padded = re.fullmatch(r"0\d[\d-]*", shown)
                return Code(int(number), shown) if is_padded else int(number)
            return number
        case "date":
            return datetime.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
        case None if not shown and cell.get(f"{_TABLE}formula") and not len(cell):
            return UnsavedFormula()
        case _:
            return shown or cell.get(f"{_OFFICE}string-value", "")


def _pieces(element: Element) -> Iterator[str]:
    if element.tag in _BREAKS:
        yield _BREAKS[element.tag] * min(int(element.get(f"{_TEXT}c", 1)), _MOST_BLANKS)
    yield element.text or ""
    for child in element:
        yield from itertools.chain(_pieces(child), [child.tail or ""])
