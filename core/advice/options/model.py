"""Drawdown, annuities, a term, a chosen income and the pooled contract, side by side.

Every row has the same household, tax, floor, lump sum, markets and preferences. The impatience is
tuned once, on the advised plan.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.advice.advised.model import Advised, briefly
from core.advice.annuity_choice.model import AnnuityChoice, best_purchase
from core.advice.current import as_today, current_plan
from core.advice.options.lawful import lawful_ways
from core.advice.options.ways import ways
from core.advice.outlook import Outlook
from core.advice.worth import InSavings
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan.lasting import unfunded_years
from core.plan.model import ledger_of, plan_for
from core.plan.result import LifetimePlan
from core.plan.solver.lives import ALL
from core.text.translation import tr

ORDER = (
    *("advised", "apps_own", "top", "drawdown", "next_best", "best_annuity", "indexed_annuity"),
    *("level_annuity", "estimate", "term", "capital", "chosen_income", "best_income"),
    *("pooled", "current"),
)


@dataclass(frozen=True)
class Option:
    """Amounts are medians after any income tax, in the terms of money that the client chose."""

    name: str
    plan: LifetimePlan
    changes: dict[str, Any] | None
    """The inputs that make it the advised plan; None if it is that, or cannot be."""
    is_advised: bool
    on_sale: bool
    first_spending: float
    late_bad_case: float
    survivor_spending: float | None
    """Of whoever would have less."""
    run_out_chance: float
    heirs_now: float
    heirs_later: float
    forfeit: float
    """The most that a death at any age leaves with the insurer."""
    purchase_age: int | None
    annuity_rate: float | None
    sure_income: float
    worth: float | None
    """The extra savings with which the advised plan would be as good."""

    @property
    def client(self) -> Client:
        return self.plan.client


@dataclass(frozen=True)
class Options:
    client: Client
    late_age: int
    expected_age: int
    options: list[Option]
    purchase: AnnuityChoice | None = None
    """None until it has been found."""
    tie: float | None = None
    """With `recommend`, and once every row is there: the worth that counts as no better."""


def compute(client: Client, progress: Progress) -> Options:
    return of_advice(briefly(client, progress), progress)


def of_advice(advice: Advised, progress: Progress) -> Options:
    advised, found = advice.plan, advice.recommendation
    client, impatience, in_savings = advised.client, advised.impatience, InSavings.of(advised)
    outlook = Outlook.of(advised, advised)
    result = Options(client, outlook.late_age, outlook.expected_age, [])

    def add(name: str, changes: dict[str, Any] | None, plan: LifetimePlan | None = None) -> None:
        nonlocal result
        progress.check()
        if not plan and _is_advised(client, changes):
            plan = advised
        if not plan:
            plan = plan_for(ledger_of(client.changed(**changes or {})), impatience)
        option = _option(name, plan, advised, None if plan is advised else changes, in_savings)
        if found and not found.has_a_worth and not option.is_advised:
            option = replace(option, worth=None)
        others = [
            each for each in result.options if not (option.is_advised and each.name == "advised")
        ]
        result = replace(
            result, options=sorted([*others, option], key=lambda each: ORDER.index(each.name))
        )
        progress.offer(result)

    add("advised", None, advised)
    if found and client.recommend:
        for name, changes, other in lawful_ways(found, progress):
            add(name, changes, plan_for(ledger_of(other), impatience))
        if advice.today:
            add("current", None, advice.today)
        return replace(result, tie=found.basis.tie)
    for name, changes in ways(advised.ledger, outlook.expected_age):
        add(name, changes)
    if client.current_entered:
        add("current", None, current_plan(as_today(client), impatience))
    progress.report(0.5, tr("Finding the best annuity"))
    purchase = best_purchase(client.changed(**client.in_drawdown), impatience, progress.quiet())
    result = replace(result, purchase=purchase)
    if purchase.share:
        changes = client.in_drawdown | purchase.changes
        add("best_annuity", changes, advised if _is_advised(client, changes) else purchase.plan)
    return result


def _is_advised(client: Client, changes: dict[str, Any] | None) -> bool:
    if changes is None:
        return False
    values = dict(client) | changes
    return all(
        getattr(client, name) == value
        for name, value in changes.items()
        if Client.applies(name, values)
    )


def _option(
    name: str,
    plan: LifetimePlan,
    advised: LifetimePlan,
    changes: dict[str, Any] | None,
    in_savings: InSavings,
) -> Option:
    client, outlook = advised.client, Outlook.of(plan, advised)
    # Years with nothing to live on are left out of a sure income, which flatters it.
    is_valued = not (client.recommend and unfunded_years(plan) > unfunded_years(advised))
    worth = in_savings.extra_for(plan.sure_income_today * is_valued)
    return Option(
        name=name,
        plan=plan,
        changes=changes,
        is_advised=plan is advised,
        on_sale=client.recommend or client.rules.sells(name),
        first_spending=outlook.first_spending,
        late_bad_case=outlook.late_bad_case,
        survivor_spending=outlook.survivor_spending,
        run_out_chance=plan.running_out.chance,
        heirs_now=outlook.heirs_now,
        heirs_later=outlook.heirs_later,
        forfeit=_forfeit(plan),
        purchase_age=client.age + plan.ledger.annuity.year if plan.ledger.annuity else None,
        annuity_rate=plan.ledger.annuity.rate if plan.ledger.annuity else None,
        sure_income=plan.sure_income * is_valued,
        worth=worth if math.isfinite(worth) and plan.sure_income else None,
    )


def _forfeit(plan: LifetimePlan) -> float:
    """Of a pooled account, and of annuities' prices that have not yet been paid back."""
    index, annuity = plan.price_index, plan.ledger.annuity
    lost = plan.left_with_the_insurer / index
    guarantees = plan.ledger.guarantees
    floor_paid = np.cumsum(guarantees.annuity[ALL, : len(lost)])
    lost += np.maximum(guarantees.floor_price - floor_paid, 0.0)
    if annuity:
        price = float(plan.purchase_price.p50) / index[annuity.year]
        unpaid = np.maximum(price - np.cumsum(plan.annuity_income.p50 / index), 0.0)
        lost[annuity.year :] += unpaid[annuity.year :]
    year = int(lost.argmax())
    return float(lost[year] * index[year]) if lost[year] > 1e-6 * plan.resources else 0.0
