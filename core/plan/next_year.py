"""A card for next year: what the policy does with five values that the savings may then have."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.numerics.arrays import Floats
from core.plan.model import LifetimePlan
from core.plan.solver.lives import ALL
from core.plan.solver.policy_kernels import HOLDINGS
from core.presentation.tables import Table, column
from core.text.translation import marked, tr
from core.text.units import Unit

_CASES = (
    marked("Bad, 1 in 20"),
    marked("Poor, 1 in 4"),
    marked("Median"),
    marked("Good, 1 in 4"),
    marked("Very good, 1 in 20"),
)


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

    def table(self, *, has_reserve: bool) -> Table:
        money = Unit.PROJECTED_MONEY
        amounts = {
            tr("Lump sum"): self.lump_sum,
            # Translators: what to take from the savings.
            tr("Draw"): self.draw,
            tr("Income after tax"): self.spending,
        }
        columns = [
            column(tr("If the year was"), Unit.TEXT, map(tr, _CASES)),
            column(tr("Savings"), money, self.savings),
            *(column(title, money, values) for title, values in amounts.items() if values.any()),
            column(tr("Hold in stocks"), Unit.WHOLE_PERCENT, self.stock_share),
        ]
        note = tr(
            marked(
                "Take the row nearest to your savings, without what is kept for expenses. These "
                "amounts are in next year's money."
            )
            if has_reserve
            else marked(
                "Take the row nearest to your savings. These amounts are in next year's money."
            )
        )
        return Table(tr("Your card for next year, at {age}", age=self.age), columns, note)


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
