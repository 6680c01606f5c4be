"""The least contribution, retirement age or savings that reaches an income with a given chance.

Each lever is moved alone over whole steps, and the best plan is found again at each. So an
answer is a value that can be typed in, and it was itself tried.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.advice.outlook import sorted_incomes
from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.inputs.declarations import LARGEST_AMOUNT
from core.numerics.progress import Progress
from core.numerics.searches import least_enough
from core.plan.ages import outlook_age

LATEST_RETIREMENT = 80
_RATE_STEPS = 1000


@dataclass(frozen=True)
class Lever:
    today: float
    answer: float | None
    """None when no value reaches the goal."""
    tried: dict[float, float]
    """The income that is reached with the wanted chance, for each value that was tried."""


@dataclass(frozen=True)
class GoalSeek:
    client: Client
    age: int
    goal: float
    chance_today: float
    levers: dict[str, Lever]


def compute(client: Client, progress: Progress) -> GoalSeek:
    goal = career.household_target(client) if client.goal_income is None else client.goal_income
    enough, age = goal * (1 - 1e-9), _age_of_the_goal(client)
    incomes = sorted_incomes(client, age, after_tax=client.goal_is_after_tax)
    rank = client.paths - math.ceil(client.goal_chance * client.paths - 1e-9)

    def seek(
        today: float, step: float, span: tuple[float, float], move: Callable[[float], Client]
    ) -> Lever:
        tried = {today: float(incomes[rank])}

        def income_at(steps: int) -> float:
            progress.check()
            value = round(steps * step, 10)
            if value not in tried:
                try:
                    moved = move(value)
                    reached = sorted_incomes(
                        moved, _age_of_the_goal(moved), after_tax=client.goal_is_after_tax
                    )
                    tried[value] = float(reached[rank])
                except InputError:  # Too little to pay for the guarantees.
                    return -math.inf
            return tried[value]

        lowest, start, highest = (round(value / step) for value in (span[0], today, span[1]))
        steps = least_enough(income_at, enough, lowest, start, highest)
        shown = {value: client.shown_at(age, tried[value]) for value in sorted(tried)}
        return Lever(today, None if steps is None else round(steps * step, 10), shown)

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
    chance = float(np.mean(incomes >= enough))
    return GoalSeek(client, age, client.shown_at(age, goal), chance, levers)


def _age_of_the_goal(client: Client) -> int:
    """Never one at which the client still earns: the pay would meet the goal."""
    return min(max(outlook_age(client), client.retirement_age), client.ages[-1])
