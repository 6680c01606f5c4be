"""What the scheme's promises are worth, and the best holdings, in any state of the world.

The fund plus the contributions to come, less the guarantee, is a surplus that is invested as
if there were no promises. The holdings add the hedge of both streams to that investment.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError
from core.mortality.gompertz import Gompertz
from core.numerics.arrays import Floats
from core.numerics.gauss_legendre import gauss_legendre
from core.studies import affine
from core.studies.longevity_hedge.inputs import LongevityHedgeInputs

_LAST_AGE = 140
_NODES = 64
_LARGEST_EXPONENT = 300


@dataclass(frozen=True)
class Factor:
    """The short rate or the force of mortality: a CIR process, with the price of its risk."""

    reversion: float
    volatility: float
    risk_price: float
    is_interest: bool

    def bond_loading(self, term: ArrayLike) -> Floats:
        """f1 or h1: by how much a bond's log price falls as the factor rises."""
        priced_reversion = self.reversion + self.risk_price * self.volatility
        return affine.loading(term, priced_reversion, self.volatility**2)

    def premium(self, term: float, level: float) -> float:
        return -float(self.bond_loading(term)) * self.volatility * self.risk_price * level

    def growth_equation(self, aversion: float) -> tuple[float, float, float]:
        """Of A/(1 − γ), the certainty equivalent's loading. Unlike A, it needs no limit at 1."""
        tilt = (aversion - 1) / aversion
        return (
            self.reversion + tilt * self.risk_price * self.volatility,
            tilt * self.volatility**2,
            self.is_interest + self.risk_price**2 / (2 * aversion),
        )

    def growth_loading(self, term: ArrayLike, aversion: float) -> Floats:
        return affine.loading(term, *self.growth_equation(aversion))

    def exposure(self, term: ArrayLike, aversion: float) -> Floats:
        """The best surplus's volatility from this factor, over the factor's root."""
        against_change = (1 - aversion) * self.volatility * self.growth_loading(term, aversion)
        return (self.risk_price + against_change) / aversion


@dataclass(frozen=True)
class State:
    """The world at one time, on one path or many."""

    time: float
    rate: Floats
    force: Floats
    survivors: Floats


@dataclass(frozen=True)
class Stream:
    """The value of payments to survivors, and its fall for a rise in each factor."""

    value: Floats
    rate_risk: Floats
    mortality_risk: Floats


class Scheme:
    def __init__(self, inputs: LongevityHedgeInputs) -> None:
        self.inputs = inputs
        self.law = Gompertz(
            inputs.gompertz_modal_age, inputs.gompertz_dispersion, inputs.makeham_constant
        )
        self.rate = Factor(
            inputs.rate_reversion, inputs.rate_volatility, inputs.rate_risk_price, True
        )
        self.mortality = Factor(
            inputs.mortality_reversion,
            inputs.mortality_volatility,
            inputs.longevity_risk_price,
            False,
        )
        self._check()

    def mortality_drift(self, time: ArrayLike) -> Floats:
        age = self.inputs.start_age + np.asarray(time)
        return affine.mortality_drift(self.law, self.mortality.reversion, age)

    def log_price_level(self, time: float, terms: Floats) -> Floats:
        """f0 + h0: a longevity bond's log price, were both factors zero."""
        left, weights = gauss_legendre(0, terms, _NODES)
        interest = self.inputs.rate_drift_constant * self.rate.bond_loading(left)
        drift = self.mortality_drift(time + terms[:, None] - left)
        return -np.sum(weights * (interest + drift * self.mortality.bond_loading(left)), axis=1)

    def contributions(self, state: State) -> Stream:
        return self._stream(state, self.inputs.contribution_rate, 0, self._years_left(state))

    def guarantee(self, state: State) -> Stream:
        end = _LAST_AGE - self.inputs.start_age - state.time
        return self._stream(state, self.inputs.replacement_ratio, self._years_left(state), end)

    def holdings(
        self, state: State, surplus: Floats, contributions: Stream, guarantee: Stream
    ) -> Floats:
        """The money in bond, longevity bond, stock and cash: a row each."""
        inputs, rate, mortality = self.inputs, self.rate, self.mortality
        years, aversion = self._years_left(state), inputs.risk_aversion
        stock = inputs.stock_risk_price * surplus / (aversion * inputs.stock_volatility)

        mortality_risk = guarantee.mortality_risk - contributions.mortality_risk
        mortality_risk -= surplus * mortality.exposure(years, aversion) / mortality.volatility
        longevity = mortality_risk / mortality.bond_loading(inputs.longevity_bond_maturity)

        # The bond supplies whatever interest risk the stock and the longevity bond do not.
        wanted = surplus * rate.exposure(years, aversion) - inputs.stock_rate_loading * stock
        rate_risk = guarantee.rate_risk - contributions.rate_risk - wanted / rate.volatility
        rate_risk -= rate.bond_loading(inputs.longevity_bond_maturity) * longevity
        bond = rate_risk / rate.bond_loading(inputs.bond_maturity)

        fund = surplus - contributions.value + guarantee.value
        return np.array([bond, longevity, stock, fund - bond - longevity - stock])

    def certain_growth(self, state: State) -> float:
        """The sure multiple of the surplus that is as good, at retirement, as investing it."""
        inputs, years, aversion = self.inputs, self._years_left(state), self.inputs.risk_aversion
        left, weights = gauss_legendre(0, years, _NODES)
        drift = self.mortality_drift(inputs.years_to_retirement - left)
        yearly = (
            inputs.rate_drift_constant * self.rate.growth_loading(left, aversion)
            + drift * self.mortality.growth_loading(left, aversion)
            + inputs.stock_risk_price**2 / (2 * aversion)
        )
        exponent = (
            weights @ yearly
            + self.rate.growth_loading(years, aversion) * state.rate.item()
            + self.mortality.growth_loading(years, aversion) * state.force.item()
        )
        if exponent > _LARGEST_EXPONENT:
            raise _unbounded()
        return math.exp(exponent)

    def _years_left(self, state: State) -> float:
        return self.inputs.years_to_retirement - state.time

    def _stream(self, state: State, share_of_wage: float, start: float, end: float) -> Stream:
        terms, weights = gauss_legendre(start, end, _NODES)
        on_rate, on_force = self.rate.bond_loading(terms), self.mortality.bond_loading(terms)
        prices = np.exp(
            self.log_price_level(state.time, terms)
            - np.outer(state.rate, on_rate)
            - np.outer(state.force, on_force)
        )
        payment = self.inputs.members * self.inputs.wage * share_of_wage * state.survivors
        return Stream(*(payment * (prices @ (weights * by)) for by in (1, on_rate, on_force)))

    def _check(self) -> None:
        inputs = self.inputs
        affine.require_feller(
            "rate_volatility", inputs.rate_volatility, inputs.rate_drift_constant, "interest"
        )
        opening_drift = float(self.mortality_drift(0))
        affine.require_feller(
            "mortality_volatility", inputs.mortality_volatility, opening_drift, "mortality"
        )
        for factor in (self.rate, self.mortality):
            equation = factor.growth_equation(inputs.risk_aversion)
            if not affine.has_loading(inputs.years_to_retirement - inputs.time, *equation):
                raise _unbounded()


def _unbounded() -> InputError:
    return InputError(
        "risk_aversion",
        "Is too low for these markets: the best strategy's gain has no practical bound. Raise "
        "it, or bring the prices of risk nearer to zero.",
    )
