"""Backward induction by endogenous grid points.

The value of one more unit of cash is M^(−a). Working with the level M, which is money, keeps
powers of large amounts out of the arithmetic. With A invested and growth G = w·R,

    M = [patience · credit · E(G · M'(A·G + premium')^(−a))]^(−1/a)
    draw = max(M − secure income, 0);   death sum = multiple · M
    cash = A/credit + draw + q · death sum

A year's policy is a table with a row for each grid point, linear between rows.
"""

from typing import NamedTuple

import numpy as np

from core.numerics.arrays import Flags, Floats
from core.numerics.compiler import kernel
from core.plan.portfolio_kernels import invest

# The columns of a policy table; the amounts held in each asset start at HOLDINGS.
CASH, LEVEL, DRAW, DEATH_SUM, INVESTED, HOLDINGS = range(6)
# Besides the grid: no cash at all, nothing invested, and the kink where draws begin.
EXTRA_ROWS = 3


class Years(NamedTuple):
    """What is known in advance about each year in which the account exists."""

    premium: Floats
    secure_income: Floats
    retired: Flags
    death_chance: Floats
    death_sum_multiple: Floats
    survival_credit: Floats
    log_patience: Floats
    """The log of the discount factor times the client's own chance of surviving the year."""


@kernel
def solve_backwards(
    years: Years,
    grid: Floats,
    returns: Floats,
    probabilities: Floats,
    aversion: float,
    heirs_share: float,
    lowest: Floats,
    highest: Floats,
    weights: Floats,
    policy: Floats,
) -> None:
    """Fill `policy[year, row, column]`. `weights[point]` holds a feasible first guess."""
    last = len(policy) - 1
    _spend_everything(years, last, grid, policy[last])
    cash, level = np.empty(policy.shape[1]), np.empty(policy.shape[1])
    for year in range(last - 1, -1, -1):
        for row in range(len(cash)):
            cash[row] = policy[year + 1, row, CASH] - years.premium[year + 1]
            level[row] = policy[year + 1, row, LEVEL]
        levels = invest(
            cash, level, grid, returns, probabilities, aversion, lowest, highest, weights
        )
        log_reward = years.log_patience[year] + np.log(years.survival_credit[year])
        for point in range(len(grid)):
            levels[point] *= np.exp(-log_reward / aversion)
        # With nothing invested, next year's cash is certain.
        row, share = locate(policy[year + 1], years.premium[year + 1], 0)
        mean_growth = 0.0
        for node in range(len(returns)):
            for asset in range(returns.shape[1]):
                mean_growth += probabilities[node] * weights[0, asset] * returns[node, asset]
        lowest_level = interpolate(policy[year + 1], row, share, LEVEL) * np.exp(
            -(log_reward + np.log(mean_growth)) / aversion
        )
        _tabulate(years, year, heirs_share, grid, lowest_level, levels, weights, policy[year])


@kernel
def locate(table: Floats, cash: float, row: int) -> tuple[int, float]:
    """The row at or below `cash`, searching from `row`, and how far it is towards the next."""
    while row < len(table) - 2 and table[row + 1, CASH] <= cash:
        row += 1
    while row > 0 and table[row, CASH] > cash:
        row -= 1
    return row, (cash - table[row, CASH]) / (table[row + 1, CASH] - table[row, CASH])


@kernel
def interpolate(table: Floats, row: int, share: float, column: int) -> float:
    return table[row, column] + share * (table[row + 1, column] - table[row, column])


@kernel
def _spend_everything(years: Years, year: int, grid: Floats, table: Floats) -> None:
    secure = years.secure_income[year]
    table[:] = 0.0
    for row in range(1, len(table)):
        level = secure + (grid[row - EXTRA_ROWS] if row >= EXTRA_ROWS else 0.0)
        _fill_row(years, year, 0.0, level, 0.0, table[row])


@kernel
def _tabulate(
    years: Years,
    year: int,
    heirs_share: float,
    grid: Floats,
    lowest_level: float,
    levels: Floats,
    weights: Floats,
    table: Floats,
) -> None:
    table[:] = 0.0
    _fill_row(years, year, heirs_share, min(lowest_level, levels[0]), 0.0, table[1])
    for point, invested in enumerate(grid):
        _fill_row(years, year, heirs_share, levels[point], invested, table[point + 2])
        for asset in range(weights.shape[1]):
            table[point + 2, HOLDINGS + asset] = invested * weights[point, asset]

    # Make room for the kink, and copy into it the policy at the level where draws begin.
    secure = years.secure_income[year]
    kink = len(table) - 1
    while True:
        for column in range(table.shape[1]):
            table[kink, column] = table[kink - 1, column]
        kink -= 1
        if kink == 1 or table[kink - 1, LEVEL] <= secure:
            break
    span = table[kink, LEVEL] - table[kink - 1, LEVEL]
    share = (secure - table[kink - 1, LEVEL]) / span
    if share >= 1:  # Draws begin beyond the table, whose last two rows must still differ.
        share = 0.5
    for column in range(table.shape[1]):
        table[kink, column] = interpolate(table, kink - 1, share if span > 0 else 0.0, column)
    level, invested = min(table[kink, LEVEL], secure), table[kink, INVESTED]
    _fill_row(years, year, heirs_share, level, invested, table[kink])


@kernel
def _fill_row(
    years: Years, year: int, heirs_share: float, level: float, invested: float, row: Floats
) -> None:
    kept = invested / years.survival_credit[year]
    insured = years.death_sum_multiple[year] * level
    row[LEVEL], row[INVESTED] = level, invested
    row[DRAW] = max(level - years.secure_income[year], 0.0) if years.retired[year] else 0.0
    row[DEATH_SUM] = insured + heirs_share * kept
    row[CASH] = kept + row[DRAW] + years.death_chance[year] * insured
