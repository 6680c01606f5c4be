"""The impatience that gives the median spending the shape that the client asked for."""

import numpy as np

from core.household.wishes import PAYOUT_GROWTH, shape_span
from core.numerics.arrays import Floats
from core.numerics.distribution import even_percentile
from core.plan.ledger.one_pot import Ledger
from core.plan.solver.lives import ALL
from core.plan.solver.policy import solve
from core.plan.solver.policy_kernels import DRAW, INVESTED, SPENDING
from core.plan.solver.problem import Problem
from core.plan.solver.simulation import carry_forward, decisions, markets_of

_ROUGH_POINTS, _ROUGH_PATHS = 32, 377
_WIDE_MISS = (0.005, 0.008)
"""In yearly growth. Over this range a second round fades in, so that no slider makes a jump."""
_LEAST_FOR_A_COUPLE = -0.1


def impatience_for(ledger: Ledger) -> float:
    """It is tuned before any annuity, so that buying one does not change the preferences."""
    client, problem = ledger.client, ledger.without_annuity
    if client.impatience is not None:
        return client.impatience
    first = min(client.pension_year, client.account_years - 1)
    expected = min(shape_span(life.from_age(life.age + first)) for life in problem.own.people)
    span = min(expected, client.account_years - 1 - first)
    wanted = PAYOUT_GROWTH[client.payout_shape]
    impatience = _first_guess(problem, slice(first, first + max(span, 1)), wanted)
    # One of a couple who is near death must not make the other endlessly patient.
    least = _LEAST_FOR_A_COUPLE if client.has_partner else -np.inf
    impatience = max(impatience, least)
    if span < 1:
        return impatience

    # The same whatever the seed, which must not change the client's preferences.
    returns = markets_of(problem, 0, _ROUGH_PATHS)
    savings = np.full((first + span + 1, _ROUGH_PATHS), float(problem.opening_savings))

    def corrected(guess: float) -> float:
        policy = solve(problem, guess, _ROUGH_POINTS, rough=True)
        carry_forward(problem, policy, returns, savings)
        medians = even_percentile(savings[first:], 50)[:, None]
        draws, spending, invested = (
            decisions(problem, policy, medians, column, first)[:, 0]
            for column in (DRAW, SPENDING, INVESTED)
        )
        growth = _chosen_growth(draws, spending, invested)
        return guess if growth is None else max(guess + problem.aversion * (growth - wanted), least)

    once = corrected(impatience)
    share = float(np.interp(abs(once - impatience) / problem.aversion, _WIDE_MISS, (0, 1)))
    return once + share * (corrected(once) - once) if share else once


def _chosen_growth(draws: Floats, spending: Floats, invested: Floats) -> float | None:
    """The mean yearly growth; None if it is the secure income alone that sets the shape."""
    waits_for_a_fall = spending.min() < spending[0]  # As when part-time pay ends.
    if not (draws[0] > 0 or waits_for_a_fall) or spending.min() <= 0:
        return None
    rises = np.diff(np.log(spending))
    # No impatience can bring forward money that is yet to come, or save income that is not drawn.
    chosen = ((invested[:-1] > 0) | (rises <= 0)) & np.maximum.accumulate(draws[:-1] > 0)
    return float(rises[chosen].mean()) if chosen.any() else None


def _first_guess(problem: Problem, years: slice, wanted_growth: float) -> float:
    """From the Euler equation of a household that holds the one-period weights for life."""
    aversion, weights = problem.aversion, problem.one_period_weights
    market = problem.net_market
    drift, variance = weights @ market.drifts, weights @ market.covariance @ weights
    moves = problem.own.moves[ALL, years]
    living = moves.sum(axis=1) if problem.heirs.get_the_pot else moves[:, 0]
    price = problem.prices[ALL, years, 0]
    mortality = np.mean(np.log(np.maximum(living, 1e-300) / np.maximum(price, 1e-300)))
    return float(drift + mortality + aversion * ((aversion - 2) * variance / 2 - wanted_growth))
