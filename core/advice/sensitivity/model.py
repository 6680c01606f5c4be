"""How far a plausible change of each input, down and up, moves the first median income."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from core.advice.outlook import first_median_income
from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.household.health import mortality_multiple
from core.numerics.progress import Progress

_Change = Callable[[int], Client]
"""The client with one input moved down (−1) or up (+1)."""


@dataclass(frozen=True)
class Effect:
    name: str
    step: str
    lower: float | None
    higher: float | None
    """The change of income when the input is lower or higher; None if it cannot go there."""

    @property
    def size(self) -> float:
        return max(abs(self.lower or 0), abs(self.higher or 0))


@dataclass(frozen=True)
class Sensitivity:
    client: Client
    income: float
    effects: list[Effect]
    """The largest first."""


def compute(client: Client, progress: Progress) -> Sensitivity:
    income = first_median_income(client, client)

    def effect_of(change: _Change, sign: int) -> float | None:
        progress.check()
        try:
            return first_median_income(change(sign), client) - income
        except InputError:
            return None

    effects = [
        Effect(name, step, effect_of(change, -1), effect_of(change, 1))
        for name, step, change in _changes(client)
    ]
    moving = [effect for effect in effects if effect.size > 1e-9 * income]
    return Sensitivity(client, income, sorted(moving, key=lambda effect: -effect.size))


def _changes(client: Client) -> Iterator[tuple[str, str, _Change]]:
    def moved(name: str, value: float, step: float) -> _Change:
        return lambda sign: client.changed(**{name: round(value + sign * step, 10)})

    pension, multiple = career.state_pension(client), mortality_multiple(client)
    yield "Returns", "1 point", partial(_with_returns, client)
    yield "Savings", "10%", moved("savings", client.savings, client.savings / 10)
    yield "State pension", "10%", moved("state_pension", pension, pension / 10)
    yield "Fee", "half a point", moved("fee", client.fee, 0.005)
    yield "Risk aversion", "2", moved("risk_aversion", client.risk_aversion, 2)
    yield "Own mortality", "25%", moved("mortality_multiple", multiple, multiple / 4)
    if client.death_sum == "optimal":
        yield "Years for heirs", "2", moved("bequest_years", client.bequest_years, 2)
    if client.working_years:
        retiring = partial(career.retiring_at, client)
        yield "Retirement age", "2 years", lambda sign: retiring(client.retirement_age + 2 * sign)
        yield "Paid in", "2 points", moved("contribution_rate", client.contribution_rate, 0.02)
        yield "Salary growth", "1 point", moved("salary_growth", client.salary_growth, 0.01)


def _with_returns(client: Client, sign: int) -> Client:
    values = dict(client.assumptions)
    values["assets"] = [
        asset.changed(expected_return=asset.expected_return + sign / 100)
        for asset in client.assumptions.assets
    ]
    return client.changed(assumptions=values)
