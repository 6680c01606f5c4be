"""How far a plausible change of each input, down and up, moves the first median income."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from core.advice.outlook import first_median_income
from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.household.health import mortality_multiple
from core.household.holdings import with_fees_moved, with_savings_times
from core.numerics.progress import Progress
from core.recommendation.model import recommend, settled
from core.text.translation import marked

_Change = Callable[[int], Client]
"""The client with one input moved down (−1) or up (+1)."""


@dataclass(frozen=True)
class Effect:
    name: str
    step: str
    """Both are English, as the JSON result gives them: `tr` them where they are shown."""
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
    """The advised choices are held."""
    found = recommend(client, progress) if client.is_open else None

    def income_of(changed: Client) -> float:
        is_carried = found and found.can_carry_to(changed)
        held = found.carried_to(changed) if found and is_carried else settled(changed, progress)
        return first_median_income(held, client)

    income = income_of(client)

    def effect_of(change: _Change, sign: int) -> float | None:
        progress.check()
        try:
            return income_of(change(sign)) - income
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

    def by_a_tenth(**amounts: float) -> _Change:
        return lambda sign: client.changed(
            **{name: round(amount + sign * amount / 10, 10) for name, amount in amounts.items()}
        )

    multiple = mortality_multiple(client)
    # Translators: investment returns; a point is a percentage point.
    yield marked("Returns"), marked("1 point"), partial(_with_returns, client)
    yield marked("Savings"), marked("10%"), lambda sign: with_savings_times(client, 1 + sign / 10)
    names = ("state_pension", "partner_state_pension")
    # A figure in place of the rules' would also lift the means test.
    pensions = {
        name: career.state_pension(person)
        for name, person in zip(names, client.people, strict=False)
        if person.state_pension is not None or not client.rules.has_means_test
    }
    yield marked("State pension"), marked("10%"), by_a_tenth(**pensions)
    yield marked("Fee"), marked("half a point"), partial(_with_fees, client)
    yield marked("Risk aversion"), "2", moved("risk_aversion", client.risk_aversion, 2)
    yield (
        marked("Own mortality"),
        marked("25%"),
        moved("mortality_multiple", multiple, multiple / 4),
    )
    if client.legacy is not None:
        yield marked("For heirs"), marked("10%"), by_a_tenth(legacy=client.legacy)
    elif Client.applies("bequest_years", dict(client)):
        yield marked("Years for heirs"), "2", moved("bequest_years", client.bequest_years, 2)
    if client.working_years:
        retiring = partial(career.retiring_at, client)
        yield (
            marked("Retirement age"),
            marked("2 years"),
            lambda sign: retiring(client.retirement_age + 2 * sign),
        )
        yield (
            marked("Paid in"),
            marked("2 points"),
            moved("contribution_rate", client.contribution_rate, 0.02),
        )
        yield (
            marked("Salary growth"),
            marked("1 point"),
            moved("salary_growth", client.salary_growth, 0.01),
        )
    if client.has_partner and client.people[1].working_years:
        rate = client.partner_contribution_rate
        yield (
            marked("Partner's retirement age"),
            marked("2 years"),
            partial(_partner_retiring, client),
        )
        yield (
            marked("Partner pays in"),
            marked("2 points"),
            moved("partner_contribution_rate", rate, 0.02),
        )
    if client.flows:
        yield marked("Other incomes"), marked("10%"), partial(_with_other_incomes, client)


def _with_fees(client: Client, sign: int) -> Client:
    fees = with_fees_moved(client, sign * 0.005)
    return client.changed(fee=fees["fee"], accounts=list(map(dict, fees["accounts"])))


def _partner_retiring(client: Client, sign: int) -> Client:
    later = {"partner_retirement_age": client.partner_retirement_age + 2 * sign}
    return client.changed(**later, **career.pensions_kept(dict(client), dict(client) | later))


def _with_other_incomes(client: Client, sign: int) -> Client:
    flows = [
        flow.changed(amount=flow.amount * (1 + sign / 10)) if flow.kind == "income" else flow
        for flow in client.flows
    ]
    return client.changed(flows=flows)


def _with_returns(client: Client, sign: int) -> Client:
    values = dict(client.assumptions)
    values["assets"] = [
        asset.changed(expected_return=asset.expected_return + sign / 100)
        for asset in client.assumptions.assets
    ]
    return client.changed(assumptions=values)
