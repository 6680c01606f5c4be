"""Backward induction by endogenous grid points, for one state of the household.

The value of one more unit of cash is M^(−a). Working with the level M, which is money, keeps
powers of large amounts out of the arithmetic. An amount A that is invested for a state reaches

    L(A) = E[G · M'(A·G + inflow')^(−a)]^(−1/a),   G = w·R

    pooled     M = L(A) · (patience/price)^(−1/a), with its own A for each state of next year
    one pot    M^(−a) = Σ patience · L(A)^(−a) + P(last death) · k · ((k·A + threshold)/years)^(−a)

where the heirs keep the share k. So each use of cash is a rising curve in M: the draw, the insured
death sum, and each A. Adding them up at every knot of any of them gives the year's policy: a table
that is linear between rows.
"""

from typing import NamedTuple

import numpy as np

from core.numerics.arrays import Flags, Floats, Integers
from core.numerics.compiler import kernel
from core.plan.solver.draw_kernels import KNOT_DRAW, KNOT_LEVEL, KNOT_SPENDING
from core.plan.solver.portfolio_kernels import Limits, invest

# The columns of a policy table. FOR_SURVIVORS has two, for the client and the partner alone.
# INVESTED is for staying in this state, and is held in the assets from HOLDINGS on.
CASH, LEVEL, DRAW, SPENDING, DEATH_SUM, FOR_SURVIVORS, _, INVESTED, HOLDINGS = range(9)
# The curves: after these, one for each survivor in a pooled contract.
_DRAWN, _INSURED, _STAYING = range(3)


class Years(NamedTuple):
    """One state, by year. What has a second axis follows `Lives.moves`."""

    inflow: Floats
    is_open: Flags
    """Whether anything may be kept for next year."""
    patience: Floats
    """The discount factor times the household's own chance of each move."""
    price: Floats
    last_death: Floats
    last_death_price: Floats
    threshold: Floats
    heirs_keep: Floats
    draw_curves: Floats


class Terms(NamedTuple):
    aversion: float
    one_pot: bool
    heirs_share: float
    heirs_years: float
    limits: Limits
    returns: Floats
    """After costs, by node of the quadrature and asset."""
    probabilities: Floats


class Survivors(NamedTuple):
    """The states that can follow this one, already solved: two, or none."""

    inflows: Floats
    tables: Floats
    reaches: Floats


def rows_needed(points: int, draw_knots: int, pooled_survivors: int) -> int:
    """For each curve its knots but the first, and a row at either end."""
    return (points + 1) * (1 + pooled_survivors) + (draw_knots - 1) + 2 + 2


@kernel
def solve_backwards(
    years: Years,
    terms: Terms,
    survivors: Survivors,
    grid: Floats,
    span: tuple[int, int],
    weights: Floats,
    tables: Floats,
    reaches: Floats,
) -> None:
    """Fill `tables[year, row, column]` and L in `reaches[year, point]`, for the years of `span`.

    `grid` starts with zero. For its other points, `weights` holds a feasible first guess.
    """
    others = 0 if terms.one_pot else len(survivors.tables)
    knots = max(len(grid) + 1, years.draw_curves.shape[1])
    levels, amounts = np.zeros((3 + others, knots)), np.zeros((3 + others, knots))
    counts = np.empty(3 + others, np.int64)
    for curve in range(_STAYING, len(counts)):
        counts[curve] = len(grid) + 1
    counts[_DRAWN], counts[_INSURED] = years.draw_curves.shape[1], 3
    root = -1 / terms.aversion
    for year in range(span[1] - 1, span[0] - 1, -1):
        patience, reach = years.patience[year], reaches[year]
        is_open = years.is_open[year]
        mixes = terms.one_pot and patience[1] + patience[2] > 0
        invests = is_open and (patience[0] > 0 or mixes)
        if invests:
            proceeds, later = _next_levels(years, year + 1, mixes, root, survivors, tables)
            _reach(proceeds, later, grid, terms, weights, reach)
            factor = 1.0 if mixes else (patience[0] / years.price[year, 0]) ** root
            _set_curve(reach, factor, grid, levels[_STAYING], amounts[_STAYING])
        else:
            _set_idle(grid, levels[_STAYING], amounts[_STAYING])
        for other in range(others):
            curve = _STAYING + 1 + other
            if is_open and patience[1 + other] > 0:
                factor = (patience[1 + other] / years.price[year, 1 + other]) ** root
                _set_curve(
                    survivors.reaches[other, year], factor, grid, levels[curve], amounts[curve]
                )
            else:
                _set_idle(grid, levels[curve], amounts[curve])

        keep = years.heirs_keep[year]
        per_level, threshold = 0.0, years.threshold[year] / keep
        if terms.heirs_years > 0 and not terms.one_pot:
            relative_risk = years.last_death[year] / years.last_death_price[year]
            per_level = terms.heirs_years * (keep * relative_risk) ** -root / keep
        elif terms.heirs_years > 0 and is_open:
            factor = (keep * years.last_death[year]) ** root * keep / terms.heirs_years
            for point in range(len(grid)):
                alone = levels[_STAYING, point + 1] if invests else np.inf
                levels[_STAYING, point + 1] = together(
                    alone, (grid[point] + threshold) * factor, root
                )
                amounts[_STAYING, point + 1] = grid[point]
        kink = threshold / per_level if per_level else 0.0
        levels[_INSURED, 1], levels[_INSURED, 2] = kink, 2 * kink + grid[-2]
        amounts[_INSURED, 2] = per_level * (kink + grid[-2])
        for knot in range(counts[_DRAWN]):
            levels[_DRAWN, knot] = years.draw_curves[year, knot, KNOT_LEVEL]
            amounts[_DRAWN, knot] = years.draw_curves[year, knot, KNOT_DRAW]
        _tabulate(years, year, terms, levels, amounts, counts, weights, tables[year])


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
def together(one: float, other: float, root: float) -> float:
    """The level whose marginal utility is the sum of theirs. `root` is −1/a."""
    low, high = min(one, other), max(one, other)
    return low * (1 + (high / low) ** (1 / root)) ** root if 0 < low < np.inf else low


