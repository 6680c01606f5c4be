"""Simulated lives under a policy. Every plan with the same seed meets the same markets.

Each year the lives are put in order of their savings, and dealt an even spread of markets by rank.
"""

from functools import lru_cache

import numpy as np

from core.assumptions.market import Market
from core.mortality.curve import FINAL_AGE
from core.numerics.arrays import Floats, Integers
from core.numerics.lattice import even_shocks
from core.plan.solver import simulation_kernels
from core.plan.solver.lives import ALL
from core.plan.solver.policy import Policy
from core.plan.solver.problem import Problem

_YOUNGEST = 18
_PATHS_FOR_ONE_RANKED, _FEWEST_RANKED = 4, 250


def market_paths(problem: Problem) -> Floats:
    """Gross returns by year from today, rank and asset. They go with the younger's age."""
    count = max(problem.paths // _PATHS_FOR_ONE_RANKED, _FEWEST_RANKED)
    return markets_of(problem, problem.seed, count)


def markets_of(problem: Problem, seed: int, count: int) -> Floats:
    returns = returns_by_age(problem.market, seed, count)[-problem.own.years :]
    return with_first_year_shortened(problem, returns)


def with_first_year_shortened(problem: Problem, returns: Floats) -> Floats:
    if problem.first_year == 1:
        return returns
    costs, returns = problem.costs, returns.copy("K")
    net = costs.over_part_of_a_year(
        costs.net_returns(returns[0]), problem.market, problem.first_year
    )
    returns[0] = (net - costs.offsets) / costs.scales
    return returns


def carry_forward(
    problem: Problem,
    policy: Policy,
    returns: Floats,
    savings: Floats,
    start: int = 0,
    state: int = ALL,
    *,
    by_rank: bool = True,
) -> Integers:
    """Fill `savings[year, rank]` from its first row, for the year `start`. Say whose they are."""
    lives = np.empty(savings.shape, np.int32)
    lives[0] = np.arange(savings.shape[1])
    simulation_kernels.advance_savings(
        policy.tables_in(state)[start:],
        problem.inflows[state, start:],
        problem.share_kept[start:],
        by_asset(returns[start:]),
        problem.costs.scales,
        problem.costs.offsets,
        by_rank,
        savings,
        lives,
    )
    return lives


def by_asset(returns: Floats) -> Floats:
    """By year, asset and market, as the kernels want them. The usual markets are stored so."""
    return np.ascontiguousarray(returns.transpose(0, 2, 1))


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


@lru_cache(maxsize=6)
def returns_by_age(market: Market, seed: int, count: int) -> Floats:
    """Drawn once and kept, so that charts do not jitter."""
    assets, generator = len(market.drifts), np.random.default_rng(seed)
    # The most even dimension goes to what moves a mixed portfolio.
    mixed = market.loadings @ np.sqrt(market.volatilities)
    turn = np.linalg.qr(np.column_stack([mixed, np.eye(assets)[:, 1:]])).Q.T.astype(np.float32)
    shocks = np.array([even_shocks(count, assets, generator) for _ in range(_YOUNGEST, FINAL_AGE)])
    return by_asset(market.gross_returns(shocks @ turn)).transpose(0, 2, 1)
