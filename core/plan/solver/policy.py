"""The best decision in every state, at every age and every level of savings."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from core.assumptions.market import Costs, Market
from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads
from core.numerics.normal_rules import normal_rule, rough_normal_rule
from core.plan.solver.lives import ALL
from core.plan.solver.policy_kernels import (
    CASH,
    HOLDINGS,
    LEVEL,
    Survivors,
    Terms,
    Years,
    rows_needed,
    solve_backwards,
)
from core.plan.solver.problem import Problem

GRID_POINTS = 64
_BEND, _TOP = 0.02, 5


@dataclass(frozen=True)
class Policy:
    impatience: float
    tables: Floats
    """While everyone is alive: by year, row and column (see `policy_kernels`)."""
    survivor_tables: Floats
    """The same for the client alone and the partner alone; empty without a partner."""
    opening_weights: Floats
    """How the first unit of savings would be invested today."""

    def tables_in(self, state: int) -> Floats:
        return self.tables if state == ALL else self.survivor_tables[state - 1]


class Ending(NamedTuple):
    """A year from which on the problem is solved elsewhere."""

    year: int
    worth: Callable[[int, Floats], Floats]
    """Of the savings then, in a state."""


def solve(
    problem: Problem,
    impatience: float,
    grid_points: int = GRID_POINTS,
    *,
    start: int = 0,
    ending: Ending | None = None,
    rough: bool = False,
) -> Policy:
    """Each survivor first, since their problem is one person's; then everyone together."""
    lives = problem.own
    grid = problem.resources * unit_grid(grid_points)
    weights = np.tile(problem.one_period_weights, (len(lives.states), grid_points, 1))
    others, knots = len(lives.states) - 1, problem.draw_curves.shape[2]
    columns = HOLDINGS + weights.shape[2]
    rows = rows_needed(grid_points, knots, 0 if problem.heirs.get_the_pot else others)
    alone = np.zeros((others, lives.years, rows_needed(grid_points, knots, 0), columns))
    policy = Policy(impatience, np.zeros((problem.years, rows, columns)), alone, weights[ALL, 0])
    if ending:
        end_at(problem, policy, ending)
    reaches = np.zeros((1 + others, lives.years, len(grid)))
    survivors = Survivors(problem.inflows[1:], alone, reaches[1:])
    nobody = Survivors(*(part[:0] for part in survivors))

    def solve_state(state: int) -> None:
        years = years_of(problem, state, impatience)
        end = ending.year if ending else lives.years_in(state)
        for span, terms in spans(problem, start, end, rough=rough):
            solve_backwards(
                years,
                terms,
                nobody if state else survivors,
                grid,
                span,
                weights[state],
                policy.tables_in(state),
                reaches[state],
            )

    in_threads(solve_state, lives.states[1:])
    solve_state(ALL)
    return policy


def end_at(problem: Problem, policy: Policy, ending: Ending) -> None:
    """That year's tables then hold nothing but the level of each amount of cash."""
    for state in problem.own.states:
        table = policy.tables_in(state)[ending.year]
        savings = problem.resources * unit_grid(len(table) - 1)
        table[:, CASH] = savings + problem.inflows[state, ending.year]
        table[:, LEVEL] = ending.worth(state, savings)


def years_of(problem: Problem, state: int, impatience: float) -> Years:
    years, closing = problem.own.years, problem.closing_year
    return Years(
        inflow=problem.inflows[state],
        is_open=np.arange(years) < (years if closing is None else closing),
        patience=np.exp(-impatience) * problem.own.moves[state],
        price=problem.prices[state],
        last_death=problem.own.last_death[state],
        last_death_price=problem.insured.last_death[state],
        threshold=problem.heirs.threshold,
        heirs_keep=problem.heirs.kept[state],
        draw_curves=problem.draw_curves[state],
    )


def spans(
    problem: Problem, start: int, end: int, *, rough: bool = False
) -> list[tuple[tuple[int, int], Terms]]:
    """Those years with their terms, the latest first. A short first year has returns of its own."""
    terms = _terms_of(problem, rough)
    if start or not end or problem.first_year == 1:
        return [((start, end), terms)]
    returns = problem.costs.over_part_of_a_year(terms.returns, problem.market, problem.first_year)
    return [((1, end), terms), ((0, 1), terms._replace(returns=returns))]


def _terms_of(problem: Problem, rough: bool) -> Terms:
    heirs = problem.heirs
    return Terms(
        float(problem.aversion),
        heirs.get_the_pot,
        1.0 if heirs.get_the_pot else float(heirs.share),
        float(heirs.years),
        problem.limits,
        *_yearly_returns(problem.market, problem.costs, rough),
    )


@lru_cache(maxsize=8)
def _yearly_returns(market: Market, costs: Costs, rough: bool) -> tuple[Floats, Floats]:
    """After costs, at the nodes of the quadrature, and their probabilities."""
    shocks, probabilities = (rough_normal_rule if rough else normal_rule)(len(market.drifts))
    return costs.net_returns(market.gross_returns(shocks)), probabilities


@cache
def unit_grid(points: int) -> Floats:
    """Amounts invested, as shares of the resources: none, then evenly spaced, then geometric.

    The policy is nearly linear far out, so one distant point serves for all that is beyond.
    """
    return np.concatenate([[0.0], np.geomspace(_BEND + 1e-4, _TOP, points - 1) - _BEND, [1e9]])
