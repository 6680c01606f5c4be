"""What each retirement age is worth to a client who then spends, invests and insures optimally.

    V(T) = F^δ X^(1−δ)/(1−δ) + V2 − ψ ∫ Z(s, ρ) ds

X is the surplus over all floors, F the annuity factor, V2 the worth of a separate state account,
ψ the burden of a year's work and Z(s, y) survival discounted at y. After Tognazzo, section 4.2.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Flags, Floats
from core.numerics.gauss_legendre import gauss_legendre
from core.studies.retirement_time.inputs import RetirementTimeInputs

_BEYOND_ANY_SUM = 1e20
_LEAST_SURPLUS = 1e-12
"""In units of spare salary. Any less counts as nothing, which keeps its powers finite."""


@dataclass(frozen=True)
class Ledger:
    """By retirement age, all that depends on neither the savings nor the burden of work."""

    ages: Floats
    annuity_factor: float
    net_income: Floats
    """The surplus without the savings: today's worth of all that comes in, less the floors."""
    net_income_slope: Floats
    payg_lump_sum: Floats
    payg_surplus: Floats
    payg_surplus_slope: Floats
    payg_factor: Floats
    payg_factor_decay: Floats
    years_of_work: Floats
    """Discounted for impatience and survival."""
    years_of_work_slope: Floats

    @classmethod
    def at(cls, inputs: RetirementTimeInputs, ages: ArrayLike) -> "Ledger":
        ages = np.asarray(ages, dtype=float)
        age, law, aversion = inputs.current_age, inputs.mortality, inputs.risk_aversion
        safe_rate, payg_rate = inputs.riskless_rate, inputs.payg_rate
        contribution, least_lump_sum = inputs.payg_contribution, inputs.minimum_payg_lump_sum
        tilt = 1 - 1 / aversion
        decay = (inputs.time_preference + tilt * inputs.stock_risk_price**2 / 2) / aversion

        years = ages - age
        times, weights = gauss_legendre(0, years)
        weights_if_alive = weights * law.survival(age, times)
        survival, force = law.survival(age, years), law.force(ages)

        def until_retirement(rate: float) -> Floats:
            return (weights_if_alive * np.exp(-rate * times)).sum(axis=-1)

        def at_retirement(rate: float) -> Floats:
            return survival * np.exp(-rate * years)

        floors = _for_life(
            inputs, safe_rate, inputs.subsistence_consumption, inputs.minimum_bequest
        )
        salaries = inputs.salary * until_retirement(safe_rate - inputs.salary_growth)
        net_income = salaries - contribution * until_retirement(safe_rate) - floors
        last_salary = inputs.salary * np.exp(inputs.salary_growth * years)
        net_income_slope = (last_salary - contribution) * at_retirement(safe_rate)
        rights = inputs.payg_wealth + contribution * until_retirement(payg_rate)
        rights_slope = contribution * at_retirement(payg_rate)
        if inputs.is_pooled:
            spread = payg_rate - safe_rate
            net_income += rights * np.exp(spread * years)
            net_income_slope += (rights_slope + spread * rights) * np.exp(spread * years)

        payg_floor = least_lump_sum * at_retirement(payg_rate)
        return cls(
            ages=ages,
            annuity_factor=_for_life(inputs, decay + tilt * safe_rate, 1, 1),
            net_income=net_income,
            net_income_slope=net_income_slope,
            payg_lump_sum=rights / at_retirement(payg_rate),
            payg_surplus=rights - payg_floor,
            payg_surplus_slope=rights_slope + payg_floor * (payg_rate + force),
            payg_factor=at_retirement(decay + tilt * payg_rate),
            payg_factor_decay=decay + tilt * payg_rate + force,
            years_of_work=until_retirement(inputs.time_preference),
            years_of_work_slope=at_retirement(inputs.time_preference),
        )


