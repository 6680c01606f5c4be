"""`goal-seek`: by drawing the target where the app recommends, and otherwise year by year."""

from dataclasses import dataclass
from typing import Any

from core.advice.advised.model import Advised, briefly
from core.advice.gap_by_drawing import model as by_drawing
from core.advice.gap_by_drawing import presenter as by_drawing_presenter
from core.advice.gap_by_drawing.model import DrawnGap
from core.advice.goal_seek import model as by_year
from core.advice.goal_seek import presenter as by_year_presenter
from core.advice.goal_seek.model import GoalSeek
from core.household.client import Client
from core.numerics.progress import Progress
from core.presentation.result import Presentation
from core.text.formatting import Formatter


@dataclass(frozen=True)
class YearlyGap:
    advised: Advised
    sought: GoalSeek


def compute(client: Client, progress: Progress) -> DrawnGap | YearlyGap:
    return of_advice(briefly(client, progress), progress)


def of_advice(advised: Advised, progress: Progress) -> DrawnGap | YearlyGap:
    if advised.entered.recommend:
        return by_drawing.of_advice(advised, progress)
    return YearlyGap(advised, by_year.of_plan(advised.plan, progress))


def present(gap: DrawnGap | YearlyGap, formatter: Formatter) -> Presentation:
    if isinstance(gap, YearlyGap):
        return by_year_presenter.present(gap.sought, formatter)
    return by_drawing_presenter.present(gap, formatter)


def record(gap: DrawnGap | YearlyGap) -> dict[str, Any]:
    """Both give every key."""
    if isinstance(gap, YearlyGap):
        drawn = by_drawing.of_advice(gap.advised, Progress())
        return by_year_presenter.record(gap.sought) | by_drawing_presenter.record(drawn)
    plan, client = gap.advised.plan, gap.advised.entered
    years = slice(client.payout_year, plan.years)
    ages, chances = client.ages[years], gap.lasted[years].tolist()
    missed = [age for age, each in zip(ages, chances, strict=True) if each < client.goal_chance]
    return {
        **by_drawing_presenter.record(gap),
        **least_of(gap),
        "savings": by_drawing.least_savings(gap),
        "more_free_savings": None,
        "contribution_cost": None,
        "age": client.ages[client.pension_year],
        "goal": gap.goal * float(plan.price_index[client.pension_year]),
        "chance_today": gap.chance,
        "ages": ages,
        "chances": chances,
        "missed_ages": [] if gap.is_met else missed,
        "gap": (-plan.spending[years] + gap.goal * plan.price_index[years]).record(),
    }


def least_of(gap: DrawnGap | YearlyGap) -> dict[str, float | None]:
    """The client's own contribution and retirement age that are each enough alone."""
    names = ("contribution_rate", "retirement_age")
    if isinstance(gap, YearlyGap):
        levers = gap.sought.levers
        return {name: levers[name].answer if name in levers else None for name in names}
    client, answers = gap.advised.entered, dict[str, float | None](dict.fromkeys(names))
    if gap.is_met and client.working_years:
        return {name: getattr(client, name) for name in names}
    for remedy in gap.remedies or ():
        pulled = [name for name in remedy.changes if name.endswith(names)]
        if remedy.enough and len(pulled) == 1 and pulled[0] in names:
            answers[pulled[0]] = remedy.changes[pulled[0]]
    return answers
