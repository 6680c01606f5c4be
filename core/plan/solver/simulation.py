"""Simulated lives under a policy. Every plan with the same seed meets the same markets."""

from functools import lru_cache

import numpy as np

from core.assumptions.market import Market
from core.mortality.curve import FINAL_AGE
from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads, pieces
from core.plan.solver import simulation_kernels
from core.plan.solver.lives import ALL
from core.plan.solver.policy import BEND, Policy
from core.plan.solver.problem import Problem

_YOUNGEST = 18
_PATHS_PER_PIECE = 5000


def market_paths(problem: Problem) -> Floats:
    """Gross returns by year from today, path and asset. They go with the younger's age."""
    returns = _returns_by_age(problem.market, problem.seed, problem.paths)[-problem.own.years :]
    return with_first_year_shortened(problem, returns)


def with_first_year_shortened(problem: Problem, returns: Floats) -> Floats:
    if problem.first_year == 1:
        return returns
    costs, returns = problem.costs, returns.copy()
    net = costs.over_part_of_a_year(
        costs.net_returns(returns[0]), problem.market, problem.first_year
    )
    returns[0] = (net - costs.offsets) / costs.scales
    return returns


def simulate_savings(problem: Problem, policy: Policy, returns: Floats, paths: int = 0) -> Floats:
    """The account by birthday and path, before that year's payments: on all or the first paths."""
    savings = np.empty((min(len(returns), problem.years), paths or returns.shape[1]))
    savings[0] = problem.opening_savings
    carry_forward(problem, policy, returns, savings)
    return savings


def carry_forward(
    problem: Problem,
    policy: Policy,
    returns: Floats,
    savings: Floats,
    start: int = 0,
    state: int = ALL,
) -> None:
    """Fill `savings[year, path]` from its first row, which is for the year `start`."""
    costs = problem.costs

    def advance(piece: slice) -> None:
        simulation_kernels.advance_savings(
            policy.tables_in(state)[start:],
            problem.inflows[state, start:],
            problem.share_kept[start:],
            returns[start:],
            costs.scales,
            costs.offsets,
            BEND * problem.resources,
            piece.start,
            piece.stop,
            savings,
        )

    in_threads(advance, pieces(savings.shape[1], _PATHS_PER_PIECE))


def decisions(
    problem: Problem, policy: Policy, savings: Floats, column: int, start: int = 0, state: int = ALL
) -> Floats:
    """What the policy does with each of `savings[year, path]`, whose first year is `start`."""
    return simulation_kernels.decide(
        policy.tables_in(state)[start:],
        problem.inflows[state, start:],
        problem.share_kept[start:],
        np.ascontiguousarray(savings),
        column,
    )


@lru_cache(maxsize=2)
def _returns_by_age(market: Market, seed: int, paths: int) -> Floats:
    """Drawn once and kept, so that charts do not jitter. Paths come in mirrored pairs."""
    returns = np.empty((FINAL_AGE - _YOUNGEST, paths, len(market.drifts)), np.float32)

    def draw(year: int) -> None:
        generator = np.random.default_rng([seed, year])
        shocks = generator.standard_normal(((paths + 1) // 2, returns.shape[2]), np.float32)
        returns[year, 0::2] = market.gross_returns(shocks)
        returns[year, 1::2] = market.gross_returns(-shocks[: paths // 2])

    in_threads(draw, range(len(returns)))
    return returns
