"""The gap itself, and the return that would close it. Nothing here is random.

F(T) = (target − state pension) · ä
F(t) = x0·exp(r*t) + ∫ k·S(s)·exp(r*(t − s)) ds,  with r* such that it ends at F(T)
"""

import math
from dataclasses import dataclass
from enum import StrEnum, auto

import numpy as np
from scipy.optimize import brentq

from core.assumptions.market import Costs
from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.text.translation import tr

_RETURN_RANGE = (-1.0, 5.0)
_LEAST_VOLATILITY, _LEAST_SHARE = 1e-4, 1e-9


class Outlook(StrEnum):
    NO_GAP = auto()
    RETIRED = auto()
    SAFE_IS_ENOUGH = auto()
    WITHIN_REACH = auto()
    OUT_OF_REACH = auto()
    NOTHING_SAVED = auto()


@dataclass(frozen=True)
class TwoAssets:
    """Continuous rates, before costs."""

    safe_rate: float
    drift: float
    volatility: float
    costs: Costs

    @classmethod
    def of(cls, client: Client) -> "TwoAssets":
        """What the client leaves out comes from the assumption set's stocks, in equal parts."""
        market = client.assumptions.market
        stocks = np.array(client.assumptions.is_stock) / sum(client.assumptions.is_stock)
        drift = float(stocks @ market.drifts) if client.risky_drift is None else client.risky_drift
        volatility = client.risky_volatility or math.sqrt(stocks @ market.covariance @ stocks)
        if drift <= client.riskless_rate:
            raise InputError(
                "risky_drift", tr("Must be above the safe rate, or risk has no reward.")
            )
        if volatility < _LEAST_VOLATILITY:
            raise InputError(
                "risky_volatility", tr("Needs a value: the assumed stocks have no risk.")
            )
        return cls(client.riskless_rate, drift, volatility, client.costs)

    @property
    def net_safe_rate(self) -> float:
        return self.costs.net_rate(self.safe_rate)

    @property
    def net_drift(self) -> float:
        return self.costs.net_rate(self.drift)

    @property
    def net_volatility(self) -> float:
        return (1 - self.costs.return_tax) * self.volatility


@dataclass(frozen=True)
class Shortfall:
    client: Client
    assets: TwoAssets
    target: float
    state_pension: float
    annuity_price: float

    @classmethod
    def of(cls, client: Client) -> "Shortfall":
        return cls(
            client,
            TwoAssets.of(client),
            career.target_pension(client),
            career.state_pension(client),
            career.annuity_price(client),
        )

    @property
    def gap(self) -> float:
        return self.target - self.state_pension

    @property
    def fund_needed(self) -> float:
        return max(self.gap, 0.0) * self.fund_per_pension

    @property
    def fund_per_pension(self) -> float:
        """What is paid out as a lump sum buys no annuity."""
        return self.annuity_price / max(1 - self.client.lump_sum_share, _LEAST_SHARE)

    def fund_at(self, rate: float) -> float:
        """The fund at retirement if it earns `rate` throughout."""
        client, years = self.client, self.client.working_years
        paid_in = client.total_contribution_rate * career.accumulated_salary(client, rate, years)
        return client.pension_savings * math.exp(rate * years) + paid_in

    @property
    def required_return(self) -> float | None:
        """r*, after costs. None when no return makes the fund exactly what is needed."""
        lowest, highest = _RETURN_RANGE
        if not 0 < self.fund_at(lowest) < self.fund_needed < self.fund_at(highest):
            return None
        return brentq(lambda rate: math.log(self.fund_at(rate) / self.fund_needed), lowest, highest)

    @property
    def outlook(self) -> Outlook:
        if self.gap <= 0:
            return Outlook.NO_GAP
        if not self.client.working_years:
            return Outlook.RETIRED
        if self.fund_at(0) == 0:
            return Outlook.NOTHING_SAVED
        if self.fund_at(self.assets.net_safe_rate) >= self.fund_needed:
            return Outlook.SAFE_IS_ENOUGH
        if self.fund_at(self.assets.net_drift) >= self.fund_needed:
            return Outlook.WITHIN_REACH
        return Outlook.OUT_OF_REACH
