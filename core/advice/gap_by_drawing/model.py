"""The chance that the target lasts, the income that does, and what would close the gap."""

from dataclasses import dataclass, replace

from core.advice.advised.model import Advised
from core.advice.gap_by_drawing.remedies import Remedy, remedies
from core.numerics.progress import Progress
from core.plan import lasting
from core.plan.reach import enough_for
from core.plan.running_out import RunningOut
from core.text.translation import tr


@dataclass(frozen=True)
class DrawnGap:
    """Amounts are after tax, in today's money."""

    advised: Advised
    goal: float
    drawn: RunningOut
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
    chance = (1 - drawn.chance) * (not (goal and lasting.unfunded_years(plan)))
    first = float((plan.spending.p50 / plan.price_index)[client.pension_year])
    gap = DrawnGap(advised, goal, drawn, chance, lasting.lasting_income(plan, first), None)
    if gap.is_met:
        return replace(gap, remedies=[])
    progress.offer(gap)
    if client.recommend and client.settled:  # The choices are held for a moment.
        return gap
    progress.report(0.3, tr("Trying remedies"))
    return replace(gap, remedies=list(remedies(client, progress)))
