"""A table of year, stocks, bonds, inflation and perhaps cash, as a history."""

import datetime
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from core.assumptions.history import FEWEST_YEARS, FIRST_YEAR, LAST_YEAR, History
from core.errors import FileError, UserError, quoted
from core.files.cell_kinds import ErrorCell, Percentage
from core.files.grids import Grid, Row, read_grids
from core.files.returns.scales import RawColumn, Scale, scales_of
from core.text.letters import words_in
from core.text.numbers import evident_decimal_mark, read_number
from core.text.translation import marked, tr

_WORDS = {
    "stocks": "stocks stock equities equity shares azioni aktier",
    "bonds": "bonds bond gilts obbligazioni obligationer",
    "inflation": "inflation cpi rpi hicp inflazione forbrugerpriser",
    "cash": "cash bills bill liquidita kontanter pengemarked",
    "year": "year yr date anno ar aar",
}
_NEEDED = ("year", "stocks", "bonds", "inflation")
_LEVELS, _NOT_NOMINAL_RETURNS = {"index", "level", "indice", "indeks"}, {"real", "reale", "yield"}
_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "-", "–", "—", ".", "..", "...", "n.d."}
_TITLE_ROWS, _LONGEST_HEADING, _YEARS_NAMED = 30, 100, 10
_READ_AS = {
    Scale.FACTORS: marked("The column {heading} was read as growth factors."),
    Scale.LEVELS: marked("The column {heading} was read as an index at the end of each year."),
}


def read_history(path: Path, encoding: str | None = None) -> tuple[History, list[str]]:
    """The history, and notes on what had to be guessed or left out."""
    grids, notes = read_grids(path, encoding)
    for grid in grids:
        for number, cells in _first_rows(grid):
            if set(_NEEDED) <= {_kind_of(cell) for cell in cells}:
                try:
                    return _history(path.stem[:200], grid, (number, cells), notes), notes
                except FileError:
                    raise
                except UserError as error:
                    raise FileError(path, str(error)) from None
    reason = tr(
        "Has no row of headings with year, stocks, bonds and inflation. The returns must be "
        "nominal, and not yields."
    )
    raise FileError(path, reason)


def _first_rows(grid: Grid) -> Iterator[Row]:
    try:
        yield from islice(grid.rows(), _TITLE_ROWS)
    except FileError:  # Perhaps only with this separator.
        return


def _kind_of(cell: Any) -> str | None:
    words = set(words_in(str(cell)[:_LONGEST_HEADING]))
    kinds = [kind for kind, known in _WORDS.items() if words & set(known.split())]
    if len(kinds) - ("year" in kinds) > 1 or (words & _NOT_NOMINAL_RETURNS and kinds != ["cash"]):
        return None
    return next(iter(kinds), None)


