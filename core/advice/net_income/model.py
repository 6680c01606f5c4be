"""Gross to net by the country's rules, with their roundings."""

import datetime
from dataclasses import dataclass

import numpy as np

from core.advice.net_income.inputs import NetIncomeInputs
from core.assumptions.countries.facts import ExactBends
from core.assumptions.countries.pensioners import pensioners
from core.assumptions.countries.rules import Rules
from core.assumptions.sets import rules_for
from core.numerics.progress import Progress


@dataclass(frozen=True)
class YearsIncome:
    """The household's."""

    inputs: NetIncomeInputs
    rules: Rules
    gross: float
    tax: float

    @property
    def net(self) -> float:
        return self.gross - self.tax


def compute(inputs: NetIncomeInputs, progress: Progress) -> YearsIncome:
    rules = rules_for(inputs.country, inputs.assumptions, inputs.local_tax_rate)
    amounts = [inputs.pension_income, inputs.partner_pension_income]
    pensions = np.array([amount for amount in amounts if amount is not None])
    year = inputs.valuation_year or datetime.date.today().year
    incomes, bends = pensioners(pensions, year, inputs.region), ExactBends()
    total = pensions + rules.state_pensions(incomes, bends)
    tax = rules.income_tax(incomes, total, bends)
    return YearsIncome(inputs, rules, float(total.sum()), float(tax.sum()))
