"""The sponsor's best strategy, in closed form. Funding y is assets over the buy-out cost L.

minimise E[exp(−ρτ)·(X − L)²] over the wind-up time τ and the stock π·L
dY = (κ(Y − ŷ) + π(μ − r))dt + πσ·dB
"""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from core.numerics.arrays import Floats
from core.studies.buyout.inputs import BuyoutInputs
from core.studies.buyout.passage import Passage


class Action(StrEnum):
    BUY_OUT = "buy out now"
    INVEST = "invest and wait"
    HOLD_CASH = "hold cash and wait"
    SHORT = "short and wait"


@dataclass(frozen=True)
class Strategy:
    scheme: BuyoutInputs

    @property
    def buyout_cost(self) -> float:
        return self._pensions_value(self.scheme.insurer_life_expectancy)

    @property
    def technical_provisions(self) -> float:
        return self._pensions_value(self.scheme.sponsor_life_expectancy)

    @cached_property
    def provisions_level(self) -> float:
        """ŷ: the funding at which the assets equal the provisions."""
        return self.technical_provisions / self.buyout_cost

    @property
    def sharpe_ratio(self) -> float:
        return (self.scheme.stock_return - self.scheme.interest_rate) / self.scheme.stock_volatility

    @cached_property
    def exponent(self) -> float:
        """α: the positive root of k²α²/2 + (ρ + 2λ − κ + k²/2)·α − κ."""
        scheme, squared = self.scheme, self.sharpe_ratio**2
        growth = scheme.gap_growth
        linear = scheme.discount_rate + 2 / scheme.sponsor_life_expectancy - growth + squared / 2
        root = math.sqrt(linear**2 + 2 * squared * growth)
        # Of the root's two forms, the one that does not cancel.
        return 2 * growth / (root + linear) if linear > 0 else (root - linear) / squared

    @property
    def voluntary_threshold(self) -> float:
        """ỹ: where the sponsor would give up if no floor made them."""
        if self.exponent <= 1:
            return -math.inf
        return 1 - 2 * self.exponent * (1 - self.provisions_level) / (self.exponent - 1)

    @property
    def floor(self) -> float:
        return self.scheme.minimum_funding * self.provisions_level

    @cached_property
    def threshold(self) -> float:
        """y*: the scheme winds up when its funding falls to this."""
        return max(self.voluntary_threshold, self.floor)

    @property
    def threshold_is_voluntary(self) -> bool:
        return self.voluntary_threshold > self.floor

    def action(self, funding: float) -> Action:
        if funding > 1 and self.scheme.allow_short_selling:
            return Action.SHORT
        if funding <= self.threshold or funding >= 1:
            return Action.BUY_OUT
        return Action.INVEST if funding < self.provisions_level else Action.HOLD_CASH

    def relative_loss(self, funding: float) -> float:
        """The value function over L²."""
        match self.action(funding):
            case Action.BUY_OUT:
                return (1 - funding) ** 2
            case Action.INVEST:
                nearness = self._gap(funding) / self._gap(self.threshold)
                return (1 - self.threshold) ** 2 * nearness ** (1 + 1 / self.exponent)
            case _:
                return 0.0

    def stock_per_gap(self, action: Action) -> float:
        """π over ŷ − y, which is constant for as long as the action lasts."""
        volatility = self.scheme.stock_volatility
        match action:
            case Action.INVEST:
                return self.exponent * self.sharpe_ratio / volatility
            case Action.SHORT:
                return self.scheme.gap_growth / (self.sharpe_ratio * volatility)
            case _:
                return 0.0

    def stock_weight(self, funding: float) -> float:
        """Stock over assets."""
        per_gap = self.stock_per_gap(self.action(funding))
        return per_gap * self._gap(funding) / funding if per_gap else 0.0

    def passage(self, funding: float) -> Passage:
        """The wind-up time. Until then the gap ŷ − Y is lognormal, so its logarithm drifts."""
        growth, gap = self.scheme.gap_growth, self._gap(funding)
        match self.action(funding):
            case Action.BUY_OUT:
                return Passage(0.0)
            case Action.INVEST:
                spread = self.exponent * self.sharpe_ratio
                drift = growth - spread * self.sharpe_ratio - spread**2 / 2
                return Passage(_log_ratio(self._gap(self.threshold), gap), drift, spread)
            case Action.HOLD_CASH:
                return Passage(_log_ratio(self._gap(1), gap), growth)
            case Action.SHORT:
                spread = growth / self.sharpe_ratio
                return Passage(_log_ratio(gap, self._gap(1)), spread**2 / 2, spread)

    def cost_after(self, years: Floats) -> Floats:
        """The buy-out cost falls as the pensioners die."""
        return self.buyout_cost * np.exp(-years / self.scheme.sponsor_life_expectancy)

    def _gap(self, funding: float) -> float:
        return self.provisions_level - funding

    def _pensions_value(self, life_expectancy: float) -> float:
        scheme = self.scheme
        return scheme.members * scheme.annual_pension / (scheme.interest_rate + 1 / life_expectancy)


def _log_ratio(wider: float, narrower: float) -> float:
    return math.log(wider / narrower) if narrower else math.inf
