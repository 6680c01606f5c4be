"""The closed form: what state rights and floors are worth, and the plan that follows.

    X = R1 + q·R2 − H        spending = floor + X/F        J = F^δ X^(1−δ)/(1−δ)

After Tognazzo, section 3.3, with the corrections in docs/models/payg-mix.md.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from core.numerics.arrays import Floats
from core.numerics.distribution import PERCENTS, Distribution
from core.numerics.gauss_legendre import gauss_legendre
from core.studies.payg_mix.inputs import PaygMixInputs
from core.studies.payg_mix.rates import Claim, rates_of

_LEAST_SURPLUS = 1e-9
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Prices:
    """At some date before retirement, if both rates then stand where they do today."""

    payg_unit: Claim
    """q: a unit of the state account."""
    floor_reserve: Claim
    """H: the floors, less the pay and the state rights still to come."""
    annuity_factor: Claim
    """F: the surplus that a unit of spending above the floor takes."""
    pay_saved: float
    """A unit of today's salary, as it grows, saved at the safe rate until retirement."""
    pay_credited: float
    """The same, paid to the state account."""

    @classmethod
    def at(cls, inputs: PaygMixInputs, elapsed: float = 0.0, nodes: int = 96) -> "Prices":
        safe, payg = rates_of(inputs)
        left = inputs.working_years - elapsed
        times, weights = gauss_legendre(0, left, nodes)
        # Retirement is one more date, at which sums fall due rather than flows.
        times, flows = np.append(times, left), np.append(weights, 0.0)
        at_retirement = np.append(np.zeros(nodes), 1.0)
        alive = inputs.mortality.survival(inputs.current_age + elapsed, times)
        durations = safe.loading(0, times)

        def via_state(start: Floats | float) -> Claim:
            worth = safe.priced().growth(-1, 0, left) * payg.priced().growth(1, start, left)
            return Claim.of(worth, -durations[-1], payg.loading(start, left))

        bonds = Claim.of(alive * safe.priced().growth(-1, 0, times), -durations, 0)
        pay = flows * np.exp(inputs.salary_growth * (elapsed + times))
        credited = via_state(times) * (alive * pay)
        floors = inputs.subsistence_consumption * flows + inputs.minimum_wealth * at_retirement
        to_state = inputs.payg_contribution_rate * inputs.salary

        aversion = inputs.risk_aversion
        tilt = 1 - 1 / aversion
        decay = (inputs.time_preference + tilt * inputs.squared_risk_price / 2) / aversion
        spending = alive * np.exp(-decay * times) * safe.priced(tilt).growth(-tilt, 0, times)
        return cls(
            via_state(0.0),
            bonds * (floors - (inputs.salary - to_state) * pay) + credited * -to_state,
            Claim.of(
                spending * (flows + inputs.wealth_years * at_retirement), -tilt * durations, 0
            ),
            (bonds * pay).value,
            credited.value,
        )

    @property
    def advantage(self) -> float:
        """What the contributions to come gain in the state account, as a share of them."""
        gain = self.pay_credited / self.pay_saved - 1
        return gain if abs(gain) > _ROUNDING else 0.0


@dataclass(frozen=True)
class Plan:
    inputs: PaygMixInputs
    prices: Prices
    surplus: float

    @classmethod
    def of(cls, inputs: PaygMixInputs) -> "Plan":
        prices = Prices.at(inputs)
        rights = prices.payg_unit.value * inputs.payg_wealth
        surplus = inputs.funded_wealth + rights - prices.floor_reserve.value
        if surplus < _LEAST_SURPLUS:
            floors = "the essential spending and the least wealth at retirement"
            raise inputs.unaffordable(max(-surplus, 0), floors)
        return cls(inputs, prices, surplus)

    @property
    def payg_gain(self) -> float:
        """Γ: what the surplus would gain if all pay went to the state rather than none."""
        return self.inputs.salary * self.prices.pay_saved * self.prices.advantage

    @property
    def membership_value(self) -> float:
        return self.inputs.payg_contribution_rate * self.payg_gain

    @property
    def free_spending(self) -> float:
        """This year's, above the floor."""
        return self.surplus / self.prices.annuity_factor.value

    @property
    def consumption(self) -> float:
        return self.inputs.subsistence_consumption + self.free_spending

    @property
    def stock_amount(self) -> float:
        return self.surplus * self.inputs.stock_share_of_surplus

    @property
    def value(self) -> float | None:
        """J, which has no such form at a risk aversion of 1."""
        aversion = self.inputs.risk_aversion
        if aversion == 1:
            return None
        return self.surplus * self.free_spending**-aversion / (1 - aversion)

    @property
    def rate_exposure(self) -> float:
        """What the funded account should gain from a unit shock to the safe rate."""
        inputs, prices = self.inputs, self.prices
        hedge = (
            self.free_spending * prices.annuity_factor.safe_slope
            + prices.floor_reserve.safe_slope
            - inputs.payg_wealth * prices.payg_unit.safe_slope
        )
        bet = self.surplus * inputs.rate_risk_price / inputs.risk_aversion
        return bet + inputs.rate_volatility * hedge

    @property
    def payg_exposure(self) -> float:
        """The same for the state account's rate."""
        inputs, prices = self.inputs, self.prices
        hedge = prices.floor_reserve.payg_slope - inputs.payg_wealth * prices.payg_unit.payg_slope
        bet = self.surplus * inputs.payg_risk_price / inputs.risk_aversion
        return bet + inputs.payg_volatility * hedge

    @property
    def payg_lump_sum(self) -> float:
        """The state account at retirement; its mean, if its rate is random."""
        inputs, payg = self.inputs, rates_of(self.inputs)[1]
        age, years = inputs.current_age, inputs.working_years
        times, weights = gauss_legendre(0, years)
        paid = inputs.payg_contribution_rate * inputs.salary * np.exp(inputs.salary_growth * times)
        credited = weights @ (
            paid * inputs.mortality.survival(age, times) * payg.growth(1, times, years)
        )
        total = inputs.payg_wealth * payg.growth(1, 0, years) + credited
        return float(total / inputs.mortality.survival(age, years))

    @property
    def total_wealth(self) -> Distribution:
        """Of both accounts at retirement. Above its floor it is lognormal, whatever the rates."""
        centre, spread = self._log_free_wealth()
        scores = np.append(spread / 2, ndtri(np.array(PERCENTS) / 100))
        return Distribution(*(self.inputs.minimum_wealth + np.exp(centre + spread * scores)))

    def chance_of_total_below(self, amount: float) -> float:
        if amount <= self.inputs.minimum_wealth:
            return 0.0
        centre, spread = self._log_free_wealth()
        distance = math.log(amount - self.inputs.minimum_wealth) - centre
        return float(ndtr(distance / spread) if spread else distance > 0)

    def _log_free_wealth(self) -> tuple[float, float]:
        """The mean and the deviation of log(n · X/F) + (∫r − ρT + ξ²T/2 + ξ·W)/δ."""
        inputs, safe = self.inputs, rates_of(self.inputs)[0]
        years, risk = inputs.working_years, inputs.squared_risk_price
        drift = safe.integral_mean(0, years) + (risk / 2 - inputs.time_preference) * years
        covariance = safe.volatility * (years - safe.loading(0, years)) / safe.reversion
        variance = (
            safe.integral_variance(0, years) + risk * years + 2 * safe.risk_price * covariance
        )
        start = math.log(inputs.wealth_years * self.free_spending)
        aversion = inputs.risk_aversion
        return start + float(drift) / aversion, math.sqrt(max(float(variance), 0)) / aversion
