"""Backward induction by endogenous grid points, in the flexible savings, for each committed amount.

As in the one pot, a marginal value is held as the level M for which it is M^(−a). The committed
amount needs no decision, but its marginal value is carried too, since the mix serves both.
"""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel, vector_kernel
from core.numerics.power_kernels import raise_to
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts import typical_kernels as line
from core.plan.solver.accounts.layout_kernels import Books, Markets, Policy, Tastes
from core.plan.solver.accounts.portfolio_kernels import (
    CHANCES,
    HALF_BOLD,
    NODES,
    returns_at,
    weights_at,
)
from core.plan.solver.accounts.table_kernels import locate, read, table_of
from core.plan.solver.accounts.tax_kernels import assess
from core.plan.solver.accounts.typical_kernels import Typical, spending_curves, transition

_LEAST_LEVEL, _MOST_LEVEL = 1e-4, 1e5
"""In units of a year's spending."""
_MOST_ROUNDS, _SETTLED = 3, 0.02
_A_TRACE = 1e-3
_SECANT = 0.1
"""The tax on a payment is judged over this share of it either way, which a kink cannot upset."""


@kernel
def solve_backwards(
    books: Books,
    tastes: Tastes,
    markets: Markets,
    typical: Typical,
    policy: Policy,
    state: int,
    years: int,
) -> None:
    """Fill a state's tables, which hold their grids. Those of the states after it are solved."""
    boldness = np.empty(0)
    for year in range(years - 1, -1, -1):
        table, rows = table_of(policy, state, year)
        if len(boldness) != len(table):
            boldness = np.full(len(table), HALF_BOLD / (HALF_BOLD + tastes.aversion))
        kept = np.empty((2, len(table)))
        for point in range(len(table)):
            kept[at.FLEXIBLE, point] = table[point, at.KEPT]
            kept[at.COMMITTED, point] = table[point, at.KEPT_COMMITTED]
        worth = np.zeros((2, len(table)))
        frontier = markets.frontiers[min(year, len(markets.frontiers) - 1)]
        for _ in range(_MOST_ROUNDS if tastes.patience[state, year].any() else 0):
            weights = weights_at(frontier, boldness)
            growth = _growth(typical, state, year, weights, returns_at(markets, weights))
            marginals = _marginals(books, tastes, typical, policy, state, year, kept, growth)
            if _weigh(kept, growth, marginals, worth, boldness) < _SETTLED:
                break
        _add_heirs(
            books.terms[state, year], tastes, typical.mix[state, year], state, year, kept, worth
        )
        raise_to(worth.reshape(-1), -1 / tastes.aversion)
        weights = weights_at(frontier, boldness)
        for point in range(len(table)):
            for group, column in ((at.FLEXIBLE, at.LEVEL), (at.COMMITTED, at.COMMITTED_LEVEL)):
                table[point, column] = tastes.unit * min(worth[group, point], _MOST_LEVEL)
            for asset in range(len(weights)):
                table[point, at.WEIGHTS + asset] = weights[asset, point]
        _spend(books, tastes, typical, state, year, table, rows)


@vector_kernel
def _growth(typical: Typical, state: int, year: int, weights: Floats, returns: Floats) -> Floats:
    """After costs, by group, node and point."""
    growth = np.zeros((3, NODES, weights.shape[1]))
    for group in range(3):
        for asset in range(len(weights)):
            scale = typical.scales[state, year, group, asset]
            offset = typical.offsets[state, year, group, asset]
            for node in range(NODES):
                for point in range(weights.shape[1]):
                    net = scale * returns[asset, node, point] + offset
                    growth[group, node, point] += weights[asset, point] * net
    return growth


