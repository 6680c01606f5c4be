"""What is wanted of the plan: its risk, its shape, what heirs get, and the target."""

from dataclasses import replace
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from core.assumptions.state_pension_rules import (
    ACCRUAL,
)
from core.errors import InputError
from core.household.income_choices import IncomeChoices
from core.household.members import Household
from core.household.recommending import Recommending
from core.inputs.declarations import Age, Choice, Money, Number, Numbers, Share
from core.mortality.curve import FINAL_AGE
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Floats
from core.text.formatting import plain_percent
from core.text.translation import marked, tr
from core.text.units import Unit

PAYOUT_GROWTH = {"falling": -0.015, "level": 0.0, "rising": 0.015}
TARGETS_BY_SALARY = ("replacement_ratio", "old_rule")
LIVING_STANDARDS = {
    "minimum": marked("Minimum standard"),
    "moderate": marked("Moderate standard"),
    "comfortable": marked("Comfortable standard"),
}
TASTES = frozenset(
    {"risk_aversion", "payout_shape", "impatience", "legacy", "bequest_years", "bequest_threshold"}
    | {"stock_ceiling", "stock_ceiling_rise"}
)
"""They change no fact, and no choice that is open."""
_LONGEST_SHAPE_SPAN = 20
_MOST_RISE_OF_THE_CEILING = 0.3


