"""The Gompertz-Makeham law: μ(x) = λ + exp((x − m)/b)/b."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Floats

_FITTED_FROM, _FITTED_TO, _FEWEST_AGES = 60, 100, 10


@dataclass(frozen=True)
class Gompertz:
    modal_age: float
    dispersion: float
    makeham: float = 0.0

    @classmethod
    def nearest(cls, lifetime: Lifetime) -> "Gompertz":
        """By least squares on the log of the force in retirement, weighted by the deaths."""
        first = max(_FITTED_FROM, lifetime.age)
        ages = np.arange(first, max(_FITTED_TO, first + _FEWEST_AGES))
        years = ages - lifetime.age
        deaths = lifetime.from_age(first).survival[: len(ages)] * lifetime.death_chance[years]
        slope, level = np.polyfit(
            ages + 0.5, np.log(lifetime.hazard[years]), 1, w=np.sqrt(deaths) + 1e-6
        )
        slope = max(slope, 1e-3)
        return cls(float((np.log(slope) - level) / slope), float(1 / slope))

    def force(self, age: ArrayLike) -> Floats:
        return self.makeham + self._ageing(age) / self.dispersion

    def slope(self, age: ArrayLike) -> Floats:
        """The force's derivative by age."""
        return self._ageing(age) / self.dispersion**2

    def survival(self, age: ArrayLike, years: ArrayLike) -> Floats:
        """The chance that someone of `age` lives `years` more."""
        span = np.asarray(years, dtype=float)
        return np.exp(-self.makeham * span - self._ageing(age) * np.expm1(span / self.dispersion))

    def _ageing(self, age: ArrayLike) -> Floats:
        return np.exp((np.asarray(age, dtype=float) - self.modal_age) / self.dispersion)
