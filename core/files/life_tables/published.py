"""The life tables in a sheet of any layout."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from core.errors import UserError, quoted
from core.files.life_tables.cells import numbers_of
from core.files.life_tables.counted import rates_from_columns
from core.files.life_tables.offers import Offer
from core.files.life_tables.plausibility import measure_by_shape
from core.files.life_tables.rates import Figures, rates_from
from core.files.life_tables.series import Series, first_found
from core.files.life_tables.vocabulary import USABLE, Measure, measure_in
from core.mortality.life_table.model import Rates

_COUNTS = (Measure.DEATHS, Measure.EXPOSURE)
_CREDIT = re.compile(r"^(source|quelle|fonte|fuente|bron|kilde|källa)\b|©", re.IGNORECASE)


def offers_in(found: Sequence[Series], sheet: str, texts: Sequence[str]) -> Iterator[Offer]:
    """For each sex, period and part, the series that gives the chances of dying most directly."""
    tables: dict[tuple[Any, ...], list[Series]] = defaultdict(list)
    for series in found:
        tables[series.sex, series.period, series.part].append(series)
    credit = next((text for text in texts if _CREDIT.search(text)), "")
    for columns in tables.values():
        best = _most_direct(columns, sheet)
        survivors = [series for series in columns if series.measure is Measure.SURVIVORS]
        check = survivors[0] if survivors and len(best) == 1 else None
        for series in best:
            column = _column_name(series, best) if len(best) > 1 else ""
            yield _offer(series, partial(_read, series, check), sheet, column, credit)
        counts = [[s for s in columns if s.measure is measure] for measure in _COUNTS]
        if not best and all(len(each) == 1 for each in counts):
            (deaths,), (exposures,) = counts
            yield _offer(deaths, partial(_read_counts, deaths, exposures), sheet, "", credit)


def _offer(
    series: Series, read: Callable[[], Rates], sheet: str, column: str, credit: str
) -> Offer:
    title = _title(series.titles)
    part = ", ".join(filter(None, [series.part, column]))
    citation = ". ".join(filter(None, [title, credit]))
    return Offer(title, read, series.sex, series.period, sheet, part, citation)


def stated_measure(series: Series, sheet: str = "") -> Measure | None:
    return series.measure or first_found(measure_in, [*reversed(series.titles), sheet])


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
    by_age = dict(
        sorted(zip((age.start for age, _ in series.cells), _numbers(series), strict=True))
    )
    shaped = measure_by_shape(np.array(list(by_age), dtype=float), np.array(list(by_age.values())))
    if shaped is Measure.DYING and titled in (Measure.CENTRAL_RATE, Measure.MORTALITY_RATE):
        return titled
    return shaped or titled


def _numbers(series: Series) -> list[float]:
    return numbers_of([cell for _, cell in series.cells], series.decimal_mark)


def _figures(series: Series) -> Figures:
    return Figures.checked(zip((age for age, _ in series.cells), _numbers(series), strict=True))


def _read(series: Series, survivors: Series | None) -> Rates:
    assert series.measure
    alive = None
    with suppress(UserError):  # They are only a check here.
        alive = _figures(survivors) if survivors else None
    rates = rates_from(_figures(series), series.measure, series.unit, alive)
    strays = [f"A row was left out: {quoted(text)} is not an age." for text in series.stray_ages]
    rates = replace(rates, warnings=(*rates.warnings, *strays))
    place = f"The figures under {quoted(series.heading)}" if series.heading else "The figures"
    note = f"{place} were read as {series.measure.value}."
    if measure_in(series.heading) or stated_measure(replace(series, measure=None)) in USABLE:
        return replace(rates, notes=(note, *rates.notes))
    return replace(rates, notes=(f"{note[:-1]}, as their shape suggests.", *rates.notes))


def _read_counts(deaths: Series, exposures: Series) -> Rates:
    return rates_from_columns(_figures(deaths), _figures(exposures))


def _column_name(series: Series, rivals: Sequence[Series]) -> str:
    is_telling = sum(rival.heading == series.heading for rival in rivals) == 1
    return series.heading if series.heading and is_telling else f"column {series.column + 1}"


def _title(titles: Sequence[str]) -> str:
    title = next((title for title in titles if len(title) > 8 and " " in title), "")
    return re.split(r"\s+Last modified", title)[0].strip("#, ")
