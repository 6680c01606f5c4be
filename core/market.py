"""Asset classes whose yearly gross returns are lognormal: exp(α − σ²/2 + σZ)."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats


@dataclass(frozen=True)
class Market:
    """Hashable, so that what is drawn from it can be cached."""

    drifts: tuple[float, ...]
    volatilities: tuple[float, ...]
    correlations: tuple[tuple[float, ...], ...]

    @property
    def covariance(self) -> Floats:
        return np.outer(self.volatilities, self.volatilities) * np.array(self.correlations)

    def gross_returns(self, shocks: Floats, years: float = 1.0) -> Floats:
        """Returns over `years` for independent standard normal `shocks`, an asset a column."""
        volatilities = np.array(self.volatilities)
        loadings = np.linalg.cholesky(self.correlations).T * volatilities * np.sqrt(years)
        centre = (np.array(self.drifts) - volatilities**2 / 2) * years
        return np.exp(centre.astype(shocks.dtype) + shocks @ loadings.astype(shocks.dtype))
