"""What a person might really do about a gap: pay in a little more, or work a little longer."""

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
_FAR_WORSE = 0.1
_Steps = tuple[int, ...]
"""Of each lever."""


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


@dataclass(frozen=True)
class _Lever:
    name: str
    values: Sequence[float]
    """Today's, and then each step."""


def remedies(client: Client, progress: Progress) -> Iterator[Remedy]:
    """The least of each that is enough, or else its most. If none is enough, all together."""
    levers, is_closed = list(_levers(client)), False
    for lever in levers:
        if remedy := _least(client, [lever], progress):
            is_closed |= remedy.enough
            yield remedy
    if not is_closed and len(levers) > 1:
        yield from filter(None, [_least(client, levers, progress)])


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


def _least(client: Client, levers: list[_Lever], progress: Progress) -> Remedy | None:
    """The steps are sought with the choices held, and the answer is tested on its own best plan."""
    enough, most = enough_for(client.goal_chance), tuple(len(each.values) - 1 for each in levers)

    def changes_at(steps: _Steps) -> dict[str, Any]:
        pulled = {
            each.name: each.values[step] for each, step in zip(levers, steps, strict=True) if step
        }
        kept = career.pensions_kept(dict(client), dict(client) | pulled)
        return pulled | kept | _deferrals(client, pulled)

    @cache
    def held(steps: _Steps) -> Remedy:
        changed = client.changed(**changes_at(steps))
        settled = recommend(client, progress).carried_to(changed) if client.is_open else changed
        return _tested(changes_at(steps), lifetime_plan.compute(settled, progress))

    def eased(steps: _Steps, place: int) -> _Steps:
        """With the least of that lever that is still enough."""

        def at(step: int) -> _Steps:
            return (*steps[:place], step, *steps[place + 1 :])

        least, top = int(not any(at(0))), steps[place]
        found = least_enough(lambda step: held(at(step)).chance, enough, least, top, top)
        return steps if found is None else at(found)

    try:
        steps = most
        # Money is eased before work, which it seldom could replace.
        for place in sorted(range(len(levers)), key=lambda at: "retirement" in levers[at].name):
            steps = eased(steps, place)
        while True:
            remedy = _tested(
                changes_at(steps), plan_of(client.changed(**changes_at(steps)), progress)
            )
            # The best plan is for an income that varies, and may suit a fixed one far worse.
            if remedy.chance < held(steps).chance - _FAR_WORSE:
                remedy = _with_the_choices(client, held(steps), progress)
            if remedy.enough or steps == most:
                return remedy
            steps = tuple(min(step + 1, top) for step, top in zip(steps, most, strict=True))
    except InputError:  # Such as a purchase that was entered, and would now come too early.
        return None


def _deferrals(client: Client, changes: dict[str, Any]) -> dict[str, Any]:
    """A state pension that was paid beside the salary would only be spent."""
    deferrals: dict[str, Any] = {}
    for whose, person in zip(("", PARTNER), client.people, strict=False):
        age = changes.get(whose + "retirement_age")
        if age and (pension := career.deferred_pension(person, age)):
            deferrals |= {whose + "state_pension_age": age, whose + "state_pension": round(pension)}
    return deferrals


def _tested(changes: dict[str, Any], plan: LifetimePlan) -> Remedy:
    return Remedy(changes, plan, lasting.lasting_chance(plan, lasting.goal_after_tax(plan)))


def _with_the_choices(client: Client, held: Remedy, progress: Progress) -> Remedy:
    """So that applying it gives that plan."""
    choices = recommend(client, progress).choices_for(client.changed(**held.changes))
    changes = held.changes | choices
    tested = _tested(changes, plan_of(client.changed(**changes), progress))
    return replace(tested, keeps_the_choices=True)
