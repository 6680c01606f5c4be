"""Italy's IRPEF, its credits, and social contributions."""

from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.countries.facts import Bends, Earnings, Incomes, partners
from core.assumptions.countries.rules import NationalRules
from core.assumptions.tax import Bands, TaxBands
from core.errors import InputError
from core.inputs.declarations import Money, Numbers, Share
from core.numerics.arrays import Floats
from core.text.translation import tr
from core.text.units import Unit

Several = tuple[float, ...]
_CENT = 0.005
_ON_THE_SALARY = "On the gross pay. The last band is the ceiling."


def several(label: str, meaning: str, unit: Unit, count: int, most: float = 1e7) -> Numbers:
    return Numbers(label, meaning, unit, 0, most, longest=count, fixed_length=True)


def _incomes(label: str, count: int) -> Numbers:
    return several(label, "It is linear between.", Unit.MONEY, count)


def _credits(count: int) -> Numbers:
    return several("The credit there", "Detrazione.", Unit.MONEY, count)


def _extra() -> Money:
    return Money("Extra credit", "For a range of incomes.")


def _range() -> Numbers:
    return several("Between incomes", "Above the first, up to the second.", Unit.MONEY, 2)


def _through(incomes: Several, credits: Several, income: Floats, bends: Bends) -> Floats:
    """Straight lines between the points, and level beyond them."""
    credit = credits[0] + 0 * income
    for (start, high), (end, low) in pairwise(zip(incomes, credits, strict=True)):
        within = bends.over(income - start) - bends.over(income - end)
        credit = credit - (high - low) * within / (end - start)
    return credit


def _within(edges: Several, amount: float, income: Floats, bends: Bends) -> Floats:
    lowest, highest = (bends.above(income - edge) for edge in edges)
    return amount * (lowest & ~highest)


