"""The ages, years and cuts that the inputs ask for, checked against what the data holds."""

from collections.abc import Sequence

import numpy as np

from core.errors import InputError
from core.mortality.expectancy.inputs import LAST_CLOSING_AGE, ExpectancyInputs
from core.mortality.expectancy.populations import Population, name_of
from core.mortality.experience import Experience
from core.numerics.arrays import Floats

OBSERVED_CLOSING_AGE = 100
USUAL_FIRST_YEAR, USUAL_LAST_YEAR = 1950, 2006
_SHORTEST_PERIOD, _MOST_PERIODS = 15, 3


def chosen_ages(inputs: ExpectancyInputs, populations: Sequence[Population]) -> range:
    """From `from_age` up to the year before the closing age."""
    start = max(population.ages.start for population in populations)
    end = min(LAST_CLOSING_AGE, *(population.ages.stop for population in populations))
    if start >= end:
        raise InputError("data", "The death rates have no age in common below the closing age.")
    is_observed = any(isinstance(population, Experience) for population in populations)
    closing = inputs.closing_age or (min(end, OBSERVED_CLOSING_AGE) if is_observed else end)
    first = start if inputs.from_age is None else inputs.from_age
    if closing > end:
        raise InputError("closing_age", f"Can be at most {end}, where the death rates end.")
    if first < start:
        raise InputError("from_age", f"Must be at least {start}, where the death rates begin.")
    if first >= closing:
        raise InputError("from_age", f"Must be below the closing age, {closing}.")
    return range(first, closing)


def chosen_years(inputs: ExpectancyInputs, population: Experience) -> range:
    """Both ends included. It is a single year only if the data is."""
    held, first, last = population.years, inputs.first_year, inputs.last_year
    for name, year in (("first_year", first), ("last_year", last)):
        check_year(name, year, population)
    if last is None:
        is_usable = USUAL_LAST_YEAR in held and (first or held[0]) < USUAL_LAST_YEAR
        last = USUAL_LAST_YEAR if is_usable else held[-1]
    if first is None:
        first = USUAL_FIRST_YEAR if held[0] <= USUAL_FIRST_YEAR < last else held[0]
    if first == last and len(held) > 1:
        name = "first_year" if inputs.first_year else "last_year"
        raise InputError(name, f"A gain needs two years between {held[0]} and {held[-1]}.")
    return range(first, last + 1)


def compared_years(inputs: ExpectancyInputs, populations: Sequence[Population]) -> list[int | None]:
    """The year of each of two populations; a table has none."""
    observed = [population for population in populations if isinstance(population, Experience)]
    latest = min((population.years[-1] for population in observed), default=None)
    is_usual = all(USUAL_LAST_YEAR in population.years for population in observed)
    year = inputs.last_year or (USUAL_LAST_YEAR if is_usual else latest)
    second = ("second_year", inputs.second_year) if inputs.second_year else ("last_year", year)
    return [
        check_year(name, wanted, population) if isinstance(population, Experience) else None
        for (name, wanted), population in zip(
            [("last_year", year), second], populations, strict=True
        )
    ]


def check_year(name: str, year: int | None, population: Experience) -> int | None:
    if year is not None and year not in (held := population.years):
        reason = f"{population.title} has the years {held[0]} to {held[-1]}, not {year}."
        raise InputError(name, reason)
    return year


def chosen_breaks(inputs: ExpectancyInputs, years: range, complete: Sequence[int]) -> list[int]:
    """The years that divide `years` into periods. Only `complete` years have a table."""
    if inputs.period_breaks is None:
        span = len(years) - 1
        count = min(span // _SHORTEST_PERIOD, _MOST_PERIODS)
        even = (years[0] + span * part / count for part in range(1, count))
        return [year for exact in even if (year := 5 * round(exact / 5)) in complete]
    for year in inputs.period_breaks:
        if year not in years:
            raise InputError("period_breaks", f"{year} is not between {years[0]} and {years[-1]}.")
        if year not in complete:
            raise InputError("period_breaks", f"The data for {year} is incomplete.")
    return sorted(set(inputs.period_breaks) - {years[0], years[-1]})


def chosen_cuts(inputs: ExpectancyInputs, ages: range) -> Floats:
    cuts = np.array(inputs.relative_cut)
    if len(cuts) == len(ages) > 1:
        return cuts
    if len(cuts) > 1:
        reason = f"Give one value, or {len(ages)}: one for each age from {ages[0]} to {ages[-1]}."
        raise InputError("relative_cut", reason)
    last = ages[-1] if inputs.cut_to_age is None else inputs.cut_to_age
    return np.where([inputs.cut_from_age <= age <= last for age in ages], cuts, 0.0)


def rates_of(population: Population, ages: range, year: int | None, field: str) -> Floats:
    """One complete table, or an error at `field` that names the cells that it lacks."""
    if not isinstance(population, Experience):
        return population.rates[ages.start - population.ages.start :][: len(ages)]
    assert year is not None
    cells = population.window(ages[0], ages[-1], year, year)
    if np.isnan(cells.rates).any():
        advice = "Choose another year, or ages that leave these out."
        raise InputError(field, " ".join([f"{name_of(population)}:", *cells.flaws(), advice]))
    return cells.rates[:, 0]
