"""The rows of one table as arrays of deaths or exposures, by age and year."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd

from core.errors import FileError, UserError, quoted
from core.files.experience_headings import TOTAL, Layout, Meaning, sex_named
from core.files.grids import Percentage, Row, UnsavedFormula
from core.numerics.arrays import Floats
from core.text.numbers import could_be_read_two_ways, evident_decimal_mark, read_number

AGES, YEARS = range(131), range(1600, 2201)
LARGEST_COUNT = 1e12
_MISSING = {".", "..", "...", ":", "-", "–", "na", "n/a", "#n/a", "nan", "null"}
_WHOLE = re.compile(r"(\d{1,4})(?:[.,]0*)?\s*(\+|and over|or over|plus)?", re.IGNORECASE)
_PLAIN = {mark: re.compile(rf"\d{{1,15}}(\{mark}\d*)?", re.ASCII) for mark in ".,"}

Place = tuple[int, int, str | None]
"""A year, an age and a sex."""


@dataclass(frozen=True)
class Counts:
    title: str
    ages: range
    years: range
    values: dict[Meaning, Floats]
    notes: tuple[str, ...]


def read_counts(path: Path, layout: Layout) -> Counts:
    rows, notes = _rows_by_place(path, layout)
    texts = [
        cell
        for _, cells in rows.values()
        for column in layout.counts.values()
        if isinstance(cell := cells[column], str)
    ]
    mark, guess = _decimal_mark(texts, layout.grid.usual_decimal_mark)
    counts = pd.DataFrame(list(rows), columns=["year", "age", "sex"]).fillna({"sex": ""})
    ages, years = (range(counts[name].min(), counts[name].max() + 1) for name in ("age", "year"))
    values: dict[Meaning, Floats] = {}
    for (kind, column_sex), column in layout.counts.items():
        numbers = []
        for (year, age, _), (number, cells) in rows.items():
            try:
                numbers.append(_count(cells[column], mark))
            except UserError as error:
                where = f"Row {number}, {year} at age {age}, {column_sex or kind}"
                raise FileError(path, f"{where}: {error}") from None
        for row_sex, own in counts.assign(count=numbers).groupby("sex", sort=False):
            sex = row_sex or column_sex  # Beside a column of sexes, "Total deaths" is that row's.
            if (kind, sex) in values:
                raise FileError(path, "Gives the sex both in a column and in the headings.")
            grid = own.pivot(index="age", columns="year", values="count")
            values[kind, sex] = grid.reindex(ages, columns=years).to_numpy(float).copy()
    return Counts(layout.title, ages, years, values, (*notes, *guess))


def _rows_by_place(path: Path, layout: Layout) -> tuple[dict[Place, Row], list[str]]:
    """The rows of data, padded to the headings' width, and a note on any others."""
    year_at, age_at = layout.columns["year", None], layout.columns["age", None]
    sex_at = layout.columns.get(("sex", None))
    rows: dict[Place, Row] = {}
    skipped, headings = [], None
    for number, cells in layout.grid.rows():
        if number == layout.row_number:
            headings = cells
        if number <= layout.row_number or cells == headings:
            continue
        padded = cells + [None] * (layout.width - len(cells))
        year, age = padded[year_at], padded[age_at]
        if _is_remark(cells) or _is_total(year) or _is_total(age):
            skipped.append(number)
            continue
        try:
            if len(cells) > layout.width and not layout.grid.sheet:
                raise UserError("Has more values than there are headings. Check its separators.")
            sex = None if sex_at is None else _sex(padded[sex_at])
            place = _whole(year, "year", YEARS), _whole(age, "age", AGES), sex
        except UserError as error:
            raise FileError(path, f"Row {number}: {error}") from None
        if place in rows:
            raise FileError(
                path, f"Rows {rows[place][0]} and {number} are both {place[0]} at age {place[1]}."
            )
        rows[place] = number, padded
    if not rows:
        raise FileError(path, "Has headings but no data.")
    last_age = max(age for _, age, _ in rows)
    for (_, age, _), (number, cells) in rows.items():
        if age < last_age and _is_open(cells[age_at]):
            reason = f"{quoted(cells[age_at])} takes in all later ages, but is not the last age."
            raise FileError(path, f"Row {number}: {reason}")
    note = "Rows of totals or remarks were left out: {count}, from row {first}."
    return rows, [note.format(count=len(skipped), first=skipped[0])] if skipped else []


def _is_remark(cells: list[Any]) -> bool:
    first = next(cell for cell in cells if cell is not None)
    if not isinstance(first, str) or first[0].isdigit():
        return False
    return first[0] == "#" or not any(_WHOLE.fullmatch(str(cell)) for cell in cells)


@lru_cache(maxsize=1024)
def _is_open(age: Any) -> bool:
    return bool((match := _WHOLE.fullmatch(str(age))) and match[2])


def _is_total(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold() in (TOTAL, "all", "all ages")


@lru_cache(maxsize=64)
def _sex(cell: Any) -> str:
    if sex := sex_named(cell):
        return sex
    raise UserError(f"The sex is {quoted(cell) if cell else 'empty'}. Write female or male.")


@lru_cache(maxsize=1024, typed=True)
def _whole(cell: Any, what: str, allowed: range) -> int:
    if cell is None:
        raise UserError(f"The {what} is empty.")
    match = _WHOLE.fullmatch(str(cell))
    if not match or int(match[1]) not in allowed or (match[2] and what == "year"):
        raise UserError(
            f"{quoted(cell)} is not a single {what} from {allowed[0]} to {allowed[-1]}."
        )
    return int(match[1])


def _decimal_mark(texts: Sequence[str], usual: str | None) -> tuple[str | None, list[str]]:
    """The mark that the numbers prove; failing that, the separator's usual one, with a note."""
    marked = [text for text in texts if "." in text or "," in text]
    if mark := next(filter(None, map(evident_decimal_mark, marked)), None):
        return mark, []
    doubtful = next(filter(could_be_read_two_ways, marked), None)
    if not (usual and doubtful):
        return usual, []
    reading = "decimals" if usual in doubtful else "thousands"
    return usual, [
        f"Numbers such as {doubtful} can be read in two ways, and were read as {reading}."
    ]


def _count(cell: Any, mark: str | None) -> float:
    if isinstance(cell, str) and mark and _PLAIN[mark].fullmatch(cell):
        value = float(cell.replace(",", "."))
    elif cell is None or (isinstance(cell, str) and cell.casefold() in _MISSING):
        return math.nan
    elif isinstance(cell, UnsavedFormula):
        raise UserError("The formula has no saved result. Open the workbook and save it again.")
    elif isinstance(cell, Percentage) or "%" in str(cell):
        raise UserError("Is a percentage, not a count.")
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        value = cell
    else:
        value = float(read_number(str(cell), mark).value)
    if value < 0:
        raise UserError(f"{quoted(cell)} is negative.")
    if value > LARGEST_COUNT:
        raise UserError(f"{quoted(cell)} is too large to be a count.")
    return value
