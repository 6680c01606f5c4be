"""The few figures by which plans are compared, and that searches of many plans ask for."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core.household.client import Client
from core.household.members import PARTNER
from core.numerics.progress import Progress
from core.plan.ledger.cash_flows import CashFlows
from core.plan.ledger.taxation import after_tax
from core.plan.model import compute, ledger_of, plan_for
from core.plan.payout_shape import impatience_for
from core.plan.result import LifetimePlan
from core.plan_view.ages import late_age
from core.text.formatting import Formatter

_MOST_POINTS = 10


@dataclass(frozen=True)
class Outlook:
    """Amounts are medians after any tax, in the terms of money that the client chose."""

    late_age: int
    expected_age: int
    first_spending: float
    late_bad_case: float
    survivor_spending: float | None
    """Of whoever would have less."""
    heirs_now: float
    heirs_later: float

    @classmethod
    def of(cls, plan: LifetimePlan, advised: LifetimePlan) -> Self:
        """At the ages that suit the `advised` plan."""
        client, ages = advised.client, advised.client.ages
        late = late_age(client)
        expected_age = min(round(advised.ledger.own.people[0].expected_age), ages[-1])
        survivors = plan.ledger.own.states[1:]
        alone = [float(plan.alone(state, client.quoted_death_year).p50[0]) for state in survivors]
        return cls(
            late,
            expected_age,
            first_spending=float(plan.spending.p50[client.pension_year]),
            late_bad_case=float(plan.spending.p5[late - client.age]),
            survivor_spending=min(alone, default=None),
            heirs_now=float(plan.inheritance.p50[0]),
            heirs_later=float(plan.inheritance.p50[expected_age - client.age]),
        )


def leanest_income(client: Client) -> float:
    """What every year reaches with the goal's chance, in today's money and the goal's terms."""
    ledger = ledger_of(client)
    return plan_for(ledger, impatience_for(ledger)).leanest_income()


def first_median_income(changed: Client, client: Client) -> float:
    """After tax, of a `changed` client, at the price index of the `client`'s own first pension.

    With an index of its own, inflation would pass for a gain from retiring later.
    """
    plan = compute(changed, Progress())
    median = float((plan.spending.p50 / plan.price_index)[changed.pension_year])
    return client.shown_at(client.age + client.pension_year, median)


def take_home(client: Client) -> float:
    """This year's secure income, after tax and what is paid in."""
    everyone = np.ones((1, len(client.people)), bool)
    return float(after_tax(client, CashFlows.of(client, everyone, 1))[0, 0])


def further_rates(client: Client, place: int) -> list[float]:
    """Of that person's contribution: up to ten more points, within the pay and the law's relief."""
    person, formatter = client.people[place], Formatter(client.currency)
    if not (person.salary and person.paying_years and person.age < client.rules.relief_ends_at):
        return []
    has_drawn = any(
        each.person == place and each.product(client.country).kind == "crystallised"
        for each in client.accounts
    )
    most, rates = most_paid_in(client, place), []
    for points in range(1, _MOST_POINTS + 1):
        own = person.own_contribution_rate + points / 100
        if own > most or any(client.rules.on_paying_in(own * person.salary, formatter, has_drawn)):
            break
        rates.append(round(person.contribution_rate + points / 100, 10))
    return rates


def most_paid_in(client: Client, place: int) -> float:
    """As a share of that person's salary: all that tax and social contributions leave of it."""
    person, whose = client.people[place], PARTNER * place
    if not (client.has_full_rules and person.salary):
        return 1.0
    idle = client.changed(
        **{f"{whose}contribution_rate": 0} | ({} if place else {"voluntary_rate": 0})
    )
    net = take_home(idle) - take_home(idle.changed(**{f"{whose}salary": 0}))
    return min(max(net / person.salary, person.own_contribution_rate), 1.0)
