"""The lifetime plan of a household whose savings are one pot."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.caching import cached_property
from core.numerics.distribution import Distribution, even_percentile
from core.plan.choosing import spending
from core.plan.ledger.one_pot import PotLedger
from core.plan.next_year import Card
from core.plan.reach import Reach, enough_for, years_to_last
from core.plan.result import LifetimePlan, Survivor
from core.plan.running_out import AnyPaths
from core.plan.solver.lives import ALL
from core.plan.solver.paths import Paths
from core.plan.solver.policy_kernels import DRAW, FOR_SURVIVORS, HOLDINGS, INVESTED
from core.plan.solver.problem import Problem
from core.plan.solver.simulation import market_paths, with_first_year_shortened
from core.plan.solver.spreads import Spreads, spreads_of
from core.plan.solver.strategy import Strategy

_ROUNDING = 1e-9


@dataclass(frozen=True)
class PotPlan(LifetimePlan):
    ledger: PotLedger
    strategy: Strategy

    @property
    def problem(self) -> Problem:
        return self.strategy.problem

    @cached_property
    def spreads(self) -> Spreads:
        """In today's money."""
        return spreads_of(self.paths)

    @cached_property
    def paths(self) -> Paths:
        return Paths.from_today(self.strategy, self.returns)

    @property
    def resources(self) -> float:
        return self.strategy.problem.resources

    @property
    def impatience(self) -> float:
        return self.strategy.policy.impatience

    @property
    def sure_income_today(self) -> float:
        return self.strategy.sure_income

    @property
    def _pensions_left(self) -> tuple[Floats, Floats]:
        share, rates = self.ledger.taxation.pensions_left
        return share[: self.years], rates[ALL, : self.years]

    @property
    def allocation(self) -> Floats:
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
        annuity = self.ledger.annuity
        payments = annuity.payments[ALL] if annuity else np.zeros(self.problem.own.years)
        return (self.spreads.fixed + self.ledger.bought_today) * self.ledger.shown(payments)

    @cached_property
    def income(self) -> Distribution:
        return income_of(self.ledger, self.spreads) * self.price_index

    @property
    def state_pensions(self) -> Floats:
        pensions = self.ledger.shown(self.ledger.flows.state_pensions)
        if not self.client.rules.has_means_test:
            return pensions
        untested = self.spreads.taken.p50 * self.price_index + self.secure_income
        return pensions - np.maximum(untested - self.income.p50, 0.0)

    @cached_property
    def spending(self) -> Distribution:
        return self.spreads.spending * self.price_index if self.client.is_taxed else self.income

    @cached_property
    def death_sum(self) -> Distribution:
        return self.spreads.to_heirs * self.price_index + self.ledger.shown(self.ledger.assured)

    @cached_property
    def savings(self) -> Distribution:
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
        year, amount = self.problem.payout_year, float(self.lump_sum.p50)
        index = float(self.price_index[year])
        draw = self.spreads.taken.p50[year] + self.ledger.bought_today
        return amount - index * self.ledger.taxation.lump_sum_tax(amount / index, draw)

    @cached_property
    def purchase_price(self) -> Distribution:
        annuity = self.ledger.annuity
        return (
            self.annuity_income[annuity.year] * (1 / annuity.rate) if annuity else self.draw[0] * 0
        )

    @cached_property
    def invested(self) -> Floats:
        return self.spreads.of(INVESTED).p50 * self.price_index

    @property
    def bad_years_fall(self) -> float:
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
        lost = self.kept_today - float(self.spreads.to_heirs.p50[0])
        return lost if lost > _ROUNDING * self.problem.resources else 0.0

    @property
    def life_cover(self) -> float:
        to_heirs = self.spreads.to_heirs.p50[0] + self.ledger.guarantees.death_sum[0]
        survivors = (self.invested_for(state).p50[0] for state in self.problem.own.states[1:])
        cover = float(max([to_heirs, *survivors])) - self.kept_today
        return (
            cover
            if cover > _ROUNDING * self.problem.resources and not self.client.keeps_the_pot
            else 0.0
        )

    def incomes_at(self, age: int, *, after_tax: bool = False) -> Floats:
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

    def paying(self, wanted: float) -> Self:
        return replace(self, strategy=spending(self.strategy, wanted))

    def without_savings(self, year: int) -> Floats:
        bought = float(self.spreads.fixed.p50) + self.ledger.bought_today
        return self.ledger.problem_with(bought).net_income.without_a_draw[:, year]

    def card(self) -> Card:
        client, problem, fork = self.client, self.problem, self.strategy.fork
        savings = self.spreads.savings.percentiles[1]
        fixed = None
        if fork and fork.exchange.year == 1:
            fixed = savings * problem.share_kept[1] * fork.exchange.rates[ALL]
        paths = replace(self.spreads.paths, start=1, savings=savings[None], fixed=fixed)
        held = np.array(
            [paths.decided(HOLDINGS + asset)[0] for asset in range(self.returns.shape[2])]
        )
        lump_sum = savings * (1 - problem.share_kept[1])
        lump_sum += self.ledger.guarantees.lump_sum * (problem.payout_year == 1)
        prices = (1 + client.assumptions.inflation) ** problem.first_year
        return Card(
            client.age + 1,
            savings * prices,
            lump_sum * prices,
            paths.draws[0] * prices,
            paths.spending(paths.taken())[0] * prices,
            held[client.assumptions.is_stock].sum(axis=0) / np.maximum(held.sum(axis=0), 1e-300),
        )

    def leanest_income(self) -> float:
        client, years = self.client, years_to_last(self.ledger)
        paths = (
            self.paths
            if "paths" in vars(self)
            else Paths.from_today(self.strategy, self.returns, years.stop)
        )
        taken = paths.only(years.start, len(years)).taken_at(self._rank_of_the_goal)
        if client.goal_is_after_tax:
            return float(self.problem.net_income.after(taken, ALL, years.start).min())
        return float(self.ledger.before_tax(taken, ALL, years.start).min())

    def spending_sample(self) -> Floats:
        return self.paths.spending(self.spreads.taken_sample)

    def left_alone(self, survivor: int) -> Survivor:
        ledger, later = self.ledger, slice(1, self.years)
        paths = self.paths.after_death(survivor, 0, ledger.own.years_in(survivor) - 1)
        alone = spreads_of(paths.only(1, self.years - 1))
        inherited = (alone.to_heirs + ledger.assured[later]) * self.problem.heirs.kept[
            survivor, later
        ]
        sample = alone.paths.spending(alone.taken_sample)
        return Survivor(paths, income_of(ledger, alone), alone.spending, inherited, sample)

    def left_to_heirs(self, paths: AnyPaths) -> Floats:
        assert isinstance(paths, Paths)
        years = slice(paths.start, paths.start + paths.years)
        kept = self.problem.heirs.kept[paths.state, years, None]
        return (paths.to_heirs() + self.ledger.assured[years, None]) * kept

    def lived_through(self, growth: Floats, inflation: Floats) -> tuple[Floats, Floats]:
        returns = with_first_year_shortened(
            self.problem, self.problem.costs.as_taxed(growth, inflation)
        )
        paths = Paths.from_today(self.strategy, returns, len(returns), by_rank=False)
        fixed = np.broadcast_to(0.0 if paths.fixed is None else paths.fixed, paths.savings.shape)
        bought = self.ledger.bought_today + paths.by_life(fixed)[-1]
        spending = self.ledger.spending_under(inflation, paths.by_life(paths.draws), bought)
        return paths.by_life(paths.savings), spending

    def money_back(self) -> tuple[Floats, Floats]:
        ledger, problem, paths, first = (
            self.ledger,
            self.problem,
            self.paths,
            self.problem.payout_year,
        )
        bought = ledger.secure_income[ALL] - ledger.flows.incomes[ALL] * problem.paying
        paid_out = paths.taken() + (bought + ledger.guarantees.set_aside)[: self.years, None]
        paid_out[first] += ledger.guarantees.lump_sum + problem.lump_sum_share * (
            paths.savings[first] if first else ledger.account_today
        )
        return paths.by_life(paid_out), paths.by_life(
            paths.to_heirs() + ledger.assured[: self.years, None]
        )

    @property
    def loss_chance_at_retirement(self) -> float:
        problem, first = self.problem, self.client.payout_year
        paid_in = problem.opening_savings + problem.inflows[ALL, :first].sum()
        return float(np.mean(self.paths.savings[first] < paid_in * (1 - _ROUNDING)))

    def _income(self, taken: Floats, start: int, after_tax: bool) -> Floats:
        income = self.problem.net_income.after if after_tax else self.ledger.before_tax
        return income(taken, ALL, start)

    def invested_for(self, survivor: int) -> Distribution:
        return self._invested_for[survivor - 1]

    @cached_property
    def _invested_for(self) -> list[Distribution]:
        return [self.spreads.of(FOR_SURVIVORS + other) * self.price_index for other in range(2)]

    def alone(self, survivor: int, year: int, years: int = 1) -> Distribution:
        years = min(years, self.problem.own.years_in(survivor) - year - 1)
        if years < 1:
            return Distribution.of(np.zeros((0, 1)))
        paths = self.spreads.paths.after_death(survivor, year, years)
        return spreads_of(paths).spending * self.ledger.price_index[year + 1 :][:years]


def income_of(ledger: PotLedger, spreads: Spreads) -> Distribution:
    """Before tax, in today's money."""
    state, start = spreads.paths.state, spreads.paths.start
    if ledger.client.rules.has_means_test:
        return spreads.through(lambda taken: ledger.before_tax(taken, state, start))
    return spreads.taken + ledger.secure_income[state, start:][: len(spreads.paths.savings)]


def follow(ledger: PotLedger, strategy: Strategy) -> PotPlan:
    """What becomes of a household that follows `strategy` through the usual markets."""
    return PotPlan(ledger, market_paths(strategy.problem), strategy)
