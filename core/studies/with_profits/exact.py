"""The bonuses of members who join a stationary fund, from its transition matrix."""

import math

import numpy as np
from scipy.special import logsumexp

from core.numerics.arrays import Floats
from core.numerics.gauss_legendre import gauss_legendre
from core.studies.with_profits.chain import Chain, normal_density
from core.studies.with_profits.fund import Fund, is_logarithmic

_LARGEST_OVERSHOOT = 14
_SAMPLED_DEPTHS = np.linspace(0, 12, 97)


class Exact:
    def __init__(self, fund: Fund, years: int) -> None:
        self.fund, self.years = fund, years
        # Where the drift is fast enough to climb from deeper, next to no fund is that deep.
        self.chain = Chain(fund.drift, years, _SAMPLED_DEPTHS[-1])
        overshoots, weights = gauss_legendre(0, _LARGEST_OVERSHOOT)
        near = self.chain.depths[self.chain.depths < _LARGEST_OVERSHOOT]
        self._bonuses = fund.bonus(overshoots)
        self._chances = normal_density(overshoots + near[:, None] - fund.drift) * weights

    @property
    def bonus_probability(self) -> float:
        return float(self.chain.stationary[0])

    @property
    def mean_bonus(self) -> float:
        return float(self.chain.stationary[: len(self._chances)] @ self._chances @ self._bonuses)

    def ce_bonus(self, risk_aversion: float) -> float:
        """The sure yearly bonus that is worth as much to a member who pays once."""
        if is_logarithmic(risk_aversion):
            return self.mean_bonus
        power = 1 - risk_aversion
        return float(self.log_moments(power)[-1]) / power / self.years

    def log_moments(self, power: float) -> Floats:
        """log E[X^power] of a single payment's benefit X, after 0, 1, … years."""
        weighted = self.chain.transitions.copy()
        weighted[: len(self._chances), 0] += self._chances @ np.expm1(power * self._bonuses)
        state, growth = self.chain.stationary, np.ones(self.years + 1)
        for year in range(1, self.years + 1):
            state = state @ weighted
            growth[year] = state.sum()
            state /= growth[year]
        return np.log(growth).cumsum()

    def mean_benefit(self, contribution_growth: float) -> float:
        """Of a member who pays every year."""
        log_payments = contribution_growth * np.arange(self.years + 1)
        return math.exp(logsumexp(log_payments + self.log_moments(1)[::-1]))

    def stationary_depths(self, count: int) -> Floats:
        """Evenly spaced quantiles of the depth after bonus. They move smoothly with the risk."""
        # The log of the tail is nearly a straight line, and beyond the samples it is one.
        known = -np.log(self.chain.stationary_below(_SAMPLED_DEPTHS))
        wanted = -np.log1p(-(np.arange(count) + 0.5) / count)
        beyond = np.maximum(wanted - known[-1], 0) / self.chain.tail_rate
        return np.interp(wanted, known, _SAMPLED_DEPTHS) + beyond
