"""Simulated lives under a policy. Every plan with the same seed meets the same markets."""

from functools import lru_cache

import numpy as np

from core.assumptions.market import Market
from core.mortality.curve import FINAL_AGE
from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads, pieces
from core.plan import simulation_kernels
from core.plan.policy import BEND, Policy
from core.plan.policy_kernels import DRAW
from core.plan.problem import Problem

_YOUNGEST = 18
_PATHS_PER_PIECE = 5000


def market_paths(problem: Problem) -> Floats:
    """Gross returns by year from today, path and asset."""
    client = problem.client
    return _returns_by_age(problem.market, client.seed, client.paths)[client.age - _YOUNGEST :]


def simulate_savings(problem: Problem, policy: Policy, returns: Floats, paths: int = 0) -> Floats:
    """The account by birthday and path, before that year's payments: on all or the first paths."""
    savings = np.zeros((len(returns), paths or returns.shape[1]))
    savings[0] = problem.opening_savings
    share_kept, costs = problem.share_kept, problem.client.costs
    bend = BEND * problem.resources

    def advance(piece: slice) -> None:
        simulation_kernels.advance_savings(
            policy.tables,
            problem.premiums,
            share_kept,
            returns,
            costs.scale,
            costs.offset,
            bend,
            piece.start,
            piece.stop,
            savings,
        )

    in_threads(advance, pieces(savings.shape[1], _PATHS_PER_PIECE))
    return savings


def decisions(problem: Problem, policy: Policy, savings: Floats, column: int) -> Floats:
    """What the policy does with each of `savings[year, path]`."""
    return simulation_kernels.decide(
        policy.tables, problem.premiums, problem.share_kept, np.ascontiguousarray(savings), column
    )


def incomes(problem: Problem, policy: Policy, savings: Floats) -> Floats:
    """The total income for each of `savings[year, path]`."""
    return decisions(problem, policy, savings, DRAW) + problem.secure_income[: len(savings), None]


def incomes_in(year: int, problem: Problem, policy: Policy, savings: Floats) -> Floats:
    """The total income in one year, for each of that year's `savings`."""
    only = slice(year, year + 1)
    draws = simulation_kernels.decide(
        policy.tables[only], problem.premiums[only], problem.share_kept[only], savings[None], DRAW
    )
    return draws[0] + problem.secure_income[year]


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
