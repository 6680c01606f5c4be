"""A strip's runs of figures, each with the titles and column headings that stand above it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from core.files.life_tables.age_axis import Strip
from core.files.life_tables.cells import age_of, is_figure
from core.files.life_tables.pages import Cells
from core.files.life_tables.periods import period_in, period_of
from core.files.life_tables.vocabulary import measure_in, names_age, sex_in


@dataclass(frozen=True)
class Heading:
    own: tuple[str, ...] = ()
    """The cells right above a column, from the top."""
    shared: tuple[str, ...] = ()
    """Merged cells that reach over it from another column, from the top."""

    @property
    def texts(self) -> list[str]:
        """The most particular first. The joined cells mend a heading broken over rows."""
        return [*reversed(self.own), " ".join(self.own), *reversed(self.shared)]


@dataclass(frozen=True)
class Block:
    titles: tuple[str, ...]
    """Of this block and all before it, from the top."""
    headings: Sequence[Heading]
    rows: Cells


def blocks(strip: Strip) -> Iterator[Block]:
    """A block without headings of its own keeps those of the block before."""
    titles, at = strip.titles, strip.age_column
    headings: Sequence[Heading] = [Heading()] * len(strip.rows[0])
    for has_age, group in groupby(_meaningful_rows(strip), lambda row: bool(age_of(row[at]))):
        rows = list(group)
        if has_age:
            yield Block(titles, headings, rows)
            continue
        titles += tuple(title for row in rows for title in _titles_in(row, at))
        heading_rows = [row for row in rows if not _is_label(row)]
        is_first = not any(heading.own for heading in headings)
        if any(is_first or len(_texts(row)) > 1 for row in heading_rows):
            headings = _headings(heading_rows, at)


def _meaningful_rows(strip: Strip) -> Iterator[list[Any]]:
    """Without empty rows, totals and the numbering of columns; with a merged age on every row."""
    at, age = strip.age_column, None
    for row in strip.rows:
        if all(cell is None for cell in row) or _numbers_the_columns(row):
            continue
        if age_of(row[at]):
            age = row[at]
            yield row
        elif _has_decimals(row) and (age is None or row[at] is not None):
            continue  # Figures with a mistyped age are no heading.
        elif age is None or not any(is_figure(cell) and not period_of(cell) for cell in row):
            age = None
            yield row
        elif row[at] is None and any(isinstance(c, str) and not is_figure(c) for c in row[at:]):
            yield [*row[:at], age, *row[at + 1 :]]


def stray_ages(strip: Strip) -> tuple[str, ...]:
    """What stands for the age in rows that are filled like the table's first or last."""
    at = strip.age_column
    aged = [place for place, row in enumerate(strip.rows) if age_of(row[at])]
    beside = [*strip.rows[: aged[0]][-1:], *strip.rows[aged[-1] + 1 :][:1]] if aged else []
    return tuple(str(row[at] or "") for row in beside if _is_data(row, at))


def _is_data(row: list[Any], age_column: int) -> bool:
    """Rather than years, totals, the numbering of columns or the heading "1000 qx"."""
    if sex_in(str(row[age_column]), codes=True) == "total" or _numbers_the_columns(row):
        return False
    figures = (cell for cell in row[age_column + 1 :] if is_figure(cell))
    return any(not (period_of(cell) or measure_in(str(cell))) for cell in figures)


def _has_decimals(row: list[Any]) -> bool:
    return any(is_figure(cell) and re.search(r"[.,]\d*[1-9]", str(cell)) for cell in row)


def _numbers_the_columns(row: list[Any]) -> bool:
    if str(row[0]).strip("()") not in ("0", "1"):
        return False
    texts = [text.strip("()") for text in _texts(row)]
    first = int(texts[0])
    return len(texts) > 2 and texts == [str(first + place) for place in range(len(texts))]


def _texts(row: Sequence[Any]) -> list[str]:
    return [str(cell) for cell in row if cell is not None]


def _titles_in(row: list[Any], age_column: int) -> list[str]:
    texts = _texts(row)
    if len(texts) == 1:
        return texts
    if _is_label(row):
        return [" ".join(texts)]
    return [text for text in _texts(row[: age_column + 1]) if not names_age(text) or len(text) > 30]


def _is_label(row: list[Any]) -> bool:
    """Whether a row speaks of the whole block, as "Males" or "Year:, 2019" do."""
    texts = _texts(row)
    if len(texts) == 1:
        return bool(sex_in(texts[0]) or period_in(texts[0]) or len(texts[0]) > 60)
    return len(texts) == 2 and texts[0].endswith(":") and not names_age(texts[0])


def _headings(rows: Cells, age_column: int) -> list[Heading]:
    groups = _repeated_groups(rows[-1], age_column)
    spread = [_spread(row, age_column, groups) for row in rows]
    headings = []
    for place in range(len(rows[0])):
        own = [level for level, row in enumerate(rows) if row[place] is not None]
        shared = [spread[level][place] for level in range(max(own, default=0)) if level not in own]
        headings.append(Heading(tuple(str(rows[i][place]) for i in own), tuple(_texts(shared))))
    return headings


def _repeated_groups(row: list[Any], age_column: int) -> list[range]:
    """The runs of columns in "qx, lx, ex, qx, lx, ex"."""
    first = next((cell for cell in row[age_column + 1 :] if cell is not None), None)
    starts = [place for place in range(age_column + 1, len(row)) if row[place] == first]
    return [range(*ends) for ends in pairwise([*starts, len(row)])]


def _spread(row: list[Any], age_column: int, groups: list[range]) -> list[Any]:
    """A merged cell is stored in its first column. One that was only centred may be in any."""
    spread = list(row)
    labels = [_texts(row[group.start : group.stop]) for group in groups]
    if len(groups) > 1 and all(len(each) == 1 for each in labels):
        for group, (label,) in zip(groups, labels, strict=True):
            spread[group.start : group.stop] = [label] * len(group)
    for place in range(age_column + 2, len(row)):
        if spread[place] is None:
            spread[place] = spread[place - 1]
    return spread
