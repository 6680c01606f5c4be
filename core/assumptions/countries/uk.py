"""The United Kingdom: see docs/models/countries.md."""

from collections.abc import Iterator
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.countries.facts import Bends, Choices, Incomes, Payout, Saver, Treatment
from core.assumptions.countries.products import Product
from core.assumptions.countries.rules import NationalRules, Query, not_on_sale, savings_tax
from core.assumptions.tax import Bands, TaxBands
from core.inputs.declarations import Age, Money, Numbers, Share, Year
from core.numerics.arrays import Floats, Integers
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit

STANDARDS = ("minimum", "moderate", "comfortable")
_ON_TAXABLE_INCOME = "On the income above the personal allowance."


def _standards(label: str) -> Numbers:
    meaning = "Minimum, moderate and comfortable spending, after tax."
    return Numbers(label, meaning, Unit.MONEY, 1, 1e7, longest=3, fixed_length=True)


class UnitedKingdom(NationalRules):
    currency = "GBP"
    inputs = frozenset({"region", "tax_free_taken"})
    targets = (*STANDARDS, "replacement_ratio", "amount")
    left_out = (
        marked(
            "The full new State Pension needs 35 qualifying years, and a pension age reached "
            "since April 2016. It is held level in "
            "today's money, so the triple lock is left out, as are deferral and Pension Credit."
        ),
        marked(
            "From April 2027, unused pensions join the estate for inheritance tax. That tax is "
            "left out. Heirs are taken to pay income tax at one rate, and a survivor always pays "
            "it."
        ),
        marked(
            "The tapered annual allowance, carry-forward and the lower allowance after flexible "
            "access are not checked."
        ),
    )
    left_out_of_accounts = (
        marked(
            "Outside pensions and ISAs, returns bear one yearly rate for each asset, with no "
            "allowances. A pension in drawdown is taken to have used tax-free cash of a third of "
            "its balance."
        ),
    )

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

    new_state_pension: Annotated[float, Money("Full new State Pension", "A year.")]
    tax_free_share: Annotated[float, Share("Tax-free share", "Of the pension savings.")]
    lump_sum_allowance: Annotated[float, Money("Lump sum allowance", "The most that is tax-free.")]
    annual_allowance: Annotated[float, Money("Annual allowance", "For contributions.")]
    minimum_age: Annotated[int, Age("Minimum pension age", "For drawing.")]
    later_minimum_age: Annotated[int, Age("It rises to", "For drawing.")]
    minimum_age_rises_in: Annotated[int, Year("In", "A year.")]
    death_taxed_from: Annotated[int, Age("Heirs are taxed from", "The age at death.")]
    heirs_tax_rate: Annotated[
        float, Share("Heirs' tax rate", "Their own rate of income tax.", maximum=0.9)
    ]
    isa_limit: Annotated[float, Money("ISA limit", "On what a person pays in each year.")]
    share_tax: Annotated[float, savings_tax("Tax on stocks")]
    interest_tax: Annotated[float, savings_tax("Tax on interest")]
    standards_for_one: Annotated[tuple[float, ...], _standards("Standards for one")]
    standards_for_two: Annotated[tuple[float, ...], _standards("Standards for two")]

    @property
    def full_state_pension(self) -> float:
        return self.new_state_pension

    def income_tax(self, incomes: Incomes, total: Floats, bends: Bends) -> Floats:
        prices = self._prices(incomes)
        in_cash = total * prices
        lost = self.taper_rate * bends.over(in_cash - self.taper_from)
        allowance = bends.over(self.personal_allowance - lost)
        bands = self.scottish_bands if incomes.region == "scotland" else self.bands
        tax = bends.in_bands(bands, in_cash - allowance)
        if self.pensioners_credit:
            due = (incomes.year >= self.credit_first_year) & (incomes.year <= self.credit_last_year)
            lost = bends.over(in_cash - self.credit_tapers_from) / 3
            credit = bends.over(self.pensioners_credit - lost) * due * incomes.of_pension_age
            tax = bends.over(tax - credit)
        return tax / prices

    def tax_free_cash(self, savings: float) -> float:
        return min(self.tax_free_share * savings, self.lump_sum_allowance)

    def on_a_draw(self, saver: Saver) -> Treatment:
        """What the lump sum leaves of the tax-free cash is spread over the draws."""
        left = max(self._free_share(saver) - saver.lump_sum_share, 0.0)
        return Treatment(as_income=1 - left / (1 - saver.lump_sum_share) if left else 1.0)

    def on_a_lump_sum(self, saver: Saver) -> Treatment:
        taxed = max(saver.lump_sum_share - self._free_share(saver), 0.0)
        return Treatment(as_income=taxed / saver.lump_sum_share if taxed else 0.0)

    def death_tax(self, saver: Saver, ages: Integers) -> Floats:
        return self.heirs_tax_rate * (ages >= self.death_taxed_from)

    def living_standard(self, name: str, people: int) -> float:
        return (self.standards_for_one, self.standards_for_two)[people - 1][STANDARDS.index(name)]

    def queries(self, saver: Saver, choices: Choices, formatter: Formatter) -> Iterator[Query]:
        if choices.is_pooled:
            yield not_on_sale()
        if saver.savings and saver.age < (age := self.earliest_age(saver)):
            yield "retirement_age", tr("A pension cannot usually be drawn before {age}.", age=age)
        yield from self.on_paying_in(choices.contribution, formatter)
        if saver.savings and self.on_a_lump_sum(saver).as_income > 1e-9:
            share = formatter.percent(self._free_share(saver), 1)
            yield (
                "lump_sum_share",
                tr(
                    "Only {share} of the pension is tax-free; the rest of the lump sum is taxed "
                    "as income.",
                    share=share,
                ),
            )

    def on_paying_in(self, contribution: float, formatter: Formatter) -> Iterator[Query]:
        if contribution > self.annual_allowance:
            limit = formatter.exact_money(self.annual_allowance)
            yield (
                "contribution_rate",
                tr("The contributions are above the annual allowance of {limit}.", limit=limit),
            )

    def earliest_age(self, payout: Payout | Saver) -> int:
        later = payout.year >= self.minimum_age_rises_in
        return self.later_minimum_age if later else self.minimum_age

    def untaxed_income(self, incomes: Incomes) -> Floats:
        return self.personal_allowance / self._prices(incomes)

    def tax_free_part(self) -> float:
        return self.tax_free_share

    def tax_free_allowance(self) -> float:
        return self.lump_sum_allowance

    def costs_of(self, product: Product, asset_kind: str) -> tuple[float, float]:
        rate = self.share_tax if asset_kind == "stocks" else self.interest_tax
        return rate * (product.kind in ("taxable", "cash")), 0.0

    def yearly_limit(self, product: Product, years_to_pension_age: Integers) -> Floats:
        limit = self.isa_limit if product.kind == "tax_free" else np.inf
        return np.full(len(years_to_pension_age), limit)

    def cash_prices(self, years: Integers, this_year: int, inflation: float) -> Floats:
        return (1 + inflation) ** np.maximum(np.minimum(years, self.frozen_until) - this_year, 0)

    def _prices(self, when: Incomes | Saver) -> Floats:
        return self.cash_prices(np.asarray(when.year), when.this_year, when.inflation)

    def _free_share(self, saver: Saver) -> float:
        savings = saver.savings * float(self._prices(saver)) or 1.0
        return 0.0 if saver.tax_free_taken else self.tax_free_cash(savings) / savings

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        self.must_rise("personal_allowance", "taper_from")
        self.must_rise("standards_for_one")
        self.must_rise("standards_for_two")
        return self


RULES = UnitedKingdom
