"""The ledger: a household's facts as tables by year and by who is alive."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.assumptions.market import Market
from core.errors import InputError
from core.household import career
from core.household.client import Client
from core.household.health import own_lifetime
from core.household.members import concerning
from core.mortality.lifetime import Lifetime
from core.numerics.arrays import Floats
from core.plan.ledger.annuity import Annuity
from core.plan.ledger.cash_flows import CashFlows, buying_power
from core.plan.ledger.guarantees import Guarantees, buy_guarantees, grossed_up, needs
from core.plan.ledger.taxation import Taxation
from core.plan.solver.fork import Exchange
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.net_income import NetIncome
from core.plan.solver.problem import Heirs, Problem
from core.text.translation import tr

_NO_CHANCE = 1e-30


@dataclass(frozen=True)
class Ledger:
    """In today's money. Arrays are by state and year, as in `Lives`."""

    client: Client
    market: Market
    own: Lives
    insured: Lives
    taxation: Taxation
    guarantees: Guarantees
    threshold: float
    """The income that comes before the heirs."""
    annuity: Annuity | None
    """The one that is to be bought."""

    @classmethod
    def of(cls, client: Client, unpaid_years: int = 0) -> "Ledger":
        """Nothing is paid in for the first `unpaid_years`."""
        own = Lives(tuple(_own_lifetimes(client))).with_first_year(client.first_year)
        insured = Lives(tuple(person.insured_lifetime for person in client.people))
        insured = insured.with_first_year(client.first_year)
        flows = CashFlows.of(client, own.alive, own.years)
        flows.premiums[:, :unpaid_years] = 0.0
        taxation = Taxation.of(client, own, flows)
        guarantees = buy_guarantees(client, insured, taxation)
        threshold = client.bequest_threshold
        if threshold is None:
            secure = taxation.net_income(guarantees.annuity).without_a_draw
            alone = secure[own.alive.sum(axis=1) == 1]
            threshold = float(alone[:, min(_settled_year(client), own.years - 1)].mean())
        annuity = Annuity.offered(client, insured) if client.purchase_share else None
        return cls(
            client,
            client.assumptions.market,
            own,
            insured,
            taxation,
            guarantees,
            threshold,
            annuity,
        )

    @property
    def flows(self) -> CashFlows:
        return self.taxation.flows

    def with_inflation(self, inflation: Floats) -> "Ledger":
        """By year, against incomes that are not indexed. Prices stay as they were."""
        flows, annuity = (
            CashFlows.of(self.client, self.own.alive, self.own.years, inflation),
            self.annuity,
        )
        if annuity:
            eroded = Annuity.at_cost(self.client, self.insured, annuity.year, inflation)
            annuity = replace(annuity, payments=eroded.payments, to_heirs=eroded.to_heirs)
        return replace(self, taxation=replace(self.taxation, flows=flows), annuity=annuity)

    def spending_under(self, inflation: Floats, draws: Floats, bought: Floats) -> Floats:
        """While everyone lives, by year and path, where each path has an `inflation` of its own.

        `bought` is the first payment of each path's annuity.
        """
        client, (years, paths) = self.client, draws.shape
        # Each path is treated as a state.
        flows = CashFlows.of(client, np.ones((paths, len(client.people)), bool), years, inflation.T)
        taxation = replace(self.taxation, flows=flows, pots=self.taxation.pots[:, :years])
        taken = draws.T + self._pension[ALL, :years]
        if self.annuity:
            is_paid = np.arange(years) >= self.annuity.year
            taken += (
                bought[:, None]
                * is_paid
                * buying_power(client.purchase_indexation, inflation.T, is_paid)
            )
        spending = np.maximum(taxation.left_of(taken) - self.expenses[:years], 0.0)
        return (spending * self.problem.paying[:years]).T

    @cached_property
    def premiums(self) -> Floats:
        return self.own.alive @ self.flows.premiums

    @cached_property
    def expenses(self) -> Floats:
        """By year."""
        return sum(self.flows.expenses.values(), np.zeros(self.own.years))

    @property
    def account_today(self) -> float:
        """What the guarantees leave of the savings."""
        return self.client.total_savings - self.guarantees.from_savings

    @cached_property
    def bought_today(self) -> float:
        """The first payment of an annuity that is bought now, and so is certain."""
        if not self.annuity or self.annuity.year:
            return 0.0
        kept = 1 - self.taxation.lump_sum_share * (self.client.payout_year == 0)
        return self.client.purchase_share * self.account_today * kept * self.annuity.rate

    @property
    def later_purchase(self) -> Exchange | None:
        if not (self.annuity and self.annuity.year and self.client.purchase_share):
            return None
        return self.annuity.bought_with(self.client.purchase_share)

    @cached_property
    def secure_income(self) -> Floats:
        """Before tax. Until the first payout it is spent with the pay, and is not counted."""
        return np.where(self.problem.paying, self.flows.incomes + self._sure_annuities, 0.0)

    def before_tax(self, taken: Floats, state: int = ALL, start: int = 0) -> Floats:
        """The income with each of `taken[year, path]`, after any means test."""
        paying = self.problem.paying[start:][: len(taken), None]
        return paying * self._gross_income.after(taken, state, start)

    @cached_property
    def _gross_income(self) -> NetIncome:
        return self.taxation.gross_income.beyond(self._sure_annuities)

    @property
    def _sure_annuities(self) -> Floats:
        """What the floor's annuity pays, with any that is bought today."""
        return self.guarantees.annuity + self._payments(self.bought_today)

    @property
    def assured(self) -> Floats:
        """By year, what the heirs are sure of from outside the account."""
        return self.guarantees.death_sum + self._to_heirs(self.bought_today)

    @cached_property
    def price_index(self) -> Floats:
        return self.client.price_index(range(self.own.years))

    @cached_property
    def problem(self) -> Problem:
        if not self.bought_today:
            return self.without_annuity
        left = self.account_today * (1 - self.client.purchase_share)
        return replace(self.problem_with(self.bought_today), opening_savings=left)

    def problem_with(self, income: float) -> Problem:
        """With an annuity whose first payment is `income`. It is taxed like a draw."""
        problem = self.without_annuity
        net_income = self.taxation.net_income(self._pension + self._payments(income), self.expenses)
        # Until the first payout, what it pays is saved.
        saved = (net_income.without_a_draw - problem.net_income.without_a_draw) * ~problem.paying
        inherited = problem.heirs.kept[ALL] * self._to_heirs(income)
        heirs = replace(problem.heirs, threshold=problem.heirs.threshold + inherited)
        return replace(problem, net_income=net_income, inflows=problem.inflows + saved, heirs=heirs)

    @cached_property
    def without_annuity(self) -> Problem:
        client, guarantees = self.client, self.guarantees
        inflows = self.premiums * (1 - guarantees.pledged) + self.flows.windfalls
        # Where the tax on the expenses is less than was allowed for, the rest is saved.
        inflows += np.maximum(guarantees.set_aside - (self._pension - guarantees.annuity), 0.0)
        need = needs(client, self.own)
        years = client.wanted_bequest_years * float(need[-1])
        threshold, term = np.full(self.own.years, years * self.threshold), client.payout_years
        return Problem(
            market=self.market,
            costs=client.costs,
            weight_limits=client.weight_limits,
            seed=client.seed,
            paths=client.paths,
            own=self.own,
            insured=self.insured,
            aversion=client.risk_aversion,
            needs=need,
            heirs=Heirs(
                client.keeps_the_pot,
                client.heirs_share,
                years,
                threshold,
                self.taxation.left_to_heirs,
            ),
            opening_savings=self.account_today,
            inflows=inflows,
            net_income=self.taxation.net_income(self._pension, self.expenses),
            first_year=client.first_year,
            payout_year=client.payout_year,
            lump_sum_share=self.taxation.lump_sum_share,
            closing_year=None if term is None else client.payout_year + term - 1,
        )

    @cached_property
    def _pension(self) -> Floats:
        """What the guarantees pay out before tax: the floor, and the money for the expenses."""
        annuity = self.guarantees.annuity
        if not self.flows.expenses:
            return annuity
        drawn = grossed_up(self.expenses, self.taxation.net_income(annuity))
        return annuity + np.minimum(drawn, self.guarantees.set_aside)

    def _payments(self, income: float) -> Floats | float:
        return income * self.annuity.payments if self.annuity else 0.0

    def _to_heirs(self, income: float) -> Floats | float:
        return income * self.annuity.to_heirs if self.annuity else 0.0

    def shown(self, amounts: Floats) -> Floats:
        """A series for everyone alive, in the terms of money that the client chose."""
        series = amounts[ALL] if amounts.ndim == 2 else amounts
        return (series * self.price_index)[: self.problem.years]


def _own_lifetimes(client: Client) -> list[Lifetime]:
    lifetimes = []
    for index, person in enumerate(client.people):
        with concerning(index):
            lifetimes.append(own_lifetime(person))
            if lifetimes[-1].survival[client.payout_year] < _NO_CHANCE:
                raise InputError("retirement_age", tr("In this health, nobody lives to that age."))
    return lifetimes


def _settled_year(client: Client) -> int:
    """When every pension has started, and every passing income has ended."""
    years = [0]
    for person in client.people:
        years += [person.working_years, career.state_pension_age(person) - person.age]
    for flow in client.flows:
        if flow.kind == "income":
            age = flow.from_age if flow.to_age is None else flow.to_age + 1
            years.append(age - client.owner_of(flow).age)
    return max(years)
