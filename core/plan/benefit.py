"""A benefit with a limit on wealth, such as the ældrecheck: what it pays, and who could have it."""

import numpy as np

from core.numerics.arrays import Floats
from core.plan.accounts import AccountsPlan
from core.plan.ledger.taxation import assessed_with
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.lives import ALL

_LIKELY, _IN_REACH = 0.5, 0.7
"""The chance of living to a year; and the share of the pensions' income that other terms leave."""


def paid(plan: AccountsPlan) -> Floats:
    """By year, before tax: in the median case, and in today's money."""
    return _due(plan, plan.client.benefit_age, plan.paths.typical.T)


def in_reach(plan: AccountsPlan, share: float = _IN_REACH) -> Floats:
    """By likely year: what would be due on that `share` of the pensions' income."""
    chances = plan.ledger.own.chances[ALL]
    if not plan.client.rules.benefit:
        return 0 * chances
    due = _due(plan, plan.client.age, share * plan.strategy.typical_path.figures[ALL])
    return due * (chances >= _LIKELY)


def liquid_wealth(plan: AccountsPlan) -> Floats:
    """At the start of each year, on the typical path."""
    is_liquid = plan.strategy.problem.books.terms[ALL, ..., at.IS_LIQUID]
    return np.asarray((plan.strategy.typical_path.opening[ALL] * is_liquid).sum(axis=1))


def _due(plan: AccountsPlan, from_age: int | None, figures: Floats) -> Floats:
    """`figures` are by year and line."""
    client, flows = plan.client, plan.ledger.flows
    taxable = np.zeros(flows.people.pensions.shape)
    taxable[:, ALL, : len(figures)] = figures[:, at.TAXABLE :][:, : len(taxable)].T
    claimed, unclaimed = (
        assessed_with(
            client, flows.claiming(client.model_copy(update={"benefit_age": age})), taxable
        )
        for age in (from_age, None)
    )
    return np.asarray((claimed[0] - unclaimed[0])[ALL].round(6))
