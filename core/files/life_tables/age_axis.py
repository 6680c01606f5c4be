"""Where the ages run in a sheet. Every layout is turned into strips with the ages down a column."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from core.files.life_tables.cells import age_of, is_figure
from core.files.life_tables.pages import Cells
from core.files.life_tables.vocabulary import names_age

_USUAL_STEPS = (1, 4, 5, 10)
_FEWEST_UNHEADED_AGES = 3
_HEADING_ROWS = 60


@dataclass(frozen=True)
class Strip:
    """One column of ages, with the columns that belong to it."""

    rows: Cells
    age_column: int
    first_column: int = 0
    """Its place in the sheet."""
    titles: tuple[str, ...] = ()
    """Those that stand outside it, above the sheet's first strip."""


def strips(rows: Cells) -> list[Strip]:
    if not rows or len(rows[0]) < 2:
        return []
    columns = list(zip(*rows, strict=True))
    down = [_age_count(column) for column in columns]
    across = [_age_count(row) for row in rows[:_HEADING_ROWS]]
    if max(across) > max(down):
        return [_turned(rows, across.index(max(across)))]
    if not max(down):
        return []
    likely = [place for place, count in enumerate(down) if count]
    headed = [place for place in likely if _is_headed(columns[place])]
    places = [place for place in headed if 4 * down[place] >= max(down)] or [down.index(max(down))]
    # "Age from" and "Age to" side by side are one table's ages.
    places = [place for place in places if place - 1 not in places]
    edges = [0, *places[1:], len(columns)]
    titles = _lone_cells(rows[: _first_age_at(columns[places[0]])])
    return [
        Strip([row[left:right] for row in rows], place - left, left, titles if left else ())
        for place, (left, right) in zip(places, pairwise(edges), strict=True)
    ]


def _age_count(line: Sequence[Any]) -> int:
    """How many ages follow one another in a row or column; 0 if it is not one of ages."""
    sample = [cell for cell in line[-200:] if is_figure(cell)]
    if 2 * sum(age_of(cell) is None for cell in sample) > len(sample):
        return 0
    found = [(cell, age.start) for cell in line if cell is not None and (age := age_of(cell))]
    ages = [age for _, age in found]
    is_headed = _is_headed(line)
    if is_headed or 2 * sum(not is_figure(cell) for cell, _ in found) > len(found):
        ages = sorted(set(ages))  # Known to be ages, they may come in any order.
    rising = {later for earlier, later in pairwise(ages) if later - earlier in _USUAL_STEPS}
    falling = {later for earlier, later in pairwise(ages) if earlier - later == 1}
    count = max(len(rising), len(falling)) + 1
    is_orderly = count >= 0.6 * len(set(ages))
    return count if is_orderly and count >= (2 if is_headed else _FEWEST_UNHEADED_AGES) else 0


def _first_age_at(line: Sequence[Any]) -> int:
    return next((place for place, cell in enumerate(line) if age_of(cell)), 0)


def _is_headed(line: Sequence[Any]) -> bool:
    above = [cell for cell in line[: _first_age_at(line)] if isinstance(cell, str)]
    return any(len(cell) < 50 and names_age(cell) for cell in above[-3:])


def _turned(rows: Cells, age_row: int) -> Strip:
    """Ages across the page. A label on a row of its own becomes a heading of the rows below."""
    above = [row for row in rows[:age_row] if _filled_count(row) > 1]
    table = [[None, *row] for row in [*above, rows[age_row]]]
    label = None
    for row in rows[age_row + 1 :]:
        if _filled_count(row) == 1:
            label = _lone_cells([row])[0]
        elif row != rows[age_row]:
            table.append([label, *row])
    turned = [list(column) for column in zip(*table, strict=True)]
    return Strip(turned, len(above), titles=_lone_cells(rows[:age_row]))


def _filled_count(row: Sequence[Any]) -> int:
    return len(row) - row.count(None)


def _lone_cells(rows: Cells) -> tuple[str, ...]:
    lone = (row for row in rows if _filled_count(row) == 1)
    return tuple(str(cell) for row in lone for cell in row if cell is not None)
