"""ARIMA(p, d, q) with a constant and p, q ≤ 2, by exact Gaussian likelihood.

A series of cohort effects is short, so its whole covariance matrix can be factorised. That one
Cholesky factor gives the likelihood and, carried on into the future, the forecast.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular, toeplitz
from scipy.optimize import minimize

from core.numerics.arrays import Floats

Orders = tuple[int, int, int]
_HIGHEST_ORDER = 2
# Partial autocorrelations within ±1 are just the stationary and invertible processes.
_PARTIAL_BOUNDS = (-0.999, 0.999)
_MIXED_STARTS = ((0.0, 0.0), (0.7, 0.5), (-0.7, -0.5))


@dataclass(frozen=True)
class Arima:
    series: Floats
    orders: Orders
    partials: Floats
    """The partial autocorrelations of the AR polynomial, then those of the MA one."""
    mean: float
    """Of the differenced series."""
    variance: float
    log_likelihood: float

    @property
    def bic(self) -> float:
        count = len(self.series) - self.orders[1]
        return (len(self.partials) + 2) * math.log(count) - 2 * self.log_likelihood

    def forecast(self, count: int) -> tuple[Floats, Floats]:
        """The mean and the standard deviation of each of the next values."""
        differences = np.diff(self.series, self.orders[1])
        known = len(differences)
        factor = _covariance_factor(self.partials, self.orders[0], known + count)
        shocks = solve_triangular(factor[:known, :known], differences - self.mean, lower=True)
        mean, responses = self.mean + factor[known:, :known] @ shocks, factor[known:, known:]
        for order in reversed(range(self.orders[1])):
            mean = np.diff(self.series, order)[-1] + np.cumsum(mean)
            responses = np.cumsum(responses, axis=0)
        return mean, math.sqrt(self.variance) * np.linalg.norm(responses, axis=1)


def fit_arima(series: Floats, orders: Orders) -> Arima:
    p, _, q = orders
    if not p + q:
        return _profiled(series, orders, np.zeros(0))

    def cost(partials: Floats) -> float:
        return -_profiled(series, orders, partials).log_likelihood / len(series)

    # AR and MA terms can nearly cancel, which gives the likelihood several peaks.
    starts = [np.zeros(p + q) for _ in _MIXED_STARTS[: None if p and q else 1]]
    for start, (first_ar, first_ma) in zip(starts[1:], _MIXED_STARTS[1:], strict=False):
        start[[0, p]] = first_ar, first_ma
    searches = [minimize(cost, start, bounds=[_PARTIAL_BOUNDS] * (p + q)) for start in starts]
    return _profiled(series, orders, min(searches, key=lambda search: search.fun).x)


def best_arima(series: Floats, differences: int) -> Arima:
    """The p and q of least BIC. Likelihoods with different d cannot be compared."""
    pairs = itertools.product(range(_HIGHEST_ORDER + 1), repeat=2)
    return min((fit_arima(series, (p, differences, q)) for p, q in pairs), key=lambda fit: fit.bic)


def _profiled(series: Floats, orders: Orders, partials: Floats) -> Arima:
    """The best mean and variance for these partial autocorrelations, by least squares."""
    differences = np.diff(series, orders[1])
    count = len(differences)
    factor = _covariance_factor(partials, orders[0], count)
    ones, values = solve_triangular(factor, np.c_[np.ones(count), differences], lower=True).T
    mean = float(ones @ values / (ones @ ones))
    variance = max(float(np.mean((values - mean * ones) ** 2)), 1e-30)
    spread = count / 2 * (math.log(2 * math.pi * variance) + 1) + np.log(factor.diagonal()).sum()
    return Arima(series, orders, partials, mean, variance, -float(spread))


def _covariance_factor(partials: Floats, p: int, count: int) -> Floats:
    """The Cholesky factor for `count` consecutive values, with shocks of unit variance."""
    ar_1, ar_2 = [*partials[:p].tolist(), 0.0, 0.0][:2]
    ma_1, ma_2 = [*partials[p:].tolist(), 0.0, 0.0][:2]
    # The AR part's autocovariances follow from the Yule-Walker recursion; the MA part filters them.
    correlations = [1.0, ar_1]
    for _ in range(count):
        correlations.append(ar_1 * (1 - ar_2) * correlations[-1] + ar_2 * correlations[-2])
    from_lag_minus_2 = np.array(correlations[2:0:-1] + correlations) / (1 - ar_1**2) / (1 - ar_2**2)
    weights = np.array([1.0, -ma_1 * (1 - ma_2), -ma_2])
    covariances = np.convolve(from_lag_minus_2, np.correlate(weights, weights, "full"), "valid")
    # Near a unit root, rounding could otherwise leave the matrix just short of positive.
    covariances[0] *= 1 + 1e-12
    return np.linalg.cholesky(toeplitz(covariances[:count]))
