"""The United Kingdom's products and their limits, and what its rules leave out."""

from collections.abc import Iterator
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.countries.facts import Choices, Saver, Treatment
from core.assumptions.countries.products import Product
from core.assumptions.countries.rules import PAY_AND_DATES_LEFT_OUT, Query, not_on_sale, savings_tax
from core.assumptions.countries.uk.ages import Ages
from core.assumptions.countries.uk.choices import BritishChoices
from core.assumptions.countries.uk.estate import EstateTax
from core.assumptions.countries.uk.pay import IncomeTax
from core.inputs.declarations import Money, Numbers, Share
from core.numerics.arrays import Floats, Integers
from core.text.formatting import Formatter
from core.text.translation import marked, tr
from core.text.units import Unit

STANDARDS = ("minimum", "moderate", "comfortable")


def _standards(label: str) -> Numbers:
    meaning = "Minimum, moderate and comfortable spending, after tax."
    return Numbers(label, meaning, Unit.MONEY, 1, 1e7, longest=3, fixed_length=True)


def _by_health(label: str, unit: Unit, least: float, most: float) -> Numbers:
    meaning = "In fair, poor and very poor health."
    return Numbers(label, meaning, unit, least, most, longest=3, fixed_length=True)


class UnitedKingdom(Ages, EstateTax, IncomeTax):
    currency = "GBP"
    relief_ends_at = 75
    on_drawdown = (
        marked(
            "The first draw may bear emergency tax, to be claimed back, and a taxed draw sharply "
            "limits what may later be paid in."
        ),
    )
    inputs = frozenset({"region", "tax_free_taken", "heirs_tax_rate"})
    targets = (*STANDARDS, "replacement_ratio", "amount")
    left_out = (
        marked(
            "The full new State Pension needs 35 qualifying years, and a pension age reached since "
            "April 2016. It is held level in today's money, so the triple lock is left out, as is "
            "Pension Credit. Only a remedy of working longer defers it."
        ),
        marked("The tapered annual allowance and carry-forward are not checked."),
    )
    left_out_in_full = (
        marked("Marriage Allowance is counted where it is due, and must be claimed."),
        marked(
            "Inheritance tax leaves out gifts, trusts, and the reliefs for businesses, farms and "
            "charities. It is shared pro rata between the pensions and the rest. The heirs pay "
            "income tax at one rate."
        ),
        marked(
            "What is paid into a pension is relieved of income tax but not of National Insurance, "
            "so salary sacrifice is left out."
        ),
    )
    left_out_before = (
        marked(
            "From April 2027, unused pensions join the estate for inheritance tax. That tax is "
            "left out. Heirs are taken to pay income tax at one rate, and a survivor always pays "
            "it."
        ),
        PAY_AND_DATES_LEFT_OUT,
        marked(
            "The Marriage Allowance is left out, and the lower allowance after flexible access is "
            "not checked."
        ),
    )
    left_out_of_accounts = (
        marked(
            "Outside pensions and ISAs, returns bear one yearly rate for each asset, with no "
            "allowances. A pension in drawdown is taken to have used tax-free cash of a third of "
            "its balance."
        ),
        marked("The lump sum allowance is held in cash, since the law does not index it."),
    )

    new_state_pension: Annotated[float, Money("Full new State Pension", "A year.")]
    tax_free_share: Annotated[float, Share("Tax-free share", "Of the pension savings.")]
    lump_sum_allowance: Annotated[float, Money("Lump sum allowance", "The most that is tax-free.")]
    allowance_after_drawing: Annotated[
        float, Money("Allowance after drawing", "For contributions, after a taxed flexible draw.")
    ]
    isa_limit: Annotated[float, Money("ISA limit", "On what a person pays in each year.")]
    share_tax: Annotated[float, savings_tax("Tax on stocks")]
    interest_tax: Annotated[float, savings_tax("Tax on interest")]
    standards_for_one: Annotated[tuple[float, ...], _standards("Standards for one")]
    standards_for_two: Annotated[tuple[float, ...], _standards("Standards for two")]
    health_multiples: Annotated[
        tuple[float, ...], _by_health("At multiples of mortality", Unit.NUMBER, 1.01, 50)
    ]
    health_uplifts: Annotated[
        tuple[float, ...], _by_health("An annuity pays more by", Unit.PERCENT, 0, 1)
    ]

    @property
    def full_state_pension(self) -> float:
        return self.new_state_pension

    def rise_by_deferring(self, years: int) -> float:
        return years * 52 / 9 / 100  # 1% for every nine weeks.

    @property
    def choices(self) -> BritishChoices:
        return BritishChoices(self.tax_free_share)

    def tax_free_cash(self, savings: float) -> float:
        return min(self.tax_free_share * savings, self.lump_sum_allowance)

    def on_a_draw(self, saver: Saver) -> Treatment:
        """What the lump sum leaves of the tax-free cash is spread over the draws."""
        left = max(self._free_share(saver) - saver.lump_sum_share, 0.0)
        return Treatment(as_income=1 - left / (1 - saver.lump_sum_share) if left else 1.0)

    def on_a_lump_sum(self, saver: Saver) -> Treatment:
        taxed = max(saver.lump_sum_share - self._free_share(saver), 0.0)
        return Treatment(as_income=taxed / saver.lump_sum_share if taxed else 0.0)

    def health_uplift(self, mortality_multiple: float) -> float:
        multiples, uplifts = (1.0, *self.health_multiples), (0.0, *self.health_uplifts)
        return float(np.interp(mortality_multiple, multiples, uplifts))

    def living_standard(self, name: str, people: int) -> float:
        return (self.standards_for_one, self.standards_for_two)[people - 1][STANDARDS.index(name)]

    def queries(self, saver: Saver, choices: Choices, formatter: Formatter) -> Iterator[Query]:
        if choices.is_pooled:
            yield not_on_sale()
        if saver.savings and saver.age < (age := self._minimum_age_in(saver.year)):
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

    def on_paying_in(
        self, contribution: float, formatter: Formatter, has_drawn: bool = False
    ) -> Iterator[Query]:
        if has_drawn and contribution > self.allowance_after_drawing:
            limit = formatter.exact_money(self.allowance_after_drawing)
            yield (
                "contribution_rate",
                tr("After a taxed draw, at most {limit} a year may be paid in.", limit=limit),
            )
        elif contribution > self.annual_allowance:
            limit = formatter.exact_money(self.annual_allowance)
            yield (
                "contribution_rate",
                tr("The contributions are above the annual allowance of {limit}.", limit=limit),
            )

    def guaranteed_income(self, people: int) -> float:
        """Pension Credit guarantees about a full State Pension, and half as much again for two."""
        return 0.99 * self.new_state_pension * (1 + people) / 2

    def on_the_guaranteed_income(self) -> Iterator[str]:
        yield tr(
            "The income falls so low that Pension Credit may be due. It is not counted here, and "
            "income from a pension lowers it pound for pound. Have it checked before drawing: it "
            "may pay to take the pension sooner."
        )

    def tax_free_part(self) -> float:
        return self.tax_free_share

    def tax_free_allowance(self) -> float:
        return self.lump_sum_allowance

    def costs_of(self, product: Product, asset_kind: str) -> tuple[float, float]:
        rate = self.share_tax if asset_kind == "stocks" else self.interest_tax
        return rate * (product.kind in ("taxable", "cash")), 0.0

    def yearly_limit(self, product: Product, years_to_pension_age: Integers) -> Floats:
        limit = self.isa_limit if product.kind == "tax_free" else np.inf
        limit = self.annual_allowance if product.is_pension else limit
        return np.full(len(years_to_pension_age), limit)

    def _free_share(self, saver: Saver) -> float:
        savings = saver.savings * float(self._prices(saver)) or 1.0
        return 0.0 if saver.tax_free_taken else self.tax_free_cash(savings) / savings

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        self.must_rise("health_multiples")
        self.must_rise("standards_for_one")
        self.must_rise("standards_for_two")
        return self
