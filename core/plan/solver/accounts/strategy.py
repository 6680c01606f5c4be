"""The best policy for the accounts, and the rules that may replace it."""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.caching import cached_property
from core.numerics.compiler import in_threads
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.layout_kernels import Policy
from core.plan.solver.accounts.payment_kernels import open_year
from core.plan.solver.accounts.policy_kernels import solve_backwards
from core.plan.solver.accounts.problem import AccountsProblem
from core.plan.solver.accounts.typical import TypicalPath
from core.plan.solver.accounts.typical_kernels import Typical
from core.plan.solver.accounts.year_kernels import live_year
from core.plan.solver.lives import ALL


class Grid(NamedTuple):
    alone: int
    """The number of flexible amounts, in a year in which nothing is committed."""
    beside: int
    """And beside each committed one."""
    blocks: int
    """The number of committed amounts."""
    rough_below: float = 0.0
    """A state and year whose chance is less than this get the rough grid."""


FINE, ROUGH = Grid(48, 20, 9), Grid(20, 9, 5)
_BEND, _TOP_ALONE, _TOP_BESIDE = 0.02, 5.0, 1.3
"""Shares of the resources: flexible amounts are evenly spaced below the first, then geometric."""
_LEAST_SPREAD, _YEARLY_SPREAD, _MOST_SPREAD = 0.4, 0.22, 1.5
"""Of the logarithm of the committed amounts, on either side of the typical one."""
_SHARE_OF_THE_GUESS = 0.02
"""It says how the accounts are mixed in years in which the typical path has emptied them."""


@dataclass(frozen=True)
class AccountsStrategy:
    problem: AccountsProblem
    impatience: float
    policy: Policy
    guess: TypicalPath

    @classmethod
    def first(
        cls, problem: AccountsProblem, impatience: float, guess: TypicalPath, grid: Grid = ROUGH
    ) -> "AccountsStrategy":
        """A rough one, whose typical path shows later ones how the accounts are mixed."""
        return cls(
            problem, impatience, _solve(problem, impatience, guess.summary(problem), grid), guess
        )

    def solved(self, impatience: float, grid: Grid = FINE) -> "AccountsStrategy":
        """The best, with the accounts mixed as they are under this one."""
        policy = _solve(self.problem, impatience, self.typical, grid)
        return AccountsStrategy(self.problem, impatience, policy, self.guess)

    def spending(self, wanted: float) -> "AccountsStrategy":
        """Draw what leaves `wanted` while the savings last, and invest as before."""
        columns = {at.WAY: at.FOR_SPENDING, at.WANTED: wanted * self.problem.needs}
        return replace(self, problem=self.problem.with_columns(columns))

    def drawing(
        self, amount: float = 0.0, share: float = 0.0, first_share: float = 0.0
    ) -> "AccountsStrategy":
        """Before tax: an `amount`, a `share` of the savings, or a share of the first year's."""
        needs = self.problem.needs
        fixes = first_share * (np.arange(needs.shape[1]) == needs[ALL].astype(bool).argmax())
        columns = {at.WAY: at.BY_RULE, at.AMOUNT: amount * needs, at.SHARE: share, at.FIXES: fixes}
        return replace(self, problem=self.problem.with_columns(columns))

    def investing(self, weights: Floats) -> "AccountsStrategy":
        """In `weights[year, asset]`."""
        tables = self.policy.tables.copy()
        tables[..., at.WEIGHTS :] = weights[:, None]
        return replace(self, policy=self.policy._replace(tables=tables))

    def live(self, held: Floats, state: int, year: int) -> tuple[Floats, Floats]:
        """The figures and the weights of a year that opens with `held[row, path]`."""
        figures, books = np.empty((at.FIGURES, held.shape[1])), self.problem.books
        return figures, live_year(books, self.policy, state, year, held.copy(), figures)

    def without_flexible(self, held: Floats, state: int, year: int) -> float:
        """The income after tax from the rest of `held[row]`, with that state just begun."""
        books, left = self.problem.books, held[:, None].copy()
        if state != ALL:
            factors = books.terms[ALL, year - 1, :, at.CARRIED : at.PASSED]
            left[:, 0] *= factors[:, state] / np.maximum(factors[:, 0], 1e-300)
        left[books.terms[state, year, :, at.GROUP] == at.FLEXIBLE] = 0.0
        figures = np.empty((at.FIGURES, 1))
        open_year(books, state, year, left, figures)
        return max(float(figures[at.SPARE, 0]), 0.0)

    @cached_property
    def typical_path(self) -> TypicalPath:
        return TypicalPath.of(self.problem, self.policy)

    @cached_property
    def typical(self) -> Typical:
        return self.typical_path.blended(self.guess, _SHARE_OF_THE_GUESS).summary(self.problem)


def _solve(problem: AccountsProblem, impatience: float, typical: Typical, grid: Grid) -> Policy:
    """Each survivor first, since their problem is one person's; then everyone together."""
    policy, tastes = _empty_policy(problem, typical, grid), problem.tastes(impatience)

    def solve_state(state: int) -> None:
        years = problem.years_in[state]
        solve_backwards(problem.books, tastes, problem.markets, typical, policy, state, years)

    in_threads(solve_state, problem.own.states[1:])
    solve_state(ALL)
    return policy


def _empty_policy(problem: AccountsProblem, typical: Typical, grid: Grid) -> Policy:
    """With its grids. Each block starts with two rows that keep nothing flexible."""
    committed = typical.sizes[..., at.COMMITTED]
    has_two = committed > 1e-9 * problem.unit
    is_rough = problem.own.chances < grid.rough_below
    shapes = np.ones((*committed.shape, 2), int)
    points = max(grid.blocks * (grid.beside + 1) * bool(has_two.any()), grid.alone + 1)
    tables = np.zeros((*committed.shape, points, at.WEIGHTS + len(problem.market.drifts)))
    for own, where in ((grid, ~is_rough), (ROUGH, is_rough)):
        if (alone := where & ~has_two).any():
            shapes[alone] = 1, own.alone + 1
            tables[alone, : own.alone + 1, at.KEPT] = problem.resources * _amounts(
                own.alone, _TOP_ALONE
            )
        if (beside := where & has_two).any():
            years, rows = np.nonzero(beside)[1], slice(own.blocks * (own.beside + 1))
            factors = _factors(own.blocks, committed.shape[1])[years]
            # The two groups are invested alike, so they are mostly large together.
            kept = (0.3 + 0.7 * factors)[..., None] * _amounts(own.beside, _TOP_BESIDE)
            shapes[beside] = own.blocks, own.beside + 1
            tables[beside, rows, at.KEPT] = problem.resources * kept.reshape(len(years), -1)
            sizes = committed[beside, None] * factors
            tables[beside, rows, at.KEPT_COMMITTED] = sizes.repeat(own.beside + 1, axis=1)
    return Policy(tables, shapes)


@cache
def _amounts(count: int, top: float) -> Floats:
    """Flexible ones, as shares of the resources."""
    return np.append(0.0, _BEND * np.expm1(np.linspace(0, np.log1p(top / _BEND), count)))


@cache
def _factors(blocks: int, years: int) -> Floats:
    """By year and block: the committed amount, over the typical one."""
    spread = np.minimum(_LEAST_SPREAD + _YEARLY_SPREAD * np.sqrt(np.arange(years)), _MOST_SPREAD)
    factors = np.exp(np.outer(spread, np.linspace(-1, 1, blocks - 2)))
    return np.column_stack([np.zeros(years), factors, 6 * factors[:, -1]])
