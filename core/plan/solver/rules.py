"""Policies that follow a rule for drawing, or for investing, in place of the best one."""

from dataclasses import replace

import numpy as np

from core.numerics.arrays import Floats
from core.plan.solver.policy import GRID_POINTS, Policy, unit_grid
from core.plan.solver.policy_kernels import (
    CASH,
    DEATH_SUM,
    DRAW,
    FOR_SURVIVORS,
    HOLDINGS,
    INVESTED,
    SPENDING,
)
from core.plan.solver.problem import Problem


def fixed_mix(problem: Problem, impatience: float, weights: Floats) -> Policy:
    """One pot in `weights[year, asset]`. It draws nothing, so `drawing` must follow."""
    grid = problem.resources * unit_grid(GRID_POINTS)
    tables = np.zeros((problem.own.years, len(grid), HOLDINGS + weights.shape[1]))
    tables[..., CASH], tables[..., DEATH_SUM:HOLDINGS] = grid, grid[:, None]
    tables[..., HOLDINGS:] = grid[:, None] * weights[:, None]
    survivors = np.repeat(tables[None], len(problem.own.states) - 1, axis=0)
    return Policy(impatience, tables[: problem.years], survivors, weights[0])


def drawing(problem: Problem, keeping: Policy, amounts: Floats, share: float = 0.0) -> Policy:
    """Draw `amounts[state, year]` while the savings last, and `share` of what that leaves.

    What is kept is used as `keeping` would use so much. Where that can keep nothing, as in the last
    year, it is followed.
    """
    net, paying = problem.net_income, problem.paying

    def in_state(state: int) -> Floats:
        given = keeping.tables_in(state)
        years = len(given)
        wanted, is_paying = (amounts[state] * paying)[:years, None], paying[:years, None]
        kept = _kept(problem, state, given)
        # The savings may not reach the amount: a row at each bend of the tax on the way to it.
        short = np.minimum(net.starts[state, :years], wanted)
        tables = np.concatenate([np.zeros((*short.shape, given.shape[2])), given], axis=1)
        draws = np.hstack([short, wanted + is_paying * kept * share / (1 - share)])
        tables[..., CASH], tables[..., DRAW] = draws + np.hstack([0 * short, kept]), draws
        tables[..., SPENDING] = is_paying * net.after(draws, state)
        keeps_nothing = kept[:, -1] <= kept[:, -2]
        tables[keeps_nothing] = np.pad(
            given[keeps_nothing], ((0, 0), (short.shape[1], 0), (0, 0)), "edge"
        )
        return tables

    first, *others = map(in_state, problem.own.states)
    return replace(
        keeping,
        tables=first,
        survivor_tables=np.array(others) if others else keeping.survivor_tables,
    )


def _kept(problem: Problem, state: int, tables: Floats) -> Floats:
    """From its parts: near the end of life, the cash less the draw would round it away."""
    years, heirs = len(tables), problem.heirs
    amounts = tables[..., [INVESTED, FOR_SURVIVORS, FOR_SURVIVORS + 1]]
    invested = (amounts * problem.prices[state, :years, None]).sum(axis=2)
    if heirs.get_the_pot:
        return invested
    insured = np.maximum(tables[..., DEATH_SUM] - heirs.share * invested, 0.0)
    return invested + problem.insured.last_death[state, :years, None] * insured


def draws_for(problem: Problem, spending: float) -> Floats:
    """By state and year, what leaves `spending` after tax, or a survivor's share of it."""
    wanted = np.outer(problem.needs, problem.paying) * spending
    return np.minimum(problem.net_income.draw_for(wanted), 1e3 * (problem.resources + spending))
