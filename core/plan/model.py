"""The lifetime plan: how to invest, what to draw and what to leave, at every birthday.

Konicz and Mulvey's problem without transaction costs has one state, the savings; we add who is
alive. The way down is facts → `ledger` → `solver` → paths, and docs/models/lifetime-plan.md states
the problem.

Every series is "if everyone is alive at that age". The problem and its policy are in today's money;
the results are in the terms that the client chose.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.household import career
from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution, even_percentile
from core.numerics.progress import Progress
from core.plan.choosing import strategy_for
from core.plan.ledger.one_pot import Ledger
from core.plan.payout_shape import impatience_for
from core.plan.reach import Reach, enough_for, years_to_last
from core.plan.running_out import RunningOut
from core.plan.solver.lives import ALL
from core.plan.solver.paths import Paths
from core.plan.solver.policy_kernels import DRAW, FOR_SURVIVORS, INVESTED
from core.plan.solver.problem import Problem
from core.plan.solver.simulation import market_paths
from core.plan.solver.spreads import Spreads, spreads_of
from core.plan.solver.strategy import Strategy

_ROUNDING = 1e-9


@dataclass(frozen=True)
class LifetimePlan:
    ledger: Ledger
    strategy: Strategy
    returns: Floats
    spreads: Spreads
    """In today's money."""

    @property
    def client(self) -> Client:
        return self.ledger.client

    @property
    def problem(self) -> Problem:
        return self.strategy.problem

    @property
    def impatience(self) -> float:
        return self.strategy.policy.impatience

    @cached_property
    def price_index(self) -> Floats:
        return self.ledger.price_index[: self.problem.years]

    @property
    def allocation(self) -> Floats:
        """Mean weights, by age and asset."""
        return self.spreads.weights

    @cached_property
    def draw(self) -> Distribution:
        return self.spreads.of(DRAW) * self.price_index

    @cached_property
    def secure_income(self) -> Floats:
        return self.ledger.shown(self.ledger.secure_income)

    @property
    def secure_income_after_tax(self) -> Floats:
        return self.ledger.shown(self.problem.net_income.without_a_draw)

    @cached_property
    def annuity_income(self) -> Distribution:
        """Of the annuity that is bought, today or later."""
        annuity = self.ledger.annuity
        payments = annuity.payments[ALL] if annuity else np.zeros(self.problem.own.years)
        return (self.spreads.fixed + self.ledger.bought_today) * self.ledger.shown(payments)

    @cached_property
    def income(self) -> Distribution:
        """Before tax."""
        return income_of(self.ledger, self.spreads) * self.price_index

    @property
    def state_pensions(self) -> Floats:
        """The household's, as a means test leaves them with the median income."""
        pensions = self.ledger.shown(self.ledger.flows.state_pensions)
        if not self.client.rules.has_means_test:
            return pensions
        untested = self.spreads.taken.p50 * self.price_index + self.secure_income
        return pensions - np.maximum(untested - self.income.p50, 0.0)

    @cached_property
    def spending(self) -> Distribution:
        """The income after tax."""
        return self.spreads.spending * self.price_index if self.client.is_taxed else self.income

    @property
    def tax(self) -> Distribution:
        return (self.income + self.spending * -1).map(lambda tax: np.maximum(tax, 0.0))

    @cached_property
    def death_sum(self) -> Distribution:
        """What the heirs get at the last death."""
        return self.spreads.to_heirs * self.price_index + self.ledger.shown(self.ledger.assured)

    @cached_property
    def inheritance(self) -> Distribution:
        """The death sum after tax."""
        return self.death_sum * self.problem.heirs.kept[ALL, : self.problem.years]

    @cached_property
    def savings(self) -> Distribution:
        """Before that year's payments."""
        spent_today = np.zeros(self.problem.years)
        spent_today[0] = self.client.total_savings - self.problem.opening_savings
        return (self.spreads.savings + spent_today) * self.price_index

    @property
    def lump_sum(self) -> Distribution:
        year, account = self.problem.payout_year, self.spreads.savings
        before_buying = account[year] if year else account[0] * 0 + self.ledger.account_today
        taken = before_buying * self.problem.lump_sum_share + self.ledger.guarantees.lump_sum
        return taken * float(self.price_index[year])

    @property
    def lump_sum_after_tax(self) -> float:
        """Of the median lump sum."""
        year, amount = self.problem.payout_year, float(self.lump_sum.p50)
        index = float(self.price_index[year])
        draw = self.spreads.taken.p50[year] + self.ledger.bought_today
        return amount - index * self.ledger.taxation.lump_sum_tax(amount / index, draw)

    @cached_property
    def purchase_price(self) -> Distribution:
        """What is paid for the annuity."""
        annuity = self.ledger.annuity
        return (
            self.annuity_income[annuity.year] * (1 / annuity.rate) if annuity else self.draw[0] * 0
        )

    @cached_property
    def invested(self) -> Floats:
        """The median amount at each age. Today's is certain."""
        return self.spreads.of(INVESTED).p50 * self.price_index

    @cached_property
    def stock_shares(self) -> Floats:
        return self.allocation @ np.array(self.client.assumptions.is_stock)

    @property
    def bad_years_fall(self) -> float:
        """What 1 full year in 20 takes from today's investments."""
        costs, weights = self.problem.costs, self.allocation[0]
        growth = self.returns[1] @ (costs.scales * weights) + costs.offsets @ weights
        return float(self.invested[0] * (1 - even_percentile(np.sort(growth), 5)))

    @property
    def kept_today(self) -> float:
        """What the account holds after this year's payments."""
        problem = self.problem
        cash = problem.opening_savings * problem.share_kept[0] + problem.inflows[ALL, 0]
        return float(cash - self.draw.p50[0])

    @property
    def forfeit(self) -> float:
        """Of the account, if the last death is this year."""
        lost = self.kept_today - float(self.spreads.to_heirs.p50[0])
        return lost if lost > _ROUNDING * self.problem.resources else 0.0

    @property
    def life_cover(self) -> float:
        """The most that a death this year leaves beyond the account."""
        to_heirs = self.spreads.to_heirs.p50[0] + self.ledger.guarantees.death_sum[0]
        survivors = (self.invested_for(state).p50[0] for state in self.problem.own.states[1:])
        cover = float(max([to_heirs, *survivors])) - self.kept_today
        return (
            cover
            if cover > _ROUNDING * self.problem.resources and not self.client.keeps_the_pot
            else 0.0
        )

    @property
    def sure_income(self) -> float:
        """In the money of the first payout."""
        return self.strategy.sure_income * float(self.price_index[self.problem.payout_year])

    @cached_property
    def running_out(self) -> RunningOut:
        return RunningOut.of(self.spreads.paths, self.client.chosen_income)

    @property
    def run_out_age(self) -> int | None:
        year = self.running_out.year
        return None if year is None else self.client.age + year

    @property
    def state_pension(self) -> float:
        """The client's, when it first forms part of the income."""
        client = self.client
        start = max(career.state_pension_age(client), client.age + client.payout_year)
        if client.rules.has_means_test and not client.has_partner:
            return float(self.state_pensions[start - client.age])
        return client.shown_at(start, career.state_pension(client))

    def target_at(self, age: int) -> float:
        return self.client.shown_at(age, career.household_target(self.client))

    def incomes_at(self, age: int, *, after_tax: bool = False) -> Floats:
        """On every path at one age, in rising order."""
        year = age - self.client.age
        return (
            self._income(self.spreads.taken_in(year)[None], year, after_tax)[0]
            * self.price_index[year]
        )

    def reach_of(self, goal: float, *, after_tax: bool) -> Reach:
        years, enough = years_to_last(self.ledger), enough_for(goal)
        chances = self.spreads.chances(
            years, lambda taken: self._income(taken, years.start, after_tax) >= enough
        )
        return Reach(self.client.ages[years.start : years.stop], chances)

    def _income(self, taken: Floats, start: int, after_tax: bool) -> Floats:
        income = self.problem.net_income.after if after_tax else self.ledger.before_tax
        return income(taken, ALL, start)

    def invested_for(self, survivor: int) -> Distribution:
        """What that survivor has, if the other dies at that age."""
        return self._invested_for[survivor - 1]

    @cached_property
    def _invested_for(self) -> list[Distribution]:
        return [self.spreads.of(FOR_SURVIVORS + other) * self.price_index for other in range(2)]

    def alone(self, survivor: int, year: int, years: int = 1) -> Distribution:
        """A survivor's spending, for up to `years` after a death in `year`."""
        years = min(years, self.problem.own.years_in(survivor) - year - 1)
        if years < 1:
            return Distribution.of(np.zeros((0, 1)))
        paths = self.spreads.paths.after_death(survivor, year, years)
        return spreads_of(paths).spending * self.ledger.price_index[year + 1 :][:years]


def income_of(ledger: Ledger, spreads: Spreads) -> Distribution:
    """Before tax, in today's money."""
    state, start = spreads.paths.state, spreads.paths.start
    if ledger.client.rules.has_means_test:
        return spreads.through(lambda taken: ledger.before_tax(taken, state, start))
    return spreads.taken + ledger.secure_income[state, start:][: len(spreads.paths.savings)]


def compute(client: Client, progress: Progress) -> LifetimePlan:
    ledger = Ledger.of(client)
    impatience = impatience_for(ledger)
    progress.check()
    strategy = strategy_for(ledger, impatience)
    progress.check()
    return follow(ledger, strategy)


def follow(ledger: Ledger, strategy: Strategy, returns: Floats | None = None) -> LifetimePlan:
    """What becomes of a household that follows `strategy`, by default through the usual markets."""
    returns = market_paths(strategy.problem) if returns is None else returns
    return LifetimePlan(ledger, strategy, returns, spreads_of(Paths.from_today(strategy, returns)))
