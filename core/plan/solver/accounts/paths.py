"""Market paths of a household with accounts that stays in one state."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.numerics.arrays import Flags, Floats, Integers
from core.numerics.caching import cached_property
from core.numerics.distribution import Distribution
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.payment_kernels import carry, grow
from core.plan.solver.accounts.problem import AccountsProblem
from core.plan.solver.accounts.simulation_kernels import Record, follow, in_order
from core.plan.solver.accounts.strategy import AccountsStrategy
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.simulation import by_asset, returns_by_age

_PATHS_FOR_ONE_RANKED, _FEWEST_RANKED = 16, 250
_SURVIVOR_PATHS = 233
_AROUND_THE_MEDIAN = 0.02
_ROUNDING = 1e-9


def market_paths(problem: AccountsProblem, count: int = 0) -> Floats:
    """Gross returns by year from today, rank and asset. They go with the younger's age."""
    count = count or max(problem.paths // _PATHS_FOR_ONE_RANKED, _FEWEST_RANKED)
    return returns_by_age(problem.market, problem.seed, count)[-problem.own.years :]


@dataclass(frozen=True)
class AccountPaths:
    """Arrays are by year from `start`, and by place."""

    strategy: AccountsStrategy
    state: int
    start: int
    record: Record
    _sorted: dict[int, Floats] = field(default_factory=dict)

    @classmethod
    def from_today(
        cls,
        strategy: AccountsStrategy,
        returns: Floats,
        years: int = 0,
        *,
        by_rank: bool = True,
        in_full: bool = False,
    ) -> "AccountPaths":
        """Unless `in_full`, balances are kept for an even spread of paths and the middle ones."""
        problem, count = strategy.problem, returns.shape[1]
        held = np.repeat(problem.opening[:, None], count, axis=1)
        watched = np.arange(count)
        if not in_full:
            spread = (2 * np.arange(_SURVIVOR_PATHS) + 1) * count // (2 * _SURVIVOR_PATHS)
            watched = np.append(spread, watched[_middle(count)])
        years = years or problem.years
        return cls._followed(strategy, ALL, 0, years, returns, held, watched, by_rank)

    @classmethod
    def _followed(
        cls,
        strategy: AccountsStrategy,
        state: int,
        start: int,
        years: int,
        returns: Floats,
        held: Floats,
        watched: Integers,
        by_rank: bool,
    ) -> "AccountPaths":
        (rows, count), assets = held.shape, returns.shape[2]
        record = Record(
            np.empty((years, at.RECORDED, count)),
            np.empty((years, count), np.int32),
            np.empty((years, assets)),
            watched.astype(np.int32),
            np.empty((years, rows, len(watched))),
            np.empty((years, rows, len(watched))),
            np.empty((years, assets, len(watched))),
        )
        markets = by_asset(returns).astype(np.float32, copy=False)
        books = strategy.problem.books
        follow(books, strategy.policy, state, start, markets, by_rank, held, record)
        return cls(strategy, state, start, record)

    def after_death(
        self, survivor: int, year: int, years: int, count: int = _SURVIVOR_PATHS
    ) -> "AccountPaths":
        """The survivor's `years` after a death in `year`. From the paths that are watched."""
        count = count if self._is_in_full else _SURVIVOR_PATHS
        problem, kept = self.strategy.problem, self.record
        places = np.arange(count)
        if self._is_in_full:
            places = (2 * places + 1) * len(kept.watched) // (2 * count)
        held, weights = (
            each[year - self.start].take(places, 1) for each in (kept.closing, kept.weights)
        )
        returns = market_paths(problem, count)
        grow(problem.books, year, weights, by_asset(returns)[year], held)
        carry(problem.books, ALL, year, survivor, held)
        return self._followed(
            self.strategy, survivor, year + 1, years, returns, held, places[:0], True
        )

    @property
    def household(self) -> Lives:
        return self.strategy.problem.own

    @property
    def years(self) -> int:
        return len(self.record.figures)

    @property
    def evenly_watched(self) -> slice:
        """Among the paths whose balances are kept."""
        return slice(None if self._is_in_full else _SURVIVOR_PATHS)

    def of(self, line: int) -> Floats:
        return self.record.figures[:, line]

    def ordered(self, line: int) -> Floats:
        """Each year in rising order."""
        if line not in self._sorted:
            self._sorted[line] = in_order(self.record.figures, line)
        return self._sorted[line]

    def spread(self, line: int) -> Distribution:
        return Distribution.of_even(self.ordered(line))

    @cached_property
    def typical(self) -> Floats:
        """The figures by line and year, in the median case."""
        return self.in_the_middle(self.record.figures).T

    @cached_property
    def typical_closing(self) -> Floats:
        """The balances by year and row, in the median case."""
        return self.in_the_middle(self.record.closing)

    def in_the_middle(self, values: Floats) -> Floats:
        """The mean of `values`, whose last axis is all places or the watched, around the median."""
        count = self.record.figures.shape[2]
        return values[
            ..., _middle(count) if values.shape[-1] == count else slice(_SURVIVOR_PATHS, None)
        ].mean(axis=-1)

    def by_life(self, values: NDArray[Any]) -> NDArray[Any]:
        """`values[year, place]` with a column for each life, for what depends on its past."""
        followed = np.empty_like(values)
        np.put_along_axis(followed, self.record.lives, values, axis=1)
        return followed

    def is_short(self, wanted_spending: float | None) -> Flags:
        """Of `wanted_spending`; without one, of savings."""
        problem = self.strategy.problem
        needs = problem.needs[self.state, self.start :][: self.years, None]
        if wanted_spending is not None:
            return self.of(at.SPENDING) < needs * wanted_spending * (1 - _ROUNDING)
        # Savings that never were, have all become an annuity, or will fill again, have not run out.
        terms, facts = problem.books.terms[self.state], problem.books.years[self.state]
        inflows = terms[..., at.INFLOW].sum(axis=1) + np.maximum(-facts[:, at.OWED], 0.0)
        to_come = np.cumsum(inflows[::-1])[::-1][self.start :][: self.years, None] > 0
        ever = problem.opening @ terms[0, :, at.IS_SAVINGS] + inflows.sum() > 0
        all_bought = (problem.books.terms[ALL, ..., at.BUYS] == 1).any()
        is_empty = self.of(at.SAVINGS) - self.of(at.IN_RESERVE) <= _ROUNDING * problem.resources
        return (needs > 0) & ~to_come & is_empty & (ever and not all_bought)

    @property
    def _is_in_full(self) -> bool:
        return len(self.record.watched) == self.record.figures.shape[2]


def _middle(count: int) -> slice:
    reach = max(round(_AROUND_THE_MEDIAN * count), 1)
    return slice(max(count // 2 - reach, 0), count // 2 + reach)
