"""A card for next year: what the policy does with five values that the savings may then have."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.numerics.arrays import Floats
from core.plan.model import LifetimePlan
from core.plan.solver.lives import ALL
from core.plan.solver.policy_kernels import HOLDINGS


@dataclass(frozen=True)
class Card:
    """In next year's money, since it is read against next year's statement."""

    age: int
    savings: Floats
    lump_sum: Floats
    draw: Floats
    spending: Floats
    stock_share: Floats

    def record(self) -> dict[str, Any]:
        return {name: np.asarray(values).tolist() for name, values in vars(self).items()}


def card(plan: LifetimePlan) -> Card:
    client, problem, fork = plan.client, plan.problem, plan.strategy.fork
    savings = plan.spreads.savings.percentiles[1]
    fixed = None
    if fork and fork.exchange.year == 1:
        fixed = savings * problem.share_kept[1] * fork.exchange.rates[ALL]
    paths = replace(plan.spreads.paths, start=1, savings=savings[None], fixed=fixed)
    held = np.array([paths.decided(HOLDINGS + asset)[0] for asset in range(plan.returns.shape[2])])
    lump_sum = savings * (1 - problem.share_kept[1])
    lump_sum += plan.ledger.guarantees.lump_sum * (problem.payout_year == 1)
    prices = (1 + client.assumptions.inflation) ** problem.first_year
    return Card(
        client.age + 1,
        savings * prices,
        lump_sum * prices,
        paths.draws[0] * prices,
        paths.spending(paths.taken())[0] * prices,
        held[client.assumptions.is_stock].sum(axis=0) / np.maximum(held.sum(axis=0), 1e-300),
    )
