"""A policy for life, with its fork if it has one."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.caching import cached_property
from core.plan.solver.fork import Branches, Exchange, Fork
from core.plan.solver.lives import ALL
from core.plan.solver.policy import GRID_POINTS, Ending, Policy, end_at, solve
from core.plan.solver.problem import Problem
from core.plan.solver.value import Valuation, value

_BRANCH_GRID_POINTS = 48


@dataclass(frozen=True)
class Strategy:
    problem: Problem
    policy: Policy
    """Up to the fork."""
    fork: Fork | None = None

    @classmethod
    def best(
        cls,
        problem: Problem,
        impatience: float,
        fork: Fork | None = None,
        grid_points: int = GRID_POINTS,
    ) -> "Strategy":
        ending = Ending(fork.exchange.year, fork.levels) if fork else None
        return cls(problem, solve(problem, impatience, grid_points, ending=ending), fork)

    @classmethod
    def forking(cls, problem: Problem, policy: Policy, fork: Fork) -> "Strategy":
        """`policy` is followed up to the fork, whatever lies beyond."""
        own = replace(
            policy, tables=policy.tables.copy(), survivor_tables=policy.survivor_tables.copy()
        )
        end_at(problem, own, Ending(fork.exchange.year, lambda _, savings: savings))
        return cls(problem, own, fork)

    def changed(self, change: Callable[[Problem, Policy], Policy]) -> "Strategy":
        """With a `change` to the policy before the fork, and to each after it."""
        policy = change(self.problem, self.policy)
        if not self.fork:
            return Strategy(self.problem, policy)
        branches = self.fork.branches
        later = replace(branches, policies=list(map(change, branches.problems, branches.policies)))
        return self.forking(self.problem, policy, replace(self.fork, branches=later))

    @cached_property
    def sure_income(self) -> float:
        """Zero if the household, or heirs who are wished for, can be left with nothing."""
        return float(self.sure_income_with(self.problem.opening_savings))

    def sure_income_with(self, opening_savings: Floats | float) -> Floats:
        savings = np.asarray(opening_savings * self.problem.share_kept[0])
        if self.fork and self.fork.exchange.year == 0:
            return self.fork.values(ALL, savings)
        return self._valuation.at(ALL, 0, savings)

    @cached_property
    def _valuation(self) -> Valuation:
        ending = Ending(self.fork.exchange.year, self.fork.values) if self.fork else None
        return value(self.problem, self.policy, ending=ending)


def best_branches(
    exchange: Exchange,
    ladder: Floats,
    problem_with: Callable[[float], Problem],
    impatience: float,
) -> Branches:
    def branch(income: float) -> tuple[Problem, Policy]:
        problem = problem_with(income)
        return problem, solve(problem, impatience, _BRANCH_GRID_POINTS, start=exchange.year)

    return Branches.of(exchange.year, ladder, branch)
