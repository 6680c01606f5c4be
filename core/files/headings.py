"""Finding a table's row of headings, and the input that each heading names."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from core.errors import FileError
from core.files.grids import Grid
from core.household.client import Client
from core.inputs.declarations import simplified

_MOST_TITLE_ROWS = 50
_LONGEST = 100
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]\s*$")
_PLAIN_UNITS = re.compile(r"[(\[]\s*(%|years?|a year|\W|[A-Z]{3})\s*[)\]]\s*")
_OTHER_SPELLINGS = {
    "name": ("Client", "Client name", "Full name"),
    "reference": ("ID", "Client ID", "Client no", "Client ref", "Ref", "Customer number"),
    "date_of_birth": ("DOB", "Born", "Birth date", "Birthday"),
}


@dataclass(frozen=True)
class Heading:
    text: str
    name: str | None
    """The input that the column holds, if it is known."""


@dataclass(frozen=True)
class HeadingRow:
    grid: Grid
    number: int
    headings: list[Heading]

    @property
    def known(self) -> int:
        return sum(heading.name is not None for heading in self.headings)


def heading_rows(grids: Sequence[Grid]) -> list[HeadingRow]:
    """The likeliest row of each grid, the best first. Titles may stand above it."""
    rows = [max(found, key=_merit) for grid in grids if (found := _first_rows(grid))]
    return sorted(rows, key=_merit, reverse=True)


def _merit(row: HeadingRow) -> tuple[int, int]:
    """The row that names the most inputs, and among equals the widest."""
    return row.known, sum(bool(heading.text) for heading in row.headings)


def _first_rows(grid: Grid) -> list[HeadingRow]:
    rows = []
    try:
        for number, cells in itertools.islice(grid.rows(), _MOST_TITLE_ROWS):
            texts = ["" if cell is None else str(cell) for cell in cells]
            rows.append(HeadingRow(grid, number, [Heading(t, _input_named(t)) for t in texts]))
    except FileError:
        # A wrong separator can garble a text. The right one fails again when it is read in full.
        if grid.sheet:
            raise
    return rows


def _input_named(heading: str) -> str | None:
    if len(heading) > _LONGEST or re.search(r"[,;|]", heading):
        return None
    # "Savings (EUR)" is savings; "Savings (thousands)" or "Salary (monthly)" is something else.
    unit = _UNIT.search(heading)
    if unit and _PLAIN_UNITS.fullmatch(unit[0]):
        heading = heading[: unit.start()]
    return _names_by_spelling().get(simplified(heading))


@cache
def _names_by_spelling() -> dict[str, str]:
    declarations = Client.declarations()
    spellings = [
        *((text, name) for name, texts in _OTHER_SPELLINGS.items() for text in texts),
        *((declaration.label, name) for name, declaration in declarations.items()),
        *((name, name) for name in declarations),
    ]
    return {simplified(text): name for text, name in spellings}
