"""Following a policy along many market paths."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel
from core.plan.solver.policy_kernels import CASH, DRAW, HOLDINGS, INVESTED, interpolate, locate

# A positive float's leading bits rise with its logarithm. Five after the exponent's give 32 buckets
# to each doubling, which is finer than the policy's grid, so a row is found without a search.
_BUCKET_SHIFT, _BUCKETS = 52 - 5, 384


@kernel
def advance_savings(
    policy: Floats,
    inflows: Floats,
    share_kept: Floats,
    returns: Floats,
    net_scales: Floats,
    net_offsets: Floats,
    bend: float,
    first_path: int,
    end_path: int,
    savings: Floats,
) -> None:
    """Fill `savings[year, path]` from its first row, given `returns[year, path, asset]`.

    `bend` is an amount below which the policy's rows are evenly spaced.
    """
    rows, assets = policy.shape[1] - 1, returns.shape[2]
    starts, slopes = np.empty(rows + 1), np.empty((rows, assets))
    first_rows, found = np.empty(_BUCKETS, np.int64), np.empty(end_path - first_path, np.int64)
    first_bucket = np.float64(bend).view(np.int64) >> _BUCKET_SHIFT
    for year in range(len(savings) - 1):
        table, now, later = policy[year], savings[year, first_path:], savings[year + 1, first_path:]
        markets, kept, inflow = returns[year, first_path:], share_kept[year], inflows[year]
        for row in range(rows):
            starts[row], width = table[row, CASH], table[row + 1, CASH] - table[row, CASH]
            for asset in range(assets):
                rise = table[row + 1, HOLDINGS + asset] - table[row, HOLDINGS + asset]
                slopes[row, asset] = rise / width
        starts[rows], row = np.inf, 0
        for bucket in range(_BUCKETS):
            edge = np.int64((first_bucket + bucket) << _BUCKET_SHIFT).view(np.float64) - bend
            while starts[row + 1] < edge:
                row += 1
            first_rows[bucket] = row

        for path in range(len(found)):
            cash = now[path] * kept + inflow
            bucket = int((np.float64(cash + bend).view(np.int64) >> _BUCKET_SHIFT) - first_bucket)
            row = int(first_rows[min(max(bucket, 0), _BUCKETS - 1)])
            row += int(starts[row + 1] <= cash)  # Usually enough, and no branch to mispredict.
            while row < rows - 1 and starts[row + 1] <= cash:
                row += 1
            found[path] = min(row, rows - 1)
        for path in range(len(found)):
            place = np.uint64(found[path])  # Unsigned, which spares a test for a negative index.
            beyond, grown = now[path] * kept + inflow - starts[place], 0.0
            for asset in range(assets):
                holding = table[place, HOLDINGS + asset] + slopes[place, asset] * beyond
                grown += holding * (net_scales[asset] * markets[path, asset] + net_offsets[asset])
            later[path] = max(grown, 0.0)


@kernel
def decide(
    policy: Floats, inflows: Floats, share_kept: Floats, savings: Floats, column: int
) -> Floats:
    """One column of the policy at each of `savings[year, path]`."""
    decisions, rows = np.empty(savings.shape), np.zeros(savings.shape[1], np.int64)
    for year in range(len(savings)):
        table, row = policy[year], 0
        for path in range(savings.shape[1]):
            # A path is never far from last year's row, nor at first from the path before it.
            cash = savings[year, path] * share_kept[year] + inflows[year]
            row, share = locate(table, cash, rows[path] if year else row)
            decisions[year, path], rows[path] = interpolate(table, row, share, column), row
    return decisions


@kernel
def average_decisions(
    policy: Floats, inflows: Floats, share_kept: Floats, savings: Floats, means: Floats
) -> None:
    """Fill `means[year]` with the mean decisions and weights, in the policy's columns.

    Each year's `savings` are sorted. Weights are averaged over the paths that invest anything.
    """
    paths = savings.shape[1]
    for year in range(len(policy)):
        table, kept, inflow, path = policy[year], share_kept[year], inflows[year], 0
        for row in range(len(table) - 1):
            # Decisions are linear between two rows, so a few sums say all about the paths there.
            start, width = table[row, CASH], table[row + 1, CASH] - table[row, CASH]
            end = table[row + 1, CASH] if row < len(table) - 2 else np.inf
            least, rise = table[row, INVESTED], table[row + 1, INVESTED] - table[row, INVESTED]
            first, shares, per_unit, shares_per_unit, per_width = path, 0.0, 0.0, 0.0, 1 / width
            while path < paths:
                cash = savings[year, np.uint64(path)] * kept + inflow
                if cash >= end:
                    break
                share = (cash - start) * per_width
                invested = least + rise * share
                inverse = 1 / invested if invested > 1e-300 else 0.0
                shares, per_unit = shares + share, per_unit + inverse
                shares_per_unit += share * inverse
                path += 1
            for column in range(DRAW, table.shape[1]):
                low, step = table[row, column], table[row + 1, column] - table[row, column]
                if column < INVESTED:
                    means[year, column] += ((path - first) * low + shares * step) / paths
                else:
                    means[year, column] += per_unit * low + shares_per_unit * step


@kernel
def advance_between(
    low: Floats,
    high: Floats,
    low_inflows: Floats,
    high_inflows: Floats,
    share_kept: Floats,
    returns: Floats,
    net_scales: Floats,
    net_offsets: Floats,
    first_path: int,
    shares: Floats,
    savings: Floats,
) -> None:
    """As `advance_savings`, for paths that are `shares` of the way from one policy to another."""
    rows = np.zeros((2, len(shares)), np.int64)
    for year in range(len(savings) - 1):
        for index in range(len(shares)):
            path, grown = first_path + index, 0.0
            for side in range(2):
                table = high[year] if side else low[year]
                inflow = high_inflows[year] if side else low_inflows[year]
                cash = savings[year, path] * share_kept[year] + inflow
                row, along = locate(table, cash, rows[side, index])
                rows[side, index], weight = row, shares[index] if side else 1 - shares[index]
                for asset in range(returns.shape[2]):
                    held = weight * interpolate(table, row, along, HOLDINGS + asset)
                    grown += held * (
                        net_scales[asset] * returns[year, path, asset] + net_offsets[asset]
                    )
            savings[year + 1, path] = max(grown, 0.0)
