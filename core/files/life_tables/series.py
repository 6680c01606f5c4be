"""A sheet's figures as series by age, each with its sex, period, measure and other labels."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, TypeVar

from core.errors import quoted
from core.files.life_tables.age_axis import Strip, strips
from core.files.life_tables.blocks import Block, Heading, blocks, stray_ages
from core.files.life_tables.cells import (
    AgeLabel,
    age_of,
    implied_decimal_mark,
    is_figure,
    numbers_of,
    proven_decimal_mark,
)
from core.files.life_tables.pages import Cells
from core.files.life_tables.periods import Period, period_in, period_of
from core.files.life_tables.rates import Figures
from core.files.life_tables.row_labels import labelled_rows
from core.files.life_tables.vocabulary import Measure, measure_in, names_sex, plain, sex_in, unit_in

Given = TypeVar("Given")
Found = TypeVar("Found")
_SAMPLED_ROWS = 60
_LIFE_SYMBOL = re.compile(r"[qpl][_( ]?([xy])\)?")


@dataclass(frozen=True)
class Series:
    sex: str | None
    period: Period | None
    measure: Measure | None
    """As its own heading or label has it."""
    unit: int | None
    part: str
    """What sets its table apart from others in the sheet: a region, say."""
    heading: str
    column: int
    titles: tuple[str, ...]
    age_heading: str
    row_headings: tuple[str, ...]
    """Those of the columns before the ages, which are among the titles although they are none."""
    decimal_mark: str | None
    stray_ages: tuple[str, ...]
    cells: list[tuple[AgeLabel, Any]] = field(repr=False)

    def figures(self) -> Figures:
        figures = Figures.checked(self._entries())
        strays = [f"A row was left out: {quoted(text)} is not an age." for text in self.stray_ages]
        return replace(figures, warnings=(*figures.warnings, *strays))

    def by_age(self) -> dict[int, float]:
        """Unchecked, in order of age."""
        return dict(sorted((age.start, number) for age, number in self._entries()))

    def _entries(self) -> Iterator[tuple[AgeLabel, float]]:
        numbers = numbers_of([cell for _, cell in self.cells], self.decimal_mark)
        return zip((age for age, _ in self.cells), numbers, strict=True)


def first_found(read: Callable[[Given], Found | None], items: Iterable[Given]) -> Found | None:
    return next(filter(None, map(read, items)), None)


def series_in(rows: Cells, sheet: str) -> list[Series]:
    """A table that goes on below repeated headings, or in a second strip, is joined up."""
    found: dict[tuple[Any, ...], list[Series]] = defaultdict(list)
    for strip in strips(rows):
        pieces, strays = list(blocks(strip)), stray_ages(strip)
        measures = [_nearest_measure_title(block) for block in pieces]
        stacks_measures = len(set(map(measure_in, measures))) > 1
        for block, measure in zip(pieces, measures, strict=True):
            nearest_first = block.titles[::-1]
            # A lone table's title may speak of the whole workbook; stacked ones' tell them apart.
            context = [*nearest_first, sheet] if len(pieces) > 1 else [sheet, *nearest_first]
            for series in _block_series(
                strip, block, context, measure if stacks_measures else "", strays
            ):
                place = series.column - strip.first_column
                _join(found[series.sex, series.period, series.part, series.heading, place], series)
    return [series for alike in found.values() for series in _told_apart(alike)]


def _nearest_measure_title(block: Block) -> str:
    return next((title for title in reversed(block.titles) if measure_in(title)), "")


def _join(alike: list[Series], series: Series) -> None:
    if alike and series.cells[0][0] not in dict(alike[-1].cells):
        alike[-1].cells.extend(series.cells)
    else:
        alike.append(series)


def _told_apart(alike: list[Series]) -> list[Series]:
    if len(alike) == 1:
        return alike
    names = [_nearest_name(each.titles) for each in alike]
    if len(set(names)) < len(names):
        names = [f"table {number}" for number in range(1, len(alike) + 1)]
    return [
        replace(each, part=f"{each.part} {name}".strip())
        for each, name in zip(alike, names, strict=True)
    ]


def _nearest_name(titles: Sequence[str]) -> str:
    names = [
        title
        for title in titles
        if not (_coded_sex(title) or period_of(title) or measure_in(title))
    ]
    return (names or titles or [""])[-1]


def _block_series(
    strip: Strip, block: Block, context: Sequence[str], titled: str, strays: tuple[str, ...]
) -> Iterator[Series]:
    """`titled` names the block's measure, where several are stacked."""
    sample = block.rows[:: max(len(block.rows) // _SAMPLED_ROWS, 1) | 1]
    others = [place for place in range(len(block.headings)) if place != strip.age_column]
    values = [place for place in others if _holds_values(block, place, sample)]
    columns = [[row[place] for row in sample] for place in values]
    mark = proven_decimal_mark(chain(*columns)) or first_found(implied_decimal_mark, columns)
    labels = [
        place
        for place in others
        if place not in values and not (place - 1 in values and _holds_flags(block, place))
    ]
    by_symbol = _sexes_by_symbol(block.headings)
    sex, period = first_found(sex_in, context), first_found(period_in, context)
    sex = _coded_sex(block.titles[-1] if block.titles else "") or sex or _coded_sex(context[0])
    unit = first_found(unit_in, context)
    before_ages = block.headings[: strip.age_column]
    row_headings = tuple(heading.own[-1] for heading in before_ages if heading.own)
    for key, rows in labelled_rows(block, strip.age_column, labels).items():
        ages = [age for row in rows if (age := age_of(row[strip.age_column]))]
        label = key.measure or titled
        for place in values:
            heading, cells = block.headings[place], [row[place] for row in rows]
            measure = _measure(heading)
            if not measure and len(set(cells)) == 1:
                continue  # A code, such as the number of decimals.
            yield Series(
                key.sex or first_found(_coded_sex, heading.texts) or by_symbol.get(place) or sex,
                key.period or first_found(_heading_period, heading.texts) or period,
                measure or measure_in(label),
                first_found(unit_in, [label, *heading.texts]) or unit,
                key.part,
                " ".join(" ".join([label, *heading.own]).split()),
                strip.first_column + place,
                block.titles,
                " ".join(block.headings[strip.age_column].own),
                row_headings,
                mark,
                strays,
                list(zip(ages, cells, strict=True)),
            )


def _coded_sex(text: str) -> str | None:
    return sex_in(text, codes=True)


def _heading_period(text: str) -> Period | None:
    return period_of(text) or period_in(text)


def _measure(heading: Heading) -> Measure | None:
    return measure_in(" ".join(heading.own[-4:])) or first_found(measure_in, heading.texts)


def _sexes_by_symbol(headings: Sequence[Heading]) -> dict[int, str]:
    """Where qx stands beside qy, x is a man's age and y a woman's."""
    letters = {
        place: match[1]
        for place, heading in enumerate(headings)
        if heading.own and (match := _LIFE_SYMBOL.fullmatch(heading.own[-1]))
    }
    sexes = {place: "male" if letter == "x" else "female" for place, letter in letters.items()}
    return sexes if len(set(sexes.values())) > 1 else {}


def _holds_flags(block: Block, place: int) -> bool:
    """After a figure, "p" means provisional and "f" forecast."""
    cells = {str(row[place]) for row in block.rows if row[place] is not None}
    is_sex = any(map(names_sex, block.headings[place].own))
    return not is_sex and all(len(cell) == 1 and cell.islower() for cell in cells)


def _holds_values(block: Block, place: int, sample: Cells) -> bool:
    cells = [row[place] for row in sample if row[place] is not None]
    if cells and all(map(period_of, cells)):
        return False
    if set(map(str, cells)) <= set("0123") and any(map(names_sex, block.headings[place].own)):
        return False
    wordy = sum(bool(plain(str(cell))) and not is_figure(cell) for cell in cells)
    return 3 * sum(map(is_figure, cells)) > wordy
