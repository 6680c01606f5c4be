"""A year's best weights: Newton steps, each a small quadratic program.

The grid's points take their steps together, in innermost loops that run on vector units.
"""

from typing import NamedTuple

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel, vector_kernel
from core.numerics.power_kernels import raise_to

_MOST_NEWTON_STEPS = 30
_LAST_STEP = 0.015
"""Newton's error is about the square of the step."""
_MOST_CORRECTION, _LAST_STEP_AT_A_KINK = 0.02, 2e-3
"""A step that changes the value by more has met a kink, where no straight line foretells it."""
_MOST_ROUNDS = 200
_NEGLIGIBLE_GAIN = 1e-12
_LEAST_CURVATURE = 1e-14


class Limits(NamedTuple):
    """On the weights. Arrays are by asset."""

    lowest: Floats
    highest: Floats
    is_stock: Floats
    ceiling: float
    """On the stocks together."""


@kernel
def invest(
    proceeds: Floats,
    next_levels: Floats,
    grid: Floats,
    returns: Floats,
    probabilities: Floats,
    aversion: float,
    limits: Limits,
    weights: Floats,
) -> Floats:
    """For each amount in `grid`, improve its `weights` and return E(G · M'^(−a))^(−1/a).

    Next year's level M' is linear between `next_levels`, which the `proceeds` of investing reach.
    """
    points, assets = weights.shape
    levels, values = np.empty(points), np.empty(points)
    unsettled, count = np.empty(points, np.int64), points
    for point in range(points):
        unsettled[point] = point
    for step in range(_MOST_NEWTON_STEPS):
        amounts, held = np.empty(count), np.empty((assets, count))
        for k in range(count):
            amounts[k] = grid[unsettled[k]]
            for i in range(assets):
                held[i, k] = weights[unsettled[k], i]
        typical, slopes, curvatures = _expectations(
            proceeds, next_levels, amounts, held, returns, probabilities, aversion
        )
        before_step = _weighted(held, slopes)
        _divide(slopes, before_step, 1)
        # Ever shorter steps cannot bounce for good across a kink in the level.
        _divide(curvatures.reshape(-1, count), before_step, max(step - 3, 1))
        improved = improve_weights(held, slopes, curvatures, limits)
        changes, count = _weighted(improved, slopes), 0
        for k in range(len(amounts)):
            point, moved = unsettled[k], 0.0
            for i in range(assets):
                weights[point, i] = improved[i, k]
                moved = max(moved, abs(improved[i, k] - held[i, k]))
            levels[point], values[point] = typical[k], before_step[k]
            if moved < _LAST_STEP and abs(changes[k] - 1) < _MOST_CORRECTION:
                values[point] *= changes[k]
            elif moved >= _LAST_STEP_AT_A_KINK:
                unsettled[count] = point
                count += 1
        if not count:
            break
    raise_to(values, -1 / aversion)
    for point in range(points):
        levels[point] *= values[point]
    return levels


@kernel
def _weighted(weights: Floats, slopes: Floats) -> Floats:
    sums = np.zeros(weights.shape[1])
    for i in range(len(weights)):
        for k in range(len(sums)):
            sums[k] += weights[i, k] * slopes[i, k]
    return sums


@kernel
def _divide(rows: Floats, divisors: Floats, factor: int) -> None:
    for row in range(len(rows)):
        for k in range(len(divisors)):
            rows[row, k] *= factor / divisors[k]


