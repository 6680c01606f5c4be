"""The impatience that gives the median income the shape that the client asked for."""

import numpy as np

from core.household.wishes import PAYOUT_GROWTH, shape_span
from core.plan.policy import one_period_weights, solve
from core.plan.problem import Problem
from core.plan.simulation import incomes_in, market_paths, simulate_savings

# A fixed number of rough rounds keeps the result smooth while a slider moves.
_GRID_POINTS_BY_ROUND = (12, 28)
_ROUGH_PATHS = 1000


def impatience_for(problem: Problem) -> float:
    client = problem.client
    if client.impatience is not None:
        return client.impatience
    first = client.working_years
    span = min(
        shape_span(problem.own.from_age(client.payout_age)), client.account_years - 1 - first
    )
    wanted = PAYOUT_GROWTH[client.payout_shape]
    impatience = _first_guess(problem, slice(first, first + max(span, 1)), wanted)
    if span < 1:
        return impatience

    returns = market_paths(problem)[: first + span + 1]
    for grid_points in _GRID_POINTS_BY_ROUND:
        policy = solve(problem, impatience, grid_points)
        savings = simulate_savings(problem, policy, returns, min(client.paths, _ROUGH_PATHS))
        early, late = (
            incomes_in(year, problem, policy, np.median(savings[year], keepdims=True))[0]
            for year in (first, first + span)
        )
        # Without a first draw, it is the state pension that sets the shape.
        if early <= problem.secure_income[first] or late <= 0:
            break
        impatience += client.risk_aversion * (float(np.log(late / early)) / span - wanted)
    return impatience


def _first_guess(problem: Problem, years: slice, wanted_growth: float) -> float:
    """From the Euler equation of a client who holds the one-period weights for life."""
    aversion = problem.client.risk_aversion
    weights = one_period_weights(problem)
    market = problem.client.costs.net_market(problem.market)
    drift, variance = weights @ market.drifts, weights @ market.covariance @ weights
    mortality = np.mean(np.log(problem.survival_credit[years]) - problem.own.hazard[years])
    return float(drift + mortality + aversion * ((aversion - 2) * variance / 2 - wanted_growth))
