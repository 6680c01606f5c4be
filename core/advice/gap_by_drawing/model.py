"""The chance that the target lasts, the income that does, and what would close the gap."""

import math
from dataclasses import dataclass, replace
from functools import cache

from core.advice.advised.model import Advised
from core.advice.gap_by_drawing.remedies import Remedy, remedies
from core.errors import InputError
from core.household.holdings import with_total
from core.inputs.declarations import LARGEST_AMOUNT
from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.numerics.searches import least_enough
from core.plan import lasting
from core.plan.model import ledger_of, plan_for
from core.plan.reach import enough_for
from core.text.translation import tr


@dataclass(frozen=True)
class DrawnGap:
    """Amounts are after tax, in today's money."""

    advised: Advised
    goal: float
    lasted: Floats
    """By year, if everyone lives: the share of cases in which it has always been paid."""
    chance: float
    lasting_income: float
    remedies: list[Remedy] | None
    """None until they have been found."""

    @property
    def is_met(self) -> bool:
        return self.chance >= enough_for(self.advised.plan.client.goal_chance)


def of_advice(advised: Advised, progress: Progress) -> DrawnGap:
    plan, client = advised.plan, advised.entered
    goal = lasting.goal_after_tax(plan) * plan.client.has_goal
    drawn = lasting.drawing(plan, goal)
    is_funded = float(not (goal and lasting.unfunded_years(plan)))
    lasted, chance = (1 - drawn.ended).clip(0, 1) * is_funded, (1 - drawn.chance) * is_funded
    first = float((plan.spending.p50 / plan.price_index)[client.pension_year])
    gap = DrawnGap(advised, goal, lasted, chance, lasting.lasting_income(plan, first), None)
    if gap.is_met:
        return replace(gap, remedies=[])
    progress.offer(gap)
    if client.recommend and client.settled:  # The choices are held for a moment.
        return gap
    progress.report(0.3, tr("Trying remedies"))
    return replace(gap, remedies=list(remedies(client, progress)))


def least_savings(gap: DrawnGap) -> float | None:
    """In the client's own pensions, with which the target lasts. The choices are held."""
    client, step = gap.advised.plan.client, 10.0 ** math.floor(math.log10(max(gap.goal, 100)) - 1)

    @cache
    def chance_with(steps: int) -> float:
        if steps == today:
            return gap.chance
        try:
            ledger = ledger_of(with_total(client, "savings", steps * step))
            return lasting.lasting_chance(plan_for(ledger, gap.advised.plan.impatience), gap.goal)
        except InputError:  # Too little for the guarantees.
            return -math.inf

    today, most = math.ceil(client.pension_savings / step), int(LARGEST_AMOUNT / step)
    steps = least_enough(chance_with, enough_for(client.goal_chance), 0, min(today, most), most)
    return None if steps is None else steps * step