@vector_kernel
def _expectations(
    proceeds: Floats,
    next_levels: Floats,
    amounts: Floats,
    held: Floats,
    returns: Floats,
    probabilities: Floats,
    aversion: float,
) -> tuple[Floats, Floats, Floats]:
    """By amount: the level at no return, and against it the weights' slope and curvature."""
    (assets, count), nodes = held.shape, len(returns)
    grown = np.zeros((nodes + 1, count))
    for k in range(count):
        grown[nodes, k] = amounts[k]
    for node in range(nodes):
        for i in range(assets):
            gross = returns[node, i]
            for k in range(count):
                grown[node, k] += amounts[k] * held[i, k] * gross
    levels, bends = _look_up(proceeds, next_levels, grown)
    typical, marginal = levels[nodes], grown[:nodes]
    for node in range(nodes):
        for k in range(count):
            marginal[node, k] = levels[node, k] / typical[k]
    raise_to(marginal.reshape(-1), -aversion)
    for node in range(nodes):
        probability = probabilities[node]
        for k in range(count):
            marginal[node, k] *= probability
            bends[node, k] *= marginal[node, k] * aversion * amounts[k] / levels[node, k]

    slopes, curvatures = np.zeros((assets, count)), np.zeros((assets, assets, count))
    for i in range(assets):
        for node in range(nodes):
            gross = returns[node, i]
            for k in range(count):
                slopes[i, k] += marginal[node, k] * gross
        for j in range(i + 1):
            for node in range(nodes):
                product = returns[node, i] * returns[node, j]
                for k in range(count):
                    curvatures[i, j, k] += bends[node, k] * product
            for k in range(count):
                curvatures[j, i, k] = curvatures[i, j, k]
    return typical, slopes, curvatures


@vector_kernel
def _look_up(knots: Floats, values: Floats, places: Floats) -> tuple[Floats, Floats]:
    """Linear interpolation, and its slope, at `places` that mostly rise along each line."""
    rises = np.empty(len(knots) - 1)
    for piece in range(len(rises)):
        rises[piece] = (values[piece + 1] - values[piece]) / (knots[piece + 1] - knots[piece])
    found, slopes = np.empty(places.shape), np.empty(places.shape)
    # Unsigned, which spares a test for a negative index.
    first, one, last = np.uint64(0), np.uint64(1), np.uint64(len(rises) - 1)
    for line in range(len(places)):
        row = first
        for k in range(places.shape[1]):
            place = places[line, k]
            while knots[row + one] <= place and row < last:
                row += one
            while knots[row] > place and row > first:
                row -= one
            found[line, k] = values[row] + rises[row] * (place - knots[row])
            slopes[line, k] = rises[row]
    return found, slopes


@vector_kernel
def improve_weights(start: Floats, slopes: Floats, curvatures: Floats, limits: Limits) -> Floats:
    """By asset and point: `start` moved by the d that maximises slope·d − d·curvature·d/2.

    Each pair of assets trades in turn, within their limits, so the sum never changes and a
    singular curvature does no harm. `slopes` become those at the new weights.
    """
    weights, (assets, count) = start.copy(), start.shape
    lowest, highest, is_stock, ceiling = limits
    sizes, room = np.empty(count), np.full(count, ceiling if ceiling < 1 else np.inf)
    for i in range(assets):
        for k in range(count):
            room[k] -= is_stock[i] * weights[i, k]
    for _ in range(_MOST_ROUNDS):
        is_settled = True
        for i in range(assets):
            for j in range(i):
                low_i, high_i, low_j, high_j = lowest[i], highest[i], lowest[j], highest[j]
                gains, into_stocks = 0, is_stock[i] - is_stock[j]
                for k in range(count):
                    edge = slopes[i, k] - slopes[j, k]
                    bend = curvatures[i, i, k] + curvatures[j, j, k] - 2 * curvatures[i, j, k]
                    most = min(high_i - weights[i, k], weights[j, k] - low_j)
                    least = max(low_i - weights[i, k], weights[j, k] - high_j)
                    most = min(most, room[k]) if into_stocks > 0 else most
                    least = max(least, -room[k]) if into_stocks < 0 else least
                    sizes[k] = max(min(edge / max(bend, _LEAST_CURVATURE), most), least)
                    gains += sizes[k] * edge > _NEGLIGIBLE_GAIN
                if not gains:
                    continue
                is_settled = False
                for k in range(count):
                    room[k] -= into_stocks * sizes[k]
                for k in range(count):
                    weights[i, k] = min(max(weights[i, k] + sizes[k], low_i), high_i)
                for k in range(count):
                    weights[j, k] = min(max(weights[j, k] - sizes[k], low_j), high_j)
                for other in range(assets):
                    for k in range(count):
                        change = curvatures[i, other, k] - curvatures[j, other, k]
                        slopes[other, k] -= sizes[k] * change
        if is_settled:
            break
    return weights