class Wishes(Recommending, IncomeChoices, Household):
    risk_aversion: Annotated[
        float,
        Number(
            "Risk aversion",
            "1 is bold, 5 is moderate and 10 or more is very cautious.",
            Unit.NUMBER,
            1,
            20,
            slider=(1, 20, 0.1),
        ),
    ] = 5.0
    payout_shape: Annotated[
        str,
        Choice(
            "Income",
            "How the typical income moves in retirement: by 1.5% a year down or up, or not at all.",
            {"falling": "Falling", "level": "Level", "rising": "Rising"},
        ),
    ] = "level"
    impatience: Annotated[
        float | None,
        Share(
            "Impatience",
            "The higher it is, the more is spent early. It replaces the shape of the income.",
            minimum=-0.5,
            maximum=1,
            overrides=("payout_shape",),
            blank="From shape",
        ),
    ] = None

    product: Annotated[
        str,
        Choice(
            "Product",
            "In drawdown the savings stay the household's. A pooled contract pays more for life, "
            "since the insurer keeps what is left on death, beyond a death sum.",
            {"drawdown": marked("Drawdown"), "pooled": marked("Pooled for life")},
            blank=marked("Auto"),
        ),
    ] = "pooled"
    death_sum: Annotated[
        str,
        Choice(
            "Heirs get",
            "The less the heirs get, the more the client gains from outliving others.",
            {
                "optimal": "Years of income",
                "savings": "The savings",
                "share": "A share of savings",
                "fixed": "A fixed sum",
                "none": "Nothing",
            },
        ),
    ] = "optimal"
    bequest_years: Annotated[
        float,
        Number(
            "Years for heirs",
            "What is wished for the heirs, in years of income. It counts in drawdown too.",
            Unit.YEARS,
            0,
            100_000,
            when=("death_sum", "optimal"),
            slider=(0, 20, 0.5),
        ),
    ] = 5.0
    bequest_threshold: Annotated[
        float | None,
        Money(
            "Income before heirs",
            "The yearly income that comes first, before anything is kept for heirs. Left empty, "
            "it is a survivor's secure income after tax.",
            blank=marked("Secure income"),
        ),
    ] = 0.0
    legacy: Annotated[
        float | None,
        Money(
            "For heirs",
            "What they would like the heirs to keep from the savings, after tax. It is a wish, and "
            "no promise.",
            overrides=("bequest_years", "bequest_threshold"),
            blank=marked("In years"),
            slider=(0, 1_000_000, 10_000),
        ),
    ] = None
    death_sum_share: Annotated[
        float,
        Share(
            "Heirs' share",
            "The share of the savings that the heirs get.",
            when=("death_sum", "share"),
            slider=(0, 1, 0.05),
        ),
    ] = 0.5
    death_sum_amount: Annotated[
        float,
        Money(
            "Fixed sum", "It is insured in advance, at the safe rate.", when=("death_sum", "fixed")
        ),
    ] = 0.0
    cover_end_age: Annotated[
        int | None,
        Age(
            "Insured until",
            "The age at which the fixed sum lapses.",
            maximum=FINAL_AGE,
            when=("death_sum", "fixed"),
            blank="For life",
        ),
    ] = None

    min_weights: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Least held",
            "The smallest share of each asset class; one value serves for all.",
            Unit.PERCENT,
            0,
            1,
            per_asset=True,
            blank="0",
        ),
    ] = None
    max_weights: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Most held",
            "The largest share of each asset class; one value serves for all.",
            Unit.PERCENT,
            0,
            1,
            per_asset=True,
            blank="100",
        ),
    ] = None
    stock_ceiling: Annotated[
        float | None,
        Share(
            "Most in stocks",
            "Of the invested savings. The app's own follows the risk aversion; one that is entered "
            "holds at every age.",
            blank=marked("Usual"),
        ),
    ] = None
    stock_ceiling_rise: Annotated[
        float,
        Share(
            "More for each year",
            "The ceiling is this much higher for each year to the first payout, by at most 30 "
            "points in all.",
        ),
    ] = 0.0
    cash_reserve: Annotated[
        float | None,
        Money(
            "Cash reserve",
            "Kept in cash from the first payout, and spent last. The app's own is about half a "
            "year's spending.",
            blank=marked("Usual"),
        ),
    ] = None
    income_floor: Annotated[
        float,
        Money("Income floor", "The total yearly income that a fixed life annuity secures."),
    ] = 0.0
    payout_years: Annotated[
        int | None,
        Number(
            "Payout years",
            "How long the savings pay out: from retirement, or from today if that is later.",
            Unit.YEARS,
            1,
            FINAL_AGE - 18,
            whole=True,
            blank="For life",
        ),
    ] = None
    lump_sum_share: Annotated[
        float,
        Share(
            "Lump sum",
            "The share of savings taken out at retirement, or today if that is later.",
            blank=marked("Auto"),
        ),
    ] = 0.0
    lump_sum_use: Annotated[
        str | None,
        Choice(
            "The lump sum is",
            "With accounts it is saved, and can pay a debt. From one pot it is always spent.",
            {"saved": marked("Saved"), "spent": marked("Spent")},
            blank=marked("Usual"),
        ),
    ] = None

    target: Annotated[
        str,
        Choice(
            "Target",
            "The yearly pension that the client aims at, state pension included. A living "
            "standard is after tax.",
            {
                "replacement_ratio": "Share of last salary",
                "amount": "An amount",
                "old_rule": "Old Italian rule",
                **LIVING_STANDARDS,
            },
        ),
    ] = "old_rule"
    replacement_ratio: Annotated[
        float,
        Share(
            "Share of salary",
            "The target as a share of the last gross salary.",
            maximum=2,
            when=("target", "replacement_ratio"),
            slider=(0.3, 1, 0.01),
        ),
    ] = 0.7
    target_amount: Annotated[
        float, Money("Target amount", "A year.", when=("target", "amount"))
    ] = 30_000.0
    accrual_rate: Annotated[
        float | None, replace(ACCRUAL, when=("target", "old_rule"), blank="As assumed")
    ] = None

    @property
    def is_open(self) -> bool:
        """Whether anything must be chosen or worked out before the plan."""
        is_asked = (self.recommend or self.legacy is not None) and not self.settled
        return is_asked or (self.needs_accounts and not self.accounts)

    @property
    def needs_accounts(self) -> bool:
        """One pot has no choices, no reserve, and one ceiling for every age."""
        return bool(self.recommend or self.cash_reserve or self.stock_ceiling_rise)

    @property
    def account_years(self) -> int:
        """How many yearly decisions there are before the savings are spent."""
        remaining = len(self.ages)
        term = remaining if self.accounts else self.payout_years or remaining
        return min(self.payout_year + term, remaining)

    @property
    def statutory_term(self) -> int | None:
        return self.rules.statutory_term(self.age + self.payout_year)

    @property
    def has_target(self) -> bool:
        """A default amount is nobody's, and nor is a retiree's default salary."""
        if self.target in TARGETS_BY_SALARY and not self.working_years:
            return bool(self.model_fields_set & {"salary", "partner_salary"})
        return self.target != "amount" or "target_amount" in self.model_fields_set

    @property
    def target_is_after_tax(self) -> bool:
        return self.target in LIVING_STANDARDS

    @property
    def heirs_rule(self) -> str:
        """The `death_sum` in effect: in drawdown the heirs get the savings."""
        return "savings" if self.accounts or self.product == "drawdown" else self.death_sum

    @property
    def keeps_the_pot(self) -> bool:
        return self.heirs_rule == "savings"

    @property
    def in_drawdown(self) -> dict[str, Any]:
        """The changes that give plain drawdown for life, with the same wish for the heirs.

        Accounts pay by their own rules, so for them it only means that nothing is bought or fixed.
        """
        plain = {"drawing": "optimal", "purchase_share": 0.0}
        if self.accounts:
            return plain
        pot = {"product": "drawdown", "bequest_years": self.wanted_bequest_years}
        return pot | plain | {"payout_years": None}

    @property
    def heirs_share(self) -> float:
        """The share of the account that goes to the heirs, under the rules that have one."""
        return {"savings": 1.0, "share": self.death_sum_share}.get(self.heirs_rule, 0.0)

    @property
    def wanted_bequest_years(self) -> float:
        counts = self.accounts or self.product == "drawdown" or self.death_sum == "optimal"
        return self.bequest_years if counts else 0.0

    @property
    def weight_limits(self) -> tuple[Floats, Floats]:
        return self.per_asset("min_weights", 0.0), self.per_asset("max_weights", 1.0)

    def ceiling_in(self, year: int) -> float:
        if self.stock_ceiling is None:
            return 1.0
        rise = self.stock_ceiling_rise * max(self.payout_year - year, 0)
        return min(self.stock_ceiling + min(rise, _MOST_RISE_OF_THE_CEILING), 1.0)

    def usual_ceiling(self, aversion: float) -> float:
        """The firm's, unless the limits on each asset class need more."""
        return max(self.assumptions.prudence.ceiling_for(aversion), min(self.least_in_stocks, 1.0))

    @property
    def least_in_stocks(self) -> float:
        """That the limits on each asset class allow."""
        (lowest, highest), is_stock = self.weight_limits, np.array(self.assumptions.is_stock)
        return float(max(lowest[is_stock].sum(), 1 - highest[~is_stock].sum()))

    def per_asset(self, name: str, default: float) -> Floats:
        """The list input `name`, with one value for each asset class."""
        names = self.assumptions.asset_titles
        values = getattr(self, name) or (default,)
        if len(values) not in (1, len(names)):
            raise InputError(
                name, tr("Give one value for each of: {assets}.", assets=", ".join(names))
            )
        return np.full(len(names), values, dtype=float)

    @model_validator(mode="after")
    def _check_wishes(self) -> Self:
        if self.target_is_after_tax and self.target not in self.rules.targets:
            raise InputError("target", tr("There are no living standards for this country."))
        lowest, highest = self.weight_limits
        if lowest.sum() > 1 + 1e-9:
            raise InputError("min_weights", tr("These add up to more than 100%."))
        if highest.sum() < 1 - 1e-9:
            raise InputError("max_weights", tr("These add up to less than 100%."))
        for name, low, high in zip(self.assumptions.asset_titles, lowest, highest, strict=True):
            if low > high:
                raise InputError(
                    "min_weights", tr("For {asset}, the least is above the most.", asset=name)
                )
        if self.stock_ceiling is not None and self.stock_ceiling < self.least_in_stocks - 1e-9:
            reason = tr(
                "The asset classes and their limits put at least {share} in stocks.",
                share=plain_percent(self.least_in_stocks),
            )
            raise InputError("stock_ceiling", reason)
        return self


def shape_span(retired: Lifetime) -> int:
    """The years of retirement over which the income's shape is measured."""
    return min(max(round(retired.expected_age - retired.age), 1), _LONGEST_SHAPE_SPAN)
