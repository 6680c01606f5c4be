"""Italy's pension funds, their tax and limits, and what its rules leave out."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np

from core.assumptions.countries.facts import Choices, Payout, Saver, Treatment
from core.assumptions.countries.italy.choices import ItalianChoices
from core.assumptions.countries.italy.estate import EstateTax
from core.assumptions.countries.italy.pay import IncomeTax, Several, several
from core.assumptions.countries.italy.state_pension import StatePension
from core.assumptions.countries.products import Product
from core.assumptions.countries.rules import PAY_AND_DATES_LEFT_OUT, Query, not_on_sale, savings_tax
from core.errors import InputError
from core.inputs.declarations import Age, Money, Number, Numbers, Share
from core.numerics.arrays import Floats, Integers
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count
from core.text.units import Unit

# The tax on benefits falls evenly between these years of membership.
_FALLS_FROM, _FALLS_UNTIL = 15, 35
_SMALL_POT_SHARE = 0.7


def _falling_rate(label: str) -> Numbers:
    return several(label, "Up to 15 years of membership, and from 35.", Unit.PERCENT, 2, 0.9)


def _after_years_of_membership(rates: Several, saver: Saver) -> float:
    return float(np.interp(saver.membership_years, (_FALLS_FROM, _FALLS_UNTIL), rates))


class Italy(EstateTax, StatePension, IncomeTax):
    currency = "EUR"
    inputs = frozenset({"local_tax_rate", "membership_years", "taxable_base", "severance_paid_in"})
    targets = ("old_rule", "replacement_ratio", "amount")
    on_sale = ("indexed_annuity", "level_annuity", "term")
    left_out = (
        marked(
            "The state pension follows the contribution formula alone, and keeps pace with prices. "
            "Years before 1996, early pensions, the minimum, and rises of the pension age that "
            "are not yet law are left out."
        ),
        marked(
            "Losses are carried forward against the tax on returns, while the plan refunds them "
            "at once. All bonds are taken as government bonds."
        ),
    )
    left_out_in_full = (
        marked(
            "Inheritance tax is that of one heir, with one allowance. The home counts at the value "
            "entered, not its cadastral one. Gifts, the rates for other relatives and the "
            "exemption of government bonds are left out."
        ),
        marked(
            "The self-employed pay, and are credited, the rates of the gestione separata. The "
            "flat-rate regime, credits for children and the small additions to the spouse's credit "
            "are left out."
        ),
    )
    left_out_before = (
        marked("Inheritance tax and the credit for a dependent spouse are left out."),
        PAY_AND_DATES_LEFT_OUT,
    )
    left_out_of_accounts = (
        marked(
            "Returns outside the fund are taxed yearly. The years of membership and contributions "
            "that a fund or RITA asks for are not checked. Older rules for savings from before "
            "2007 are left out."
        ),
        marked(
            "From 2027 the pension age is some months past the birthday. The plan counts those "
            "months only if a date of birth is entered."
        ),
    )
    on_indexed_annuities = (
        marked("It is revalued by the insurer's returns, and can fall behind prices."),
    )
    allows_free_drawing = False
    left_out_of_one_pot = (
        marked("A small pot may be taken whole as a lump sum. The options do not show that."),
        marked(
            "The instalment of a rendita a durata definita is the savings over the years left; the "
            "plan's draws may run ahead of it. Older rules for savings from before 2007 are left "
            "out."
        ),
    )

    benefit_rates: Annotated[Several, _falling_rate("Tax on benefits")]
    split_rates: Annotated[Several, _falling_rate("On an erogazione frazionata")]
    base_counted: Annotated[
        float, Share("Base counted", "Of each payment's pro rata share of the taxable base.")
    ]
    return_tax: Annotated[float, Share("Tax on returns", "A year.", maximum=0.6)]
    bond_tax: Annotated[float, Share("On government bonds", "A year.", maximum=0.6)]
    severance_share: Annotated[float, Share("TFR", "Of the gross salary.", maximum=0.2)]
    lump_sum_limit: Annotated[float, Share("Largest lump sum", "Of the savings.")]
    social_allowance: Annotated[float, Money("Assegno sociale", "It sets what a small pot is.")]
    first_term_age: Annotated[int, Age("Terms from age", "That of the first term.")]
    terms: Annotated[
        Several,
        Numbers("Statutory terms", "One for each age.", Unit.YEARS, 1, 60, whole=True, longest=40),
    ]
    shortest_term: Annotated[
        int, Number("Shortest term", "Of an erogazione frazionata.", Unit.YEARS, 1, 60, whole=True)
    ]
    rita_years: Annotated[
        int, Number("RITA from", "In years before the pension age.", Unit.YEARS, 0, 30, whole=True)
    ]
    share_tax: Annotated[float, savings_tax("Tax on stocks")]
    stamp_duty: Annotated[float, Share("Bollo", "A year, on a conto titoli's value.", maximum=0.05)]

    @property
    def credited_to_the_self_employed(self) -> float | None:
        return self.self_employed_credited

    @property
    def employers_share(self) -> float:
        return self.severance_share

    @property
    def choices(self) -> ItalianChoices:
        return ItalianChoices(self.lump_sum_limit)

    def tax_on_returns(self, kind: str) -> float:
        return self.bond_tax if kind == "bonds" else self.return_tax

    def benefit_rate(self, saver: Saver) -> float:
        return _after_years_of_membership(self._rates_for(saver), saver)

    def on_a_draw(self, saver: Saver) -> Treatment:
        return self._taxed_at(self._rates_for(saver), saver)

    def _rates_for(self, saver: Saver) -> Several:
        """A shorter term than the statutory one is an erogazione frazionata."""
        is_split = (saver.term or np.inf) < self.usual_term(saver.age)
        return self.split_rates if is_split else self.benefit_rates

    def _taxed_at(self, rates: Several, saver: Saver) -> Treatment:
        base = min(saver.taxable_base / saver.savings, 1.0) if saver.savings else 1.0
        rate = _after_years_of_membership(rates, saver)
        return Treatment(final_rate=rate * base * self.base_counted)

    def on_a_lump_sum(self, saver: Saver) -> Treatment:
        return self.on_a_draw(replace(saver, term=None))

    def death_tax(self, saver: Saver, ages: Integers) -> Floats:
        return np.full(len(ages), self.on_a_draw(saver).final_rate)

    def usual_term(self, age: int) -> int:
        """Beyond the table, a year of age takes a year off at the young end and half at the old."""
        index = min(max(age - self.first_term_age, 0), len(self.terms) - 1)
        beyond = age - self.first_term_age - index
        return max(int(self.terms[index]) - (beyond if beyond < 0 else beyond // 2), 1)

    def statutory_term(self, age: int) -> int:
        return self.usual_term(age)

    def small_pot(self, annuity_rate: float) -> float:
        """Below this, all of it may be taken as a lump sum."""
        return self.social_allowance / 2 / (_SMALL_POT_SHARE * annuity_rate)

    def term_name(self, years: int) -> str:
        return tr_count("Durata definita, {count} year", "Durata definita, {count} years", years)

    def queries(self, saver: Saver, choices: Choices, formatter: Formatter) -> Iterator[Query]:
        if saver.savings and saver.age < saver.pension_age:
            yield (
                "retirement_age",
                tr(
                    "Before {age}, a pension fund pays only with an early state pension, or as "
                    "RITA.",
                    age=saver.pension_age,
                ),
            )
        yield from self.on_paying_in(choices.contribution, formatter)
        small = self.small_pot(choices.annuity_rate)
        if saver.lump_sum_share > self.lump_sum_limit and saver.savings >= small:
            yield (
                "lump_sum_share",
                tr(
                    "A lump sum may be at most {share}, unless the savings are under {amount}.",
                    share=formatter.percent(self.lump_sum_limit),
                    amount=formatter.money(small),
                ),
            )
        term = self.usual_term(saver.age)
        if choices.is_pooled:
            yield not_on_sale()
        elif saver.term is None and choices.annuity_share < 1 and saver.lump_sum_share < 1:
            yield (
                "payout_years",
                tr_count(
                    "Drawdown for life is not on sale. The statutory term is {count} year.",
                    "Drawdown for life is not on sale. The statutory term is {count} years.",
                    term,
                ),
            )
        elif saver.term and saver.term < min(self.shortest_term, term):
            yield "payout_years", tr("The shortest term is {term} years.", term=self.shortest_term)
        elif saver.term and saver.term < term:
            yield (
                "payout_years",
                tr(
                    "Under the statutory {term} years, the tax on benefits is {rate}.",
                    term=term,
                    rate=formatter.percent(self.benefit_rate(saver), 1),
                ),
            )

    def on_paying_in(
        self, contribution: float, formatter: Formatter, has_drawn: bool = False
    ) -> Iterator[Query]:
        if contribution > self.deduction_limit:
            limit = formatter.exact_money(self.deduction_limit)
            yield (
                "contribution_rate",
                tr(
                    "Only {limit} a year of the contributions can be deducted. "
                    "Declare the rest to the fund, so that it is not taxed again.",
                    limit=limit,
                ),
            )

    def earliest_age(self, payout: Payout) -> int:
        if payout.product.key == "rita":
            return payout.pension_age - self.rita_years
        return min(payout.pension_age, payout.state_pension_age)

    def first_day(self, payout: Payout) -> datetime.date | None:
        is_ordinary = payout.product.is_pension and payout.product.key != "rita"
        waits = is_ordinary and payout.state_pension_age >= payout.pension_age
        return self.pension_day(payout.born) if waits and payout.born else None

    def instalment_years(self, payout: Payout) -> int:
        key, years = payout.product.key, payout.years
        statutory = self.usual_term(payout.age)
        if key == "rita":
            left = payout.pension_age - payout.age
            if left < 1 or (years or left) != left:
                reason = tr("RITA pays until the pension age of {age}.", age=payout.pension_age)
                raise InputError("years" if left > 0 else "from_age", reason)
            return left
        if years is None or payout.has_begun:
            return years or statutory
        if key == "durata_definita" and years != statutory:
            raise InputError("years", tr("The law sets the term at {term} years.", term=statutory))
        if years < min(self.shortest_term, statutory):
            reason = tr("The shortest term is {term} years.", term=self.shortest_term)
            raise InputError("years", reason)
        return years

    def on_a_payment(self, payout: Payout, saver: Saver) -> Treatment:
        key = payout.product.key
        if key == "erogazione_frazionata":
            return self._taxed_at(self.split_rates, saver)
        is_plain = key == "instalments" and not payout.has_begun
        return self.on_a_draw(replace(saver, term=payout.years if is_plain else None))

    def cash_for_a_reserve(self) -> tuple[float, float]:
        return self.lump_sum_limit, 1 - self.benefit_rates[0]

    def largest_lump_sum(self, annuity_rate: float) -> tuple[float, float]:
        return self.lump_sum_limit, self.small_pot(annuity_rate)

    def costs_of(self, product: Product, asset_kind: str) -> tuple[float, float]:
        if product.is_pension:
            return self.tax_on_returns(asset_kind), 0.0
        return (self.bond_tax if asset_kind == "bonds" else self.share_tax), self.stamp_duty
