"""What the raw data says about a population, year by year. NaN where it cannot say."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core.mortality.experience import Experience
from core.numerics.arrays import Floats

REPLACEMENT_FERTILITY = 2.1
WORKING_AGES = range(15, 65)
_THINNING_AGE = 90
"""From here on an unusable cell is no fault: the population is running out."""


@dataclass(frozen=True)
class Indicators:
    years: range
    dependency_ratio: Floats
    life_expectancy_at_birth: Floats
    life_expectancy_at_65: Floats

    @classmethod
    def of(cls, experience: Experience) -> Self:
        return cls(
            experience.years,
            dependency_ratio(experience),
            period_life_expectancy(experience, 0),
            period_life_expectancy(experience, 65),
        )


def dependency_ratio(experience: Experience) -> Floats:
    """People of 65 and over for each one of working age."""
    ages = experience.ages
    if WORKING_AGES.start not in ages or WORKING_AGES.stop not in ages:
        return np.full(len(experience.years), np.nan)
    start, stop = ages.index(WORKING_AGES.start), ages.index(WORKING_AGES.stop)
    working, old = (part.sum(axis=0) for part in np.split(experience.exposures, [start, stop])[1:])
    return old / np.where(working > 0, working, np.nan)


def period_life_expectancy(experience: Experience, age: int) -> Floats:
    """The last age is open. Where the oldest cells are empty, they are pooled with younger ones."""
    expectancies = np.full(len(experience.years), np.nan)
    if age not in experience.ages:
        return expectancies
    rows = slice(experience.ages.index(age), None)
    by_year = (
        part[rows].T for part in (experience.deaths, experience.exposures, experience.usable)
    )
    for year, (deaths, exposures, usable) in enumerate(zip(*by_year, strict=True)):
        sound = len(usable) if usable.all() else int(usable.argmin())
        if deaths[:sound].any() and (usable.all() or age + sound >= _THINNING_AGE):
            last = np.flatnonzero(deaths[:sound])[-1]
            known = np.isfinite(deaths[last:] + exposures[last:])
            open_rate = deaths[last:][known].sum() / exposures[last:][known].sum()
            rates = np.append(deaths[:last] / exposures[:last], open_rate)
            expectancies[year] = life_expectancy(rates)
    return expectancies


def life_expectancy(forces: Floats) -> float:
    """With a constant force within each year of age, and the last one for ever."""
    alive = np.exp(forces - np.cumsum(forces))
    lived = np.divide(-np.expm1(-forces), forces, out=np.ones_like(forces), where=forces > 0)
    return float(alive[:-1] @ lived[:-1] + alive[-1] / forces[-1])
