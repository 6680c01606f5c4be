"""What a policy is worth, as the sure income of each row of its tables.

A sure income is a weighted mean of order 1 − a: of this year's spending, of what the heirs get,
and of next year's sure incomes. It is nearly linear in the cash, so it interpolates well.
"""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel
from core.numerics.power_kernels import raise_to
from core.plan.solver.policy_kernels import (
    CASH,
    DEATH_SUM,
    FOR_SURVIVORS,
    HOLDINGS,
    INVESTED,
    SPENDING,
    Terms,
    Years,
    interpolate,
    locate,
)


@kernel
def value_backwards(
    years: Years,
    terms: Terms,
    need: Floats,
    share_kept: Floats,
    span: tuple[int, int],
    weights: Floats,
    tables: Floats,
    values: Floats,
    survivor_inflows: Floats,
    survivor_tables: Floats,
    survivor_values: Floats,
) -> None:
    """Fill `values[year, row]` for the years of `span`.

    `need[year]` is zero until the first payout. `weights[move, year]` is the weight that the state
    after each move has from that year on.
    """
    nodes, assets = terms.returns.shape
    amounts, chances = np.empty(2 + 3 * nodes), np.empty(2 + 3 * nodes)
    held, places = np.empty(assets), np.zeros((3, nodes), np.int64)
    sags = np.empty((3, max(tables.shape[1], survivor_tables.shape[2])))
    for year in range(span[1] - 1, span[0] - 1, -1):
        table = tables[year]
        for move in range(3):
            if years.patience[year, move] > 0:
                later = survivor_tables[move - 1, year + 1] if move else tables[year + 1]
                _sag(
                    later,
                    survivor_values[move - 1, year + 1] if move else values[year + 1],
                    sags[move],
                )
        for row in range(len(table)):
            amounts[0], chances[0] = table[row, SPENDING] / need[year], need[year]
            inherited = years.heirs_keep[year] * table[row, DEATH_SUM]
            amounts[1] = (inherited + years.threshold[year]) / terms.heirs_years
            chances[1], count = years.last_death[year] * terms.heirs_years, 2
            for move in range(3):
                if not years.patience[year, move] > 0:
                    continue
                if move and not terms.one_pot:
                    amount = table[row, FOR_SURVIVORS + move - 1]
                    holdings_of(survivor_tables[move - 1, year], amount, held)
                else:
                    for asset in range(assets):
                        held[asset] = table[row, HOLDINGS + asset]
                later = survivor_tables[move - 1, year + 1] if move else tables[year + 1]
                worth = survivor_values[move - 1, year + 1] if move else values[year + 1]
                inflow = survivor_inflows[move - 1, year + 1] if move else years.inflow[year + 1]
                weight = years.patience[year, move] * weights[move, year + 1]
                for node in range(nodes):
                    grown = 0.0
                    for asset in range(assets):
                        grown += held[asset] * terms.returns[node, asset]
                    cash = max(grown, 0.0) * share_kept[year + 1] + inflow
                    place, share = locate(later, cash, places[move, node])
                    places[move, node] = place
                    rise = worth[place + 1] - worth[place] - sags[move, place] * (1 - share)
                    amounts[count] = worth[place] + share * rise
                    if worth[place] == 0 and later[place, CASH] > inflow:
                        amounts[count] = 0.0  # Savings that can still end in nothing.
                    chances[count], count = weight * terms.probabilities[node], count + 1
            values[year, row] = _mean(amounts[:count], chances[:count], 1 - terms.aversion)


@kernel
def holdings_of(table: Floats, amount: float, held: Floats) -> None:
    """Fill `held` with how that year's table invests `amount`."""
    low, high = 0, len(table) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[middle, INVESTED] <= amount else (low, middle)
    width = table[high, INVESTED] - table[low, INVESTED]
    share = (amount - table[low, INVESTED]) / width if width > 0 else 0.0
    for asset in range(len(held)):
        held[asset] = interpolate(table, low, share, HOLDINGS + asset)


@kernel
def _sag(table: Floats, values: Floats, sags: Floats) -> None:
    """Fill `sags` with each interval's quadratic term, the milder of its neighbours' two.

    Straight lines would lose a little of a concave value every year, which adds up over a life.
    """
    before, last, width_before, slope_before, bend_before = -1, len(table) - 1, 0.0, 0.0, 0.0
    for row in range(last):
        sags[row], width = 0.0, table[row + 1, CASH] - table[row, CASH]
        if width > 1e-9 * table[row + 1, CASH]:
            slope = (values[row + 1] - values[row]) / width
            bend = (slope - slope_before) / (width + width_before) if before >= 0 else 0.0
            if bend * bend_before > 0:
                sags[before] = (
                    bend if abs(bend) < abs(bend_before) else bend_before
                ) * width_before**2
            before, width_before, slope_before, bend_before = row, width, slope, bend


@kernel
def _mean(amounts: Floats, weights: Floats, order: float) -> float:
    """Against the least amount, every power stays between 0 and 1. `amounts` are used up."""
    least, total, weight = np.inf, 0.0, 0.0
    for index in range(len(amounts)):
        if weights[index] > 0:
            least = min(least, amounts[index])
    if not 0 < least < np.inf:
        return 0.0
    geometric = order > -1e-7
    for index in range(len(amounts)):
        amounts[index] /= least
    if order < -0.01:  # Nearer to zero, the final root would magnify its error.
        raise_to(amounts, order)
    else:
        for index in range(len(amounts)):
            amounts[index] = np.log(amounts[index]) if geometric else amounts[index] ** order
    for index in range(len(amounts)):
        if weights[index] > 0:
            total, weight = total + weights[index] * amounts[index], weight + weights[index]
    return least * (np.exp(total / weight) if geometric else (total / weight) ** (1 / order))
