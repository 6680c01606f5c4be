"""The spread: how a small population's log mortality differs from the trend, and how that fades."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Floats

COMPONENTS = ("Level", "Slope", "Curvature")
_YEARS_PER_BLOCK = 128


def regressors(ages: ArrayLike) -> Floats:
    """r: level, slope and curvature along a new last axis. Orthogonal over ages 20 to 100."""
    ages = np.asarray(ages, dtype=float)
    curvature = (ages**2 - 120 * ages + 9160 / 3) / 1000
    return np.stack([np.ones_like(ages), (ages - 60) / 40, curvature], axis=-1)


class Spread(NamedTuple):
    """A first-order vector autoregression. Matrices are flat, row by row; all zero is no spread."""

    last_data_year: int
    last_spread: tuple[float, ...] = (0.0,) * 3
    spread_autoregression: tuple[float, ...] = (0.0,) * 9
    spread_covariance: tuple[float, ...] = (0.0,) * 9
    long_run_spread: tuple[float, ...] = (0.0,) * 3

    @property
    def autoregression(self) -> Floats:
        return np.reshape(self.spread_autoregression, (3, 3))

    @property
    def covariance(self) -> Floats:
        return np.reshape(self.spread_covariance, (3, 3))

    @property
    def is_uncertain(self) -> bool:
        return any(self.spread_covariance)

    def forecast(self, years: ArrayLike) -> tuple[Floats, Floats]:
        """The mean and covariance in each year. Earlier years keep the last known spread."""
        ahead = np.maximum(np.subtract(years, self.last_data_year), 0)
        means, covariances = _forecasts(self, int(ahead.max()) // _YEARS_PER_BLOCK + 1)
        return means[ahead], covariances[ahead]

    def log_ratio(self, years: ArrayLike, ages: ArrayLike) -> tuple[Floats, Floats]:
        """The mean and standard deviation of the log of mortality over the trend's."""
        (means, covariances), shape = self.forecast(years), regressors(ages)
        variances = np.einsum("...i,...ij,...j", shape, covariances, shape)
        return (means * shape).sum(axis=-1), np.sqrt(np.maximum(variances, 0))


@lru_cache(maxsize=32)
def _forecasts(spread: Spread, blocks: int) -> tuple[Floats, Floats]:
    persistence, shocks = spread.autoregression, spread.covariance
    count = blocks * _YEARS_PER_BLOCK
    gaps, covariances = np.zeros((count, 3)), np.zeros((count, 3, 3))
    gaps[0] = np.subtract(spread.last_spread, spread.long_run_spread)
    for ahead in range(1, count):
        gaps[ahead] = persistence @ gaps[ahead - 1]
        covariances[ahead] = persistence @ covariances[ahead - 1] @ persistence.T + shocks
    return gaps + spread.long_run_spread, covariances
