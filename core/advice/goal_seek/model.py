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
from core.plan.charts import outlook_age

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
    goal = career.target_pension(client) if client.goal_income is None else client.goal_income
    enough, age = goal * (1 - 1e-9), outlook_age(client)
    incomes = sorted_incomes(client, age)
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
                    tried[value] = float(sorted_incomes(moved, outlook_age(moved))[rank])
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
            round(client.total_contribution_rate, 10),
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


def least_enough(
    income_at: Callable[[int], float], goal: float, lowest: int, start: int, highest: int
) -> int | None:
    """The least whole number in the range at which the rising `income_at` reaches `goal`."""
    low, high = lowest, start
    if income_at(start) >= goal:
        if income_at(lowest) >= goal:
            return lowest
    else:
        stride = max(start - lowest, min((highest - lowest) // 8, 100), 1)
        while income_at(high) < goal:
            if high == highest:
                return None
            low, high, stride = high, min(high + stride, highest), 8 * stride

    # Income is nearly linear in each lever, so interpolate; halve when that makes slow progress.
    slow_rounds = 0
    while high - low > 1:
        below, above = income_at(low), income_at(high)
        share = (goal - below) / (above - below) if slow_rounds < 3 and below > -math.inf else 0.5
        guess, width = (
            min(max(low + math.ceil(share * (high - low)), low + 1), high - 1),
            high - low,
        )
        low, high = (low, guess) if income_at(guess) >= goal else (guess, high)
        slow_rounds = slow_rounds + 1 if 2 * (high - low) > width + 1 else 0
    return high
