"""Gross to net by the country's rules, with their roundings."""

from dataclasses import dataclass, replace

import numpy as np

from core.advice.net_income.inputs import NetIncomeInputs
from core.assumptions.countries.facts import Earnings, ExactBends, Incomes
from core.assumptions.countries.pensioners import pensioners
from core.assumptions.countries.rules import Rules
from core.assumptions.sets import rules_for
from core.numerics.arrays import Floats
from core.numerics.progress import Progress


@dataclass(frozen=True)
class YearsIncome:
    """The household's."""

    inputs: NetIncomeInputs
    rules: Rules
    gross: float
    tax: float
    """With the social contributions."""

    @property
    def net(self) -> float:
        return self.gross - self.tax


def compute(inputs: NetIncomeInputs, progress: Progress) -> YearsIncome:
    year = inputs.tax_year
    rules = rules_for(
        inputs.country, inputs.assumptions, year, local_tax_rate=inputs.local_tax_rate
    )
    incomes, bends = _incomes(inputs, rules, year), ExactBends()
    total = incomes.pay + incomes.pensions + rules.state_pensions(incomes, bends)
    tax = rules.income_tax(incomes, total, bends)
    return YearsIncome(inputs, rules, float(total.sum()), float(tax.sum()))


def _incomes(inputs: NetIncomeInputs, rules: Rules, year: int) -> Incomes:
    def of_each(name: str) -> Floats:
        prefixes = ("", "partner_")[: 1 + inputs.has_partner]
        return np.array([getattr(inputs, prefix + name) or 0 for prefix in prefixes], float)

    pay, ages = of_each("pay"), of_each("age").astype(int)
    years_to_go = np.array([(rules.pension_age(year - age) or age) - age for age in ages])
    earnings = Earnings(pay, 0 * pay, of_each("self_employed") > 0, years_to_go)
    return replace(
        pensioners(of_each("pension_income"), year, inputs.region),
        of_pension_age=np.where(ages > 0, years_to_go <= 0, pay == 0),
        pay=pay,
        are_married=inputs.marital_status == "married" if inputs.marital_status else None,
        earnings=earnings if pay.any() else None,
    )
