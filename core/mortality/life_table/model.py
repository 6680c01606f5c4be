"""A life table as a mortality basis, and what it says about the length of life."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from core.inputs.sources import Source
from core.mortality.basis import MortalityBasis
from core.mortality.experience import SEXES
from core.mortality.life_table.inputs import LifeTableInputs
from core.mortality.life_table.plausibility import PENSION_AGE, doubts_about_forces
from core.mortality.lifetime import Lifetime
from core.mortality.period_table import PeriodTable
from core.numerics.arrays import Floats
from core.numerics.progress import Progress

_SLACK_YEARS = 0.25


@dataclass(frozen=True)
class Rates:
    """Chances of dying within a year, at consecutive ages."""

    first_age: int
    q: tuple[float, ...]
    sound_count: int
    """How many of them rest on enough lives to plan with."""
    notes: tuple[str, ...] = ()
    """How they were read."""
    warnings: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    """Warnings about the way that the file was read, which hold for both sexes."""

    @property
    def ages(self) -> range:
        return range(self.first_age, self.first_age + len(self.q))

    @property
    def forces(self) -> Floats:
        """Up to a chance of 1, which is how a table ends and not a rate."""
        q = np.array(self.q)
        return -np.log1p(-q[np.logical_and.accumulate(q < 1)])

    @property
    def doubts(self) -> list[str]:
        """A sentence if people cannot live as these rates say."""
        return doubts_about_forces(self.first_age, self.forces[: self.sound_count])


@dataclass(frozen=True)
class ImportedTable:
    title: str
    source: Source
    sex: str | None
    rates: Rates
    other_sexes: Mapping[str, Rates]
    period: str | None
    middle_year: int | None
    sheet: str
    options: Mapping[str, Sequence[str]]
    is_synthetic: bool = False

    @property
    def by_sex(self) -> dict[str | None, Rates]:
        return {self.sex: self.rates} | dict(self.other_sexes.items())


@dataclass(frozen=True)
class LifeTable:
    table: ImportedTable
    improvement: float
    basis: MortalityBasis
    expectancy: Mapping[str | None, Floats]
    """By sex, the years left at each of the table's ages, without improvement."""
    lifetime: Lifetime
    """Of someone who is 65 this year, or the table's first age if that is higher."""

    @property
    def men_outlive_women(self) -> bool:
        """That is so rare that it points to swapped labels."""
        if not (self.basis.female and self.basis.male):
            return False
        age, year = self.lifetime.age, datetime.date.today().year
        women, men = (self.basis.lifetime(age, year, sex) for sex in ("female", "male"))
        return men.expected_age > women.expected_age

    @property
    def total_is_no_average(self) -> bool:
        """As when a spreadsheet has added up the rates of men and women."""
        if not (self.basis.female and self.basis.male and self.basis.unisex):
            return False
        age, year = self.lifetime.age, datetime.date.today().year
        both, *each = (self.basis.lifetime(age, year, sex).expected_age for sex in (None, *SEXES))
        return not min(each) - _SLACK_YEARS <= both <= max(each) + _SLACK_YEARS


def compute(inputs: LifeTableInputs, table: ImportedTable, progress: Progress) -> LifeTable:
    curves = {
        sex: PeriodTable(
            first_age=rates.first_age,
            q=rates.q[: rates.sound_count],
            improvement=inputs.improvement,
            year=table.middle_year,
        )
        for sex, rates in table.by_sex.items()
    }
    named = {"unisex" if sex in (None, "total") else sex: curve for sex, curve in curves.items()}
    basis = MortalityBasis.read({"title": table.title, "source": table.source} | named)
    age = max(PENSION_AGE, table.rates.first_age)
    sex = None if table.sex == "total" else table.sex
    return LifeTable(
        table,
        inputs.improvement,
        basis,
        {sex: _expectancy(curves[sex], len(rates.q)) for sex, rates in table.by_sex.items()},
        basis.lifetime(age, datetime.date.today().year, sex),
    )


def _expectancy(curve: PeriodTable, count: int) -> Floats:
    """On the table as the plans extend it; NaN from 120, where they end."""
    forces = curve.changed(improvement=0.0).yearly_force(curve.first_age, 0)
    years_left = np.zeros(len(forces) + 1)
    for place, force in reversed(list(enumerate(forces))):
        years_left[place] = -np.expm1(-force) / force + np.exp(-force) * years_left[place + 1]
    return np.append(years_left[:-1], np.full(count, np.nan))[:count]
