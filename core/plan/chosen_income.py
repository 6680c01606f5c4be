"""A chosen income: how long it lasts, what it costs, and the most that lasts."""

import math
from dataclasses import dataclass
from functools import cache

from core.numerics.searches import least_enough
from core.plan.model import best_plan
from core.plan.result import LifetimePlan
from core.plan.running_out import RunningOut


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
        best, client = best_plan(plan.ledger, plan.impatience), plan.client
        step = 10.0 ** math.floor(math.log10(plan.resources / 30) - 2)

        def chance_of_running_out(steps: int) -> float:
            return RunningOut.of(best.paying(steps * step).paths, steps * step).chance

        allowed, most = 1 - client.goal_chance + 1e-9, round(1000 * plan.resources / step)
        start = min(max(round((client.chosen_income or 0) / step), 1), most)
        too_much = least_enough(cache(chance_of_running_out), allowed, 0, start, most) or most
        incomes_after, index = [], float(plan.price_index[client.payout_year])
        if (year := plan.running_out.year) is not None:
            year = min(year + 1, plan.years - 1)
            incomes_after = (plan.without_savings(year) * plan.price_index[year]).tolist()
        return cls(incomes_after, best.sure_income, (too_much - 1) * step * index)
