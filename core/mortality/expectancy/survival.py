"""Survival when the death rate is constant within each year of age, up to a closing age."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.numerics.arrays import Floats

# Below this rate the closed form of `_mean_wait` cancels, and its series is exact to 1e-13.
_SMALL_RATE = 1e-3


@dataclass(frozen=True)
class Survival:
    """Ages run down the first axis of `rates`. A second axis holds many tables at once."""

    rates: Floats

    @cached_property
    def alive(self) -> Floats:
        """l: the chance of reaching each age, and last the closing age."""
        return np.exp(-np.insert(np.cumsum(self.rates, axis=0), 0, 0, axis=0))

    @cached_property
    def remaining(self) -> Floats:
        """e at each age, and last 0. Found backwards, since T/l fails once l underflows."""
        lived, surviving = _share_lived(self.rates), np.exp(-self.rates)
        remaining = np.zeros_like(self.alive)
        for age in reversed(range(len(self.rates))):
            remaining[age] = lived[age] + surviving[age] * remaining[age + 1]
        return remaining

    @property
    def expectancy(self) -> float:
        """e at the first age, of a single table."""
        return float(self.remaining[0])

    @cached_property
    def slope(self) -> Floats:
        """-de/dm: the years gained at the first age per unit fall of each rate."""
        return self.alive[1:] * self.remaining[1:] + self.alive[:-1] * _mean_wait(self.rates)

    @property
    def kernel(self) -> Floats:
        """K: the deaths within each year of age, times the years that they lose."""
        return self.rates * self.slope

    @property
    def point_kernel(self) -> Floats:
        """D = m T: the kernel's density at each whole age."""
        return self.rates * self.alive[:-1] * self.remaining[:-1]


def _share_lived(rates: Floats) -> Floats:
    """The integral of exp(-m u) over u from 0 to 1."""
    return np.divide(-np.expm1(-rates), rates, out=np.ones_like(rates), where=rates != 0)


def _mean_wait(rates: Floats) -> Floats:
    """The integral of u exp(-m u) over u from 0 to 1."""
    series = 1 / 2 - rates / 3 + rates**2 / 8 - rates**3 / 30
    excess = _share_lived(rates) - np.exp(-rates)
    return np.divide(excess, rates, out=series, where=rates > _SMALL_RATE)
