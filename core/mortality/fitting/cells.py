"""The cells of an age-by-year table that a model is fitted to."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core.numerics.arrays import Floats, Integers


@dataclass(frozen=True)
class Cells:
    """Every array but `cohorts` has one value a cell."""

    ages: range
    years: range
    cohorts: Integers
    """The years of birth that have a cell."""
    age_index: Integers
    year_index: Integers
    cohort_index: Integers
    deaths: Floats
    exposures: Floats

    @classmethod
    def of(
        cls, ages: range, years: range, deaths: Floats, exposures: Floats, clipped_cohorts: int = 0
    ) -> Self:
        """Without gaps, empty cells, and the thinly observed cohorts in the table's two corners."""
        born = np.array(years) - np.array(ages)[:, None]
        inner = (born >= born.min() + clipped_cohorts) & (born <= born.max() - clipped_cohorts)
        used = inner & np.isfinite(deaths) & np.isfinite(exposures) & (exposures > 0)
        age_index, year_index = np.nonzero(used)
        cohorts, cohort_index = np.unique(born[used], return_inverse=True)
        return cls(
            ages, years, cohorts, age_index, year_index, cohort_index, deaths[used], exposures[used]
        )

    def __len__(self) -> int:
        return len(self.deaths)

    @property
    def age(self) -> Integers:
        return self.age_index + self.ages.start

    @property
    def year(self) -> Integers:
        return self.year_index + self.years.start

    @property
    def cohort(self) -> Integers:
        return self.cohorts[self.cohort_index]