@vector_kernel
def _marginals(
    books: Books,
    tastes: Tastes,
    typical: Typical,
    policy: Policy,
    state: int,
    year: int,
    kept: Floats,
    growth: Floats,
) -> Floats:
    """What 1 more in each group is worth once it has grown, by node and point."""
    points = kept.shape[1]
    count, grown = NODES * points, np.empty((2, NODES, points))
    for group in range(2):
        for node in range(NODES):
            for point in range(points):
                grown[group, node, point] = kept[group, point] * growth[group, node, point]
    sizes, marginals = grown.reshape((2, count)), np.zeros((2, count))
    opened, levels = np.empty((4, count)), np.zeros((2, count))
    for move in range(3):
        patience = tastes.patience[state, year, move]
        if not patience:
            continue
        lines = transition(books, typical, state, year, move, tastes.unit)
        for each in range(4):
            first, second, constant = lines[each, 0], lines[each, 1], lines[each, 2]
            for path in range(count):
                opened[each, path] = first * sizes[0, path] + second * sizes[1, path] + constant
        formula, taxable = (
            books.taxes[state + move, year + 1],
            opened[line.TAXABLE : line.COMMITTED],
        )
        cash = _net(formula, taxable, lines[line.TAXABLE : line.COMMITTED, 0], sizes[0], 0.0)
        for path in range(count):
            cash[path] += opened[line.LIQUID, path]
            opened[line.COMMITTED, path] = max(opened[line.COMMITTED, path], 0.0)
        table, rows = table_of(policy, state + move, year + 1)
        places = locate(table, rows, at.CASH, opened[line.COMMITTED], cash)
        for group in range(2 if len(table) > rows else 1):
            read(table, places, at.COMMITTED_LEVEL if group else at.LEVEL, np.inf, levels[group])
            for path in range(count):
                levels[group, path] = max(levels[group, path] / tastes.unit, _LEAST_LEVEL)
            raise_to(levels[group], -tastes.aversion)
        for group in range(2):
            of_cash = _cash_from_more(formula, taxable, lines, group, sizes[group], tastes.unit)
            stays = lines[line.COMMITTED, group] * (len(table) > rows)
            for path in range(count):
                worth = of_cash[path] * levels[0, path] + stays * levels[1, path]
                marginals[group, path] += patience * worth
    return marginals.reshape((2, NODES, points))


@vector_kernel
def _net(formula: Floats, taxable: Floats, slopes: Floats, steps: Floats, factor: float) -> Floats:
    """The secure income less the tax, with `factor` times the `steps` more in a group."""
    count = len(steps)
    moved, net, tax = np.empty((2, count)), np.empty(count), np.empty(count)
    for person in range(2):
        for path in range(count):
            moved[person, path] = taxable[person, path] + factor * slopes[person] * steps[path]
    assess(formula, moved, net, tax)
    for path in range(count):
        net[path] -= tax[path]
    return net


@vector_kernel
def _cash_from_more(
    formula: Floats, taxable: Floats, lines: Floats, group: int, sizes: Floats, unit: float
) -> Floats:
    """What 1 more in that group adds to next year's cash."""
    cash = np.full(len(sizes), lines[line.LIQUID, group])
    slopes = lines[line.TAXABLE : line.COMMITTED, group]
    if abs(slopes[0]) + abs(slopes[1]) > 1e-9:
        steps = sizes * _SECANT + 1e-3 * unit
        more, less = (
            _net(formula, taxable, slopes, steps, 1.0),
            _net(formula, taxable, slopes, steps, -1.0),
        )
        for path in range(len(cash)):
            cash[path] = max(cash[path] + (more[path] - less[path]) / (2 * steps[path]), 0.0)
    return cash


@vector_kernel
def _weigh(
    kept: Floats, growth: Floats, marginals: Floats, worth: Floats, boldness: Floats
) -> float:
    """Fill `worth` with the means, and improve the `boldness`. Say how far it moved on average."""
    moved = 0.0
    for point in range(len(boldness)):
        in_bad_year = in_good_year = 0.0
        for group in range(2):
            worth[group, point] = 0.0
            for node in range(NODES):
                chance = CHANCES[node]
                worth[group, point] += (
                    chance * growth[group, node, point] * marginals[group, node, point]
                )
            at_stake = kept[group, point] * (growth[group, 2, point] - growth[group, 0, point])
            in_bad_year += at_stake * marginals[group, 0, point]
            in_good_year += at_stake * marginals[group, 2, point]
        aversion, ratio = 0.0, in_bad_year / in_good_year if in_good_year > 0 else 1.0
        if ratio > 1:
            aversion = np.log(ratio) / np.log(growth[2, 2, point] / max(growth[2, 0, point], 1e-3))
        better = HALF_BOLD / (HALF_BOLD + aversion)
        moved += abs(better - boldness[point])
        boldness[point] = better
    return moved / len(boldness)


