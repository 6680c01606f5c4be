"""The analytical approximation, in which the yearly step is Laplace instead of normal."""

import math

import numpy as np
from scipy.optimize import brentq

from core.numerics.arrays import Floats
from core.numerics.gauss_legendre import gauss_legendre
from core.studies.with_profits.fund import Fund

_RATE = math.sqrt(2)
"""Of the Laplace law whose variance is 1."""
_TAIL_LENGTH = 30


class Laplace:
    """The stationary state of a fund with a positive drift."""

    def __init__(self, fund: Fund) -> None:
        self.fund = fund
        self._scaled_drift = scaled = _RATE * fund.drift
        # The root of 1 − p² = exp(−p·scaled), with the trivial one at 0 divided out.
        self.bonus_probability: float = brentq(
            lambda p: math.log1p(-p * p) / p + scaled, scaled / 10, 1 - 1e-12, xtol=1e-30
        )
        self._tail_rate = _RATE * self.bonus_probability

    @property
    def exponent(self) -> float:
        """ρ: under the barrier, the reserve's distribution function is this power of it."""
        return self._tail_rate / self.fund.risk

    def stationary_below(self, depths: Floats) -> Floats:
        """The long-run chance of lying at least so deep before bonus."""
        p, bend = self.bonus_probability, -self.fund.drift
        deep = (1 - p) * np.exp(-self._tail_rate * np.maximum(depths, bend))
        high = 1 - p / (1 + p) * np.exp(_RATE * np.minimum(depths - bend, 0))
        return np.where(depths >= bend, deep, high)

    def reserve_quantile(self, chance: float) -> float:
        """As a share of the full reserve, for a chance below that of no bonus."""
        return math.exp(math.log(chance / (1 - self.bonus_probability)) / self.exponent)

    def bonus_moments(self) -> tuple[float, float]:
        """The mean and the variance of one year's bonus."""
        p, bend = self.bonus_probability, self.fund.drift
        overshoots, weights = gauss_legendre([0, bend], [bend, bend + _TAIL_LENGTH])
        densities = [
            (1 - p) * self._tail_rate * np.exp(self._tail_rate * overshoots[0]),
            p / (1 + p) * _RATE * np.exp(-_RATE * (overshoots[1] - bend)),
        ]
        chances, bonuses = weights * densities, self.fund.bonus(overshoots)
        mean = float((chances * bonuses).sum())
        return mean, float((chances * bonuses**2).sum()) - mean**2

    def yearly_variance(self, years: int) -> float:
        """The variance of the summed bonuses, per year. Covariances fall geometrically."""
        mean, variance = self.bonus_moments()
        excess = self._repeat_chances() / self.bonus_probability - 1
        lags = np.arange(1, years)
        covariances = mean**2 * excess[0] * (excess[2] / excess[1]) ** (lags - 1)
        return variance + 2 * float(covariances @ (1 - lags / years))

    def ce_bonus(self, risk_aversion: float, years: int) -> float:
        return self.bonus_moments()[0] + (1 - risk_aversion) * self.yearly_variance(years) / 2

    def _repeat_chances(self) -> Floats:
        """Of another bonus one, two and three years after a bonus."""
        # The chances that so many steps sum to more than zero. Proposition 2.4 prints "less".
        a = self._scaled_drift
        one = 1 - math.exp(-a) / 2
        two = 1 - math.exp(-2 * a) * (1 + a) / 2
        three = 1 - math.exp(-3 * a) * (8 + 15 * a + 9 * a * a) / 16
        return np.array([one, (two + one**2) / 2, three / 3 + one**3 / 6 + one * two / 2])
