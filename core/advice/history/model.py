"""The plan's own policy, followed from every starting year of a history."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.advice.advised.model import plan_of
from core.advice.history.starts import FixedRule, Starts
from core.errors import InputError
from core.household.client import Client
from core.numerics.arrays import Flags, Floats, Integers
from core.numerics.progress import Progress
from core.plan.result import LifetimePlan
from core.text.translation import tr, tr_count

_ROUNDING = 1 - 1e-6


@dataclass(frozen=True)
class ThroughHistory:
    """Arrays are by year from today and by start, in the terms of money that the client chose."""

    plan: LifetimePlan
    starts: Starts
    savings: Floats
    spending: Floats
    stock_returns: Floats
    """Real, as the plan met them before costs."""
    rule: FixedRule | None

    @property
    def paying(self) -> slice:
        return slice(self.plan.client.payout_year, len(self.spending))

    @cached_property
    def worst_first(self) -> list[int]:
        """The starts, by their average buying power, and then by the savings that are left."""
        return [self.starts.years[each] for each in np.lexsort((self.savings_left, self._ranks))]

    @property
    def savings_left(self) -> Floats:
        """By start, as the last year begins."""
        return np.asarray(self.savings[len(self.spending) - 1])

    @property
    def incomes_tie(self) -> bool:
        return not self._ranks.any()

    @cached_property
    def _ranks(self) -> Integers:
        """Starts whose incomes differ only by rounding share a rank."""
        average = (self.spending / self.plan.price_index[: len(self.spending), None]).mean(axis=0)
        rising = np.sort(average)
        steps = rising[1:][rising[:-1] < _ROUNDING * rising[1:]]
        return np.searchsorted(steps, average, side="right")

    @property
    def followed(self) -> int:
        return self.plan.client.history_start or self.worst_first[0]

    @cached_property
    def below_bad_case(self) -> Flags:
        return self.spending < _ROUNDING * self.plan.spending.p5[: len(self.spending), None]

    @property
    def usually_below(self) -> float | None:
        """The number of such starts, on average over the years in which the plan has a bad case."""
        fan = self.plan.spending[: len(self.spending)]
        at_risk = fan.p5 < _ROUNDING * fan.p95
        return float(self.below_bad_case[at_risk].sum(axis=1).mean()) if at_risk.any() else None


def compute(client: Client, progress: Progress) -> ThroughHistory:
    history = client.history
    starts = Starts.enough(
        history, min(client.payout_year + client.history_years, len(client.ages))
    )
    _check(client, starts)
    plan = plan_of(client, progress)
    growth = _growth(client)[starts.places]
    inflation = history.over_the_span(history.inflation)[starts.places]
    savings, spending = plan.lived_through(growth, inflation)
    savings[0] = client.total_savings
    index = plan.price_index[: len(savings), None]
    stocks = growth[..., client.assumptions.is_stock].mean(axis=-1) - 1
    rule = FixedRule.of(history, client.history_years, client.current_stock_share, client.fee)
    return ThroughHistory(plan, starts, savings * index, spending * index, stocks, rule)


def _check(client: Client, starts: Starts) -> None:
    if not starts.years:
        reason = tr_count(
            "Its gaps leave no stretch of {count} year, as this plan needs.",
            "Its gaps leave no stretch of {count} years, as this plan needs.",
            len(starts.places),
        )
        raise InputError("history", reason)
    if client.history_start in starts.lost:
        raise InputError("history_start", tr("A gap in the data costs that start."))
    if client.history_start and client.history_start not in starts.years:
        reason = tr(
            "The starts run from {first} to {last}.", first=starts.years[0], last=starts.years[-1]
        )
        raise InputError("history_start", reason)


def _growth(client: Client) -> Floats:
    """Real, by year of the span and by asset."""
    chosen = client.assumptions
    kinds = (
        "stocks" if stock else asset.kind
        for asset, stock in zip(chosen.assets, chosen.is_stock, strict=True)
    )
    growth = np.column_stack([client.history.real_growth(kind) for kind in kinds])
    if client.history_means == "raw":
        return growth
    compound = np.array(chosen.market.drifts) - np.array(chosen.market.volatilities) ** 2 / 2
    return growth * np.exp(compound - np.nanmean(np.log(growth), axis=0))
