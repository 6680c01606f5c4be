"""All that the accounts' solver and simulation see."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from core.assumptions.market import Costs, Market
from core.numerics.arrays import Floats, Integers
from core.numerics.caching import cached_property
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.layout_kernels import Books, Markets, Tastes
from core.plan.solver.accounts.portfolio_kernels import HALF_BOLD
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.portfolio_kernels import Limits
from core.plan.solver.problem import level_impatience, merton_weights

_STEPS_OF_BOLDNESS = 65


@dataclass(frozen=True)
class AccountsProblem:
    """In today's money."""

    market: Market
    costs: Costs
    """Those of the accounts together, by which the mix is chosen."""
    limits: Limits
    early_ceilings: tuple[float, ...]
    """On stocks, in the years before that of the `limits` holds."""
    seed: int
    paths: int

    own: Lives
    aversion: float
    heirs_years: float
    threshold: float
    """A death sum D has the utility heirs_years·u(D/heirs_years + threshold)."""

    books: Books
    opening: Floats
    """By row."""
    resources: float
    """The size of the household's means, which sets the scale of the grids."""
    unit: float
    """About a year's spending."""
    likely_aversion: float
    """To the returns on the savings, which the secure income softens."""

    @property
    def years(self) -> int:
        return self.own.years_in(ALL)

    @cached_property
    def years_in(self) -> Integers:
        return np.array([self.own.years_in(state) for state in self.own.states])

    @property
    def needs(self) -> Floats:
        """By state and year."""
        return self.books.years[..., at.NEED]

    @cached_property
    def markets(self) -> Markets:
        by_asset = tuple(tuple(each.tolist()) for each in self.limits[:3])
        ceilings = (*self.early_ceilings, self.limits.ceiling)
        return _markets(self.market, self.costs, by_asset, ceilings)

    @cached_property
    def likely_weights(self) -> Floats:
        return likely_weights(self.market, self.costs, self.limits, self.likely_aversion)

    def likely_impatience(self, years: slice, growth: float) -> float:
        """At which the median spending would grow at that rate over those years."""
        living = np.maximum(self.own.moves[ALL, years].sum(axis=1), 1e-300)
        market = self.costs.net_market(self.market)
        level = level_impatience(market, self.likely_weights, self.likely_aversion, living)
        return level - self.aversion * growth

    def tastes(self, impatience: float) -> Tastes:
        return Tastes(
            float(self.aversion),
            self.unit,
            np.exp(-impatience) * self.own.moves,
            self.heirs_years * self.own.last_death,
            float(self.heirs_years),
            float(self.threshold),
        )

    def with_columns(self, columns: Mapping[int, Any]) -> "AccountsProblem":
        """Of `Books.years`."""
        years = self.books.years.copy()
        for column, values in columns.items():
            years[..., column] = values
        return replace(self, books=self.books._replace(years=years))


def likely_weights(market: Market, costs: Costs, limits: Limits, aversion: float) -> Floats:
    return merton_weights(costs.net_market(market), limits, np.array([aversion]))[:, 0]


@lru_cache(maxsize=16)
def _markets(
    market: Market,
    costs: Costs,
    by_asset: tuple[tuple[float, ...], ...],
    ceilings: tuple[float, ...],
) -> Markets:
    boldness = np.linspace(0, 1, _STEPS_OF_BOLDNESS).clip(1e-3, 1 - 1e-3)
    net, aversions = costs.net_market(market), HALF_BOLD * (1 / boldness - 1)
    lowest, highest, is_stock = map(np.array, by_asset)
    frontiers = {
        ceiling: merton_weights(net, Limits(lowest, highest, is_stock, ceiling), aversions).T
        for ceiling in set(ceilings)
    }
    by_year = np.ascontiguousarray([frontiers[each] for each in ceilings])
    return Markets(np.exp(market.drifts), np.expm1(market.covariance), by_year)
