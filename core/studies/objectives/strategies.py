"""Three ways to hold stocks. Under each, wealth at any date rises with one standard normal score.

So every percentile is exact, and nothing needs simulating. Arrays run over `Setting.years`.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from core.numerics.arrays import Floats
from core.numerics.distribution import PERCENTS, Distribution
from core.studies.objectives.inputs import ObjectivesInputs

_DATES = 51


@dataclass(frozen=True)
class Setting:
    wealth: float
    horizon: float
    rate: float
    price_of_risk: float
    volatility: float

    @classmethod
    def of(cls, inputs: ObjectivesInputs) -> "Setting":
        market = (inputs.interest_rate, inputs.market_price_of_risk, inputs.volatility)
        return cls(inputs.initial_wealth, inputs.horizon, *market)

    @cached_property
    def years(self) -> Floats:
        return np.linspace(0, self.horizon, _DATES)

    @cached_property
    def safe_wealth(self) -> Floats:
        return self.wealth * np.exp(self.rate * self.years)

    @cached_property
    def discounts(self) -> Floats:
        """From the horizon back to each date."""
        return np.exp(-self.rate * (self.horizon - self.years))

    @cached_property
    def opportunity(self) -> Floats:
        """L²·t: the squared Sharpe ratio of the market up to each date."""
        return self.price_of_risk**2 * self.years


@dataclass(frozen=True)
class Strategy(ABC):
    setting: Setting

    @abstractmethod
    def wealth(self, score: float) -> Floats: ...

    @abstractmethod
    def stock(self, score: float) -> Floats:
        """The amount held when wealth is at `score`."""

    @abstractmethod
    def chance_below(self, final_wealth: Floats) -> Floats: ...

    @property
    @abstractmethod
    def mean_wealth(self) -> Floats: ...

    @property
    @abstractmethod
    def sd(self) -> float:
        """Of final wealth."""

    @property
    def mean(self) -> float:
        return float(self.mean_wealth[-1])

    @property
    def stock_amount(self) -> float:
        return float(self.stock(0)[0])

    @property
    def stock_share(self) -> float:
        return self.stock_amount / self.setting.wealth

    @property
    def glide_path(self) -> Floats:
        """The share in stocks at median wealth."""
        return self.stock(0) / self.wealth(0)

    @property
    def chance_of_debt(self) -> float:
        return float(self.chance_below(np.zeros(1))[0])

    @property
    def spread(self) -> Distribution:
        return Distribution(self.mean_wealth, *(self.wealth(ndtri(p / 100)) for p in PERCENTS))


@dataclass(frozen=True)
class MeanVariance(Strategy):
    """For E[X] − (v/2)·Var[X], with v per unit of money."""

    aversion: float

    @property
    @abstractmethod
    def reward(self) -> float:
        """K: the squared Sharpe ratio of final wealth, whatever the aversion."""

    @property
    def sd(self) -> float:
        return math.sqrt(self.reward) / self.aversion

    @property
    def value(self) -> float:
        return float(self.setting.safe_wealth[-1]) + self.reward / (2 * self.aversion)


class Reassessed(MeanVariance):
    """The amount in stocks ignores wealth, which is therefore normal."""

    @property
    def reward(self) -> float:
        return float(self.setting.opportunity[-1])

    @property
    def mean_wealth(self) -> Floats:
        return self.wealth(0)

    def wealth(self, score: float) -> Floats:
        setting = self.setting
        gain = setting.opportunity + score * np.sqrt(setting.opportunity)
        return setting.safe_wealth + setting.discounts * gain / self.aversion

    def stock(self, score: float) -> Floats:
        setting = self.setting
        return setting.price_of_risk * setting.discounts / (self.aversion * setting.volatility)

    def chance_below(self, final_wealth: Floats) -> Floats:
        return ndtr((final_wealth - self.mean) / self.sd)


class Committed(MeanVariance):
    """Stocks are in proportion to the shortfall from a fixed target, which is lognormal."""

    @property
    def reward(self) -> float:
        return math.expm1(self.setting.opportunity[-1])

    @property
    def target(self) -> float:
        return float(self.setting.safe_wealth[-1] + self._safe_shortfall[-1])

    @property
    def mean_wealth(self) -> Floats:
        return self.setting.safe_wealth - self._safe_shortfall * np.expm1(-self.setting.opportunity)

    def wealth(self, score: float) -> Floats:
        return self.setting.safe_wealth - self._safe_shortfall * np.expm1(self._log_left(score))

    def stock(self, score: float) -> Floats:
        shortfall = self._safe_shortfall * np.exp(self._log_left(score))
        return self.setting.price_of_risk / self.setting.volatility * shortfall

    def chance_below(self, final_wealth: Floats) -> Floats:
        made_up = (final_wealth - self.setting.safe_wealth[-1]) / self._safe_shortfall[-1]
        with np.errstate(divide="ignore"):  # At the target or above, the score is infinite.
            log_left = np.log1p(-np.minimum(made_up, 1))
        opportunity = self.setting.opportunity[-1]
        return ndtr(-(log_left + 1.5 * opportunity) / math.sqrt(opportunity))

    @property
    def _safe_shortfall(self) -> Floats:
        """What the shortfall would be with everything in the safe asset."""
        return self.setting.discounts * (self.reward + 1) / self.aversion

    def _log_left(self, score: float) -> Floats:
        """The logarithm of the part of that shortfall which is left."""
        return -1.5 * self.setting.opportunity - score * np.sqrt(self.setting.opportunity)


@dataclass(frozen=True)
class ShareByDate(Strategy):
    """The share in stocks ignores wealth, which is therefore lognormal."""

    shares: Floats
    excess_return: Floats
    """∫ L·σ·share dt, up to each date."""
    log_variance: Floats
    """∫ (σ·share)² dt, up to each date."""

    @classmethod
    def constant(cls, setting: Setting, share: float) -> "ShareByDate":
        risk, years = share * setting.volatility, setting.years
        shares = np.full_like(years, share)
        return cls(setting, shares, setting.price_of_risk * risk * years, risk**2 * years)

    @property
    def glide_path(self) -> Floats:
        return self.shares

    @property
    def mean_wealth(self) -> Floats:
        return self.setting.safe_wealth * np.exp(self.excess_return)

    @property
    def sd(self) -> float:
        return self.mean * math.sqrt(math.expm1(self.log_variance[-1]))

    def wealth(self, score: float) -> Floats:
        return self.mean_wealth * np.exp(score * np.sqrt(self.log_variance) - self.log_variance / 2)

    def stock(self, score: float) -> Floats:
        return self.shares * self.wealth(score)

    def chance_below(self, final_wealth: Floats) -> Floats:
        median, spread = self.wealth(0)[-1], math.sqrt(self.log_variance[-1])
        if not spread:
            return (final_wealth > median).astype(float)
        with np.errstate(divide="ignore"):  # At zero or below, the score is minus infinity.
            return ndtr(np.log(np.maximum(final_wealth, 0) / median) / spread)
