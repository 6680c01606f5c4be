"""The plan's gap to a goal, and the least contribution, retirement age or savings that closes it.

A goal is reached only if it lasts, so each plan is judged by its leanest year. Each lever is moved
alone over whole steps, and the best plan is found again at each. So an answer is a value that can
be typed in, and it was itself tried.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.advice.outlook import incomes
from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.inputs.declarations import LARGEST_AMOUNT
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.numerics.progress import Progress
from core.numerics.searches import least_enough
from core.plan.ledger.accounts import Ledger
from core.plan.reach import Reach, enough_for, years_to_last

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

    @property
    def age(self) -> int:
        return self.reach.binding_age

    @property
    def is_met(self) -> bool:
        return not self.reach.missed_ages(self.client.goal_chance)


def compute(client: Client, progress: Progress) -> GoalSeek:
    goal = client.usual_goal if client.goal_income is None else client.goal_income
    today = np.sort(_incomes(client))
    reach = Reach.of(goal, today, client.age + client.payout_year)
    index, binding = client.price_index(np.array(reach.ages) - client.age), reach.chances.argmin()

    def leanest(by_year: Floats) -> float:
        paths = by_year.shape[1]
        rank = paths - math.ceil(client.goal_chance * paths - 1e-9)
        return float(np.partition(by_year, rank)[:, rank].min())

    def seek(
        now: float, step: float, span: tuple[float, float], move: Callable[[float], Client]
    ) -> Lever:
        tried = {now: leanest(today)}

        def income_at(steps: int) -> float:
            progress.check()
            value = round(steps * step, 10)
            if value not in tried:
                try:
                    tried[value] = leanest(_incomes(move(value)))
                except InputError:  # Too little to pay for the guarantees.
                    return -math.inf
            return tried[value]

        lowest, start, highest = (round(value / step) for value in (span[0], now, span[1]))
        steps = least_enough(income_at, enough_for(goal), lowest, start, highest)
        shown = {value: float(index[binding]) * tried[value] for value in sorted(tried)}
        return Lever(now, None if steps is None else round(steps * step, 10), shown)

    levers = {}
    if client.working_years:
        levers["contribution_rate"] = seek(
            round(client.own_contribution_rate, 10),
            1 / _RATE_STEPS,
            (0, 1),
            lambda rate: client.changed(contribution_rate=rate, voluntary_rate=0),
        )
        levers["retirement_age"] = seek(
            client.retirement_age,
            1,
            (client.age + 1, max(LATEST_RETIREMENT, client.retirement_age)),
            lambda later: career.retiring_at(client, int(later)),
        )
    levers["savings"] = seek(
        client.savings,
        10.0 ** math.floor(math.log10(max(goal, 100)) - 1),
        (0, LARGEST_AMOUNT),
        lambda savings: client.changed(savings=savings),
    )
    gap = Distribution.of_sorted((goal - today)[:, ::-1]) * index
    return GoalSeek(
        client, reach, goal * float(index[binding]), gap, today[binding] * index[binding], levers
    )


def _incomes(client: Client) -> Floats:
    ledger = Ledger.of(client)
    return incomes(ledger, years_to_last(ledger), after_tax=client.goal_is_after_tax)
