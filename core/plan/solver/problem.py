"""All that the solver and the simulation see: tables that name no person, tax or country."""

from dataclasses import dataclass

import numpy as np

from core.assumptions.market import Costs, Market
from core.numerics.arrays import Flags, Floats
from core.numerics.caching import cached_property
from core.plan.solver.draw_kernels import draw_curves
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.net_income import NetIncome
from core.plan.solver.portfolio_kernels import Limits, improve_weights


@dataclass(frozen=True)
class Heirs:
    """What the last death leaves, and how much that matters."""

    get_the_pot: bool
    """All that is kept is invested as one, whoever dies. Otherwise the insurer pools it."""
    share: float
    """Of what is kept in a pooled contract."""
    years: float
    """The weight of the wish: a death sum D has the utility yearsᵃ·u(kept·D + threshold)."""
    threshold: Floats
    """By year. It takes in what they get from outside the account."""
    kept: Floats
    """By state and year, the share of a death sum that reaches them."""


@dataclass(frozen=True)
class Problem:
    """In today's money. Unless said otherwise, arrays are by state and year."""

    market: Market
    costs: Costs
    limits: Limits
    seed: int
    paths: int

    own: Lives
    insured: Lives
    aversion: float
    needs: Floats
    """By state: spending C has the utility needᵃ·u(C)."""
    heirs: Heirs

    opening_savings: float
    inflows: Floats
    net_income: NetIncome
    first_year: float
    """Its length, which is less than 1 only before the first payout."""
    payout_year: int
    lump_sum_share: float
    closing_year: int | None
    """The year of the account's last payment, if it is not for life."""

    @property
    def years(self) -> int:
        """For which everyone can be alive, and so the length of every series."""
        return self.own.years_in(ALL)

    @cached_property
    def paying(self) -> Flags:
        return np.arange(self.own.years) >= self.payout_year

    @cached_property
    def share_kept(self) -> Floats:
        """By year, the share of the savings that the lump sum leaves."""
        kept = np.ones(self.own.years)
        kept[self.payout_year] -= self.lump_sum_share
        return kept

    @cached_property
    def prices(self) -> Floats:
        """What it costs to have 1 invested after each of `Lives.moves`."""
        if self.heirs.get_the_pot:
            return np.broadcast_to([1.0, 0.0, 0.0], self.insured.moves.shape).copy()
        not_inherited = 1 - self.heirs.share * self.insured.last_death
        return self.insured.moves / np.maximum(not_inherited, 1e-300)[..., None]

    @cached_property
    def resources(self) -> float:
        """The size of the household's means, which sets the scale of the solver's grid."""
        secure = self.net_income.without_a_draw * self.paying
        flows = float(((self.inflows + secure) * self.insured.chances).sum())
        least = float(secure.max()) / 100  # Or the grid is lost in its rounding.
        return max(self.opening_savings + flows, least) or 1.0

    @cached_property
    def draw_curves(self) -> Floats:
        """The best draw at each level of wealth's worth: see `draw_kernels`."""
        net = self.net_income
        return draw_curves(
            net.starts,
            net.amounts,
            net.slopes,
            self.paying,
            self.needs,
            self.aversion,
            self.resources,
        )

    @cached_property
    def net_market(self) -> Market:
        return self.costs.net_market(self.market)

    @cached_property
    def one_period_weights(self) -> Floats:
        """Merton's weights within the client's limits, as if the savings were all there is."""
        return merton_weights(self.net_market, self.limits, np.array([self.aversion]))[:, 0]


def merton_weights(market: Market, limits: Limits, aversions: Floats) -> Floats:
    """By asset and aversion: the best for one year, within the `limits`."""
    weights = _some_mix(limits)
    curvatures = market.covariance[..., None] * aversions
    slopes = np.array(market.drifts)[:, None] - weights @ curvatures
    start = np.repeat(weights[:, None], len(aversions), axis=1)
    return improve_weights(start, slopes, curvatures, limits)


def _some_mix(limits: Limits) -> Floats:
    """Within the limits."""
    lowest, room, free = limits.lowest, limits.highest - limits.lowest, 1 - limits.lowest.sum()
    weights = lowest + room * (free / room.sum() if room.any() else 0.0)
    if (excess := weights @ limits.is_stock - limits.ceiling) <= 1e-12:
        return weights
    stocks, others = room * limits.is_stock, room * (1 - limits.is_stock)
    return weights + excess * (others / others.sum() - stocks / stocks.sum())


def level_impatience(market: Market, weights: Floats, aversion: float, living: Floats) -> float:
    """From the Euler equation of a household that holds the one-period `weights` for life.

    `living` is each year's chance of that, over its price.
    """
    drift, variance = weights @ market.drifts, weights @ market.covariance @ weights
    return float(drift + np.log(living).mean() + aversion * (aversion - 2) * variance / 2)
