"""Denmark's products and their limits, and what its rules leave out."""

import datetime
import math
from collections.abc import Iterator
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.countries.denmark.choices import DanishChoices
from core.assumptions.countries.denmark.estate import EstateDuty
from core.assumptions.countries.denmark.folkepension import Folkepension
from core.assumptions.countries.denmark.pay import IncomeTax, tax_rate, whole_years
from core.assumptions.countries.facts import (
    Choices,
    Payout,
    Saver,
    Treatment,
)
from core.assumptions.countries.products import Product
from core.assumptions.countries.rules import PAY_AND_DATES_LEFT_OUT, Query, savings_tax
from core.errors import InputError
from core.inputs.declarations import Money, Numbers, Share, Year
from core.numerics.arrays import Floats, Integers
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count
from core.text.units import Unit

_USUAL_END, _YEARS_OF_THE_LATE_LIMIT = 95, 7


class Denmark(EstateDuty, Folkepension, IncomeTax):
    currency = "DKK"
    inputs = frozenset({"local_tax_rate", "benefit_age"})
    targets = ("replacement_ratio", "amount")
    on_sale = ("pooled", "term")
    product_names: ClassVar = {"pooled": marked("Livrente")}
    has_means_test = True
    on_older_contracts = (
        marked(
            "These ages are for contracts from 2018. An older one may have to be paid out some "
            "years sooner, or be moved to a new one: check each contract's date first."
        ),
    )
    lump_sum_from_pension = False
    left_out = (
        marked(
            "The folkepension assumes full residence, and its amounts and thresholds are held "
            "level. Deferral, housing benefit and tax on capital income are left out. "
            "ATP counts only if it is entered as an income."
        ),
        marked("Rises of the pension age that are not yet law are left out."),
        marked(
            "Losses are carried forward against the tax on returns, while the plan refunds them "
            "at once."
        ),
    )
    left_out_in_full = (
        marked(
            "Estate duty has one allowance, for the widowed too, and a cohabiting partner counts "
            "as a close heir. Gifts and the estate's own income tax are left out."
        ),
        marked(
            "The ATP contribution and the extra deductions for seniors and single parents are left "
            "out. Payments from a pension do not lower the extra pension deduction."
        ),
    )
    left_out_before = (
        marked("Estate duty is left out."),
        PAY_AND_DATES_LEFT_OUT,
        marked("Contributions are invested in full, with no AM-bidrag."),
    )
    left_out_of_accounts = (
        marked(
            "Frie midler bear one yearly rate of tax for each asset, and their returns are left "
            "out of the means test. Earliest ages are those of contracts from 2018, rounded up to "
            "whole years."
        ),
    )
    left_out_of_one_pot = (
        marked(
            "All the savings are in one product; a mix of livrente and ratepension is left out. A "
            "ratepension's instalments are fixed by law, and the plan's draws may differ. The "
            "ældrecheck is left out."
        ),
    )

    return_tax: Annotated[float, tax_rate("PAL", "The yearly tax on returns.")]
    surrender_tax: Annotated[float, Share("Tax on surrender", "On a lump sum from a pension.")]
    term_limit: Annotated[float, Money("Limit for a ratepension", "On a year's contributions.")]
    shortest_term: Annotated[int, whole_years("Shortest term", "Of a ratepension.")]
    longest_term: Annotated[int, whole_years("Longest term", "Of a ratepension.")]
    years_early: Annotated[int, whole_years("Earliest payout", "In years before the pension age.")]
    years_to_begin: Annotated[int, whole_years("Latest payout", "In years after the earliest.")]
    old_age_limit: Annotated[float, Money("Limit for an aldersopsparing", "A year.")]
    late_old_age_limit: Annotated[float, Money("Near the pension age", "In its last seven years.")]
    capital_duty: Annotated[float, Share("Duty on a kapitalpension", "A rate.", maximum=0.9)]
    share_tax: Annotated[float, savings_tax("Tax on stocks")]
    interest_tax: Annotated[float, savings_tax("Tax on interest")]
    share_account_tax: Annotated[float, savings_tax("Tax on an aktiesparekonto")]
    early_ages: Annotated[
        tuple[float, ...],
        Numbers(
            "Earliest ages of older cohorts",
            "For those born before the year, then for each half-year of birth from it.",
            Unit.NUMBER,
            50,
            85,
        ),
    ]
    early_ages_from: Annotated[int, Year("They rise from", "A year of birth.")]

    @property
    def choices(self) -> DanishChoices:
        return DanishChoices(self, self.shortest_term, self.longest_term)

    def tax_on_returns(self, kind: str) -> float:
        return self.return_tax

    def on_a_lump_sum(self, saver: Saver) -> Treatment:
        return Treatment(final_rate=self.surrender_tax)

    def usual_term(self, age: int) -> int:
        longest = self.longest_term - self.years_early  # It counts from the earliest payout.
        return max(min(_USUAL_END - age, longest), self.shortest_term, 1)

    def term_name(self, years: int) -> str:
        return tr_count("Ratepension, {count} year", "Ratepension, {count} years", years)

    def queries(self, saver: Saver, choices: Choices, formatter: Formatter) -> Iterator[Query]:
        if saver.savings and saver.age < (age := saver.pension_age - self.years_early):
            yield (
                "retirement_age",
                tr("A pension that was opened from 2018 cannot be drawn before {age}.", age=age),
            )
        if saver.lump_sum_share > choices.free_share + 1e-9:
            yield (
                "lump_sum_share",
                tr(
                    "Only savings outside the pension give a lump sum. The rest is a surrender, "
                    "taxed at {rate}.",
                    rate=formatter.percent(self.surrender_tax),
                ),
            )
        if choices.is_pooled or choices.annuity_share == 1:
            return
        if not self.shortest_term <= (saver.term or np.inf) <= self.longest_term:
            yield (
                "payout_years",
                tr(
                    "A ratepension pays for {shortest} to {longest} years.",
                    shortest=self.shortest_term,
                    longest=self.longest_term,
                ),
            )
        if choices.contribution > self.term_limit:
            limit = formatter.exact_money(self.term_limit)
            yield (
                "contribution_rate",
                tr("A ratepension takes at most {limit} a year.", limit=limit),
            )

    def best_paid_into(self, pensions: float, people: int) -> str | None:
        start, full, taper = (
            (self.single_threshold, self.single_supplement, self.single_taper),
            (self.couple_threshold, self.couple_supplement, self.couple_taper),
        )[people - 1]
        return "aldersopsparing" if taper and start < pensions < start + full / taper else None

    def on_where_to_pay_in(self, formatter: Formatter) -> Iterator[str]:
        yield tr(
            "More from a ratepension or livrente lowers the pensionstillæg, and an "
            "aldersopsparing does not. If the scheme allows it, pay into one first: up to "
            "{limit} a year, and {late} in the last seven years. The figures here do not count "
            "on that.",
            limit=formatter.exact_money(self.old_age_limit),
            late=formatter.exact_money(self.late_old_age_limit),
        )

    def earliest_age(self, payout: Payout) -> int:
        born = payout.born or datetime.date(payout.year - payout.age, 1, 1)
        half_years = 2 * (born.year - self.early_ages_from) + (born.month > 6)
        if (cohort := max(half_years + 1, 0)) < len(self.early_ages):
            return math.ceil(self.early_ages[cohort])
        return payout.pension_age - self.years_early

    def latest_age(self, payout: Payout) -> int | None:
        if payout.product.key == "kapitalpension":  # Each is an old contract: the safest age.
            return math.ceil(self.early_ages[0]) + self.years_to_begin
        is_for_life = payout.product.kind == "lifelong"
        return None if is_for_life else self.earliest_age(payout) + self.years_to_begin

    def instalment_years(self, payout: Payout) -> int:
        end = self.earliest_age(payout) + self.longest_term
        most = self.choices.longest(payout)
        if payout.years is None:
            return min(self.usual_term(payout.age), most)
        if payout.years > most:
            reason = tr(
                "A ratepension pays for at most {longest} years, and must end by {age}. So "
                "the longest term is {most}.",
                longest=self.longest_term,
                age=end,
                most=most,
            )
            raise InputError("years", reason)
        if payout.years < self.shortest_term and not payout.has_begun:
            reason = tr(
                "A ratepension pays for at least {shortest} years. If it has begun, enter the age "
                "at which it did.",
                shortest=self.shortest_term,
            )
            raise InputError("years", reason)
        return payout.years

    def largest_lump_sum(self, annuity_rate: float) -> tuple[float, float]:
        return 0.0, 0.0

    def costs_of(self, product: Product, asset_kind: str) -> tuple[float, float]:
        if product.key == "aktiesparekonto":
            return self.share_account_tax, 0.0
        if product.kind in ("taxable", "cash"):
            return (self.share_tax if asset_kind == "stocks" else self.interest_tax), 0.0
        return self.return_tax, 0.0

    def duty_owed(self, product: Product) -> float:
        return self.capital_duty * (product.key == "kapitalpension")

    def yearly_limit(self, product: Product, years_to_pension_age: Integers) -> Floats:
        if product.key == "aldersopsparing":
            is_late = years_to_pension_age <= _YEARS_OF_THE_LATE_LIMIT
            return np.where(is_late, self.late_old_age_limit, self.old_age_limit)
        limits = {"instalments": self.term_limit, "tax_free": 0.0}
        # An aktiesparekonto's ceiling is on its value, so the plan adds nothing to one.
        limit = 0.0 if product.key == "aktiesparekonto" else limits.get(product.kind, np.inf)
        return np.full(len(years_to_pension_age), limit)

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        self.must_rise("shortest_term", "longest_term")
        return self
