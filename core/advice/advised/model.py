"""The advised plan, with the plans that it is explained against."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from core.advice.current import as_today, current_plan
from core.advice.worth import InSavings
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan import model as lifetime_plan
from core.plan.model import ledger_of, plan_for
from core.plan.result import LifetimePlan
from core.recommendation.model import Recommendation, recommend, settled
from core.recommendation.overrides import overridden, without_overrides


@dataclass(frozen=True)
class Override:
    """The adviser's own choices, where the app's would be others."""

    names: list[str]
    own: LifetimePlan
    """The app's."""
    cost: float | None
    """The extra savings with which the advised plan would be as good as the app's."""


@dataclass(frozen=True)
class Advised:
    plan: LifetimePlan
    recommendation: Recommendation | None = None
    """None if nothing had to be worked out before the plan."""
    override: Override | None = None
    legacy_cost: float | None = None
    """By how much the first year's spending is lower than with no wish for the heirs."""

    @property
    def entered(self) -> Client:
        return self.recommendation.entered if self.recommendation else self.plan.client

    @cached_property
    def runner_up(self) -> LifetimePlan | None:
        found = self.recommendation
        if not found or found.runner_up is None:
            return None
        return plan_for(ledger_of(found.at(found.runner_up)), self.plan.impatience)

    @cached_property
    def unchanged(self) -> LifetimePlan | None:
        """With nothing bought or moved, unless that is the advice or the runner-up."""
        found = self.recommendation
        if not found or not found.unusual:
            return None
        if found.runner_up is not None and found.at(found.runner_up) == found.unchanged:
            return None
        return plan_for(ledger_of(found.unchanged), self.plan.impatience)

    @cached_property
    def today(self) -> LifetimePlan | None:
        """The client's present arrangement, if it was entered."""
        if not (self.recommendation and self.entered.current_entered):
            return None
        return current_plan(as_today(self.recommendation.unchanged), self.plan.impatience)


def plan_of(client: Client, progress: Progress) -> LifetimePlan:
    return lifetime_plan.compute(settled(client, progress), progress)


def briefly(client: Client, progress: Progress) -> Advised:
    """Without the costs, each of which takes a search of its own."""
    found = recommend(client, progress) if client.is_open else None
    return Advised(lifetime_plan.compute(found.client if found else client, progress), found)


def compute(client: Client, progress: Progress) -> Advised:
    advised = briefly(client, progress)
    plan, found = advised.plan, advised.recommendation
    if not found or not (client.legacy or overridden(found)):
        return advised
    progress.offer(advised)
    if client.legacy:
        year, selfish = (
            client.pension_year,
            plan_of(client.model_copy(update={"legacy": 0.0}), progress),
        )
        cost = float(selfish.spending.p50[year] - plan.spending.p50[year])
        advised = replace(advised, legacy_cost=cost)
    return replace(advised, override=_override(found, plan, progress))


def _override(found: Recommendation, plan: LifetimePlan, progress: Progress) -> Override | None:
    if not (names := overridden(found)):
        return None
    free = without_overrides(found, progress)
    if not (names := [name for name in names if free.picks[name] != found.entered_at(name)]):
        return None
    own = plan_for(ledger_of(free.client), plan.impatience)
    cost = InSavings.of(plan).extra_for(own.sure_income_today)
    return Override(names, own, cost if math.isfinite(cost) and found.has_a_worth else None)
