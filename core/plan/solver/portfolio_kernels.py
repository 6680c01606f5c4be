"""A year's best weights: Newton steps, each a small quadratic program.

The grid's points take their steps together, in innermost loops that run on vector units.
"""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel

_MOST_NEWTON_STEPS = 30
_LAST_STEP = 0.015
"""Newton's error is about the square of the step."""
_MOST_CORRECTION, _LAST_STEP_AT_A_KINK = 0.02, 2e-3
"""A step that changes the value by more has met a kink, where no straight line foretells it."""
_MOST_ROUNDS = 200
_NEGLIGIBLE_GAIN = 1e-12
_LEAST_CURVATURE = 1e-14


@kernel
def invest(
    proceeds: Floats,
    next_levels: Floats,
    grid: Floats,
    returns: Floats,
    probabilities: Floats,
    aversion: float,
    lowest: Floats,
    highest: Floats,
    weights: Floats,
) -> Floats:
    """For each amount in `grid`, improve its `weights` and return E(G · M'^(−a))^(−1/a).

    Next year's level M' is linear between `next_levels`, which the `proceeds` of investing reach.
    """
    points, assets = weights.shape
    rises = np.empty(len(proceeds) - 1)
    for row in range(len(rises)):
        rises[row] = (next_levels[row + 1] - next_levels[row]) / (proceeds[row + 1] - proceeds[row])
    levels, unsettled, count = np.empty(points), np.empty(points, np.int64), points
    for point in range(points):
        unsettled[point] = point
    for step in range(_MOST_NEWTON_STEPS):
        amounts, held = np.empty(count), np.empty((assets, count))
        for k in range(count):
            amounts[k] = grid[unsettled[k]]
            for i in range(assets):
                held[i, k] = weights[unsettled[k], i]
        typical, slopes, curvatures = _expectations(
            proceeds, next_levels, rises, amounts, held, returns, probabilities, aversion
        )
        values = _weighted(held, slopes)
        _divide(slopes, values, 1)
        # Ever shorter steps cannot bounce for good across a kink in the level.
        _divide(curvatures.reshape(-1, count), values, max(step - 3, 1))
        improved = improve_weights(held, slopes, curvatures, lowest, highest)
        after_step, count = _weighted(improved, slopes), 0
        for k in range(len(amounts)):
            point, value, moved = unsettled[k], values[k], 0.0
            for i in range(assets):
                weights[point, i] = improved[i, k]
                moved = max(moved, abs(improved[i, k] - held[i, k]))
            if moved < _LAST_STEP and abs(after_step[k] - 1) < _MOST_CORRECTION:
                value *= after_step[k]
            elif moved >= _LAST_STEP_AT_A_KINK:
                unsettled[count] = point
                count += 1
            levels[point] = typical[k] * value ** (-1 / aversion)
        if not count:
            break
    return levels


@kernel
def _divide(rows: Floats, divisors: Floats, factor: int) -> None:
    for row in range(len(rows)):
        for k in range(len(divisors)):
            rows[row, k] *= factor / divisors[k]


@kernel
def _weighted(weights: Floats, slopes: Floats) -> Floats:
    sums = np.zeros(weights.shape[1])
    for i in range(len(weights)):
        for k in range(len(sums)):
            sums[k] += weights[i, k] * slopes[i, k]
    return sums


@kernel
def _expectations(
    proceeds: Floats,
    next_levels: Floats,
    rises: Floats,
    amounts: Floats,
    held: Floats,
    returns: Floats,
    probabilities: Floats,
    aversion: float,
) -> tuple[Floats, Floats, Floats]:
    """By amount: the level at no return, and against it the weights' slope and curvature."""
    assets, count = held.shape
    slopes, curvatures = np.zeros((assets, count)), np.zeros((assets, assets, count))
    typical, grown, level = np.empty(count), np.empty(count), np.empty(count)
    marginal, bend = np.empty(count), np.empty(count)
    _look_up(proceeds, next_levels, rises, amounts, typical, bend)
    for node in range(len(returns)):
        for k in range(count):
            grown[k] = 0.0
        for i in range(assets):
            gross = returns[node, i]
            for k in range(count):
                grown[k] += amounts[k] * held[i, k] * gross
        _look_up(proceeds, next_levels, rises, grown, level, bend)
        probability = probabilities[node]
        for k in range(count):
            marginal[k] = probability * power(level[k] / typical[k], -aversion)
        for k in range(count):
            bend[k] *= marginal[k] * aversion * amounts[k] / level[k]
        for i in range(assets):
            gross = returns[node, i]
            for k in range(count):
                slopes[i, k] += marginal[k] * gross
            for j in range(i + 1):
                product = gross * returns[node, j]
                for k in range(count):
                    curvatures[i, j, k] += bend[k] * product
    for i in range(assets):
        for j in range(i):
            for k in range(count):
                curvatures[j, i, k] = curvatures[i, j, k]
    return typical, slopes, curvatures


@kernel
def _look_up(
    knots: Floats, values: Floats, rises: Floats, places: Floats, found: Floats, slopes: Floats
) -> None:
    """Linear interpolation, and its slope, at `places` that mostly rise."""
    row = 0
    for k in range(len(places)):
        while row < len(rises) - 1 and knots[row + 1] <= places[k]:
            row += 1
        while row > 0 and knots[row] > places[k]:
            row -= 1
        found[k], slopes[k] = values[row] + rises[row] * (places[k] - knots[row]), rises[row]


@kernel
def power(base: float, exponent: float) -> float:
    """For bases from 1/30 to 30, in arithmetic alone: a call of `pow` would not vectorise."""
    root = np.sqrt(np.sqrt(np.sqrt(base)))
    z = (root - 1) / (root + 1)
    s = z * z
    artanh = z * (
        1 + s * (1 / 3 + s * (1 / 5 + s * (1 / 7 + s * (1 / 9 + s * (1 / 11 + s * (1 / 13))))))
    )
    y = artanh * (exponent * 16 / 1024)
    result = 1 + y * (1 + y * (1 / 2 + y * (1 / 6 + y * (1 / 24 + y * (1 / 120 + y * (1 / 720))))))
    for _ in range(10):
        result *= result
    return result


@kernel
def improve_weights(
    start: Floats, slopes: Floats, curvatures: Floats, lowest: Floats, highest: Floats
) -> Floats:
    """By asset and point: `start` moved by the d that maximises slope·d − d·curvature·d/2.

    Each pair of assets trades in turn, within their limits, so the sum never changes and a
    singular curvature does no harm. `slopes` become those at the new weights.
    """
    weights, (assets, count) = start.copy(), start.shape
    sizes = np.empty(count)
    for _ in range(_MOST_ROUNDS):
        is_settled = True
        for i in range(assets):
            for j in range(i):
                low_i, high_i, low_j, high_j = lowest[i], highest[i], lowest[j], highest[j]
                gains = 0
                for k in range(count):
                    edge = slopes[i, k] - slopes[j, k]
                    bend = curvatures[i, i, k] + curvatures[j, j, k] - 2 * curvatures[i, j, k]
                    most = min(high_i - weights[i, k], weights[j, k] - low_j)
                    least = max(low_i - weights[i, k], weights[j, k] - high_j)
                    sizes[k] = max(min(edge / max(bend, _LEAST_CURVATURE), most), least)
                    gains += sizes[k] * edge > _NEGLIGIBLE_GAIN
                if not gains:
                    continue
                is_settled = False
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
