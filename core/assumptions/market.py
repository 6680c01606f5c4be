"""Asset classes whose yearly gross returns are lognormal: exp(α − σ²/2 + σZ)."""

import math
from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats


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


@dataclass(frozen=True)
class Costs:
    """The fee and the tax on returns. Tax falls on nominal gains, so inflation is taxed too."""

    fee: float
    return_tax: float
    inflation: float

    @property
    def scale(self) -> float:
        """A year's real gross return R leaves scale·R + offset."""
        return (1 - self.return_tax) * (1 - self.fee)

    @property
    def offset(self) -> float:
        return self.return_tax / (1 + self.inflation) * (1 - self.fee)

    def net_returns(self, gross_returns: Floats) -> Floats:
        return self.scale * gross_returns + self.offset

    def net_rate(self, rate: float) -> float:
        """What is left of a continuous real rate or drift."""
        tax_on_inflation = self.return_tax * math.log1p(self.inflation)
        return (1 - self.return_tax) * rate - tax_on_inflation + math.log1p(-self.fee)

    def net_market(self, market: Market) -> Market:
        """The market after costs that are charged continuously, which keeps it lognormal."""
        return Market(
            tuple(map(self.net_rate, market.drifts)),
            tuple((1 - self.return_tax) * volatility for volatility in market.volatilities),
            market.correlations,
        )
