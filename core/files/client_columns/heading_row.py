"""Finding a table's row of headings, below its titles."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from core.errors import FileError
from core.files.client_columns.headings import (
    Heading,
    headings_of,
    heads_partners_columns,
    is_about_partner,
)
from core.files.rows import MOST_COLUMNS, Grid, Merge, Row

_MOST_TITLE_ROWS = 50


@dataclass(frozen=True)
class HeadingRow:
    grid: Grid
    number: int
    headings: list[Heading]
    titles: list[str]

    @property
    def known(self) -> int:
        return len({heading.name for heading in self.headings} - {None})


def heading_rows(grids: Sequence[Grid]) -> list[HeadingRow]:
    """The likeliest row of each grid, the best first."""
    by_grid = [_first_rows(grid, with_translations=False) for grid in grids]
    if not _has_row_known_in_full([row for found in by_grid for row in found]):
        by_grid = [_first_rows(grid, with_translations=True) for grid in grids]
    rows = [max(found, key=_merit) for found in by_grid if found]
    return sorted(rows, key=_merit, reverse=True)


def with_merges_filled(rows: Iterable[Row], merges: Sequence[Merge]) -> Iterator[Row]:
    """A merged value counts in every row that it spans, and a merged number in every column."""
    waiting = sorted(merges, key=lambda merge: merge.rows.start, reverse=True)
    open_merges: dict[int, tuple[Merge, object]] = {}
    for number, cells in rows:
        while waiting and waiting[-1].rows.start <= number:
            merge = waiting.pop()
            if merge.rows.start == number and merge.places.start < len(cells):
                value = cells[merge.places.start]
                places = merge.places[: 1 if isinstance(value, str) else MOST_COLUMNS]
                open_merges.update(dict.fromkeys(places, (merge, value)))
        open_merges = {place: each for place, each in open_merges.items() if number in each[0].rows}
        for place, (_, value) in open_merges.items():
            cells += [None] * (place + 1 - len(cells))
            cells[place] = value
        yield number, cells


def _merit(row: HeadingRow) -> tuple[int, int]:
    """The row that names the most inputs, and among equals the widest."""
    return row.known, sum(bool(heading.text) for heading in row.headings)


def _has_row_known_in_full(rows: Sequence[HeadingRow]) -> bool:
    """And none wider, so that the slow catalogues of translations have nothing to add."""
    widest = max((_merit(row)[1] for row in rows), default=0)
    return any(sum(bool(heading.name) for heading in row.headings) == widest for row in rows)


def _first_rows(grid: Grid, *, with_translations: bool) -> list[HeadingRow]:
    rows: list[HeadingRow] = []
    titles: list[str] = []
    above: list[str] = []
    try:
        first_rows = itertools.islice(grid.rows(), _MOST_TITLE_ROWS)
        for number, cells in with_merges_filled(first_rows, grid.merges):
            texts = ["" if cell is None else str(cell) for cell in cells]
            grouped = _under_groups(texts, above, number - 1, grid.merges)
            headings = headings_of(grouped, with_translations=with_translations)
            rows.append(HeadingRow(grid, number, headings, titles))
            titles, above = [*titles, *filter(None, texts)], texts
    except FileError:
        # A wrong separator can garble a text. The right one fails again when it is read in full.
        if grid.sheet:
            raise
    return rows


def _under_groups(
    texts: list[str], above: list[str], number_above: int, merges: Sequence[Merge]
) -> list[str]:
    """With "Partner" above "Name" and "Age", those are the partner's."""
    texts = texts.copy()
    for start, group in enumerate(above):
        if heads_partners_columns(group):
            end = next((p for p in range(start + 1, len(above)) if above[p]), len(texts))
            spans = (m.places for m in merges if number_above in m.rows and start in m.places)
            for place in next(spans, range(start, end)):
                if place < len(texts) and texts[place] and not is_about_partner(texts[place]):
                    texts[place] = f"Partner: {texts[place]}"
    return texts