@kernel
def _next_levels(
    years: Years, year: int, mixes: bool, root: float, survivors: Survivors, tables: Floats
) -> tuple[Floats, Floats]:
    """Proceeds of investing, and the level that each reaches in `year`: here, or in any state."""
    patience = years.patience[year - 1]
    lead, inflow = tables[year], years.inflow[year]
    if not patience[0] > 0:  # The elder's last year.
        younger = int(patience[2] > patience[1])
        lead, inflow = survivors.tables[younger, year], survivors.inflows[younger, year]
    proceeds, levels = np.empty(len(lead)), np.empty(len(lead))
    for row in range(len(lead)):
        proceeds[row] = max(lead[row, CASH] - inflow, 0.0) if mixes else lead[row, CASH] - inflow
        levels[row] = np.inf if mixes else lead[row, LEVEL]
    for move in range(3 if mixes else 0):
        if patience[move] > 0:
            table = survivors.tables[move - 1, year] if move else tables[year]
            inflow = survivors.inflows[move - 1, year] if move else years.inflow[year]
            factor, place = patience[move] ** root, int(np.int64(0))
            for row in range(len(lead)):
                place, share = locate(table, proceeds[row] + inflow, place)
                level = factor * interpolate(table, place, share, LEVEL)
                levels[row] = together(levels[row], level, root)
    return proceeds, levels


@kernel
def _reach(
    proceeds: Floats, later: Floats, grid: Floats, terms: Terms, weights: Floats, reach: Floats
) -> None:
    returns, probabilities = terms.returns, terms.probabilities
    found = invest(
        proceeds,
        later,
        grid[1:],
        returns,
        probabilities,
        terms.aversion,
        terms.limits,
        weights,
    )
    # With nothing invested, next year's cash is certain.
    row, mean_growth = 0, 0.0
    while row < len(proceeds) - 2 and proceeds[row + 1] <= 0:
        row += 1
    share = -proceeds[row] / (proceeds[row + 1] - proceeds[row])
    for node in range(len(returns)):
        for asset in range(returns.shape[1]):
            mean_growth += probabilities[node] * weights[0, asset] * returns[node, asset]
    certain = later[row] + share * (later[row + 1] - later[row])
    reach[0] = min(certain * mean_growth ** (-1 / terms.aversion), found[0])
    for point in range(len(found)):
        reach[point + 1] = max(found[point], reach[point])


@kernel
def _set_curve(reach: Floats, factor: float, grid: Floats, levels: Floats, amounts: Floats) -> None:
    for point in range(len(grid)):
        levels[point + 1], amounts[point + 1] = reach[point] * factor, grid[point]


@kernel
def _set_idle(grid: Floats, levels: Floats, amounts: Floats) -> None:
    """Nothing at any level. Its knots still give the table its rows."""
    for point in range(len(grid)):
        levels[point + 1], amounts[point + 1] = grid[point], 0.0


@kernel
def _tabulate(
    years: Years,
    year: int,
    terms: Terms,
    levels: Floats,
    amounts: Floats,
    counts: Integers,
    weights: Floats,
    table: Floats,
) -> None:
    """Walk up all the curves together, a knot of one of them for each row."""
    curves = len(counts)
    ahead, shares, values = np.ones(curves, np.int64), np.zeros(curves), np.zeros(curves)
    level, price, spending = 0.0, years.price[year], years.draw_curves[year, :, KNOT_SPENDING]
    for row in range(len(table)):
        lowest = -1
        for curve in range(curves if row else 0):
            if ahead[curve] < counts[curve] and (lowest < 0 or levels[curve, ahead[curve]] < level):
                lowest, level = curve, levels[curve, ahead[curve]]
        if lowest < 0:
            level *= 2
        else:
            ahead[lowest] += 1
        for curve in range(curves):
            above = min(ahead[curve], counts[curve] - 1)
            width = levels[curve, above] - levels[curve, above - 1]
            shares[curve] = (level - levels[curve, above - 1]) / width if width > 0 else 0.0
            below = amounts[curve, above - 1]
            values[curve] = below + shares[curve] * (amounts[curve, above] - below)

        entry, kept = table[row], 0.0
        for move in range(curves - _STAYING):
            kept += price[move] * values[_STAYING + move]
        entry[CASH] = kept + values[_DRAWN] + years.last_death_price[year] * values[_INSURED]
        entry[LEVEL], entry[DRAW], entry[INVESTED] = level, values[_DRAWN], values[_STAYING]
        entry[DEATH_SUM] = values[_INSURED] + terms.heirs_share * kept
        for other in range(2):
            entry[FOR_SURVIVORS + other] = values[min(_STAYING + 1 + other, curves - 1)]
        above = min(ahead[_DRAWN], counts[_DRAWN] - 1)
        entry[SPENDING] = spending[above - 1] + shares[_DRAWN] * (
            spending[above] - spending[above - 1]
        )
        above = min(ahead[_STAYING], counts[_STAYING] - 1)
        for asset in range(weights.shape[1]):
            # The first two knots invest nothing, so any weights serve them.
            low = amounts[_STAYING, above - 1] * weights[max(above - 3, 0), asset]
            high = amounts[_STAYING, above] * weights[max(above - 2, 0), asset]
            entry[HOLDINGS + asset] = low + shares[_STAYING] * (high - low)
