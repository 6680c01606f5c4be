"""What every ledger holds: who lives, and what comes in whatever the markets do."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.assumptions.market import Market
from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.household.health import own_lifetime
from core.household.holdings import with_fees_moved
from core.household.members import concerning
from core.household.wishes import shape_span
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Flags, Floats
from core.numerics.caching import cached_property
from core.plan.ledger.annuity import Annuity
from core.plan.ledger.cash_flows import CashFlows
from core.plan.ledger.guarantees import Guarantees
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.portfolio_kernels import Limits
from core.text.translation import tr

_NO_CHANCE, _LEAST_FOR_A_COUPLE = 1e-30, -0.1


@dataclass(frozen=True)
class Ledger(ABC):
    """In today's money. Arrays are by state and year, as in `Lives`."""

    client: Client
    market: Market
    own: Lives
    insured: Lives
    flows: CashFlows
    guarantees: Guarantees
    threshold: float
    """The income that comes before the heirs."""
    annuity: Annuity | None
    """The one that is to be bought. If both buy one, the client's."""

    def with_inflation(self, inflation: Floats) -> Self:
        """By year, against incomes that are not indexed. Prices stay as they were."""
        flows = CashFlows.of(self.client, self.own.alive, self.own.years, inflation)
        annuity = self.annuity and self.annuity.eroded(self.client, self.insured, inflation)
        return replace(self, flows=flows, annuity=annuity)

    @property
    def secure_income(self) -> Floats:
        """Before tax. Until the first payout it is spent with the pay, and is not counted."""
        return self.paying * (self.flows.incomes + self._sure_annuities)

    @property
    @abstractmethod
    def _sure_annuities(self) -> Floats:
        """What the floor's annuity pays, with any that is bought today."""

    @property
    def usual_purchase_year(self) -> int:
        return self.client.payout_year

    def offer(self, year: int | None = None) -> Annuity:
        """An annuity on the client's terms, in that year or else at their own age for it."""
        return Annuity.offered(self.client, self.insured, year)

    def can_buy(self, year: int) -> bool:
        """Whether any money may buy an annuity then."""
        return True

    def with_fees_raised(self, step: float) -> Self:
        return replace(
            self, client=self.client.model_copy(update=with_fees_moved(self.client, step))
        )

    @property
    def years(self) -> int:
        """For which everyone can be alive, and so the length of every series."""
        return self.own.years_in(ALL)

    @property
    def years_of_the_shape(self) -> tuple[int, int]:
        """The first, and the number over which the income's growth is measured."""
        last = self.client.account_years - 1
        first = min(self.client.pension_year, last)
        expected = min(shape_span(life.from_age(life.age + first)) for life in self.own.people)
        return first, min(expected, last - first)

    @property
    def least_impatience(self) -> float:
        """One of a couple who is near death must not make the other endlessly patient."""
        return _LEAST_FOR_A_COUPLE if self.client.has_partner else -np.inf

    @cached_property
    def paying(self) -> Flags:
        """By year."""
        return np.arange(self.own.years) >= self.client.payout_year

    @cached_property
    def premiums(self) -> Floats:
        return self.own.alive @ self.flows.premiums

    @cached_property
    def expenses(self) -> Floats:
        """By year."""
        return sum(self.flows.expenses.values(), np.zeros(self.own.years))

    @cached_property
    def price_index(self) -> Floats:
        return self.client.price_index(range(self.own.years))

    def shown(self, amounts: Floats) -> Floats:
        """A series for everyone alive, in the terms of money that the client chose."""
        series = amounts[ALL] if amounts.ndim == 2 else amounts
        return (series * self.price_index)[: self.years]


def lives_and_flows(client: Client, unpaid_years: int) -> tuple[Lives, Lives, CashFlows]:
    """As the household and the insurer see them. Nothing is paid in for the `unpaid_years`."""
    own = Lives(tuple(_own_lifetimes(client))).with_first_year(client.first_year)
    insured = Lives(tuple(person.insured_lifetime for person in client.people))
    flows = CashFlows.of(client, own.alive, own.years)
    flows.premiums[:, :unpaid_years] = 0.0
    return own, insured.with_first_year(client.first_year), flows


def limits_of(client: Client) -> Limits:
    """From the first payout on."""
    is_stock = np.array(client.assumptions.is_stock, float)
    return Limits(*client.weight_limits, is_stock, client.ceiling_in(client.payout_year))


def survivors_income(client: Client, lives: Lives, secure: Floats) -> float:
    """The mean of what either would have of `secure`, once that has settled."""
    alone = secure[lives.alive.sum(axis=1) == 1]
    return float(alone[:, min(settled_year(client), lives.years - 1)].mean())


def _own_lifetimes(client: Client) -> list[Lifetime]:
    lifetimes = []
    for index, person in enumerate(client.people):
        with concerning(index):
            lifetimes.append(own_lifetime(person))
            if lifetimes[-1].survival[client.payout_year] < _NO_CHANCE:
                raise InputError("retirement_age", tr("In this health, nobody lives to that age."))
    return lifetimes


def settled_year(client: Client) -> int:
    """When every pension has started, and every passing income has ended."""
    years = [0]
    for person in client.people:
        starts_in_mid_year = bool(client.has_full_rules and person.date_of_birth)
        years += [
            person.working_years,
            career.state_pension_age(person) - person.age + starts_in_mid_year,
        ]
    for flow in client.flows:
        if flow.kind == "income":
            age = flow.from_age if flow.to_age is None else flow.to_age + 1
            years.append(age - client.owner_of(flow).age)
    return max(years)
