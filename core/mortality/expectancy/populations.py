"""Where death rates come from: a population observed year by year, or a single table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from core.mortality.experience import Experience
from core.numerics.arrays import Floats


@dataclass(frozen=True)
class RateTable:
    title: str
    ages: range
    rates: Floats
    sex: str | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def of_chances(
        cls, title: str, first_age: int, q: Floats, sex: str | None, notes: Sequence[str]
    ) -> Self:
        """A chance of 1 would be an infinite rate: the table closes at that age instead."""
        rates = -np.log1p(-q[np.logical_and.accumulate(q < 1)])
        return cls(title, range(first_age, first_age + len(rates)), rates, sex, tuple(notes))


Population = Experience | RateTable


@dataclass(frozen=True)
class Populations:
    first: Population
    second: Population | None = None
    overlaid: Sequence[Experience] = ()
    """Shown only in the chart of life expectancy by year."""

    @property
    def compared(self) -> list[Population]:
        return [self.first, self.second] if self.second else [self.first]


def name_of(population: Population) -> str:
    people = {"female": "women", "male": "men"}.get(population.sex or "")
    return f"{population.title}, {people}" if people else population.title


def pooled(countries: Sequence[Experience]) -> Experience:
    """Total deaths and exposure, among the countries that have data for each year and age."""
    ages = _spanning([country.ages for country in countries])
    years = _spanning([country.years for country in countries])
    deaths, exposures = np.zeros((2, len(ages), len(years)))
    observed = np.zeros(deaths.shape, dtype=bool)
    for country in countries:
        cells = np.ix_(np.subtract(country.ages, ages[0]), np.subtract(country.years, years[0]))
        deaths[cells] += np.where(country.gaps, 0, country.deaths)
        exposures[cells] += np.where(country.gaps, 0, country.exposures)
        observed[cells] |= ~country.gaps
    deaths[~observed] = exposures[~observed] = np.nan
    sexes = {country.sex for country in countries}
    members = "; ".join(f"{name_of(c)}, {c.years[0]}–{c.years[-1]}" for c in countries)
    notes = [note for country in countries for note in country.notes]
    if len({country.years for country in countries}) > 1:
        notes.append(f"The pool's members change over the years, which moves its rates: {members}.")
    return Experience(
        f"Pool of {len(countries)}",
        ages,
        years,
        deaths,
        exposures,
        sexes.pop() if len(sexes) == 1 else None,
        tuple(notes),
        any(country.is_synthetic for country in countries),
    )


def _spanning(ranges: Sequence[range]) -> range:
    return range(min(each.start for each in ranges), max(each.stop for each in ranges))
