"""What the accounts can pay for at all, judged on a household that spends nothing."""

from collections.abc import Callable

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.numerics.arrays import Flags, Floats
from core.plan.ledger.cash_flows import CashFlows
from core.plan.ledger.guarantees import first_unaffordable
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.problem import AccountsProblem
from core.plan.solver.accounts.typical import TypicalPath, fixed_mix
from core.plan.solver.lives import ALL
from core.text.translation import tr

_OF_A_YEARS_SPENDING, _OF_THE_SECURE_INCOME = 0.1, 0.25
"""Less than both is too little to live on."""
_ROUNDING = 1e-9


def spending_nothing(problem: AccountsProblem) -> Floats:
    """The figures by state and year, in the safest mix. A survivor is alone from next year."""
    miser = problem.with_columns({at.WAY: at.FOR_SPENDING})
    policy = fixed_mix(problem, problem.markets.frontiers[-1, 0])
    return TypicalPath.of(miser, policy, after_early_death=True).figures


def unfunded_years(
    problem: AccountsProblem, secure: Floats, as_a_miser: Callable[[], Floats]
) -> Flags:
    """By state and year: those in which there is too little to live on, or to meet an expense."""
    least = min(_OF_A_YEARS_SPENDING * problem.unit, _OF_THE_SECURE_INCOME * secure.max() or np.inf)
    needs, years = problem.needs, np.arange(problem.own.years)
    is_possible = (years < problem.years_in[:, None]) & (
        years >= np.sign(problem.own.states)[:, None]
    )
    lean, unfunded = is_possible & (secure < least * needs), np.zeros(needs.shape, bool)
    if not (lean.any() or (problem.books.years[..., at.OWED] > 0).any()):
        return unfunded
    figures = as_a_miser()
    unfunded[1:] = (figures[1:, :, at.UNMET] > _ROUNDING * problem.unit) & (needs[1:] > 0)
    means = figures[..., at.AVAILABLE] + figures[..., at.SPARE]
    for state, own in enumerate(lean):
        unfunded[state] |= own & (years <= _last_short(means[state], least * own * needs[state]))
    return unfunded


def _last_short(means: Floats, needs: Floats) -> int:
    """The last year whose `means` do not cover the `needs` so far, or else −1.

    Money that comes after unfunded years owes them nothing.
    """
    last, so_far = -1, 0.0
    for year in np.flatnonzero(needs).tolist():
        if year and last == year - 1 and means[year] - means[last] >= needs[year]:
            so_far = 0.0
        so_far += needs[year]
        if means[year] < so_far:
            last = year
    return last


def check_expenses(client: Client, flows: CashFlows, problem: AccountsProblem) -> None:
    """Before the first payout, the pay meets what the free savings cannot."""

    def is_affordable(expenses: Floats) -> bool:
        trial = problem.with_columns({at.OWED: expenses - flows.windfalls})
        unmet = spending_nothing(trial)[ALL, :, at.UNMET]
        income = problem.books.years[ALL, :, at.IDLE_INCOME]
        return bool(np.all(unmet <= income + _ROUNDING * problem.unit))

    if flows.expenses and (most := first_unaffordable(client, flows, is_affordable)):
        reason = tr(
            "The income, and the savings that may be drawn by then, can meet at most {amount} of "
            "this.",
            amount=most[1],
        )
        raise InputError(most[0], reason)
