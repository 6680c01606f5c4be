"""What a strategy is worth: the sure income of what is kept, at each row of the policy's tables.

Each year is lived account by account, as in the simulation.
"""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel
from core.numerics.power_kernels import raise_to
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.layout_kernels import Books, Markets, Policy, Tastes
from core.plan.solver.accounts.payment_kernels import add, carry, grow
from core.plan.solver.accounts.portfolio_kernels import CHANCES, NODES, returns_at
from core.plan.solver.accounts.table_kernels import locate, table_of
from core.plan.solver.accounts.typical_kernels import compose
from core.plan.solver.accounts.year_kernels import live_year

NOTHING = 1e-9
"""In units of a year's spending. It stands for no income, whose utility is not finite."""


@kernel
def order_of(tastes: Tastes) -> float:
    """Of the mean that a sure income is. This is close enough to the geometric one."""
    return min(1 - tastes.aversion, -1e-3)


@kernel
def value_backwards(
    books: Books,
    tastes: Tastes,
    markets: Markets,
    policy: Policy,
    mix: Floats,
    ahead: Floats,
    state: int,
    years: int,
    values: Floats,
) -> None:
    """Fill `values[state, year, row]`: the sure income from next year on, in units of a year's.

    `ahead[state, year]` is the weight of those years.
    """
    for year in range(years - 1, min(state, 1) - 1, -1):
        if not ahead[state, year]:
            continue
        table = table_of(policy, state, year)[0]
        kept = np.ascontiguousarray(table.T)
        held = compose(
            books.terms[state, year], mix[state, year], kept[at.KEPT], kept[at.KEPT_COMMITTED]
        )
        utility = _a_year_on(
            books, tastes, markets, policy, ahead, values, state, year, held, kept[at.WEIGHTS :]
        )
        for point in range(len(table)):
            mean = utility[point] / ahead[state, year]
            values[state, year, point] = mean ** (1 / order_of(tastes))


@kernel
def missed_by_the_tables(
    books: Books,
    tastes: Tastes,
    markets: Markets,
    policy: Policy,
    ahead: Floats,
    values: Floats,
    state: int,
    closing: Floats,
    weights: Floats,
) -> float:
    """What `values` miss of the utility, over the years of paths that stay in one state."""
    missed, reached, count = 0.0, 1.0, closing.shape[2]
    for year in range(len(closing)):
        if not ahead[state, year]:
            break
        held, kept, tabled = closing[year], np.zeros((2, count)), np.empty(count)
        for row in range(len(held)):
            group = int(books.terms[state, year, row, at.GROUP])
            if group in (at.FLEXIBLE, at.COMMITTED):
                add(kept[group], held[row], 1.0)
        _interpolate(policy, state, year, values[state, year], kept, tabled)
        utility = _a_year_on(
            books, tastes, markets, policy, ahead, values, state, year, held, weights[year]
        )
        for path in range(count):
            expected = ahead[state, year] * max(tabled[path], NOTHING) ** order_of(tastes)
            missed += reached * (utility[path] - expected) / count
        reached *= tastes.patience[state, year, 0]
    return missed


@kernel
def _a_year_on(
    books: Books,
    tastes: Tastes,
    markets: Markets,
    policy: Policy,
    ahead: Floats,
    values: Floats,
    state: int,
    year: int,
    closing: Floats,
    weights: Floats,
) -> Floats:
    """The utility to come, of closing a year with those balances so invested."""
    points, returns = closing.shape[1], returns_at(markets, weights)
    grown, at_nodes = _at_each_node(closing), returns.reshape((len(weights), -1))
    grow(books, year, _at_each_node(weights), at_nodes.astype(np.float32), grown)
    total = np.zeros(points)
    for move in range(3):
        patience = tastes.patience[state, year, move]
        if patience:
            held = grown.copy()
            carry(books, state, year, move, held)
            utility = utility_of(books, tastes, policy, ahead, values, state + move, year + 1, held)
            for node in range(NODES):
                add(total, utility[node * points : (node + 1) * points], patience * CHANCES[node])
    return total


@kernel
def _at_each_node(lines: Floats) -> Floats:
    count = lines.shape[1]
    repeated = np.empty((len(lines), NODES * count))
    for line in range(len(lines)):
        for node in range(NODES):
            for point in range(count):
                repeated[line, node * count + point] = lines[line, point]
    return repeated


@kernel
def utility_of(
    books: Books,
    tastes: Tastes,
    policy: Policy,
    ahead: Floats,
    values: Floats,
    state: int,
    year: int,
    held: Floats,
) -> Floats:
    """Of opening a year with those balances: the weighted sum of each amount's power."""
    figures, need = np.empty((at.FIGURES, held.shape[1])), books.years[state, year, at.NEED]
    live_year(books, policy, state, year, held, figures)
    amounts = np.empty((3, held.shape[1]))
    _interpolate(policy, state, year, values[state, year], figures[at.IN_GROUP :], amounts[0])
    weights = (ahead[state, year], need, tastes.heirs_weight[state, year])
    for path in range(held.shape[1]):
        amounts[1, path] = figures[at.SPENDING, path] / need / tastes.unit
        for_heirs = figures[at.INHERITED, path] / tastes.heirs_years + tastes.threshold
        amounts[2, path] = for_heirs / tastes.unit
    total = np.zeros(held.shape[1])
    for part in range(3):
        if weights[part]:
            powers = np.maximum(amounts[part], NOTHING)
            raise_to(powers, order_of(tastes))
            for path in range(len(total)):
                total[path] += weights[part] * powers[path]
    return total


@kernel
def _interpolate(
    policy: Policy, state: int, year: int, values: Floats, kept: Floats, found: Floats
) -> None:
    """Straight lines would lose a little of a concave value every year, so each way may sag."""
    table, rows = table_of(policy, state, year)
    below, shares, step = locate(table, rows, at.KEPT, kept[at.COMMITTED], kept[at.FLEXIBLE])
    along, across, points = np.zeros(len(table)), np.zeros(len(table)), len(table)
    for first in range(1, points, rows):
        _sag(table[:, at.KEPT], values, first, first + rows - 2, 1, along)
    for first in range(rows if step else 0):
        _sag(table[:, at.KEPT_COMMITTED], values, first, points - rows + first, rows, across)
    for path in range(len(found)):
        row, wide, long = below[path], shares[0, path], shares[1, path]
        bend = max(long * (1 - long), 0.0)
        low = values[row] + long * (values[row + 1] - values[row]) - bend * along[row]
        sag = across[row] + min(long, 1.0) * (across[row + 1] - across[row])
        row += step
        high = values[row] + long * (values[row + 1] - values[row]) - bend * along[row]
        found[path] = low + wide * (high - low) - wide * (1 - wide) * sag


@kernel
def _sag(places: Floats, values: Floats, first: int, last: int, step: int, sags: Floats) -> None:
    """Fill `sags` with each interval's quadratic term: the harmonic mean of those at its ends."""
    slope_before, width_before, bend_before = 0.0, 0.0, 0.0
    for row in range(first, last, step):
        width = places[row + step] - places[row]
        slope = (values[row + step] - values[row]) / width
        bend = (slope - slope_before) / (width + width_before) if row > first else 0.0
        if bend * bend_before > 0:
            sags[row - step] = 2 * bend * bend_before / (bend + bend_before) * width_before**2
        slope_before, width_before, bend_before = slope, width, bend
