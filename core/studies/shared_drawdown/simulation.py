"""Futures of mortality and markets, and what a strategy makes of the pot in them."""

import math
from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.studies.shared_drawdown.inputs import SharedDrawdownInputs
from core.studies.shared_drawdown.mortality import Mortality
from core.studies.shared_drawdown.path_kernels import follow_mortality, follow_pot
from core.studies.shared_drawdown.strategy import Annuities, Strategy

_STEPS_A_YEAR = 10
_NODES = 5  # Pricing is most of the work, and this is far more exact than the sampling.
_FEWEST_SURVIVORS = 1e-6
_DEAREST_ANNUITY = 1e6


@dataclass(frozen=True)
class Outcome:
    """For a member who is still alive: by year, then by path."""

    pot: Floats
    withdrawal: Floats
    compensation: Floats
    withdrawal_rate: Floats
    exposure: Floats
    discounted_withdrawals: float
    discounted_compensation: float
    """Both are means over the charted years, at the safe rate and not weighted by survival."""


class Futures:
    """Every strategy meets the same futures, so that small differences are not lost in noise."""

    def __init__(self, inputs: SharedDrawdownInputs, mortality: Mortality, gaps: Floats) -> None:
        self._inputs = inputs
        years = _charted_years(inputs, mortality)
        steps = math.ceil(years) * _STEPS_A_YEAR
        self._elapsed, step = np.linspace(0, years, steps + 1, retstep=True)
        self._step = float(step)
        times = inputs.time + self._elapsed
        random = np.random.default_rng(inputs.seed)
        self._shocks = random.normal(0, math.sqrt(step), (inputs.paths, len(times), 3))
        trends = mortality.trends(times)
        paths, self._roots = follow_mortality(
            gaps,
            trends,
            mortality.reversions,
            mortality.volatilities,
            mortality.is_cir,
            self._shocks,
            self._step,
        )
        self.times = times[::_STEPS_A_YEAR]
        self.member_force = trends[:, 1] + paths[..., 1]
        self.annuities = Annuities.at(mortality, inputs.interest_rate, times, paths, _NODES)
        if not 0 < self.annuities.price.min() <= self.annuities.price.max() < _DEAREST_ANNUITY:
            raise mortality.too_volatile()

    def best_strategy(self, sharing: float) -> Strategy:
        return Strategy.best(self._inputs, self.annuities, sharing)

    def outcome(self, strategy: Strategy) -> Outcome:
        inputs = self._inputs
        growth = follow_pot(
            strategy.divisor,
            strategy.exposure,
            self._roots,
            self._shocks,
            inputs.interest_rate,
            inputs.stock_risk_price,
            inputs.longevity_risk_price,
            self._step,
        )
        pot = (inputs.pot or inputs.initial_pot) * np.exp(growth)
        withdrawal, compensation = pot / strategy.divisor, pot * self.member_force
        return Outcome(
            _yearly(pot),
            _yearly(withdrawal),
            _yearly(compensation),
            1 / _yearly(strategy.divisor),
            _yearly(strategy.exposure),
            self._discounted(withdrawal),
            self._discounted(compensation),
        )

    def _discounted(self, flows: Floats) -> float:
        values = flows.mean(axis=0) * np.exp(-self._inputs.interest_rate * self._elapsed)
        return float(np.sum(values[1:] + values[:-1]) * self._step / 2)


def _charted_years(inputs: SharedDrawdownInputs, mortality: Mortality) -> float:
    """The horizon, or the last year that anyone is likely to see."""
    years = np.arange(1, math.ceil(inputs.horizon_years) + 1)
    seen = np.count_nonzero(mortality.laws[1].survival(inputs.time, years) > _FEWEST_SURVIVORS)
    return min(inputs.horizon_years, max(int(seen), 1))


def _yearly(steps: Floats) -> Floats:
    return steps[:, ::_STEPS_A_YEAR].T.copy()
