"""The scheme until retirement. The surplus is stepped, in logs, and the fund follows from it.

Stepping the fund itself would leave a tracking error that could break the guarantee.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.studies import affine
from core.studies.longevity_hedge.path_kernels import follow
from core.studies.longevity_hedge.scheme import Scheme, State

_STEPS_BETWEEN_DATES = 12
_FEWEST_INTERVALS = 8


@dataclass(frozen=True)
class Futures:
    """By date, then by path."""

    times: Floats
    force: Floats
    surplus: Floats
    contributions: Floats
    guarantee: Floats
    holdings: Floats
    """With the four assets on a first axis."""

    @property
    def fund(self) -> Floats:
        return self.surplus - self.contributions + self.guarantee

    @property
    def overdrawn_share(self) -> float:
        return float((self.fund <= 0).any(axis=0).mean())

    def mean_share_of_fund(self, amounts: Floats) -> Floats:
        """Over the paths whose fund is positive; NaN at a date that has none."""
        fund = self.fund
        positive = fund > 0
        total = np.divide(amounts, fund, out=np.zeros_like(amounts), where=positive).sum(axis=-1)
        return total / np.where(positive.any(axis=-1), positive.sum(axis=-1), np.nan)


def simulate(scheme: Scheme, start: State, surplus: float, progress: Progress) -> Futures:
    end = scheme.inputs.years_to_retirement
    times = np.linspace(start.time, end, max(math.ceil(end - start.time), _FEWEST_INTERVALS) + 1)
    dates: list[tuple[Floats, ...]] = []
    for state, growth in _paths(scheme, start, times):
        progress.report(len(dates) / len(times), "Simulating the scheme")
        paid, owed = scheme.contributions(state), scheme.guarantee(state)
        holdings = scheme.holdings(state, surplus * growth, paid, owed)
        dates.append((state.force, surplus * growth, paid.value, owed.value, holdings))
    return Futures(times, *(np.stack(series, axis=-2) for series in zip(*dates, strict=True)))


def _paths(scheme: Scheme, start: State, dates: Floats) -> Iterator[tuple[State, Floats]]:
    """At each date, the state and the multiple by which the surplus has grown."""
    inputs, factors = scheme.inputs, (scheme.rate, scheme.mortality)
    random = np.random.default_rng(inputs.seed)
    now = np.zeros((4, inputs.paths))
    now[0], now[1] = start.rate, start.force
    for previous, date in zip([None, *dates[:-1]], dates, strict=True):
        if previous is not None:
            times, step = np.linspace(previous, date, _STEPS_BETWEEN_DATES + 1, retstep=True)
            now = follow(
                now,
                _trends(scheme, times),
                np.array([factor.reversion for factor in factors]),
                np.array([factor.volatility for factor in factors]),
                np.array([*(factor.risk_price for factor in factors), inputs.stock_risk_price]),
                _exposures(scheme, times),
                random.standard_normal((inputs.paths, _STEPS_BETWEEN_DATES, 3)),
                float(step),
            )
        yield State(date, now[0], now[1], start.survivors * np.exp(now[2])), np.exp(now[3])


def _trends(scheme: Scheme, times: Floats) -> Floats:
    """The means of a rate that began at zero, and of mortality."""
    rate = scheme.inputs.rate_drift_constant * affine.loading(times, scheme.rate.reversion, 0)
    return np.column_stack([rate, scheme.law.force(scheme.inputs.start_age + times)])


def _exposures(scheme: Scheme, times: Floats) -> Floats:
    left, aversion = scheme.inputs.years_to_retirement - times, scheme.inputs.risk_aversion
    stock = np.full_like(times, scheme.inputs.stock_risk_price / aversion)
    factors = (scheme.rate, scheme.mortality)
    return np.column_stack([*(factor.exposure(left, aversion) for factor in factors), stock])
