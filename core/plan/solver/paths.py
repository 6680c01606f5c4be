"""Market paths of a household that follows a strategy and stays in one state."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.numerics.arrays import Flags, Floats, Integers
from core.numerics.caching import cached_property
from core.numerics.compiler import in_threads
from core.plan.solver import simulation_kernels
from core.plan.solver.fork import Branches
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.policy import Policy
from core.plan.solver.policy_kernels import DEATH_SUM, DRAW, FOR_SURVIVORS, HOLDINGS, INVESTED
from core.plan.solver.problem import Problem
from core.plan.solver.simulation import by_asset, carry_forward, decisions
from core.plan.solver.strategy import Strategy

_SURVIVOR_PATHS = 1000
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Paths:
    """Arrays are by year from `start`, and by place. Up to a fork, each year is in rising order."""

    strategy: Strategy
    returns: Floats
    state: int
    start: int
    savings: Floats
    """Before that year's payments."""
    fixed: Floats | None = None
    """The income that each path has fixed at the fork. The paths are then in its rising order."""
    lives: Integers | None = None
    """Which life is in each place."""

    @classmethod
    def from_today(
        cls, strategy: Strategy, returns: Floats, years: int = 0, *, by_rank: bool = True
    ) -> "Paths":
        """Unless `by_rank`, each life meets its own column of the `returns`."""
        savings = np.empty((years or strategy.problem.years, returns.shape[1]))
        savings[0] = strategy.problem.opening_savings
        return cls(strategy, returns, ALL, 0, savings)._filled(by_rank)

    def only(self, first: int, years: int = 1) -> "Paths":
        savings = self.savings[first - self.start :][:years]
        return replace(self, start=first, savings=savings, lives=None)

    def by_life(self, values: NDArray[Any]) -> NDArray[Any]:
        """`values[year, place]` with a column for each life, for what depends on its past."""
        assert self.lives is not None
        followed = np.empty_like(values)
        np.put_along_axis(followed, self.lives, values, axis=1)
        return followed

    def decided(self, column: int) -> Floats:
        """One column of the policy."""
        strategy, before = self.strategy, self._years_before_fork
        found = np.empty(self.savings.shape)
        if before:
            found[:before] = decisions(
                strategy.problem,
                strategy.policy,
                self.savings[:before],
                column,
                self.start,
                self.state,
            )
        if before < len(found):
            held, branches = self._held(), self._branches

            def between_rungs(rung: tuple[int, slice, Floats]) -> None:
                index, paths, share = rung
                low, high = (
                    decisions(
                        branches.problems[k],
                        branches.policies[k],
                        held[:, paths],
                        column,
                        self.start + before,
                        self.state,
                    )
                    for k in (index, index + 1)
                )
                found[before:, paths] = low + share * (high - low)

            in_threads(between_rungs, self._rungs())
        return found

    def _paid(self, per_unit: Floats) -> Floats:
        """What the income that was fixed at the fork gives, if 1 of it gives `per_unit[year]`."""
        fixed = np.zeros(self.savings.shape[1]) if self.fixed is None else self.fixed
        return np.outer(per_unit[self.start :][: len(self.savings)], fixed)

    @cached_property
    def draws(self) -> Floats:
        return self.decided(DRAW)

    def taken(self) -> Floats:
        """The draw, with what the fixed income pays."""
        fork, draws = self.strategy.fork, self.draws
        if not fork:
            return draws
        return draws + self._paid(fork.exchange.payments[self.state] * self.strategy.problem.paying)

    def taken_at(self, rank: int) -> Floats:
        """A column of what is taken each year at that place from the least."""
        if self.fixed is None:
            return replace(self, savings=self.savings[:, [rank]]).taken()
        return np.partition(self.taken(), rank)[:, [rank]]

    def to_heirs(self) -> Floats:
        fork, death_sums = self.strategy.fork, self.decided(DEATH_SUM)
        return death_sums + self._paid(fork.exchange.to_heirs) if fork else death_sums

    def spending(self, taken: Floats) -> Floats:
        problem = self.strategy.problem
        paying = problem.paying[self.start :][: len(taken), None]
        return paying * problem.net_income.after(taken, self.state, self.start)

    def after_death(
        self, survivor: int, year: int, years: int, count: int = _SURVIVOR_PATHS
    ) -> "Paths":
        """The survivor's `years` after a death in `year`, from an even spread of these paths."""
        then, total = self.only(year), self.savings.shape[1]
        count = min(count, total)
        chosen = (2 * np.arange(count) + 1) * total // (2 * count)
        fixed = None if then._years_before_fork or self.fixed is None else self.fixed[chosen]
        then, strategy = replace(then, savings=then.savings[:, chosen], fixed=fixed), self.strategy

        amounts = then.decided(FOR_SURVIVORS + survivor - 1)[0]
        if fixed is None:
            weights = _weights(strategy.problem, strategy.policy, survivor, year, amounts)
        else:
            weights, branches = np.empty((count, self.returns.shape[2])), self._branches
            for index, paths, share in then._rungs():
                low, high = (
                    _weights(
                        branches.problems[k], branches.policies[k], survivor, year, amounts[paths]
                    )
                    for k in (index, index + 1)
                )
                weights[paths] = low + share[:, None] * (high - low)
        alone = np.empty((years, count))
        growth = strategy.problem.costs.net_returns(self.returns[year, :count].astype(float))
        alone[0] = amounts * (weights * growth).sum(axis=1)
        return Paths(strategy, self.returns, survivor, year + 1, alone, fixed)._filled()

    @property
    def household(self) -> Lives:
        return self.strategy.problem.own

    @property
    def years(self) -> int:
        return len(self.savings)

    def is_short(self, wanted_spending: float | None) -> Flags:
        """Of `wanted_spending`; without one, of savings."""
        problem, fork = self.strategy.problem, self.strategy.fork
        years = self.start + np.arange(len(self.savings))
        paying = problem.paying[years, None]
        if wanted_spending is not None:
            enough = problem.needs[self.state] * wanted_spending * (1 - _ROUNDING)
            return paying & (self.spending(self.taken()) < enough)
        # Savings that never were, have all become an annuity, or will fill again, have not run out.
        ever = problem.opening_savings + problem.inflows[ALL, : problem.payout_year].sum() > 0
        all_bought = fork is not None and fork.exchange.spent[ALL] == 1
        to_come = np.cumsum(problem.inflows[self.state, ::-1])[::-1][years, None] > 0
        is_empty = self.savings <= _ROUNDING * problem.resources
        return paying & ~to_come & is_empty & (ever and not all_bought)

    @property
    def _years_before_fork(self) -> int:
        fork, years = self.strategy.fork, len(self.savings)
        return min(max(fork.exchange.year - self.start, 0), years) if fork else years

    @property
    def _branches(self) -> Branches:
        assert self.strategy.fork
        return self.strategy.fork.branches

    def _held(self) -> Floats:
        """The savings from the fork on, without what is spent at it."""
        assert self.strategy.fork
        exchange, held = self.strategy.fork.exchange, self.savings[self._years_before_fork :].copy()
        if self.start <= exchange.year:
            held[0] *= 1 - exchange.spent[self.state]
        return held

    def _rungs(self) -> Iterator[tuple[int, slice, Floats]]:
        """Each rung that has paths above it, those paths, and how far they are towards the next."""
        assert self.fixed is not None
        ladder = self._branches.ladder
        edges = [0, *np.searchsorted(self.fixed, ladder[1:-1]), len(self.fixed)]
        for index, (low, high) in enumerate(pairwise(ladder)):
            paths = slice(edges[index], edges[index + 1])
            if paths.stop > paths.start:
                yield index, paths, np.minimum((self.fixed[paths] - low) / (high - low), 1.0)

    def _filled(self, by_rank: bool = True) -> "Paths":
        """From the first row of the savings."""
        strategy, savings, before = self.strategy, self.savings, self._years_before_fork
        problem, state, fixed = strategy.problem, self.state, self.fixed
        lives: Integers = np.arange(savings.shape[1], dtype=np.int32)[None]
        if fixed is None:
            early = savings[: before + 1]
            lives = carry_forward(
                problem, strategy.policy, self.returns, early, self.start, state, by_rank=by_rank
            )
        if not strategy.fork or before == len(savings):
            return replace(self, lives=lives)
        exchange, year = strategy.fork.exchange, self.start + before
        if fixed is None:
            fixed = savings[before] * problem.share_kept[year] * exchange.rates[state]
        lives = np.pad(lives, ((0, len(savings) - len(lives)), (0, 0)), "edge")
        paths = replace(self, fixed=fixed, lives=lives)
        held, branches, costs = paths._held(), self._branches, problem.costs
        returns = by_asset(self.returns[year:])
        markets = np.arange(len(fixed), dtype=np.int32) if by_rank else lives[-1]

        def advance(rung: tuple[int, slice, Floats]) -> None:
            index, among, share = rung
            low, high = branches.problems[index : index + 2]
            own = held[:, among].copy()
            simulation_kernels.advance_between(
                branches.policies[index].tables_in(state)[year:],
                branches.policies[index + 1].tables_in(state)[year:],
                low.inflows[state, year:],
                high.inflows[state, year:],
                problem.share_kept[year:],
                returns,
                costs.scales,
                costs.offsets,
                exchange.payments[state, year:],
                fixed[among],
                share,
                markets[among],
                by_rank,
                own,
            )
            savings[before + 1 :, among] = own[1:]

        in_threads(advance, paths._rungs())
        return paths


def _weights(problem: Problem, policy: Policy, survivor: int, year: int, amounts: Floats) -> Floats:
    """By path and asset, how the `amounts` that were meant for a survivor are invested."""
    table = policy.tables_in(ALL if problem.heirs.get_the_pot else survivor)[year]
    held = [np.interp(amounts, table[:, INVESTED], column) for column in table[:, HOLDINGS:].T]
    return np.column_stack(held) / np.maximum(amounts, 1e-300)[:, None]
