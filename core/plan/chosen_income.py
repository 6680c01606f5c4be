"""A chosen income: how long it lasts, what it costs, and the most that lasts."""

import math
from dataclasses import dataclass
from functools import cache

from core.numerics.searches import least_enough
from core.plan.choosing import best_strategy, spending
from core.plan.model import LifetimePlan
from core.plan.running_out import RunningOut
from core.plan.solver.paths import Paths


@dataclass(frozen=True)
class ChosenIncome:
    """In the terms of money that the client chose."""

    incomes_after: list[float]
    """By state: after tax, in the year after the savings typically end. Empty if they never do."""
    optimal_sure_income: float
    highest: float
    """The most that lasts with the goal's chance, at the first payout."""

    @classmethod
    def of(cls, plan: LifetimePlan) -> "ChosenIncome":
        problem, best = plan.problem, best_strategy(plan.ledger, plan.impatience)
        step = 10.0 ** math.floor(math.log10(problem.resources / 30) - 2)

        def chance_of_running_out(steps: int) -> float:
            paths = Paths.from_today(spending(best, steps * step), plan.returns)
            return RunningOut.of(paths, steps * step).chance

        allowed, most = 1 - plan.client.goal_chance + 1e-9, round(1000 * problem.resources / step)
        start = min(max(round((plan.client.chosen_income or 0) / step), 1), most)
        too_much = least_enough(cache(chance_of_running_out), allowed, 0, start, most) or most
        incomes_after, index = [], float(plan.price_index[problem.payout_year])
        if (year := plan.running_out.year) is not None:
            year = min(year + 1, problem.years - 1)
            bought = float(plan.spreads.fixed.p50) + plan.ledger.bought_today
            left = plan.ledger.problem_with(bought).net_income.without_a_draw[:, year]
            incomes_after = (left * plan.price_index[year]).tolist()
        return cls(incomes_after, best.sure_income * index, (too_much - 1) * step * index)
