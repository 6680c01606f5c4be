"""A CSV file or a workbook with one client to a row."""

import itertools
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from core.client import Client
from core.declarations import Number, simplified
from core.errors import FileError, InputError, UserError, quoted
from core.files.grids import Grid, Percentage, Row, UnsavedFormula, read_grids
from core.inputs import unknown_name
from core.number_text import could_be_read_two_ways, evident_decimal_mark

_MOST_TITLE_ROWS = 50
_UNIT_IN_HEADING = re.compile(r"[(\[][^()\[\]]*[)\]]\s*$")
_PLAIN_UNITS = re.compile(r"[(\[]\s*(%|years?|a year|\W|[A-Z]{3})\s*[)\]]\s*")


@dataclass(frozen=True)
class Heading:
    text: str
    name: str | None
    """The input that the column holds, if it is known."""


@dataclass(frozen=True)
class ClientRow:
    number: int
    client: Client | None
    error: str = ""


@dataclass(frozen=True)
class ClientTable:
    path: Path
    headings: list[Heading]
    rows: list[Row]
    decimal_mark: str | None
    notes: list[str]

    def refuse_unknown_columns(self) -> None:
        for heading in self.headings:
            if heading.text and not heading.name:
                reason = unknown_name(heading.text, Client.model_fields)
                raise FileError(self.path, f"column {quoted(heading.text)}: {reason}")

    def client_rows(self) -> list[ClientRow]:
        return [self._client_row(*row) for row in self.rows]

    def _client_row(self, number: int, cells: list[Any]) -> ClientRow:
        values = {}
        try:
            for heading, cell in itertools.zip_longest(self.headings, cells):
                if cell is None:
                    continue
                if heading is None or not heading.text:
                    raise UserError(f"{quoted(cell)} stands in a column without a heading.")
                if heading.name:
                    values[heading.name] = self._value(heading.name, heading.text, cell)
            return ClientRow(number, Client.read(values))
        except UserError as error:
            return ClientRow(number, None, str(error))

    def _value(self, name: str, heading: str, cell: Any) -> Any:
        if isinstance(cell, UnsavedFormula):
            raise InputError(name, "Is a formula with no result. Open and save the workbook.")
        declaration = Client.declarations()[name]
        in_hundredths = isinstance(declaration, Number) and declaration.unit.is_percent
        if in_hundredths and "%" in heading and not isinstance(cell, Percentage):
            cell = (
                f"{cell:e}%" if isinstance(cell, float) else re.sub(r"%?(;|$)", r"%\1", str(cell))
            )
        try:
            return declaration.read(cell, self.decimal_mark)
        except UserError as error:
            raise InputError(name, str(error)) from None


def read_client_table(
    path: Path, encoding: str | None = None, decimal_mark: str | None = None
) -> ClientTable:
    grids, notes = read_grids(path, encoding)
    found = [(grid, *heading_row) for grid in grids if (heading_row := _find_headings(grid))]
    if not found:
        raise FileError(path, "Has no row of headings, such as name, age, savings and salary.")
    grid, heading_number, headings = max(found, key=lambda each: _known(each[2]))
    if others := [other.sheet for other, *_ in found if other.sheet and other is not grid]:
        notes.append(f"Only the sheet {grid.sheet} was read, and not {', '.join(others)}.")
    names = [heading.name for heading in headings if heading.name]
    for name in names:
        if names.count(name) > 1:
            raise FileError(path, f"{name}: Is given in two columns.")
    rows = [row for row in grid.rows() if row[0] > heading_number]
    if not rows:
        raise FileError(path, "Has headings but no clients.")
    decimal_mark = decimal_mark or _decimal_mark(grid, headings, rows, notes)
    return ClientTable(path, headings, rows, decimal_mark, notes)


def _find_headings(grid: Grid) -> tuple[int, list[Heading]] | None:
    """The first row that names the most inputs. Titles may stand above it."""
    candidates = []
    try:
        for number, cells in itertools.islice(grid.rows(), _MOST_TITLE_ROWS):
            texts = ["" if cell is None else str(cell) for cell in cells]
            candidates.append((number, [Heading(text, _input_named(text)) for text in texts]))
    except FileError:
        # A wrong separator can garble a text. The right one fails again when it is read in full.
        if grid.sheet:
            raise
    best = max(candidates, key=lambda candidate: _known(candidate[1]), default=None)
    return best if best and _known(best[1]) else None


def _known(headings: list[Heading]) -> int:
    return sum(heading.name is not None for heading in headings)


def _input_named(heading: str) -> str | None:
    if len(heading) > 100 or re.search(r"[,;|]", heading):
        return None
    # "Savings (EUR)" is savings; "Savings (thousands)" or "Salary (monthly)" is something else.
    unit = _UNIT_IN_HEADING.search(heading)
    if unit and _PLAIN_UNITS.fullmatch(unit[0]):
        heading = heading[: unit.start()]
    return _names_by_spelling().get(simplified(heading))


@cache
def _names_by_spelling() -> dict[str, str]:
    declarations = Client.declarations()
    by_label = {simplified(declaration.label): name for name, declaration in declarations.items()}
    return by_label | {simplified(name): name for name in declarations}


def _decimal_mark(
    grid: Grid, headings: list[Heading], rows: list[Row], notes: list[str]
) -> str | None:
    """The mark that the file's own numbers prove, or else the one usual with its separator."""
    declarations = Client.declarations()
    texts = {
        cell
        for _, cells in rows
        for heading, cell in zip(headings, cells, strict=False)
        if isinstance(cell, str) and isinstance(declarations.get(heading.name or ""), Number)
    }
    marks = {evident_decimal_mark(text) for text in texts} - {None}
    if marks:
        return marks.pop() if len(marks) == 1 else None
    doubtful = min(filter(could_be_read_two_ways, texts), default=None)
    if doubtful and grid.usual_decimal_mark:
        notes.append(
            f"Numbers such as {quoted(doubtful)} were read with "
            f'"{grid.usual_decimal_mark}" as the decimal mark, as is usual with this separator.'
        )
    return grid.usual_decimal_mark
