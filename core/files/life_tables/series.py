"""A sheet's figures as series by age, each with its sex, period, measure and other labels."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from core.files.life_tables.age_axis import Strip, strips
from core.files.life_tables.blocks import Block, Heading, blocks
from core.files.life_tables.cells import AgeLabel, age_of, is_figure, proven_decimal_mark
from core.files.life_tables.pages import Cells
from core.files.life_tables.periods import Period, period_in, period_of
from core.files.life_tables.vocabulary import Measure, measure_in, names_sex, plain, sex_in, unit_in

Found = TypeVar("Found")
_SAMPLED_ROWS = 60
_FEWEST_AGES_OF_A_LABEL = 3
_ISO_SEXES = {"1": "male", "2": "female"}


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
    decimal_mark: str | None
    cells: list[tuple[AgeLabel, Any]] = field(repr=False)


def first_found(read: Callable[[str], Found | None], texts: Iterable[str]) -> Found | None:
    return next(filter(None, map(read, texts)), None)


def series_in(rows: Cells, sheet: str) -> list[Series]:
    """A table that goes on below repeated headings, or in a second strip, is joined up."""
    found: dict[tuple[Any, ...], list[Series]] = defaultdict(list)
    for strip in strips(rows):
        pieces = list(blocks(strip))
        for block in pieces:
            nearest_first = block.titles[::-1]
            # A lone table's title may speak of the whole workbook; stacked ones' tell them apart.
            context = [*nearest_first, sheet] if len(pieces) > 1 else [sheet, *nearest_first]
            for series in _block_series(strip, block, context):
                place = series.column - strip.first_column
                _join(found[series.sex, series.period, series.part, series.heading, place], series)
    return [series for alike in found.values() for series in _told_apart(alike)]


def _join(alike: list[Series], series: Series) -> None:
    if alike and series.cells[0][0] not in dict(alike[-1].cells):
        alike[-1].cells.extend(series.cells)
    else:
        alike.append(series)


def _told_apart(alike: list[Series]) -> list[Series]:
    if len(alike) == 1:
        return alike
    names = [each.titles[-1] if each.titles else "" for each in alike]
    if len(set(names)) < len(names):
        names = [f"table {number}" for number in range(1, len(alike) + 1)]
    return [
        replace(each, part=f"{each.part} {name}".strip())
        for each, name in zip(alike, names, strict=True)
    ]


def _block_series(strip: Strip, block: Block, context: Sequence[str]) -> Iterator[Series]:
    sample = block.rows[:: max(len(block.rows) // _SAMPLED_ROWS, 1) | 1]
    others = [place for place in range(len(block.headings)) if place != strip.age_column]
    values = [place for place in others if _holds_values(block, place, sample)]
    mark = proven_decimal_mark(row[place] for row in sample for place in values)
    labels = [place for place in others if place not in values]
    sex, period = first_found(sex_in, context), first_found(period_in, context)
    sex = _coded_sex(block.titles[-1] if block.titles else "") or sex or _coded_sex(context[0])
    unit = first_found(unit_in, context)
    for key, rows in _labelled_rows(block, strip.age_column, labels).items():
        ages = [age for row in rows if (age := age_of(row[strip.age_column]))]
        for place in values:
            heading, cells = block.headings[place], [row[place] for row in rows]
            measure = _measure(heading)
            if not measure and len(set(cells)) == 1:
                continue  # A code, such as the number of decimals.
            yield Series(
                key.sex or first_found(_coded_sex, heading.texts) or sex,
                key.period or first_found(_heading_period, heading.texts) or period,
                measure or measure_in(key.measure),
                first_found(unit_in, [key.measure, *heading.texts]) or unit,
                key.part,
                " ".join(" ".join([key.measure, *heading.own]).split()),
                strip.first_column + place,
                block.titles,
                mark,
                list(zip(ages, cells, strict=True)),
            )


def _coded_sex(text: str) -> str | None:
    return sex_in(text, codes=True)


def _heading_period(text: str) -> Period | None:
    return period_of(text) or period_in(text)


def _measure(heading: Heading) -> Measure | None:
    return measure_in(" ".join(heading.own[-4:])) or first_found(measure_in, heading.texts)


def _holds_values(block: Block, place: int, sample: Cells) -> bool:
    cells = [row[place] for row in sample if row[place] is not None]
    if cells and all(map(period_of, cells)):
        return False
    if set(map(str, cells)) <= set("0123") and any(map(names_sex, block.headings[place].own)):
        return False
    wordy = sum(bool(plain(str(cell))) and not is_figure(cell) for cell in cells)
    return 3 * sum(map(is_figure, cells)) > wordy


@dataclass(frozen=True)
class _RowLabels:
    sex: str | None = None
    period: Period | None = None
    measure: str = ""
    part: str = ""


def _labelled_rows(block: Block, age_column: int, places: list[int]) -> dict[_RowLabels, Cells]:
    """The rows of a long table, sorted by what their label columns say."""
    ages = [row[age_column] for row in block.rows]
    known: dict[str, list[Any]] = {}
    unknown = []
    for place in places:
        texts = _filled_down([row[place] for row in block.rows])
        kind, meanings = _label_kind(set(texts) - {""}, block.headings[place])
        if kind and kind not in known:
            known[kind] = [meanings.get(text, "") for text in texts]
        else:
            unknown.append(texts)
    parts: list[list[str]] = []
    for texts in unknown:
        # Flags and row codes vary too, but either add no table or give every row its own.
        before = len(set(zip(ages, *known.values(), *parts, strict=True)))
        after = len(set(zip(ages, *known.values(), *parts, texts, strict=True)))
        if after >= 1.2 * before and len(set(texts)) * _FEWEST_AGES_OF_A_LABEL <= len(texts):
            parts.append(texts)
    known["part"] = [", ".join(texts) for _, *texts in zip(ages, *parts, strict=True)]
    grouped: dict[tuple[Any, ...], Cells] = defaultdict(list)
    for row, key in zip(block.rows, zip(*known.values(), strict=True), strict=True):
        grouped[key].append(row)
    return {_RowLabels(**dict(zip(known, key, strict=True))): rows for key, rows in grouped.items()}


def _label_kind(texts: set[str], heading: Heading) -> tuple[str, dict[str, Any]]:
    """Which of `_RowLabels` a column gives, and what each of its texts means."""
    if texts and all(map(period_of, texts)):
        return "period", {text: period_of(text) for text in texts}
    sexes = {text: _coded_sex(text) for text in texts}
    if any(map(names_sex, heading.own)):
        sexes = {text: sex or _ISO_SEXES.get(text, "total") for text, sex in sexes.items()}
    if all(sexes.values()) and set(sexes.values()) - {"total"}:
        return "sex", sexes
    if 2 * sum(bool(measure_in(text)) for text in texts) > len(texts):
        return "measure", {text: text for text in texts}
    return "", {}


def _filled_down(cells: list[Any]) -> list[str]:
    """A label is often printed only on the first of its rows."""
    texts, last = [], ""
    for cell in cells:
        last = last if cell is None else str(cell)
        texts.append(last)
    return texts
