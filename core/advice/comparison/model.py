"""Today's arrangement against the advised plan, and what the difference is worth.

Both are valued by their sure income, heirs included. The difference is split by changing one thing
at a time.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.advice.advised.model import briefly
from core.advice.current import as_today, current_plan, current_weights
from core.advice.worth import InSavings
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan.model import ledger_of, plan_for
from core.plan.result import LifetimePlan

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
        gains = np.diff([self.current.sure_income_today, *self.steps.values()])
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
            current,
            lambda richer: current_plan(richer, current.impatience),
            follows_savings=client.current_drawing == "four_percent" and not client.payout_year,
        ).extra_for(self.steps[cause])
        is_known = extra < math.inf and self.steps[cause] > 0
        return max(extra, -current.spare_savings) if is_known else None


def compute(client: Client, progress: Progress) -> Comparison:
    result = briefly(client, progress)
    advised, found = result.plan, result.recommendation
    client = found.unchanged if found else client
    impatience, today = advised.impatience, as_today(client)
    current = current_plan(today, impatience)
    progress.check()
    cheaper = today.changed(fee=client.fee, accounts=client.accounts)
    same_fee = current if cheaper == today else current_plan(cheaper, impatience)
    steps = [same_fee, current_plan(cheaper, impatience, best_mix=True)]
    progress.check()
    if client.current_drawing == "annuity":  # Drawing is then the question of the annuity.
        steps.append(steps[-1])
    else:
        drawn = {name: getattr(client, name) for name in ("drawing", "payout_years")}
        steps.append(plan_for(ledger_of(client.changed(**client.in_drawdown | drawn)), impatience))
    steps.append(advised)
    worth = -InSavings.of(advised).extra_for(current.sure_income_today)
    return Comparison(
        client,
        current,
        advised,
        {cause: plan.sure_income_today for cause, plan in zip(CAUSES, steps, strict=True)},
        worth if math.isfinite(worth) else None,
    )
