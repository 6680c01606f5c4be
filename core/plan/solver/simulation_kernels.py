"""Following a policy along many market paths."""

import numpy as np

from core.numerics.arrays import Floats, Integers
from core.numerics.compiler import kernel, vector_kernel
from core.numerics.sorting_kernels import sort_into
from core.plan.solver.policy_kernels import CASH, DRAW, HOLDINGS, INVESTED, interpolate, locate


@kernel
def advance_savings(
    policy: Floats,
    inflows: Floats,
    share_kept: Floats,
    returns: Floats,
    net_scales: Floats,
    net_offsets: Floats,
    by_rank: bool,
    savings: Floats,
    lives: Integers,
) -> None:
    """Fill `savings[year, rank]` from its first row, and `lives` with whose they are.

    `returns[year, asset, market]` has a market for each rank, or else for each life.
    """
    rows, count, assets = policy.shape[1] - 1, savings.shape[1], returns.shape[1]
    grown, own = savings[0].copy(), np.empty((assets, count), returns.dtype)
    sort_into(grown, lives[0].copy(), savings[0], lives[0])
    for year in range(len(savings) - 1):
        table, now, kept, inflow = policy[year], savings[year], share_kept[year], inflows[year]
        for place in range(0 if by_rank else count):
            for asset in range(assets):
                own[asset, place] = returns[year, asset, lives[year, place]]
        markets, end = returns[year] if by_rank else own, 0
        for place in range(count):
            grown[place] = 0.0
        for row in range(rows):
            start, width = table[row, CASH], table[row + 1, CASH] - table[row, CASH]
            first, limit = end, table[row + 1, CASH] - inflow if row < rows - 1 else np.inf
            end = _first_from(now, kept, limit, first)
            for asset in range(assets if end > first else 0):
                low, scale, offset = (
                    table[row, HOLDINGS + asset],
                    net_scales[asset],
                    net_offsets[asset],
                )
                slope = (table[row + 1, HOLDINGS + asset] - low) / width
                if not (low or slope):
                    continue
                # Unsigned, which spares a test for a negative index and lets the loop vectorise.
                for place in range(np.uint64(first), np.uint64(end)):
                    held = low + slope * (now[place] * kept + inflow - start)
                    grown[place] += held * (scale * markets[asset, place] + offset)
        for place in range(count):
            grown[place] = grown[place] if grown[place] > 0 else 0.0
        sort_into(grown, lives[year], savings[year + 1], lives[year + 1])


@kernel
def _first_from(savings: Floats, kept: float, limit: float, place: int) -> int:
    """Among the sorted `savings` from `place` on, the first whose `kept` share reaches `limit`."""
    if place < len(savings) and savings[place] * kept < limit:
        for stride in (64, 8, 1):
            last = len(savings) - stride
            while place <= last and savings[np.uint64(place + stride - 1)] * kept < limit:
                place += stride
    return place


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


@vector_kernel
def average_decisions(
    policy: Floats, inflows: Floats, share_kept: Floats, savings: Floats, means: Floats
) -> None:
    """Fill `means[year]` with the mean decisions and weights, in the policy's columns.

    Each year's `savings` are sorted. Weights are averaged over the paths that invest anything.
    """
    rows, paths = policy.shape[1] - 1, savings.shape[1]
    for year in range(len(policy)):
        table, now, kept, inflow = policy[year], savings[year], share_kept[year], inflows[year]
        end = 0
        for row in range(rows):
            # Decisions are linear between two rows, so a few sums say all about the paths there.
            start, width = table[row, CASH], table[row + 1, CASH] - table[row, CASH]
            first, limit = end, table[row + 1, CASH] - inflow if row < rows - 1 else np.inf
            end = _first_from(now, kept, limit, first)
            if end == first:
                continue
            least, rise = table[row, INVESTED], table[row + 1, INVESTED] - table[row, INVESTED]
            shares, per_unit, shares_per_unit, per_width = 0.0, 0.0, 0.0, 1 / width
            for place in range(np.uint64(first), np.uint64(end)):
                share = (now[place] * kept + inflow - start) * per_width
                invested = least + rise * share
                inverse = 1 / invested if invested > 1e-300 else 0.0
                shares, per_unit = shares + share, per_unit + inverse
                shares_per_unit += share * inverse
            for column in range(DRAW, table.shape[1]):
                low, step = table[row, column], table[row + 1, column] - table[row, column]
                if column < INVESTED:
                    means[year, column] += ((end - first) * low + shares * step) / paths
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
    payments: Floats,
    fixed: Floats,
    shares: Floats,
    markets: Integers,
    by_rank: bool,
    savings: Floats,
) -> None:
    """Fill `savings[year, path]` for paths that are `shares` of the way between two policies.

    Each has a `fixed` income too, and keeps its place. By rank, the `markets` are dealt out anew
    each year, in the order of the whole income.
    """
    count, assets = len(shares), returns.shape[1]
    rows, held = np.zeros((2, count), np.int64), np.empty((count, assets))
    incomes, ordered = np.empty(count), np.empty(count)
    places, order = np.empty(count, np.int32), np.empty(count, np.int32)
    for path in range(count):
        places[path] = order[path] = path
    for year in range(len(savings) - 1):
        for path in range(count):
            # The savings break ties, as when nothing is drawn yet.
            incomes[path] = fixed[path] * payments[year] + 1e-6 * savings[year, path]
            for asset in range(assets):
                held[path, asset] = 0.0
        for side in range(2):
            table = high[year] if side else low[year]
            inflow = high_inflows[year] if side else low_inflows[year]
            for path in range(count):
                cash = savings[year, path] * share_kept[year] + inflow
                row, along = locate(table, cash, rows[side, path])
                rows[side, path], weight = row, shares[path] if side else 1 - shares[path]
                incomes[path] += weight * interpolate(table, row, along, DRAW)
                for asset in range(assets):
                    held[path, asset] += weight * interpolate(table, row, along, HOLDINGS + asset)
        if by_rank:
            sort_into(incomes, places, ordered, order)
        for rank in range(count):
            path, grown = order[rank], 0.0
            for asset in range(assets):
                gross = returns[year, asset, markets[rank]]
                grown += held[path, asset] * (net_scales[asset] * gross + net_offsets[asset])
            savings[year + 1, path] = max(grown, 0.0)
