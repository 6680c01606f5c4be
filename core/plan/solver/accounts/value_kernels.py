"""What a strategy is worth: the sure income of what is kept, at each row of the policy's tables.

Each year is lived account by account, as in the simulation.
"""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel
from core.numerics.power_kernels import raise_to
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.layout_kernels import Books, Markets, Policy, Tastes
from core.plan.solver.accounts.payment_kernels import carry, grow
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
    span: tuple[int, int],
    values: Floats,
) -> None:
    """Fill `values[state, year, row]`: the sure income from next year on, in units of a year's.

    `ahead[state, year]` is the weight of those years.
    """
    for year in range(span[1] - 1, span[0] - 1, -1):
        if not ahead[state, year]:
            continue
        table = table_of(policy, state, year)[0]
        points, assets = len(table), table.shape[1] - at.WEIGHTS
        kept, weights = np.empty((2, NODES * points)), np.empty((assets, NODES * points))
        for path in range(NODES * points):
            entry = table[path % points]
            kept[0, path], kept[1, path] = entry[at.KEPT], entry[at.KEPT_COMMITTED]
            for asset in range(assets):
                weights[asset, path] = entry[at.WEIGHTS + asset]
        returns = returns_at(markets, np.ascontiguousarray(weights[:, :points]))
        grown = compose(books.terms[state, year], mix[state, year], kept[0], kept[1])
        grow(books, year, weights, returns.reshape((assets, -1)).astype(np.float32), grown)
        total = np.zeros(points)
        for move in range(3):
            patience = tastes.patience[state, year, move]
            if patience:
                held = grown.copy()
                carry(books, state, year, move, held)
                utility = utility_of(
                    books, tastes, policy, ahead, values, state + move, year + 1, held
                )
                for path in range(NODES * points):
                    weight = patience * CHANCES[path // points] / ahead[state, year]
                    total[path % points] += weight * utility[path]
        for point in range(points):
            values[state, year, point] = total[point] ** (1 / order_of(tastes))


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
