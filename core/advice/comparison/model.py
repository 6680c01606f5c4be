"""Today's arrangement against the advised plan, and what the difference is worth.

Both are valued by their sure income, heirs included. The difference is split by changing one thing
at a time.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.advice.comparison.current import as_today, current_strategy, current_weights
from core.advice.worth import InSavings
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan import model as lifetime_plan
from core.plan.choosing import strategy_for
from core.plan.ledger.one_pot import Ledger
from core.plan.model import LifetimePlan, follow

CAUSES = ("fee", "mix", "drawing", "annuity")


@dataclass(frozen=True)
class Comparison:
    client: Client
    current: LifetimePlan
    advised: LifetimePlan
    steps: dict[str, float]
    """The sure income, in today's money, once each cause in turn has been changed."""
    worth: float | None
    """How much less in savings would leave the plan as good as today's arrangement."""

    @property
    def yearly_gains(self) -> dict[str, float]:
        """Of sure income, by cause."""
        gains = np.diff([self.current.strategy.sure_income, *self.steps.values()])
        index = self.advised.price_index[self.client.payout_year]
        return dict(zip(self.steps, (gains * index).tolist(), strict=True))

    @property
    def within_limits(self) -> bool:
        weights, (lowest, highest) = current_weights(self.client), self.client.weight_limits
        return bool(np.all((weights >= lowest - 1e-9) & (weights <= highest + 1e-9)))

    def extra_savings(self, cause: str) -> float | None:
        """With which today's arrangement would be as good as after that step; None if none do.

        It can be vast, since an arrangement that wastes money wastes the extra too.
        """
        current, client = self.current, self.client
        extra = InSavings(
            current.ledger,
            current.strategy,
            lambda richer: current_strategy(Ledger.of(richer), current.impatience),
            follows_savings=client.current_drawing == "four_percent" and not client.payout_year,
        ).extra_for(self.steps[cause])
        is_known = extra < math.inf and self.steps[cause] > 0
        return max(extra, -current.ledger.account_today) if is_known else None


def compute(client: Client, progress: Progress) -> Comparison:
    advised = lifetime_plan.compute(client, progress)
    impatience, today = advised.impatience, Ledger.of(as_today(client))
    current = follow(today, current_strategy(today, impatience))
    progress.check()
    cheaper = Ledger.of(today.client.changed(fee=client.fee))
    same_fee = (
        current.strategy
        if cheaper.client == today.client
        else current_strategy(cheaper, impatience)
    )
    steps = [same_fee.sure_income, current_strategy(cheaper, impatience, best_mix=True).sure_income]
    progress.check()
    if (
        client.current_drawing == "annuity"
    ):  # The way of drawing is then the question of the annuity.
        steps.append(steps[-1])
    else:
        drawn = {name: getattr(client, name) for name in ("drawing", "payout_years")}
        unpooled = client.changed(**client.in_drawdown | drawn)
        steps.append(strategy_for(Ledger.of(unpooled), impatience).sure_income)
    steps.append(advised.strategy.sure_income)
    worth = -InSavings.of(advised).extra_for(current.strategy.sure_income)
    return Comparison(
        client,
        current,
        advised,
        dict(zip(CAUSES, steps, strict=True)),
        worth if math.isfinite(worth) else None,
    )
