"""What a person might really do about a gap: pay in a little more, or work a little longer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from core.advice.advised.model import plan_of
from core.advice.outlook import further_rates
from core.errors import InputError
from core.household import career
from core.household.circumstances import Circumstances
from core.household.client import Client
from core.household.members import PARTNER
from core.household.usual import usual_inputs
from core.household.wishes import TARGETS_BY_SALARY
from core.numerics.progress import Progress
from core.numerics.searches import least_enough
from core.plan import lasting
from core.plan import model as lifetime_plan
from core.plan.reach import enough_for
from core.plan.result import LifetimePlan
from core.recommendation.model import recommend

MOST_YEARS, LATEST_RETIREMENT = 3, 70
_STEPS_TOGETHER, _FAR_WORSE = 10, 0.1


@dataclass(frozen=True)
class Remedy:
    changes: dict[str, Any]
    plan: LifetimePlan
    """The best, with those changes."""
    chance: float
    keeps_the_choices: bool = False
    """Of today's advice, in place of its own best ones."""

    @property
    def enough(self) -> bool:
        return self.chance >= enough_for(self.plan.client.goal_chance)


@dataclass(frozen=True, eq=False)
class _Lever:
    name: str
    values: Sequence[float]
    """Today's, and then each step."""


def remedies(client: Client, progress: Progress) -> Iterator[Remedy]:
    """The least of each that is enough, or else its most. If none is enough, all together."""
    levers, is_closed = list(_levers(client)), False
    for lever in levers:
        if remedy := _least(client, [lever], len(lever.values) - 1, progress):
            is_closed |= remedy.enough
            yield remedy
    if not is_closed and len(levers) > 1:
        yield from filter(None, [_least(client, levers, _STEPS_TOGETHER, progress)])


def _levers(client: Client) -> Iterator[_Lever]:
    for place, (whose, person) in enumerate(zip(("", PARTNER), client.people, strict=False)):
        if not (person.salary and (person.working_years or _could_stay_on(client, person))):
            continue
        if rates := further_rates(client, place):
            yield _Lever(whose + "contribution_rate", [person.contribution_rate, *rates])
        latest = max(
            LATEST_RETIREMENT,
            career.statutory_pension_age(person) or 0,
            person.state_pension_age or 0,
        )
        ages = range(person.retirement_age, min(person.retirement_age + MOST_YEARS, latest) + 1)
        if len(ages) > 1:
            yield _Lever(whose + "retirement_age", ages)


def _could_stay_on(client: Client, person: Circumstances) -> bool:
    """Someone who retires this year, on a salary that was entered: the form then shows it."""
    is_entered = (
        client.target in TARGETS_BY_SALARY
        or person.salary != usual_inputs(client.country)["salary"]
    )
    return person.age == person.retirement_age and is_entered


def _least(client: Client, levers: list[_Lever], steps: int, progress: Progress) -> Remedy | None:
    """The steps are sought with the choices held, and the answer is tested on its own best plan."""
    enough = enough_for(client.goal_chance)

    def changes_at(step: int, pulling: Sequence[_Lever]) -> dict[str, Any]:
        pulled = {
            each.name: each.values[math.ceil(step * (len(each.values) - 1) / steps)]
            for each in pulling
        }
        return pulled | career.pensions_kept(dict(client), dict(client) | pulled)

    @cache
    def held(step: int, pulling: tuple[_Lever, ...]) -> Remedy:
        changes = changes_at(step, pulling)
        changed = client.changed(**changes)
        settled = recommend(client, progress).carried_to(changed) if client.is_open else changed
        return _tested(changes, lifetime_plan.compute(settled, progress))

    try:
        needed = tuple(levers)
        first = least_enough(lambda step: held(step, needed).chance, enough, 1, steps, steps)
        for lever in sorted(levers, key=lambda each: "retirement" in each.name) if first else ():
            fewer = tuple(each for each in needed if each is not lever)
            needed = fewer if fewer and held(first or steps, fewer).enough else needed
        for step in range(first or steps, steps + 1):
            changes = changes_at(step, needed)
            remedy = _tested(changes, plan_of(client.changed(**changes), progress))
            # The best plan is for an income that varies, and may suit a fixed one far worse.
            if remedy.chance < held(step, needed).chance - _FAR_WORSE:
                remedy = _with_the_choices(client, held(step, needed), progress)
            if remedy.enough:
                break
        return remedy
    except InputError:  # Such as a purchase that was entered, and would now come too early.
        return None


def _tested(changes: dict[str, Any], plan: LifetimePlan) -> Remedy:
    return Remedy(changes, plan, lasting.lasting_chance(plan, lasting.goal_after_tax(plan)))


def _with_the_choices(client: Client, held: Remedy, progress: Progress) -> Remedy:
    """So that applying it gives that plan."""
    choices = recommend(client, progress).choices_for(client.changed(**held.changes))
    changes = held.changes | choices
    tested = _tested(changes, plan_of(client.changed(**changes), progress))
    return replace(tested, keeps_the_choices=True)
