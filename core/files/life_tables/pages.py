"""A file's sheets, or the ways to split its text, as rectangles of cells."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from core.files.grids import Grid, Row, filled_rows
from core.files.life_tables.cells import is_figure

Cells = list[list[Any]]
_LONGEST_TEXT = 1000
_FULL_WIDTH = {ord("！") + place: ord("!") + place for place in range(94)}


def shortened(cell: Any) -> Any:
    """Labels are searched with patterns whose time grows with the square of the text's length."""
    return cell[:_LONGEST_TEXT] if isinstance(cell, str) else cell


def _tidied(cell: Any) -> Any:
    is_foreign = isinstance(cell, str) and not cell.isascii()
    return shortened(cell).translate(_FULL_WIDTH) if is_foreign else shortened(cell)


def rectangle(grid: Grid) -> Cells:
    rows = [list(map(_tidied, cells)) for _, cells in grid.rows()]
    # Eurostat packs a row's labels into its first cell, under "freq,indic_de,sex,age,geo\time".
    if rows and re.fullmatch(r"(\w+,)+\w+\\\w+", str(rows[0][0])):
        rows = [[*str(row[0]).split(","), *row[1:]] for row in rows]
    width = max(map(len, rows), default=0)
    return [row + [None] * (width - len(row)) for row in rows]


def aligned_rows(path: Path, text: str) -> Iterator[Row]:
    """Columns that are set apart by blanks. Only the figures and their headings are split."""
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    holds_figures = [_holds_figures(line) for line in lines]
    widths = Counter(
        len(line.split()) for line, held in zip(lines, holds_figures, strict=True) if held
    )
    width = max(widths, key=widths.__getitem__, default=0)

    def split(line: str, has_figures: bool, heads_figures: bool) -> list[str]:
        ways = (line.split(), re.split(r"\s{2,}|\t", line))
        fitting = [cells for cells in ways if len(cells) == width]
        if fitting and (has_figures or heads_figures):
            return fitting[0]
        return ways[1] if has_figures else [line]

    return filled_rows(path, map(split, lines, holds_figures, [*holds_figures[1:], False]))


def _holds_figures(line: str) -> bool:
    words = line.split()
    return (len(words) > 1 and is_figure(words[-1]) and not words[0].isalpha()) or (
        2 * sum(map(is_figure, words)) > len(words) > 1
    )
