"""The lifetime plan of a household whose money is in accounts."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.caching import cached_property
from core.numerics.distribution import PERCENTS, Distribution, even_percentile
from core.plan.ledger.account_estates import left_at_death
from core.plan.ledger.accounts import AccountsLedger
from core.plan.ledger.contracts import Contract
from core.plan.next_year import Card
from core.plan.reach import Reach, enough_for, years_to_last
from core.plan.result import LifetimePlan, Survivor
from core.plan.running_out import AnyPaths
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.paths import AccountPaths, market_paths
from core.plan.solver.accounts.strategy import AccountsStrategy
from core.plan.solver.accounts.value import sure_income_of
from core.plan.solver.lives import ALL
from core.plan.statements import Statement, statements_of

_ROUNDING = 1e-9


@dataclass(frozen=True)
class AccountsPlan(LifetimePlan):
    """Its income is what is spent, with the tax. What is saved, or meets an expense, is apart."""

    ledger: AccountsLedger
    strategy: AccountsStrategy

    @cached_property
    def paths(self) -> AccountPaths:
        return AccountPaths.from_today(self.strategy, self.returns)

    @cached_property
    def statements(self) -> list[Statement]:
        return statements_of(self.paths, self.ledger.contracts, self.price_index)

    def by_account(self) -> list[tuple[Contract, Distribution, Distribution]]:
        """The balance and all that it pays, of each account that was given or is ever opened."""
        record = AccountPaths.from_today(self.strategy, self.returns, in_full=True).record
        balances, payments = record.opening, record.opening - record.closing
        return [
            (
                contract,
                self._shown(np.sort(balances[:, row])),
                self._shown(np.sort(payments[:, row])),
            )
            for row, contract in enumerate(self.ledger.contracts, at.FIRST_ACCOUNT)
            if contract.place or np.abs(payments[:, row]).max() > _ROUNDING * self._unit
        ]

    def typically(self, line: int) -> Floats:
        """One of a year's figures, in the median case."""
        return self.paths.typical[line] * self.price_index

    def today(self, line: int) -> float:
        return float(self.paths.of(line)[0, 0])

    @property
    def resources(self) -> float:
        return self.strategy.problem.resources

    @property
    def impatience(self) -> float:
        return self.strategy.impatience

    @cached_property
    def sure_income_today(self) -> float:
        return sure_income_of(self.strategy)

    @cached_property
    def allocation(self) -> Floats:
        """A year with nothing invested repeats the one before."""
        sums = np.vstack([self.paths.record.weights[0, :, 0], self.paths.record.summed_weights])
        totals = sums.sum(axis=1)
        latest = np.maximum.accumulate(np.arange(len(sums)) * (totals > 0))[1:]
        return sums[latest] / totals[latest, None]

    @cached_property
    def invested(self) -> Floats:
        return self.typically(at.INVESTED)

    @cached_property
    def savings(self) -> Distribution:
        return self._shown(self.paths.ordered(at.SAVINGS))

    @cached_property
    def draw(self) -> Distribution:
        """Negative when more is saved than drawn."""
        paths, ledger = self.paths, self.ledger
        needed = paths.of(at.SPENDING) + paths.of(at.TAX) - paths.of(at.UNMET)
        needed -= paths.of(at.SECURE) + paths.of(at.ANNUITY)
        needed += (ledger.expenses + self._idle_income(ALL))[: self.years, None]
        return self._shown(np.sort(needed * ledger.paying[: self.years, None]))

    @cached_property
    def secure_income(self) -> Floats:
        return self.ledger.shown(self.ledger.secure_income)

    @property
    def secure_income_after_tax(self) -> Floats:
        return self.ledger.shown(self.ledger.secure_income_after_tax)

    @property
    def state_pensions(self) -> Floats:
        flows = self.ledger.flows
        if not self.client.rules.has_means_test:
            return self.ledger.shown(flows.state_pensions)
        secure = self.typically(at.SECURE)
        return np.maximum(secure - self.ledger.shown(flows.other_incomes + flows.pay), 0.0).round(6)

    @cached_property
    def annuity_income(self) -> Distribution:
        paid = self.paths.ordered(at.ANNUITY) if self.ledger.annuity else np.zeros((self.years, 1))
        return self._shown(
            np.maximum(paid - self.ledger.guarantees.annuity[ALL, : self.years, None], 0.0)
        )

    @cached_property
    def purchase_price(self) -> Distribution:
        return self._over_a_life(at.PRICE)

    @cached_property
    def income(self) -> Distribution:
        return self._shown(self._incomes(self.paths, after_tax=False))

    @cached_property
    def spending(self) -> Distribution:
        return self._shown(self._incomes(self.paths, after_tax=True))

    @cached_property
    def lump_sum(self) -> Distribution:
        """All of them together."""
        return self._over_a_life(at.LUMP_SUM)

    @property
    def lump_sum_after_tax(self) -> float:
        return float(self.lump_sum.p50 - self._over_a_life(at.LUMP_TAX).p50)

    @cached_property
    def death_sum(self) -> Distribution:
        return self._shown(self.paths.ordered(at.TO_HEIRS))

    @property
    def _pensions_left(self) -> tuple[Floats, Floats]:
        terms, kept = (
            self.ledger.before_estate.books.terms[ALL, : self.years],
            self.paths.typical_closing,
        )
        pensions, rate, free = left_at_death(terms, kept)
        return pensions / np.maximum(pensions + free, 1e-300), rate

    @property
    def forfeit(self) -> float:
        return float(self.left_with_the_insurer[0])

    @property
    def left_with_the_insurer(self) -> Floats:
        pooled = (each for each in self.statements if each.contract.kind == "lifelong")
        lost = (each.kept * (1 - each.contract.account.cover) for each in pooled)
        return sum(lost, np.zeros(self.years))

    @property
    def bad_years_fall(self) -> float:
        books, weights = self.strategy.problem.books, self.allocation[0]
        held = self.paths.record.closing[0, :, 0] * books.terms[ALL, 0, :, at.IS_SAVINGS]
        grown = (
            self.returns[1] @ (held @ books.scales[1] * weights) + held @ books.offsets[1] @ weights
        )
        return float(held.sum() - even_percentile(np.sort(grown), 5))

    @property
    def loss_chance_at_retirement(self) -> float:
        first = self.client.payout_year
        savings = self.paths.by_life(self.paths.of(at.SAVINGS))
        added = self.paths.by_life(self._kept) - savings
        paid_in = savings[0] + added[:first].sum(axis=0)
        return float(np.mean(savings[first] < paid_in * (1 - _ROUNDING)))

    def incomes_at(self, age: int, *, after_tax: bool = False) -> Floats:
        year = age - self.client.age
        return self._incomes(self.paths, after_tax=after_tax)[year] * self.price_index[year]

    def reach_of(self, goal: float, *, after_tax: bool) -> Reach:
        years = years_to_last(self.ledger)
        incomes = self._incomes(self.paths, after_tax=after_tax)[years.start : years.stop]
        ages = self.client.ages[years.start : years.stop]
        return Reach(ages, (incomes >= enough_for(goal)).mean(axis=1))

    def paying(self, wanted: float) -> Self:
        return replace(self, strategy=self.strategy.spending(wanted))

    def without_savings(self, year: int) -> Floats:
        """On the paths that have run out by then, whose other incomes are low too."""
        paths = self.paths
        opening = paths.record.opening[year, :, paths.evenly_watched]
        is_short = paths.of(at.SPENDING)[
            year, paths.record.watched[paths.evenly_watched]
        ] < enough_for(self.client.chosen_income or np.inf)
        held = opening[:, is_short].mean(axis=1) if is_short.any() else opening[:, 0]
        states = self.ledger.own.states
        return np.array([self.strategy.without_flexible(held, state, year) for state in states])

    def card(self) -> Card:
        paths, ledger = self.paths, self.ledger
        opening, savings = (
            paths.record.opening[1, :, paths.evenly_watched],
            paths.spread(at.SAVINGS),
        )
        held = opening.take(np.array(PERCENTS) * opening.shape[1] // 100, axis=1)
        is_savings = self.strategy.problem.books.terms[ALL, 1, :, at.IS_SAVINGS] > 0
        held[is_savings] *= savings.percentiles[1] / np.maximum(
            held[is_savings].sum(axis=0), 1e-300
        )
        figures, weights = self.strategy.live(held, ALL, 1)
        income = figures[at.SPENDING] + self._idle_income(ALL)[1]
        drawn = (
            income
            + figures[at.TAX]
            + ledger.expenses[1]
            - figures[[at.UNMET, at.SECURE, at.ANNUITY]].sum(axis=0)
        )
        prices = (1 + self.client.assumptions.inflation) ** self.client.first_year
        stocks = weights[self.client.assumptions.is_stock].sum(axis=0) * (figures[at.INVESTED] > 0)
        return Card(
            self.client.age + 1,
            figures[at.SAVINGS] * prices,
            figures[at.LUMP_SUM] * prices,
            drawn.round(6) * ledger.paying[1] * prices,
            income * prices,
            stocks,
        )

    def leanest_income(self) -> float:
        years = years_to_last(self.ledger)
        incomes = self._incomes(self.paths, after_tax=self.client.goal_is_after_tax)
        return float(incomes[years.start : years.stop, self._rank_of_the_goal].min())

    def spending_sample(self) -> Floats:
        return self.paths.ordered(at.SPENDING)

    def money_back(self) -> tuple[Floats, Floats]:
        paths, ledger = self.paths, self.ledger
        paid = paths.of(at.SAVINGS) - self._kept + paths.of(at.ANNUITY) - paths.of(at.PRICE)
        paid += (ledger.premiums[ALL] + ledger.flows.windfalls)[: self.years, None]
        paid[0] -= ledger.guarantees.price
        return paths.by_life(paid), paths.by_life(paths.of(at.TO_HEIRS))

    def lived_through(self, growth: Floats, inflation: Floats) -> tuple[Floats, Floats]:
        returns = self.strategy.problem.costs.as_taxed(growth, inflation)
        paths = AccountPaths.from_today(
            self.strategy, returns, len(returns), by_rank=False, in_full=True
        )
        people = range(len(self.client.people))
        taxable = np.array([paths.of(at.TAXABLE + person) for person in people])
        lost = self.ledger.lost_to(inflation, taxable, paths.of(at.ANNUITY))
        spending = paths.of(at.SPENDING) + self._idle_income(ALL)[: paths.years, None] - lost
        return paths.of(at.SAVINGS), np.maximum(spending, 0.0) * self.ledger.paying[
            : paths.years, None
        ]

    def invested_for(self, survivor: int) -> Distribution:
        terms = self.strategy.problem.books.terms[ALL, : self.years]
        shares = terms[..., at.IS_SAVINGS] * (
            terms[..., at.CARRIED + survivor] + terms[..., at.PASSED + survivor]
        )
        kept = self.paths.record.closing[..., self.paths.evenly_watched]
        return self._shown(np.sort(np.einsum("yr,yrp->yp", shares, kept)))

    def alone(self, survivor: int, year: int, years: int = 1) -> Distribution:
        years = min(years, self.ledger.own.years_in(survivor) - year - 1)
        if years < 1:
            return Distribution.of(np.zeros((0, 1)))
        spending = self._incomes(self.paths.after_death(survivor, year, years), after_tax=True)
        return Distribution.of_even(spending) * self.ledger.price_index[year + 1 :][:years]

    def left_alone(self, survivor: int) -> Survivor:
        paths = self.paths.after_death(survivor, 0, self.ledger.own.years_in(survivor) - 1)
        shown = slice(self.years - 1)
        income, spending, inherited = (
            Distribution.of_even(each[shown])
            for each in (
                self._incomes(paths, after_tax=False),
                self._incomes(paths, after_tax=True),
                paths.ordered(at.INHERITED),
            )
        )
        return Survivor(paths, income, spending, inherited, paths.ordered(at.SPENDING)[shown])

    def left_to_heirs(self, paths: AnyPaths) -> Floats:
        assert isinstance(paths, AccountPaths)
        return paths.of(at.INHERITED)

    @property
    def _kept(self) -> Floats:
        return self.paths.of(at.INVESTED) + self.paths.of(at.IN_RESERVE)

    @property
    def _unit(self) -> float:
        return self.strategy.problem.unit

    def _idle_income(self, state: int) -> Floats:
        """By year: what there is in one that no plan can fund."""
        return self.strategy.problem.books.years[state, :, at.IDLE_INCOME] * self.ledger.paying

    def _incomes(self, paths: AccountPaths, *, after_tax: bool) -> Floats:
        """By year, in rising order and in today's money."""
        incomes = paths.ordered(at.SPENDING if after_tax or not self.client.is_taxed else at.INCOME)
        if not self.ledger.unfunded.any():
            return incomes
        return incomes + self._idle_income(paths.state)[paths.start :][: paths.years, None]

    def _shown(self, ordered: Floats) -> Distribution:
        return Distribution.of_even(ordered) * self.price_index

    def _over_a_life(self, line: int) -> Distribution:
        amounts = self.paths.of(line)
        totals = self.price_index @ self.paths.by_life(amounts) if amounts.any() else np.zeros(1)
        return Distribution.of_even(np.sort(totals))


def best_plan(ledger: AccountsLedger, impatience: float) -> AccountsPlan:
    return AccountsPlan(ledger, market_paths(ledger.problem), ledger.rough.solved(impatience))
