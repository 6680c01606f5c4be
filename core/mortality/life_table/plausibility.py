"""The last check of any table, whatever its headings said: how long people of 65 live on it."""

import datetime

import numpy as np

from core.mortality.basis import MortalityBasis
from core.mortality.curve import STEPS_PER_YEAR, closed
from core.mortality.experience import Experience
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Floats
from core.text.formatting import plain_number
from core.text.translation import tr

PENSION_AGE = 65
# Wide enough for the nineteenth century, and for annuitants' tables with their safety margins.
FEWEST_YEARS, MOST_YEARS = 7, 32
_OBSERVED_AGES = range(60, 96)
_FEWEST_OBSERVED_AGES = 10


def doubts_about_forces(first_age: int, forces: Floats) -> list[str]:
    """A sentence if no population lives so briefly or so long on them, extended as in plans."""
    yearly = closed(forces, first_age)[PENSION_AGE:]
    return _doubts(Lifetime(np.repeat(yearly, STEPS_PER_YEAR)))


def doubts_about_basis(basis: MortalityBasis) -> list[str]:
    year = datetime.date.today().year
    lifetimes = (basis.lifetime(PENSION_AGE, year, sex) for sex in ("female", "male", None))
    return [doubt for lifetime in lifetimes for doubt in _doubts(lifetime)][:1]


def doubts_about_experience(experience: Experience) -> list[str]:
    """About its latest implausible year, each judged up to its first cell without a rate."""
    ages = [age for age in _OBSERVED_AGES if age in experience.ages]
    by_year = experience.rates[np.isin(experience.ages, ages)].T
    for year, rates in zip(experience.years[::-1], by_year[::-1], strict=True):
        known = rates[np.logical_and.accumulate(rates > 0)]
        if len(known) >= _FEWEST_OBSERVED_AGES and (doubts := doubts_about_forces(ages[0], known)):
            return [f"{year}: {doubts[0]}"]
    return []


def _doubts(lifetime: Lifetime) -> list[str]:
    years = lifetime.expected_age - PENSION_AGE
    if FEWEST_YEARS <= years <= MOST_YEARS:
        return []
    return [
        tr(
            "Life expectancy at 65 comes to {years} years, which is not plausible: real "
            "populations have {fewest} to {most}. Check what the figures are, and their unit.",
            years=plain_number(years, 1),
            fewest=FEWEST_YEARS,
            most=MOST_YEARS,
        )
    ]
