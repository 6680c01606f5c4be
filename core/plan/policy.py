"""The best decision at every age and every level of savings."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from core.assumptions.market import Costs, Market
from core.numerics.arrays import Floats
from core.numerics.normal_rules import normal_rule
from core.plan import policy_kernels
from core.plan.policy_kernels import EXTRA_ROWS, HOLDINGS, Years
from core.plan.portfolio_kernels import improve_weights
from core.plan.problem import Problem

GRID_POINTS = 64
BEND, _TOP = 0.02, 5


@dataclass(frozen=True)
class Policy:
    impatience: float
    tables: Floats
    """By year, grid row and column (see `policy_kernels`), for each year that the account lasts."""
    opening_weights: Floats
    """How the first unit of savings would be invested today."""


def solve(problem: Problem, impatience: float, grid_points: int = GRID_POINTS) -> Policy:
    client = problem.client
    years = Years(
        premium=problem.premiums,
        secure_income=problem.secure_income,
        retired=problem.retired,
        death_chance=problem.insured.death_chance,
        death_sum_multiple=problem.death_sum_multiple,
        survival_credit=problem.survival_credit,
        log_patience=-impatience - problem.own.hazard,
    )
    grid = problem.resources * _unit_grid(grid_points)
    returns, probabilities = _yearly_returns(problem.market, client.costs)
    weights = np.tile(one_period_weights(problem), (grid_points, 1))
    shape = (client.account_years, grid_points + EXTRA_ROWS, HOLDINGS + weights.shape[1])
    tables = np.empty(shape)
    policy_kernels.solve_backwards(
        years,
        grid,
        returns,
        probabilities,
        client.risk_aversion,
        client.heirs_share,
        *client.weight_limits,
        weights,
        tables,
    )
    return Policy(impatience, tables, weights[0])


@lru_cache(maxsize=8)
def _yearly_returns(market: Market, costs: Costs) -> tuple[Floats, Floats]:
    """After costs, at the nodes of the quadrature, and their probabilities."""
    shocks, probabilities = normal_rule(len(market.drifts))
    return costs.net_returns(market.gross_returns(shocks)), probabilities


@cache
def _unit_grid(points: int) -> Floats:
    """Amounts invested, as shares of the client's resources: evenly spaced, then geometric.

    The policy is nearly linear far out, so one distant point serves for all that is beyond.
    """
    return np.append(np.geomspace(BEND + 1e-4, _TOP, points - 1) - BEND, 1e9)


def one_period_weights(problem: Problem) -> Floats:
    """Merton's weights within the client's limits, as if the savings were all there is."""
    lowest, highest = problem.client.weight_limits
    room = highest - lowest
    weights = lowest + room * ((1 - lowest.sum()) / room.sum() if room.any() else 0.0)
    market = problem.client.costs.net_market(problem.market)
    curvature = problem.client.risk_aversion * market.covariance
    slope = np.array(market.drifts) - curvature @ weights
    improve_weights(weights, slope, curvature, lowest, highest)
    return weights
