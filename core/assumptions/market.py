"""Asset classes whose yearly gross returns are lognormal: exp(α − σ²/2 + σZ)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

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

    @property
    def loadings(self) -> Floats:
        """By independent shock and asset, what the shock adds to a year's log return."""
        return np.linalg.cholesky(self.correlations).T * self.volatilities

    def gross_returns(self, shocks: Floats, years: float = 1.0) -> Floats:
        """Returns over `years` for independent standard normal `shocks`, an asset a column."""
        volatilities, loadings = np.array(self.volatilities), self.loadings * np.sqrt(years)
        centre = (np.array(self.drifts) - volatilities**2 / 2) * years
        return np.exp(centre.astype(shocks.dtype) + shocks @ loadings.astype(shocks.dtype))


@dataclass(frozen=True)
class Costs:
    """The fee and the tax on returns. Tax falls on nominal gains, so inflation is taxed too."""

    fee: float
    return_tax: float
    inflation: float
    asset_taxes: tuple[float, ...]
    """Each asset's own rate. `return_tax` serves the methods that have no list of assets."""

    @cached_property
    def scales(self) -> Floats:
        """A year's real gross return R leaves scale·R + offset."""
        return (1 - np.array(self.asset_taxes)) * (1 - self.fee)

    @cached_property
    def offsets(self) -> Floats:
        return np.array(self.asset_taxes) / (1 + self.inflation) * (1 - self.fee)

    def net_returns(self, gross_returns: Floats) -> Floats:
        return self.scales * gross_returns + self.offsets

    def as_taxed(self, gross_returns: Floats, inflation: Floats) -> Floats:
        """Returns that leave the right amount after these costs, though prices rose otherwise."""
        more_refund = self.offsets * ((1 + self.inflation) / (1 + inflation[..., None]) - 1)
        return (gross_returns + more_refund / self.scales).astype(np.float32, order="C")

    def over_part_of_a_year(self, net_returns: Floats, market: Market, length: float) -> Floats:
        """A year's `net_returns`, with the mean and the variance of that `length`."""
        mean = self.net_returns(np.exp(market.drifts))
        return 1 + length * (mean - 1) + math.sqrt(length) * (net_returns - mean)

    def net_rate(self, rate: float) -> float:
        """What is left of a continuous real rate or drift."""
        tax_on_inflation = self.return_tax * math.log1p(self.inflation)
        return (1 - self.return_tax) * rate - tax_on_inflation + math.log1p(-self.fee)

    def net_market(self, market: Market) -> Market:
        """The market after costs that are charged continuously, which keeps it lognormal."""
        assets = list(zip(self.asset_taxes, market.drifts, market.volatilities, strict=True))
        return Market(
            tuple(replace(self, return_tax=tax).net_rate(drift) for tax, drift, _ in assets),
            tuple((1 - tax) * volatility for tax, _, volatility in assets),
            market.correlations,
        )
