"""The plan's gap to a goal, and the least contribution, retirement age or savings that closes it.

A goal is reached only if it lasts, so each plan is judged by its leanest year. Each lever is moved
alone over whole steps, and the best plan is found again at each. So an answer is a value that can
be typed in, and it was itself tried.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from core.advice.outlook import leanest_income, most_paid_in, take_home
from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.household.holdings import with_total
from core.inputs.declarations import LARGEST_AMOUNT
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.numerics.progress import Progress
from core.numerics.searches import least_enough
from core.plan import model as lifetime_plan
from core.plan.reach import Reach, enough_for
from core.plan.result import LifetimePlan

LATEST_RETIREMENT = 80
_RATE_STEPS = 1000


@dataclass(frozen=True)
class Lever:
    today: float
    answer: float | None
    """None when no value reaches the goal."""
    tried: dict[float, float]
    """For each value that was tried, the income that every year reaches with the wanted chance."""


@dataclass(frozen=True)
class GoalSeek:
    """In the terms of money that the client chose."""

    client: Client
    reach: Reach
    goal: float
    """At the age that binds."""
    gap: Distribution
    """By age: the goal less the income."""
    binding_incomes: Floats
    """On every path at that age, in rising order."""
    levers: dict[str, Lever]
    contribution_cost: float | None
    """What paying in enough takes from this year's pay, after tax. None if it takes nothing."""

    @property
    def age(self) -> int:
        return self.reach.binding_age

    @property
    def is_met(self) -> bool:
        return not self.reach.missed_ages(self.client.goal_chance)


def compute(client: Client, progress: Progress) -> GoalSeek:
    return of_plan(lifetime_plan.compute(client, progress), progress)


def of_plan(plan: LifetimePlan, progress: Progress) -> GoalSeek:
    client, after_tax = plan.client, plan.client.goal_is_after_tax
    goal = client.goal
    reach, today = (plan.reach_of(goal, after_tax=after_tax), plan.leanest_income())
    index = float(plan.price_index[reach.binding_age - client.age])

    def seek(
        now: float, step: float, span: tuple[float, float], move: Callable[[float], Client]
    ) -> Lever:
        tried = {now: today}

        def income_at(steps: int) -> float:
            progress.check()
            value = round(steps * step, 10)
            if value not in tried:
                try:
                    tried[value] = leanest_income(move(value))
                except InputError:  # Too little to pay for the guarantees.
                    return -math.inf
            return tried[value]

        lowest, start, highest = (round(value / step) for value in (span[0], now, span[1]))
        steps = least_enough(income_at, enough_for(goal), lowest, start, highest)
        shown = {value: index * tried[value] for value in sorted(tried)}
        return Lever(now, None if steps is None else round(steps * step, 10), shown)

    levers = {}
    if client.working_years:
        levers["contribution_rate"] = seek(
            round(client.own_contribution_rate, 10),
            1 / _RATE_STEPS,
            (0, most_paid_in(client, 0)),
            lambda rate: client.changed(contribution_rate=rate, voluntary_rate=0),
        )
        levers["retirement_age"] = seek(
            client.retirement_age,
            1,
            (client.age + 1, max(LATEST_RETIREMENT, client.retirement_age)),
            lambda later: career.retiring_at(client, int(later)),
        )
    step = 10.0 ** math.floor(math.log10(max(goal, 100)) - 1)
    levers["savings"] = seek(
        client.pension_savings,
        step,
        (0, LARGEST_AMOUNT),
        lambda savings: with_total(client, "savings", savings),
    )
    if client.accounts and levers["savings"].answer is None:  # The pension may open too late.
        levers["more_free_savings"] = seek(
            0.0,
            step,
            (0, LARGEST_AMOUNT - client.free_savings),
            lambda more: client.changed(free_savings=client.free_savings + more),
        )
    years = slice(client.payout_year, client.payout_year + len(reach.ages))
    income = (plan.spending if after_tax else plan.income)[years]
    gap = -income + goal * plan.price_index[years]
    incomes = plan.incomes_at(reach.binding_age, after_tax=after_tax)
    paying, cost = levers.get("contribution_rate"), None
    if paying and paying.answer and paying.answer > paying.today:
        more = client.changed(contribution_rate=paying.answer, voluntary_rate=0)
        cost = take_home(client) - take_home(more)
    return GoalSeek(client, reach, goal * index, gap, incomes, levers, cost)
