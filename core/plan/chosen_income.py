"""A chosen income: how long it lasts, what it costs, and the most that lasts."""

from dataclasses import dataclass

from core.plan.lasting import lasting_income
from core.plan.model import best_plan
from core.plan.result import LifetimePlan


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
        incomes_after, index = [], float(plan.price_index[client.payout_year])
        if (year := plan.running_out.year) is not None:
            year = min(year + 1, plan.years - 1)
            incomes_after = (plan.without_savings(year) * plan.price_index[year]).tolist()
        return cls(
            incomes_after, best.sure_income, lasting_income(plan, client.chosen_income or 0) * index
        )