@vector_kernel
def _add_heirs(
    terms: Floats, tastes: Tastes, mix: Floats, state: int, year: int, kept: Floats, worth: Floats
) -> None:
    weight = tastes.heirs_weight[state, year]
    if not weight:
        return
    shares, levels = np.zeros(3), np.empty(kept.shape[1])
    for row in range(at.FIRST_ACCOUNT, len(mix)):
        shares[int(terms[row, at.GROUP])] += (
            mix[row] * terms[row, at.HEIRS_GET] * terms[row, at.HEIRS_KEEP]
        )
    for point in range(len(levels)):
        inherited = shares[0] * kept[0, point] + shares[1] * kept[1, point] + shares[at.CERTAIN]
        level = inherited / tastes.heirs_years + tastes.threshold
        levels[point] = max(level / tastes.unit, _LEAST_LEVEL)
    raise_to(levels, -tastes.aversion)
    for group in range(2):
        for point in range(len(levels)):
            worth[group, point] += weight / tastes.heirs_years * shares[group] * levels[point]


@kernel
def _spend(
    books: Books, tastes: Tastes, typical: Typical, state: int, year: int, table: Floats, rows: int
) -> None:
    """Find the cash at which each row's amount is kept. A block's first row spends nothing."""
    if not books.years[state, year, at.NEED]:
        for point in range(len(table)):
            table[point, at.CASH] = table[point, at.KEPT] - tastes.unit * (point % rows == 0)
        return
    size = max(typical.sizes[state, year, at.COMMITTED], 1e-300)
    factors = table[::rows, at.KEPT_COMMITTED] / size if len(table) > rows else np.ones(1)
    curves = spending_curves(books, typical, state, year, factors, tastes.aversion, tastes.unit)
    most = _most_kept(books, typical, state, year)
    for block in range(len(factors)):
        curve, knot, level = curves[block], 0, 0.0
        _spend_beyond(most, books.years[state, year, at.NEED], table[block * rows :][:rows])
        for row in range(rows):
            entry = table[block * rows + row]
            level = entry[at.LEVEL] = max(entry[at.LEVEL], level) if row else 0.0
            while knot < len(curve) - 2 and curve[knot + 1, line.LEVEL] <= level:
                knot += 1
            low, high = curve[knot], curve[knot + 1]
            share = (level - low[line.LEVEL]) / (high[line.LEVEL] - low[line.LEVEL])
            outlay = low[line.OUTLAY] + share * (high[line.OUTLAY] - low[line.OUTLAY])
            entry[at.SPENT] = low[line.SPENT] + share * (high[line.SPENT] - low[line.SPENT])
            entry[at.CASH] = min(entry[at.KEPT], most) + outlay


@kernel
def _most_kept(books: Books, typical: Typical, state: int, year: int) -> float:
    """The flexible amount at which the liquid wealth reaches its limit."""
    terms, mix = books.terms[state, year], typical.mix[state, year]
    room, share = books.years[state, year, at.WEALTH_LIMIT], 0.0
    for row in range(at.FIRST_ACCOUNT, len(mix)):
        if terms[row, at.GROUP] == at.CERTAIN:
            room -= terms[row, at.IS_LIQUID] * mix[row]
        else:
            share += terms[row, at.IS_LIQUID] * mix[row]
    return max(room, 0.0) / share if share > _A_TRACE else np.inf


@kernel
def _spend_beyond(most: float, need: float, block: Floats) -> None:
    """What would be kept beyond the `most` is spent, and is worth only that."""
    for row in range(2, len(block)):
        low, high = block[row - 1], block[row]
        if high[at.KEPT] > most:
            share = (most - low[at.KEPT]) / (high[at.KEPT] - low[at.KEPT])
            level = low[at.LEVEL] + share * (high[at.LEVEL] - low[at.LEVEL])
            for beyond in range(row, len(block)):
                block[beyond, at.LEVEL] = level + (block[beyond, at.KEPT] - most) / need
            return
