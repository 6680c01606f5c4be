"""Whether an income lasts, found by drawing it: after tax, for as long as anyone lives."""

import math
from functools import cache

from core.numerics.searches import least_enough
from core.plan.ledger.accounts import AccountsLedger
from core.plan.ledger.common import settled_year
from core.plan.ledger.taxation import assessed_with
from core.plan.model import best_plan
from core.plan.result import LifetimePlan
from core.plan.running_out import RunningOut
from core.plan.solver.lives import ALL

_ROUNDS = 4


def drawing(plan: LifetimePlan, wanted: float) -> RunningOut:
    """On that plan's products. A survivor needs their share of `wanted`."""
    best = best_plan(plan.ledger, plan.impatience) if plan.client.chosen_income else plan
    return RunningOut.of(best.paying(wanted).paths, wanted)


def lasting_chance(plan: LifetimePlan, wanted: float) -> float:
    return 0.0 if unfunded_years(plan) else 1 - drawing(plan, wanted).chance


def lasting_income(plan: LifetimePlan, near: float) -> float:
    """The most that lasts with the goal's chance, in today's money. Unfunded years are left out."""
    best = best_plan(plan.ledger, plan.impatience) if plan.client.chosen_income else plan
    step = 10.0 ** math.floor(math.log10(plan.resources / 30) - 2)

    def chance_of_running_out(steps: int) -> float:
        return RunningOut.of(best.paying(steps * step).paths, steps * step).chance

    allowed, most = 1 - plan.client.goal_chance + 1e-9, round(1000 * plan.resources / step)
    start = min(max(round(near / step), 1), most)
    return (
        (least_enough(cache(chance_of_running_out), allowed, 0, start, most) or most) - 1
    ) * step


def unfunded_years(plan: LifetimePlan) -> int:
    """In which, while everyone lives, there is too little to live on."""
    return int(plan.ledger.unfunded[ALL].sum()) if isinstance(plan.ledger, AccountsLedger) else 0


def goal_after_tax(plan: LifetimePlan) -> float:
    """A goal before tax is taxed as the pensions would be, once they have all started."""
    client, flows, goal = plan.client, plan.ledger.flows, plan.client.goal
    if client.goal_is_after_tax or not client.is_taxed:
        return goal
    year, people = min(settled_year(client), plan.years - 1), len(client.people)
    is_uncrystallised = any(
        each.product(client.country).kind == "pension" for each in client.accounts
    )
    untaxed = client.rules.tax_free_part() * is_uncrystallised
    drawn = goal - float(flows.incomes[ALL, year])
    # A means test makes the draw depend on itself.
    for _ in range(_ROUNDS if client.rules.has_means_test else 1):
        taxable = min(drawn, drawn * (1 - untaxed))
        secure, tax = assessed_with(client, flows, taxable / people)
        drawn = goal - float(secure[ALL, year])
    return max(goal - float(tax[ALL, year]), 0.0)
