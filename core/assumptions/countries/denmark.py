"""Denmark: see docs/models/countries.md."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.countries.facts import (
    Bends,
    Choices,
    Incomes,
    Payout,
    Saver,
    Treatment,
    partners,
)
from core.assumptions.countries.products import Product
from core.assumptions.countries.rules import NationalRules, Query, savings_tax
from core.errors import InputError
from core.inputs.declarations import Money, Number, Numbers, Share
from core.numerics.arrays import Floats, Integers
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count
from core.text.units import Unit

_STEP_OF_THE_MEANS_TEST, _USUAL_END, _YEARS_OF_THE_LATE_LIMIT = 100, 95, 7


def _rate(label: str, meaning: str = "A rate of tax.") -> Share:
    return Share(label, meaning, maximum=0.6)


def _years(label: str, meaning: str) -> Number:
    return Number(label, meaning, Unit.YEARS, 0, 60, whole=True)


class Denmark(NationalRules):
    currency = "DKK"
    inputs = frozenset({"local_tax_rate"})
    targets = ("replacement_ratio", "amount")
    on_sale = ("pooled", "term")
    product_names: ClassVar = {"pooled": marked("Livrente")}
    has_means_test = True
    lump_sum_from_pension = False
    left_out = (
        marked(
            "The folkepension assumes full residence, and its amounts and thresholds are held "
            "level. Ældrecheck, deferral, housing benefit and tax on capital income are left out. "
            "ATP counts only if it is entered as an income."
        ),
        marked("Rises of the pension age that are not yet law are left out."),
        marked(
            "Losses are carried forward against the tax on returns, while the plan refunds them "
            "at once. Estate duty is left out."
        ),
    )
    left_out_of_accounts = (
        marked(
            "Frie midler bear one yearly rate of tax for each asset, and their returns are left "
            "out of the means test. Earliest ages are those of contracts from 2018. Contributions "
            "are invested in full, with no AM-bidrag."
        ),
    )
    left_out_of_one_pot = (
        marked(
            "All the savings are in one product; a mix of livrente and ratepension is left out. A "
            "ratepension's instalments are fixed by law, and the plan's draws may differ. "
            "Contributions are invested in full, with no AM-bidrag."
        ),
    )

    personal_allowance: Annotated[float, Money("Personfradrag", "A spouse uses what is left.")]
    bottom_rate: Annotated[float, _rate("Bundskat")]
    middle_from: Annotated[float, Money("Mellemskat from", "An income.")]
    middle_rate: Annotated[float, _rate("Mellemskat")]
    top_from: Annotated[float, Money("Topskat from", "An income.")]
    top_rate: Annotated[float, _rate("Topskat")]
    top_top_from: Annotated[float, Money("Top-topskat from", "An income.")]
    top_top_rate: Annotated[float, _rate("Top-topskat")]
    tax_ceiling: Annotated[
        float, Share("Skatteloft", "On bundskat, mellemskat and the municipal rate together.")
    ]
    local_tax_rate: Annotated[float, _rate("Municipal tax", "The mean, with any church tax.")]

    basic_amount: Annotated[float, Money("Grundbeløb", "A year, for each pensioner.")]
    single_supplement: Annotated[float, Money("Pensionstillæg, single", "In full.")]
    single_threshold: Annotated[float, Money("It tapers from", "Other pension income.")]
    single_taper: Annotated[float, Share("Taper", "Of the income above that.", maximum=0.9)]
    couple_supplement: Annotated[float, Money("Pensionstillæg, couple", "In full, for each.")]
    couple_threshold: Annotated[float, Money("It tapers from", "Their other pension income.")]
    couple_taper: Annotated[
        float, Share("Taper, two pensioners", "For each. It doubles for one.", maximum=0.45)
    ]
    partners_income_counted: Annotated[
        float, Share("Partner's income counted", "While the partner is below pension age.")
    ]

    return_tax: Annotated[float, _rate("PAL", "The yearly tax on returns.")]
    death_duty: Annotated[float, Share("Duty on a death sum", "A rate.", maximum=0.9)]
    surrender_tax: Annotated[float, Share("Tax on surrender", "On a lump sum from a pension.")]
    term_limit: Annotated[float, Money("Limit for a ratepension", "On a year's contributions.")]
    shortest_term: Annotated[int, _years("Shortest term", "Of a ratepension.")]
    longest_term: Annotated[int, _years("Longest term", "Of a ratepension.")]
    years_early: Annotated[int, _years("Earliest payout", "In years before the pension age.")]
    years_to_begin: Annotated[int, _years("Latest payout", "In years after the earliest.")]
    old_age_limit: Annotated[float, Money("Limit for an aldersopsparing", "A year.")]
    late_old_age_limit: Annotated[float, Money("Near the pension age", "In its last seven years.")]
    capital_duty: Annotated[float, Share("Duty on a kapitalpension", "A rate.", maximum=0.9)]
    share_tax: Annotated[float, savings_tax("Tax on stocks")]
    interest_tax: Annotated[float, savings_tax("Tax on interest")]
    share_account_tax: Annotated[float, savings_tax("Tax on an aktiesparekonto")]
    cheque: Annotated[float, Money("Ældrecheck", "In full.")]
    cheque_wealth_limit: Annotated[float, Money("Most liquid wealth", "For the ældrecheck.")]
    cheque_ends_at: Annotated[
        tuple[float, ...],
        Numbers(
            "It ends at",
            "Other pension income, of one and of a couple.",
            Unit.MONEY,
            0,
            1e7,
            longest=2,
            fixed_length=True,
        ),
    ]

    @property
    def full_state_pension(self) -> float:
        return self.basic_amount + self.single_supplement

    def state_pensions(self, incomes: Incomes, bends: Bends) -> Floats:
        is_couple, are_two = partners(incomes.alive), partners(incomes.of_pension_age)
        counted = np.where(are_two, 1.0, self.partners_income_counted)
        means = incomes.pensions + counted * partners(incomes.pensions)
        means = bends.rounded_down(means, _STEP_OF_THE_MEANS_TEST)
        full = np.where(is_couple, self.couple_supplement, self.single_supplement)
        threshold = np.where(is_couple, self.couple_threshold, self.single_threshold)
        taper = np.where(is_couple, self.couple_taper * np.where(are_two, 1, 2), self.single_taper)
        tested = incomes.by_the_rules & incomes.of_pension_age
        supplement = bends.over(full - taper * bends.over(tested * (means - threshold)))
        own = np.where(tested, self.basic_amount + supplement, incomes.state_pension)
        return own + incomes.inherited

    def income_tax(self, incomes: Incomes, total: Floats, bends: Bends) -> Floats:
        unused = partners(incomes.alive * bends.over(self.personal_allowance - total))
        first_rate = self.bottom_rate + self.local_tax_rate
        middle_rate = min(self.middle_rate, max(self.tax_ceiling - first_rate, 0.0))
        return (
            first_rate * bends.over(total - self.personal_allowance - unused)
            + middle_rate * bends.over(total - self.middle_from)
            + self.top_rate * bends.over(total - self.top_from)
            + self.top_top_rate * bends.over(total - self.top_top_from)
        )

    def tax_on_returns(self, kind: str) -> float:
        return self.return_tax

    def on_a_lump_sum(self, saver: Saver) -> Treatment:
        return Treatment(final_rate=self.surrender_tax)

    def death_tax(self, saver: Saver, ages: Integers) -> Floats:
        return np.full(len(ages), self.death_duty)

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

    def benefits_left_out(self, income: float, people: int, formatter: Formatter) -> Iterator[str]:
        if income < self.cheque_ends_at[people - 1]:
            yield tr(
                "An ældrecheck of up to {amount} a year may be due while the liquid wealth is at "
                "most {wealth}. It is not counted here, and cashing a pension can lose it.",
                amount=formatter.exact_money(self.cheque),
                wealth=formatter.exact_money(self.cheque_wealth_limit),
            )

    def earliest_age(self, payout: Payout) -> int:
        return payout.pension_age - self.years_early

    def latest_age(self, payout: Payout) -> int | None:
        is_for_life = payout.product.kind == "lifelong"
        return None if is_for_life else self.earliest_age(payout) + self.years_to_begin

    def instalment_years(self, payout: Payout) -> int:
        end = self.earliest_age(payout) + self.longest_term
        most = min(max(end - payout.age, 1), self.longest_term)
        if payout.years is None:
            return min(self.usual_term(payout.age), most)
        if payout.years > most:
            reason = tr(
                "A ratepension pays for at most {longest} years, and must end by {age}. That "
                "leaves {most}.",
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
        self.must_rise("personal_allowance", "middle_from", "top_from", "top_top_from")
        self.must_rise("shortest_term", "longest_term")
        rates = (self.bottom_rate, self.middle_rate, self.top_rate, self.top_top_rate)
        if self.local_tax_rate + sum(rates) >= 1:
            raise InputError("bottom_rate", tr("Together, the rates take the whole income."))
        return self


RULES = Denmark
