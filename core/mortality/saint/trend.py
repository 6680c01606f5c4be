"""The trend: a large population's mortality, from ageing with gamma frailty and a background."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Floats
from core.numerics.gauss_legendre import gauss_legendre

BASE_YEAR, _BASE_AGE = 2000, 60

_NODES, _WEIGHTS = gauss_legendre(0, 1, 32)
_POWERS = np.arange(3)
_MOMENT_WEIGHTS = _WEIGHTS[:, None] * _NODES[:, None] ** _POWERS


class _Ageing(NamedTuple):
    birth: Floats
    """b: the year of birth, counted from 2000."""
    force: Floats
    """K(x): that of someone whose frailty is 1."""
    moments: Floats
    """The integrals of K(u), uK(u) and u²K(u) from birth, along the first axis."""
    mean_frailty: Floats


class Trend(NamedTuple):
    """Years and ages broadcast against each other in every method."""

    frailty_sd: float
    ageing_rate: float
    ageing_time_slope: float
    ageing_age_slope: float
    senescent_log_level: float
    senescent_trend: float
    background_log_level: float
    background_trend: float

    def force(self, years: ArrayLike, ages: ArrayLike) -> Floats:
        """μ, at an exact time and age."""
        ageing = self._ageing(years, ages)
        return ageing.mean_frailty * ageing.force + self._background(years)

    def rate(self, years: ArrayLike, ages: ArrayLike) -> Floats:
        """M, for a calendar year and a year of age: the mean of μ at their four corners."""
        corners = [(0, 0), (0, 1), (1, 0), (1, 1)]
        return np.mean([self.force(np.add(years, t), np.add(ages, x)) for t, x in corners], axis=0)

    def mean_frailty(self, years: ArrayLike, ages: ArrayLike) -> Floats:
        """Z: of the survivors. It falls from 1, as the frail die first."""
        return self._ageing(years, ages).mean_frailty

    def improvement(self, years: ArrayLike, ages: ArrayLike) -> Floats:
        """The yearly fall in the log of the mortality that comes from ageing."""
        ageing = self._ageing(years, ages)
        trend, slope = self.senescent_trend, self.ageing_time_slope
        over_life = trend * ageing.moments[0] + slope * ageing.moments[1]
        selection = self.frailty_sd**2 * ageing.mean_frailty * over_life
        return selection - trend - slope * np.asarray(ages)

    def force_and_slopes(self, years: Floats, ages: Floats) -> Floats:
        """Along the first axis: μ, then its derivatives by S² and by the other parameters."""
        birth, own_force, moments, frailty = self._ageing(years, ages)
        senescent, background = frailty * own_force, self._background(years)
        # log K(u) is linear in 1, u and u². Selection takes its share of any change in each.
        by_constant, by_linear, by_square = (
            senescent * (ages**power - self.frailty_sd**2 * frailty * moment)
            for power, moment in enumerate(moments)
        )
        layers = np.broadcast_arrays(
            senescent + background,
            -senescent * frailty * moments[0],
            by_linear,
            birth * by_linear + by_square / 2,
            by_square / 2 - _BASE_AGE * by_linear,
            by_constant,
            birth * by_constant + by_linear,
            background,
            background * (years - BASE_YEAR),
        )
        return np.array(layers)

    def _background(self, years: ArrayLike) -> Floats:
        elapsed = np.subtract(years, BASE_YEAR)
        return np.exp(self.background_log_level + self.background_trend * elapsed)

    def _ageing(self, years: ArrayLike, ages: ArrayLike) -> _Ageing:
        ages = np.asarray(ages, dtype=float)
        birth = np.asarray(years) - ages - BASE_YEAR
        at_nodes = self._own_force(birth[..., None], ages[..., None] * _NODES)
        integrals = at_nodes @ _MOMENT_WEIGHTS * ages[..., None] ** (_POWERS + 1)
        moments = np.moveaxis(integrals, -1, 0)
        frailty = 1 / (1 + self.frailty_sd**2 * moments[0])
        return _Ageing(birth, self._own_force(birth, ages), moments, frailty)

    def _own_force(self, birth: Floats, ages: Floats) -> Floats:
        constant = self.senescent_log_level + self.senescent_trend * birth
        linear = (
            self.ageing_rate
            + self.ageing_time_slope * birth
            - _BASE_AGE * self.ageing_age_slope
            + self.senescent_trend
        )
        square = (self.ageing_time_slope + self.ageing_age_slope) / 2
        return np.exp(constant + (linear + square * ages) * ages)
