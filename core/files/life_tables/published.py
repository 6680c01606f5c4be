"""The life tables in a sheet of any layout."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from core.files.life_tables.columns import Column
from core.files.life_tables.counted import rates_from_columns
from core.files.life_tables.offers import Offer
from core.files.life_tables.plausibility import measure_by_shape
from core.files.life_tables.rates import at_exact_ages
from core.files.life_tables.series import Series, first_found
from core.files.life_tables.vocabulary import USABLE, Measure, counts_age_reached, measure_in
from core.mortality.life_table.model import Rates

_COUNTS = (Measure.DEATHS, Measure.EXPOSURE)
_RATES = (Measure.CENTRAL_RATE, Measure.FORCE, Measure.MORTALITY_RATE)
_CREDIT = re.compile(r"^(source|quelle|fonte|fuente|bron|kilde|källa)\b|©", re.IGNORECASE)


def offers_in(
    found: Sequence[Series], sheet: str, texts: Sequence[str], told: Measure | None
) -> Iterator[Offer]:
    """For each sex, period and part, the series that gives the chances of dying most directly.

    `texts` stand above and below the tables. `told` is what the user says that the figures are.
    """
    tables: dict[tuple[Any, ...], list[Series]] = defaultdict(list)
    for series in found:
        tables[series.sex, series.period, series.part].append(series)
    credit = next((text for text in texts if _CREDIT.search(text)), "")
    for columns in tables.values():
        best = _as_told(columns, sheet, told) if told else _most_direct(columns, sheet)
        reached = counts_age_reached((*columns[0].titles, columns[0].age_heading, *texts))
        chosen, headed = {id(s.cells) for s in best}, {each.measure for each in columns}
        # Survivors cannot check rival columns: they belong to only one of them.
        beside = [
            series
            for series in columns
            if id(series.cells) not in chosen
            and (len(best) == 1 or series.measure is not Measure.SURVIVORS)
        ]
        for series in best:
            assert series.measure
            titled = stated_measure(replace(series, measure=None), sheet)
            is_guessed = not (told or series.measure in headed or titled in USABLE)
            column = Column(series, series.measure, is_guessed, bool(told), beside, reached)
            name = _column_name(series, best) if len(best) > 1 else ""
            yield _offer(series, column.read, sheet, name, credit)
        counts = [[s for s in columns if s.measure is measure] for measure in _COUNTS]
        if not best and all(len(each) == 1 for each in counts):
            (deaths,), (exposures,) = counts
            read = partial(_read_counts, deaths, exposures, reached)
            yield _offer(deaths, read, sheet, "", credit)


def _offer(
    series: Series, read: Callable[[], Rates], sheet: str, column: str, credit: str
) -> Offer:
    title = _title([title for title in series.titles if title not in series.row_headings])
    part = ", ".join(filter(None, [series.part, column]))
    citation = ". ".join(filter(None, [title, credit]))
    return Offer(title, read, series.sex, series.period, sheet, part, citation)


def stated_measure(series: Series, sheet: str = "") -> Measure | None:
    return series.measure or first_found(measure_in, [*reversed(series.titles), sheet])


def _as_told(columns: list[Series], sheet: str, told: Measure) -> list[Series]:
    chosen = (
        _most_direct([series for series in columns if series.measure is told], sheet)
        or _most_direct(columns, sheet)
        or [series for series in columns if series.measure is None]
    )
    return [replace(series, measure=told) for series in chosen]


def _most_direct(columns: list[Series], sheet: str) -> list[Series]:
    if not any(series.measure in USABLE for series in columns):
        unnamed = [series for series in columns if series.measure is None]
        columns = [replace(series, measure=_likely_measure(series, sheet)) for series in unnamed]
    for measure in USABLE:
        if best := [series for series in columns if series.measure is measure]:
            if measure is Measure.SURVIVORS:
                # Lx, the years lived, differs from lx by a capital alone.
                best = [s for s in best if not re.search(r"L[_( ]?x", s.heading)] or best
            return list({tuple(series.cells): series for series in best}.values())
    return []


def _likely_measure(series: Series, sheet: str) -> Measure | None:
    """A title may name several measures or none, so the figures' own shape has a say."""
    titled = stated_measure(series, sheet)
    if titled in _COUNTS:
        return titled
    by_age = series.by_age()
    shaped = measure_by_shape(np.array(list(by_age), dtype=float), np.array(list(by_age.values())))
    if shaped is Measure.DYING and titled in _RATES:
        return titled
    return shaped or titled


def _read_counts(deaths: Series, exposures: Series, by_age_reached: bool) -> Rates:
    rates = rates_from_columns(deaths.figures(), exposures.figures())
    return at_exact_ages(rates, Measure.DEATHS) if by_age_reached else rates


def _column_name(series: Series, rivals: Sequence[Series]) -> str:
    is_telling = sum(rival.heading == series.heading for rival in rivals) == 1
    return series.heading if series.heading and is_telling else f"column {series.column + 1}"


def _title(titles: Sequence[str]) -> str:
    title = next((title for title in titles if len(title) > 8 and " " in title), "")
    return re.split(r"\s+Last modified", title)[0].strip("#, ")
