"""Following a policy along many market paths."""

import numpy as np

from core.arrays import Floats
from core.kernels import kernel
from core.plan.policy_kernels import DEATH_SUM, DRAW, HOLDINGS, INVESTED, interpolate, locate


@kernel
def advance_savings(
    policy: Floats,
    premiums: Floats,
    share_kept: Floats,
    returns: Floats,
    net_scale: float,
    net_offset: float,
    first_path: int,
    end_path: int,
    savings: Floats,
) -> None:
    """Fill `savings[year, path]` from its first row, given `returns[year, path, asset]`."""
    rows = np.zeros(end_path - first_path, np.int64)
    for year in range(min(len(policy), len(savings) - 1)):
        table = policy[year]
        for path in range(first_path, end_path):
            cash = savings[year, path] * share_kept[year] + premiums[year]
            row, share = locate(table, cash, rows[path - first_path])
            rows[path - first_path] = row
            grown = 0.0
            for asset in range(returns.shape[2]):
                grown += (
                    interpolate(table, row, share, HOLDINGS + asset) * returns[year, path, asset]
                )
            invested = interpolate(table, row, share, INVESTED)
            savings[year + 1, path] = max(net_scale * grown + net_offset * invested, 0.0)


@kernel
def decide(
    policy: Floats, premiums: Floats, share_kept: Floats, savings: Floats, column: int
) -> Floats:
    """One column of the policy at each of `savings[year, path]`; zero after the last payout."""
    decisions = np.zeros(savings.shape)
    for year in range(min(len(policy), len(savings))):
        table, row = policy[year], 0
        for path in range(savings.shape[1]):
            row, share = locate(table, savings[year, path] * share_kept[year] + premiums[year], row)
            decisions[year, path] = interpolate(table, row, share, column)
    return decisions


@kernel
def average_decisions(
    policy: Floats, premiums: Floats, share_kept: Floats, savings: Floats, means: Floats
) -> None:
    """Fill `means[year]` with the mean draw, death sum and weights, in the policy's columns.

    Weights are averaged over the paths that invest anything. Sorted savings are fastest.
    """
    paths = savings.shape[1]
    for year in range(len(policy)):
        table, row = policy[year], 0
        # Decisions are linear between rows, so it is enough to know how much each row counts.
        uses, uses_per_unit = np.zeros(len(table)), np.zeros(len(table))
        for path in range(paths):
            row, share = locate(table, savings[year, path] * share_kept[year] + premiums[year], row)
            uses[row] += 1 - share
            uses[row + 1] += share
            invested = interpolate(table, row, share, INVESTED)
            if invested > 1e-300:
                uses_per_unit[row] += (1 - share) / invested
                uses_per_unit[row + 1] += share / invested
        for row in range(len(table)):
            means[year, DRAW] += uses[row] * table[row, DRAW] / paths
            means[year, DEATH_SUM] += uses[row] * table[row, DEATH_SUM] / paths
            for column in range(INVESTED, table.shape[1]):
                means[year, column] += uses_per_unit[row] * table[row, column]
