"""Inheritance tax and the heirs' income tax, by the country's rules."""

from dataclasses import dataclass

import numpy as np

from core.advice.estate.inputs import EstateInputs
from core.assumptions.countries.facts import Estate, Saver
from core.assumptions.countries.rules import Rules
from core.assumptions.sets import rules_for
from core.numerics.progress import Progress


@dataclass(frozen=True)
class Inheritance:
    inputs: EstateInputs
    rules: Rules
    estate: float
    inheritance_tax: float
    on_pension: float
    """The part of the inheritance tax that the pensions bear."""
    income_tax: float

    @property
    def heirs_get(self) -> float:
        return self.estate - self.inheritance_tax - self.income_tax


def compute(inputs: EstateInputs, progress: Progress) -> Inheritance:
    year = inputs.tax_year
    rules = rules_for(
        inputs.country, inputs.assumptions, year, heirs_tax_rate=inputs.heirs_tax_rate
    )
    home, rest = inputs.home_value or 0.0, inputs.free_savings + (inputs.other_estate or 0.0)
    estate = Estate(
        pensions=np.array([inputs.savings]),
        pension_tax_rate=rules.death_tax(_saver(inputs, rules, year), np.array([inputs.age])),
        home=home,
        rest=np.array([rest]),
        heirs=inputs.heirs or "descendants",
        # At the last death, one who married has been widowed.
        has_spouses_bands=inputs.marital_status in ("married", "widowed"),
        year=np.array([year]),
        this_year=year,
        inflation=0.0,
    )
    taxes = rules.death_taxes(estate)
    return Inheritance(
        inputs,
        rules,
        estate=inputs.savings + home + rest,
        inheritance_tax=(taxes.on_pensions + taxes.on_the_rest).item(),
        on_pension=taxes.on_pensions.item(),
        income_tax=taxes.income_tax.item(),
    )


def _saver(inputs: EstateInputs, rules: Rules, year: int) -> Saver:
    """All of the pension is taxable, and no years of membership lower its rate."""
    return Saver(
        age=inputs.age,
        year=year,
        pension_age=rules.pension_age(year - inputs.age) or inputs.age,
        savings=inputs.savings,
        taxable_base=inputs.savings,
        membership_years=0.0,
        tax_free_taken=False,
        lump_sum_share=0.0,
        term=None,
        this_year=year,
        inflation=0.0,
    )