def _for_life(inputs: RetirementTimeInputs, rate: float, yearly: float, on_death: float) -> float:
    """Today's worth of a life annuity and a death sum."""
    age, law = inputs.current_age, inputs.mortality
    times, weights = gauss_legendre(0, inputs.maximum_age - age)
    flows = (yearly + on_death * law.force(age + times)) * law.survival(age, times)
    return float(weights @ (flows * np.exp(-rate * times)))


class Prospects:
    """The plan and its worth, for each age of a ledger.

    Utilities count money in units of spare salary, since V itself can be as small as 1e-100.
    """

    def __init__(self, inputs: RetirementTimeInputs, ledger: Ledger) -> None:
        self.inputs, self.ledger, self.ages = inputs, ledger, ledger.ages
        self._unit = inputs.salary - inputs.subsistence_consumption
        self.surplus = inputs.funded_wealth + ledger.net_income
        self.feasible: Flags = self.surplus > _LEAST_SURPLUS * self._unit

        burden = inputs.work_aversion * inputs.salary / self._unit
        self._of_spending, marginal = self._utility(ledger.annuity_factor, self.surplus)
        self._of_the_rest = -burden * ledger.years_of_work
        self.worth_of_a_year_off = burden / marginal  # In money, at this plan's spending.
        self.slope = marginal * ledger.net_income_slope - burden * ledger.years_of_work_slope
        if not inputs.is_pooled:
            self.feasible &= ledger.payg_surplus > _LEAST_SURPLUS * self._unit
            of_payg, marginal = self._utility(ledger.payg_factor, ledger.payg_surplus)
            self._of_the_rest += of_payg
            self.slope += marginal * ledger.payg_surplus_slope
            self.slope -= inputs.risk_aversion * ledger.payg_factor_decay * of_payg

    @classmethod
    def at(cls, inputs: RetirementTimeInputs, ages: ArrayLike) -> "Prospects":
        return cls(inputs, Ledger.at(inputs, ages))

    @property
    def utility(self) -> Floats:
        return np.where(self.feasible, self._of_spending + self._of_the_rest, -np.inf)

    @property
    def value(self) -> Floats:
        """V in the source's own units."""
        return self.utility * self._unit ** (1 - self.inputs.risk_aversion)

    @property
    def consumption(self) -> Floats:
        return self.inputs.subsistence_consumption + self._spare / self.ledger.annuity_factor

    @property
    def bequest(self) -> Floats:
        return self.inputs.minimum_bequest + self._spare / self.ledger.annuity_factor

    @property
    def stock_amount(self) -> Floats:
        return self.inputs.stock_share_of_surplus * self._spare

    @property
    def life_cover_premium(self) -> Floats:
        """A year. A negative one is annuity income."""
        force = self.inputs.mortality.force(self.inputs.current_age)
        return force * (self.bequest - self.inputs.funded_wealth)

    def cost_against(self, best: "Prospects") -> Floats:
        """The extra savings that make each age as good as `best`; NaN where no sum would."""
        # As a ratio to the best surplus, so that large terms cancel before they can hide it.
        to_make_up = (best._of_the_rest - self._of_the_rest) / best._of_spending
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            needed = best.surplus * np.exp(np.log1p(to_make_up) / (1 - self.inputs.risk_aversion))
        cost = np.maximum(needed - self._spare, 0)
        return np.where(cost < _BEYOND_ANY_SUM, cost, np.nan)

    @property
    def _spare(self) -> Floats:
        return np.where(self.feasible, self.surplus, np.nan)

    def _utility(self, factor: Floats | float, surplus: Floats) -> tuple[Floats, Floats]:
        """F^δ X^(1−δ)/(1−δ), and what one more unit of money adds to it.

        With no surplus the second is huge, so the slope points towards the feasible ages.
        """
        aversion = self.inputs.risk_aversion
        scaled = np.maximum(surplus / self._unit, _LEAST_SURPLUS)
        marginal = (factor / scaled) ** aversion
        return marginal * scaled / (1 - aversion), marginal / self._unit
