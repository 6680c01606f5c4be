"""Denmark's income tax, AM-bidrag and deductions for work."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.countries.facts import Bends, Earnings, Incomes, partners
from core.assumptions.countries.rules import NationalRules
from core.errors import InputError
from core.inputs.declarations import Money, Number, Share
from core.numerics.arrays import Floats
from core.text.translation import tr
from core.text.units import Unit


def tax_rate(label: str, meaning: str = "A rate of tax.") -> Share:
    return Share(label, meaning, maximum=0.6)


def whole_years(label: str, meaning: str) -> Number:
    return Number(label, meaning, Unit.YEARS, 0, 60, whole=True)


class IncomeTax(NationalRules):
    personal_allowance: Annotated[float, Money("Personfradrag", "A spouse uses what is left.")]
    bottom_rate: Annotated[float, tax_rate("Bundskat")]
    middle_from: Annotated[float, Money("Mellemskat from", "An income.")]
    middle_rate: Annotated[float, tax_rate("Mellemskat")]
    top_from: Annotated[float, Money("Topskat from", "An income.")]
    top_rate: Annotated[float, tax_rate("Topskat")]
    top_top_from: Annotated[float, Money("Top-topskat from", "An income.")]
    top_top_rate: Annotated[float, tax_rate("Top-topskat")]
    tax_ceiling: Annotated[
        float, Share("Skatteloft", "On bundskat, mellemskat and the municipal rate together.")
    ]
    local_tax_rate: Annotated[float, tax_rate("Municipal tax", "The mean, with any church tax.")]

    labour_market_rate: Annotated[float, tax_rate("AM-bidrag", "On pay, before any other tax.")]
    employment_rate: Annotated[float, Share("Beskæftigelsesfradrag", "Of the gross salary.")]
    employment_limit: Annotated[float, Money("Largest beskæftigelsesfradrag", "A year.")]
    job_rate: Annotated[float, Share("Jobfradrag", "Of the pay above its threshold.")]
    job_from: Annotated[float, Money("Jobfradrag from", "An income.")]
    job_limit: Annotated[float, Money("Largest jobfradrag", "A year.")]
    extra_rate: Annotated[float, Share("Ekstra pensionsfradrag", "Of what is paid in.")]
    late_extra_rate: Annotated[float, Share("Near the pension age", "Of what is paid in.")]
    late_extra_years: Annotated[int, whole_years("Higher from", "In years before the pension age.")]
    extra_base_limit: Annotated[float, Money("Most that counts", "On a year's contributions.")]

    def income_tax(self, incomes: Incomes, total: Floats, bends: Bends) -> Floats:
        first_rate = self.bottom_rate + self.local_tax_rate
        middle_rate = min(self.middle_rate, max(self.tax_ceiling - first_rate, 0.0))
        personal, first_base, contribution = total, total, 0.0
        if (earnings := incomes.earnings) is not None:
            # An employee's payments into a pension bear it there: see `share_invested`.
            liable = earnings.salary - np.where(earnings.is_self_employed, 0.0, earnings.paid_in)
            contribution = self.labour_market_rate * incomes.alive * liable
            personal = total - contribution
            # The deductions lower the local tax alone. The allowance is a credit against both.
            local_share = self.local_tax_rate / first_rate if first_rate else 0.0
            first_base = personal - local_share * incomes.alive * self._deductions(earnings)
        unused: Floats | float = 0.0
        if len(total) > 1 and incomes.are_married is not False:
            unused = partners(incomes.alive * bends.over(self.personal_allowance - first_base))
        return contribution + (
            first_rate * bends.over(first_base - self.personal_allowance - unused)
            + middle_rate * bends.over(personal - self.middle_from)
            + self.top_rate * bends.over(personal - self.top_from)
            + self.top_top_rate * bends.over(personal - self.top_top_from)
        )

    def share_invested(self, *, is_self_employed: bool) -> float:
        """The self-employed have already paid AM-bidrag on the whole of their profit."""
        return 1.0 if is_self_employed else 1 - self.labour_market_rate

    def _deductions(self, earnings: Earnings) -> Floats:
        salary = earnings.salary
        employment = np.minimum(self.employment_rate * salary, self.employment_limit)
        job = np.clip(self.job_rate * (salary - self.job_from), 0.0, self.job_limit)
        kept = np.where(earnings.is_self_employed, 1.0, self.share_invested(is_self_employed=False))
        is_late = earnings.years_to_pension_age <= self.late_extra_years
        rate = np.where(is_late, self.late_extra_rate, self.extra_rate)
        return employment + job + rate * np.minimum(kept * earnings.paid_in, self.extra_base_limit)

    @model_validator(mode="after")
    def _check_brackets(self) -> Self:
        self.must_rise("personal_allowance", "middle_from", "top_from", "top_top_from")
        rates = (self.bottom_rate, self.middle_rate, self.top_rate, self.top_top_rate)
        if self.local_tax_rate + sum(rates) >= 1:
            raise InputError("bottom_rate", tr("Together, the rates take the whole income."))
        return self