def _history(title: str, grid: Grid, top: Row, notes: list[str]) -> History:
    headings, places = top[1], dict[str, int]()
    for place, heading in enumerate(headings):
        if (kind := _kind_of(heading)) and places.setdefault(kind, place) != place:
            first, second = quoted(headings[places[kind]]), quoted(heading)
            raise UserError(
                tr(
                    "Both {first} and {second} could be meant. Keep one.",
                    first=first,
                    second=second,
                )
            )
    rows = _rows_by_year(grid, top[0], places.pop("year"), list(places.values()))
    if len(rows) < FEWEST_YEARS:
        raise UserError(tr("It takes at least {fewest} full years.", fewest=FEWEST_YEARS))
    years = np.arange(min(rows), max(rows) + 1)
    texts = (cell for _, cells in rows.values() for cell in cells if isinstance(cell, str))
    marks = set(filter(None, map(evident_decimal_mark, texts)))
    mark = marks.pop() if len(marks) == 1 else grid.usual_decimal_mark
    columns = [
        _column(
            kind, str(headings[place]), [rows.get(year, (0, [])) for year in years], place, mark
        )
        for kind, place in places.items()
    ]
    columns = [each for each in columns if each.kind != "cash" or not np.isnan(each.numbers).all()]
    if empty := [each.heading for each in columns if np.isnan(each.numbers).all()]:
        raise UserError(tr("The column {heading} is empty.", heading=empty[0]))
    rates = {}
    for column, scale in zip(columns, scales_of(columns), strict=True):
        rates[column.kind] = column.rates(scale)
        if (lost := rates[column.kind] <= -1).any():
            raise UserError(tr("Row {row} has a loss of 100% or more.", row=column.rows[lost][0]))
        if scale in _READ_AS:
            notes.append(tr(_READ_AS[scale], heading=column.heading))
    whole = np.all([np.isfinite(rates[kind]) for kind in _NEEDED[1:]], axis=0)
    is_missing = np.any([np.isnan(each.numbers) for each in columns if each.kind != "cash"], axis=0)
    if missing := years[is_missing].tolist():
        named = ", ".join(map(str, missing[:_YEARS_NAMED])) + "…" * (len(missing) > _YEARS_NAMED)
        notes.append(tr("Figures are missing for {years}, and were not filled in.", years=named))
    if "cash" in rates and not np.isfinite(rates["cash"][whole]).all():
        del rates["cash"]
        notes.append(tr("Cash is missing for some years, so it was left out."))
    series = {kind: each[whole].tolist() for kind, each in rates.items()}
    if whole.sum() < FEWEST_YEARS:
        raise UserError(tr("It takes at least {fewest} full years.", fewest=FEWEST_YEARS))
    return History.read({"title": title, "years": years[whole].tolist(), **series})


def _rows_by_year(grid: Grid, top: int, place: int, others: list[int]) -> dict[int, Row]:
    """Totals and footnotes have no year. A row of figures with a mistyped one is refused."""
    rows: dict[int, Row] = {}
    for number, cells in grid.rows():
        cell = cells[place] if place < len(cells) and number > top else None
        found = re.findall(
            r"(?<!\d)\d{4}(?!\d)",
            re.sub(r"^(\d)[.,\s]?(\d{3})([.,]0+)?$", r"\1\2", str(cell)[:100]),
        )
        has_figures = any(
            re.search(r"\d", str(cells[each])) for each in others if each < len(cells)
        )
        is_words = not isinstance(cell, datetime.date) and re.search(r"[^\W\d]{4}", str(cell)[:100])
        if is_words or not (has_figures or len(found) == 1):
            continue
        if len(found) != 1 or not FIRST_YEAR <= (year := int(found[0])) <= LAST_YEAR:
            raise UserError(
                tr("In row {row}, {value} is not a year.", row=number, value=quoted(cell))
            )
        if year in rows:
            reason = tr(
                "Rows {first} and {second} are both for {year}. Give one row a year.",
                first=rows[year][0],
                second=number,
                year=year,
            )
            raise UserError(reason)
        rows[year] = number, cells
    return rows


def _column(kind: str, heading: str, rows: list[Row], place: int, mark: str | None) -> RawColumn:
    numbers, signs = np.full(len(rows), np.nan), np.zeros(len(rows), bool)
    for at, (number, cells) in enumerate(rows):
        cell = cells[place] if place < len(cells) else None
        if cell is None or isinstance(cell, ErrorCell) or str(cell).casefold() in _MISSING:
            continue
        try:
            numbers[at], signs[at] = _number(cell, mark)
        except UserError as error:
            raise UserError(tr("In row {row}: {reason}", row=number, reason=error)) from None
    words = set(words_in(heading))
    says_percent = "%" in heading or words & {"percent", "pct", "cent", "procent"}
    stated = Scale.PER_CENT if says_percent else Scale.LEVELS if words & _LEVELS else None
    return RawColumn(
        kind, quoted(heading), np.array([row for row, _ in rows]), numbers, signs, stated
    )


def _number(cell: Any, mark: str | None) -> tuple[float, bool]:
    """With whether it had a % sign."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell), isinstance(cell, Percentage)
    typed = read_number(re.sub(r"^\((.+)\)$", r"-\1", str(cell)), mark)
    return float(typed.value / (100 if typed.has_percent_sign else 1)), typed.has_percent_sign
