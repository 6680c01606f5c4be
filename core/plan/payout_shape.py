"""The impatience that gives the median spending the shape that the client asked for."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.household.wishes import PAYOUT_GROWTH
from core.numerics.arrays import Floats
from core.numerics.distribution import even_percentile
from core.plan.ledger.accounts import AccountsLedger
from core.plan.ledger.common import Ledger
from core.plan.ledger.one_pot import PotLedger
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.strategy import ROUGH
from core.plan.solver.lives import ALL
from core.plan.solver.policy import solve
from core.plan.solver.policy_kernels import DRAW, INVESTED, SPENDING
from core.plan.solver.problem import Problem, level_impatience
from core.plan.solver.simulation import carry_forward, decisions, markets_of

_ROUGH_POINTS, _ROUGH_PATHS = 32, 377
_WIDE_MISS = (0.005, 0.008)
"""In yearly growth. Over this range a second round fades in, so that no slider makes a jump."""
_FEWEST_YEARS = 4
"""Fewer show only how the last savings run out."""
_A_TRACE, _A_STEP = 0.02, 0.1
"""Of a year's spending. A trace of savings cannot smooth the step at which a pension begins."""
_Growth = Callable[[float], float | None]
"""Of the median spending, at an impatience. None if no impatience could change it."""


def impatience_for(ledger: Ledger) -> float:
    """It is tuned before any annuity, so that buying one does not change the preferences."""
    client = ledger.client
    if client.impatience is not None:
        return client.impatience
    (first, span), least = ledger.years_of_the_shape, ledger.least_impatience
    wanted, aversion = PAYOUT_GROWTH[client.payout_shape], client.risk_aversion
    guess, growth_at = _ways_to_tune(ledger, first, span)
    impatience = max(guess, least)
    if span < 1:
        return impatience

    def corrected(guess: float) -> float:
        growth = growth_at(guess)
        return guess if growth is None else max(guess + aversion * (growth - wanted), least)

    once = corrected(impatience)
    share = float(np.interp(abs(once - impatience) / aversion, _WIDE_MISS, (0, 1)))
    return once + share * (corrected(once) - once) if share else once


def _ways_to_tune(ledger: Ledger, first: int, span: int) -> tuple[float, _Growth]:
    if isinstance(ledger, PotLedger):
        return _of_one_pot(
            ledger.without_annuity, first, span, PAYOUT_GROWTH[ledger.client.payout_shape]
        )
    assert isinstance(ledger, AccountsLedger)
    plain = replace(ledger, annuity=None, partners_annuity=None) if ledger.annuity else ledger
    return _of_accounts(plain, first, span)


def _of_one_pot(problem: Problem, first: int, span: int, wanted: float) -> tuple[float, _Growth]:
    years = slice(first, first + max(span, 1))
    moves = problem.own.moves[ALL, years]
    living = moves.sum(axis=1) if problem.heirs.get_the_pot else moves[:, 0]
    credited = np.maximum(living, 1e-300) / np.maximum(problem.prices[ALL, years, 0], 1e-300)

    def growth_at(impatience: float) -> float | None:
        # The same whatever the seed, which must not change the client's preferences.
        returns = markets_of(problem, 0, _ROUGH_PATHS)
        savings = np.full((first + span + 1, _ROUGH_PATHS), float(problem.opening_savings))
        policy = solve(problem, impatience, _ROUGH_POINTS, rough=True)
        carry_forward(problem, policy, returns, savings)
        medians = even_percentile(savings[first:], 50)[:, None]
        draws, spending, invested = (
            decisions(problem, policy, medians, column, first)[:, 0]
            for column in (DRAW, SPENDING, INVESTED)
        )
        return _chosen_growth(draws, spending, invested)

    weights = problem.one_period_weights
    level = level_impatience(problem.net_market, weights, problem.aversion, credited)
    return level - problem.aversion * wanted, growth_at


def _of_accounts(ledger: AccountsLedger, first: int, span: int) -> tuple[float, _Growth]:
    """Only the flexible savings can shape the income."""
    problem, years = ledger.problem, slice(first, first + span + 1)
    rough = ledger.rough

    def growth_at(impatience: float) -> float | None:
        strategy = rough if impatience == rough.impatience else rough.solved(impatience, ROUGH)
        figures = strategy.typical_path.figures[ALL, years]
        spending, kept = figures[:, at.SPENDING], figures[:, at.IN_GROUP + at.FLEXIBLE]
        is_chosen = (kept[:-1] > _A_TRACE * problem.unit) & (spending[:-1] > 0) & (spending[1:] > 0)
        is_chosen &= np.abs(np.diff(spending)) < _A_STEP * spending[1:]
        # The tax on a large sum makes a step that is no part of the shape.
        is_plain = (figures[:, at.LUMP_SUM] == 0) & (problem.books.years[ALL, years, at.OWED] == 0)
        if (usual := is_chosen & is_plain[:-1] & is_plain[1:]).any():
            is_chosen = usual
        if is_chosen.sum() < min(_FEWEST_YEARS, span):
            return None
        return float(np.log(spending[1:][is_chosen] / spending[:-1][is_chosen]).mean())

    return rough.impatience, growth_at


def _chosen_growth(draws: Floats, spending: Floats, invested: Floats) -> float | None:
    """The mean yearly growth; None if it is the secure income alone that sets the shape."""
    waits_for_a_fall = spending.min() < spending[0]  # As when part-time pay ends.
    if not (draws[0] > 0 or waits_for_a_fall) or spending.min() <= 0:
        return None
    rises = np.diff(np.log(spending))
    # No impatience can bring forward money that is yet to come, or save income that is not drawn.
    chosen = ((invested[:-1] > 0) | (rises <= 0)) & np.maximum.accumulate(draws[:-1] > 0)
    return float(rises[chosen].mean()) if chosen.any() else None