class IncomeTax(NationalRules):
    bands: Annotated[Bands, TaxBands("IRPEF", "On the whole income.")]
    credit_incomes: Annotated[Several, _incomes("Pension credit, at incomes", 3)]
    credits: Annotated[Several, _credits(3)]
    extra_credit: Annotated[float, _extra()]
    extra_credit_incomes: Annotated[Several, _range()]
    local_tax_rate: Annotated[
        float, Share("Surcharges", "Regional and municipal, together.", maximum=0.6)
    ]
    deduction_limit: Annotated[float, Money("Deduction limit", "On a year's contributions.")]

    employee_contributions: Annotated[Bands, TaxBands("An employee's", _ON_THE_SALARY)]
    self_employed_contributions: Annotated[Bands, TaxBands("For the self-employed", _ON_THE_SALARY)]
    self_employed_credited: Annotated[
        float, Share("Credited to them", "Of their pay, what joins the notional capital.")
    ]

    low_pay_credit: Annotated[float, Money("Credit on low pay", "Up to the first income.")]
    employee_incomes: Annotated[Several, _incomes("Employee's credit, at incomes", 3)]
    employee_credits: Annotated[Several, _credits(3)]
    employee_extra: Annotated[float, _extra()]
    employee_extra_incomes: Annotated[Several, _range()]
    self_employed_incomes: Annotated[Several, _incomes("Self-employed credit, at incomes", 3)]
    self_employed_credits: Annotated[Several, _credits(3)]
    self_employed_extra: Annotated[float, _extra()]
    self_employed_extra_incomes: Annotated[Several, _range()]

    bonus_rates: Annotated[
        Bands, TaxBands("Somma integrativa", "The rate of the pay's band, on all of the pay.")
    ]
    bonus_until: Annotated[float, Money("Paid up to", "Above this income, a credit replaces it.")]
    wedge_incomes: Annotated[Several, _incomes("Further credit, at incomes", 2)]
    wedge_credits: Annotated[Several, _credits(2)]
    top_up: Annotated[float, Money("Trattamento integrativo", "Paid with the credit on low pay.")]
    top_up_from: Annotated[
        float, Money("It needs a tax above", "On the pay alone, before any credit.")
    ]

    spouse_incomes: Annotated[Several, _incomes("Spouse's credit, at incomes", 4)]
    spouse_credits: Annotated[Several, _credits(4)]
    dependant_limit: Annotated[float, Money("Dependent up to", "The spouse's own income.")]

    def credit(self, total: Floats, bends: Bends) -> Floats:
        """A pensioner's."""
        extra = _within(self.extra_credit_incomes, self.extra_credit, total, bends)
        return _through(self.credit_incomes, self.credits, total, bends) + extra

    def income_tax(self, incomes: Incomes, total: Floats, bends: Bends) -> Floats:
        """It is negative where the sums that are paid with low pay exceed all that is due."""
        earnings = incomes.earnings
        if earnings is None or not np.any(earnings.salary):
            return self._irpef(incomes, total, total, self.credit(total, bends), bends)
        salary, paid_in = incomes.alive * earnings.salary, incomes.alive * earnings.paid_in
        contributions = np.where(
            earnings.is_self_employed,
            Bends().in_bands(self.self_employed_contributions, salary),
            Bends().in_bands(self.employee_contributions, salary),
        )
        deducted = contributions + np.minimum(paid_in, self.deduction_limit)
        taxable = bends.over(total + paid_in - deducted)
        # An employee's deductions come off the pay itself, and so raise the credits.
        income = np.where(earnings.is_self_employed, total + paid_in, taxable)
        credit = self._best_credit(earnings, income, total - incomes.pay, bends)
        pay = np.where(earnings.is_self_employed, 0.0, np.maximum(salary - deducted, 0.0))
        tax = self._irpef(incomes, taxable, income, credit, bends)
        return contributions + tax - self._paid_with(pay, income, bends)

    def _irpef(
        self, incomes: Incomes, taxable: Floats, income: Floats, credit: Floats, bends: Bends
    ) -> Floats:
        """With the surcharges. The credits go by `income`."""
        if incomes.are_married and len(income) == 2:
            is_dependent = incomes.alive & ~bends.above(income - self.dependant_limit)
            for_spouse = _through(self.spouse_incomes, self.spouse_credits, income, bends)
            credit = credit + partners(is_dependent) * for_spouse
        tax = bends.in_bands(self.bands, taxable) - credit
        return np.where(bends.above(tax - _CENT), tax + self.local_tax_rate * taxable, 0.0)

    def _best_credit(
        self, earnings: Earnings, income: Floats, pensions: Floats, bends: Bends
    ) -> Floats:
        """That for work or that for a pension, since nobody has both; then the wedge's."""
        employees = np.where(
            bends.above(income - self.employee_incomes[0]),
            _through(self.employee_incomes, self.employee_credits, income, bends),
            self.low_pay_credit,
        ) + _within(self.employee_extra_incomes, self.employee_extra, income, bends)
        self_employed = _through(
            self.self_employed_incomes, self.self_employed_credits, income, bends
        ) + _within(self.self_employed_extra_incomes, self.self_employed_extra, income, bends)
        wedge = _through(self.wedge_incomes, self.wedge_credits, income, bends)
        wedge = np.where(earnings.is_self_employed, 0.0, wedge)
        works = earnings.salary > 0
        for_work = works * np.where(earnings.is_self_employed, self_employed, employees)
        best = bends.most(for_work, bends.above(pensions - _CENT) * self.credit(income, bends))
        return best + works * bends.above(income - self.bonus_until) * wedge

    def _paid_with(self, pay: Floats, income: Floats, bends: Bends) -> Floats:
        """The two untaxed sums that come with an employee's low `pay`."""
        rate = np.zeros(pay.shape)
        for start, band_rate in self.bonus_rates:
            rate = np.where(pay > start, band_rate, rate)
        bonus = ~bends.above(income - self.bonus_until) * rate * pay
        pays_enough = Bends().in_bands(self.bands, pay) > self.top_up_from
        return bonus + self.top_up * (pays_enough & ~bends.above(income - self.employee_incomes[0]))

    @model_validator(mode="after")
    def _check_credits(self) -> Self:
        for name in self.declarations():
            if name.endswith("_incomes"):
                self.must_rise(name)
            elif name.endswith("credits"):
                credits = getattr(self, name)
                if credits != tuple(sorted(credits, reverse=True)):
                    raise InputError(name, tr("The credit cannot rise with the income."))
        return self
