"""What a person might really do about a gap: pay in a little more, or work a little longer."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from core.advice.advised.model import plan_of
from core.advice.outlook import most_paid_in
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
from core.text.formatting import Formatter

MOST_POINTS, MOST_YEARS, LATEST_RETIREMENT = 10, 3, 70
_STEPS_TOGETHER = 10


@dataclass(frozen=True)
class Remedy:
    changes: dict[str, Any]
    plan: LifetimePlan
    """The best, with those changes."""
    chance: float

    @property
    def enough(self) -> bool:
        return self.chance >= enough_for(self.plan.client.goal_chance)


@dataclass(frozen=True)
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
        has_relief = person.paying_years and person.age < client.rules.relief_ends_at
        if has_relief and len(rates := _rates(client, place)) > 1:
            yield _Lever(whose + "contribution_rate", rates)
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


def _rates(client: Client, place: int) -> list[float]:
    """In whole points, within the pay and the law's limits."""
    person, formatter = client.people[place], Formatter(client.currency)
    has_drawn = any(
        each.person == place and each.product(client.country).kind == "crystallised"
        for each in client.accounts
    )
    most, rates = most_paid_in(client, place), [person.contribution_rate]
    for points in range(1, MOST_POINTS + 1):
        own = person.own_contribution_rate + points / 100
        if own > most or any(client.rules.on_paying_in(own * person.salary, formatter, has_drawn)):
            break
        rates.append(round(person.contribution_rate + points / 100, 10))
    return rates


def _least(client: Client, levers: list[_Lever], steps: int, progress: Progress) -> Remedy | None:
    """The steps are sought with the choices held, and the answer is tested on its own best plan."""

    def changes_at(step: int) -> dict[str, Any]:
        pulled = {
            each.name: each.values[math.ceil(step * (len(each.values) - 1) / steps)]
            for each in levers
        }
        return pulled | career.pensions_kept(dict(client), dict(client) | pulled)

    def tested(step: int, solve: Callable[[Client], LifetimePlan]) -> Remedy:
        plan = solve(client.changed(**changes_at(step)))
        return Remedy(
            changes_at(step), plan, lasting.lasting_chance(plan, lasting.goal_after_tax(plan))
        )

    def held(changed: Client) -> LifetimePlan:
        settled = recommend(client, progress).carried_to(changed) if client.is_open else changed
        return lifetime_plan.compute(settled, progress)

    try:
        chance = cache(lambda step: tested(step, held).chance)
        first = least_enough(chance, enough_for(client.goal_chance), 1, steps, steps) or steps
        for step in range(first, steps + 1):
            remedy = tested(step, lambda changed: plan_of(changed, progress))
            if remedy.enough:
                break
        return remedy
    except InputError:  # Such as a purchase that was entered, and would now come too early.
        return None
