"""The United Kingdom's income tax and National Insurance."""

from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.countries.facts import Bends, Earnings, Incomes, Saver
from core.assumptions.countries.rules import NationalRules
from core.assumptions.tax import Bands, TaxBands
from core.inputs.declarations import Money, Share, Year
from core.numerics.arrays import Floats, Integers

_ON_TAXABLE_INCOME = "On the income above the personal allowance."
_ON_PAY = "On the gross pay, until the State Pension age."


class IncomeTax(NationalRules):
    personal_allowance: Annotated[float, Money("Personal allowance", "Free of tax.")]
    taper_from: Annotated[float, Money("It tapers from", "An income.")]
    taper_rate: Annotated[float, Share("Taper", "The allowance lost for each further pound.")]
    bands: Annotated[Bands, TaxBands("Bands outside Scotland", _ON_TAXABLE_INCOME)]
    scottish_bands: Annotated[Bands, TaxBands("Scottish bands", _ON_TAXABLE_INCOME)]
    frozen_until: Annotated[
        int, Year("Frozen until", "The last tax year to begin with these amounts in cash.")
    ]
    pensioners_credit: Annotated[
        float, Money("Pension Tax Allowance", "Taken off the tax. Nil while it is not law.")
    ]
    credit_tapers_from: Annotated[float, Money("It tapers from", "By 1 for each 3 of income.")]
    credit_first_year: Annotated[int, Year("First year", "In which its tax year begins.")]
    credit_last_year: Annotated[int, Year("Last year", "In which its tax year begins.")]
    annual_allowance: Annotated[float, Money("Annual allowance", "For contributions.")]
    employee_insurance: Annotated[Bands, TaxBands("An employee's", _ON_PAY)]
    self_employed_insurance: Annotated[Bands, TaxBands("For the self-employed", _ON_PAY)]
    marriage_allowance: Annotated[float, Money("Marriage Allowance", "What a spouse may give up.")]
    marriage_relief: Annotated[float, Share("Relief", "The share of it that comes off the tax.")]
    marriage_highest_rate: Annotated[
        float, Share("Highest rate", "Nothing passes if either spouse pays tax above it.")
    ]

    def income_tax(self, incomes: Incomes, total: Floats, bends: Bends) -> Floats:
        prices, earnings = self._prices(incomes), incomes.earnings
        in_cash, insurance = total * prices, np.zeros(())
        if earnings is not None:
            unrelieved = np.maximum(earnings.paid_in * prices - self.annual_allowance, 0.0)
            in_cash = in_cash + incomes.alive * unrelieved
            insurance = self._insurance(incomes, earnings)
        lost = self.taper_rate * bends.over(in_cash - self.taper_from)
        taxable = in_cash - bends.over(self.personal_allowance - lost)
        tax, at_higher_rates = 0 * taxable, 0 * taxable
        for start, previous, rate in self._steps(incomes):
            above = bends.over(taxable - start)
            tax = tax + (rate - previous) * above
            if previous <= self.marriage_highest_rate < rate:
                at_higher_rates = at_higher_rates + above
        if self.pensioners_credit:
            due = (incomes.year >= self.credit_first_year) & (incomes.year <= self.credit_last_year)
            lost = bends.over(in_cash - self.credit_tapers_from) / 3
            credit = bends.over(self.pensioners_credit - lost) * due * incomes.of_pension_age
            tax = bends.over(tax - credit)
        if incomes.are_married and len(total) == 2:
            tax = tax - self._marriage_gain(incomes, in_cash, tax, at_higher_rates, bends) / 2
        return (tax + insurance) / prices

    def untaxed_income(self, incomes: Incomes) -> Floats:
        return self.personal_allowance / self._prices(incomes)

    def cash_prices(self, years: Integers, this_year: int, inflation: float) -> Floats:
        return (1 + inflation) ** np.maximum(np.minimum(years, self.frozen_until) - this_year, 0)

    def _prices(self, when: Incomes | Saver) -> Floats:
        return self.cash_prices(np.asarray(when.year), when.this_year, when.inflation)

    def _steps(self, incomes: Incomes) -> list[tuple[float, float, float]]:
        """Each taxable income at which the rate changes, with the rates below and above it."""
        bands = self.scottish_bands if incomes.region == "scotland" else self.bands
        pairs = pairwise([(0.0, 0.0), *bands])
        return [(start, below, above) for (_, below), (start, above) in pairs if above != below]

    def _insurance(self, incomes: Incomes, earnings: Earnings) -> Floats:
        """In cash. What is paid into a pension bears it too."""
        salary = incomes.alive * earnings.salary * self._prices(incomes)
        whole_year = np.where(
            earnings.is_self_employed,
            Bends().in_bands(self.self_employed_insurance, salary),
            Bends().in_bands(self.employee_insurance, salary),
        )
        return whole_year * (1 - incomes.of_pension_age * incomes.pension_part)

    def _marriage_gain(
        self, incomes: Incomes, in_cash: Floats, tax: Floats, at_higher_rates: Floats, bends: Bends
    ) -> Floats:
        """The couple's, in cash: the lower income gives up the whole amount, if that pays.

        Worked out for the two together, it takes half as many bends.
        """
        both = incomes.alive.all(axis=0, keepdims=True)
        lower = both * in_cash[:1] - bends.over(both * (in_cash[:1] - in_cash[1:]))
        cost, others_tax = 0 * lower, both * tax.sum(axis=0, keepdims=True)
        # From a rate as high as the relief's nothing is gained, so the cost need not be exact.
        for start, previous, rate in self._steps(incomes):
            into_band = lower - self.personal_allowance - start
            if previous < self.marriage_relief:
                cost = cost + (rate - previous) * bends.over(into_band + self.marriage_allowance)
            if max(previous, rate) < self.marriage_relief:
                paid_anyway = (rate - previous) * bends.over(into_band)
                cost, others_tax = cost - paid_anyway, others_tax - paid_anyway
        full = self.marriage_relief * self.marriage_allowance
        relief = full - bends.over(full - others_tax)
        # The first pound at a higher rate takes all of it.
        barred = full * both * at_higher_rates.sum(axis=0, keepdims=True)
        return bends.over(relief - cost - barred)

    @model_validator(mode="after")
    def _check_taper(self) -> Self:
        self.must_rise("personal_allowance", "taper_from")
        return self
