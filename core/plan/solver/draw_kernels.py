"""The best draw, given what money is worth.

Let one more unit of savings be worth M^(−a), and write x = need·M. On a piece of the net income
with slope m, the best spending is x·m^(1/a), held within the piece. The best piece is the one with
the highest u(spending/x) − draw/x. So the draw is piecewise linear in M and never falls. Where the
net income is not concave it jumps: two knots then have the same level.
"""

import numpy as np

from core.numerics.arrays import Flags, Floats
from core.numerics.compiler import kernel

# The columns of a curve.
KNOT_LEVEL, KNOT_DRAW, KNOT_SPENDING = range(3)
# The columns of a piece. It is used between the levels OPENS and CLOSES.
_START, _END, _AMOUNT, _SLOPE, _OPENS, _CLOSES = range(6)
_LEAST_SLOPE = 1e-4
"""Even a tax of 100% must let the last of the savings be drawn."""


@kernel
def draw_curves(
    starts: Floats,
    amounts: Floats,
    slopes: Floats,
    paying: Flags,
    needs: Floats,
    aversion: float,
    scale: float,
) -> Floats:
    """By state, year, knot and column. Each is linear beyond its last knot."""
    states, years, most = starts.shape
    knots, counts = np.zeros((states, years, 4 * most + 2, 3)), np.empty((states, years), np.int64)
    pieces, longest = np.empty((most, 6)), 2
    for state in range(states):
        for year in range(years):
            curve = knots[state, year]
            if paying[year]:
                count = _describe(
                    starts[state, year], amounts[state, year], slopes[state, year], aversion, pieces
                )
                counts[state, year] = _trace(pieces[:count], aversion, scale, curve)
            else:
                curve[1, KNOT_LEVEL], counts[state, year] = scale, 2
            longest = max(longest, counts[state, year])

    curves = np.empty((states, years, longest, 3))
    for state in range(states):
        for year in range(years):
            for knot in range(longest):  # A shorter curve repeats its first knot.
                source = max(knot - longest + counts[state, year], 0)
                for column in range(3):
                    curves[state, year, knot, column] = knots[state, year, source, column]
                curves[state, year, knot, KNOT_LEVEL] /= needs[state]
    return curves


@kernel
def _describe(
    starts: Floats, amounts: Floats, slopes: Floats, aversion: float, pieces: Floats
) -> int:
    """Fill `pieces` with those that are not empty, and count them."""
    count = 0
    for index in range(len(starts)):
        end = starts[index + 1] if index + 1 < len(starts) else np.inf
        if end > starts[index]:
            piece, slope = pieces[count], max(slopes[index], _LEAST_SLOPE)
            piece[_START], piece[_END] = starts[index], end
            piece[_AMOUNT], piece[_SLOPE] = amounts[index], slopes[index]
            piece[_OPENS] = amounts[index] / slope ** (1 / aversion)
            piece[_CLOSES] = (amounts[index] + slope * (end - starts[index])) / slope ** (
                1 / aversion
            )
            count += 1
    return count


@kernel
def _trace(pieces: Floats, aversion: float, scale: float, curve: Floats) -> int:
    """Fill `curve`, and count its knots."""
    # The level from which each piece or a later one is best, found as a convex hull is.
    entries, best, depth = np.zeros(len(pieces) + 1), np.zeros(len(pieces), np.int64), 1
    for index in range(1, len(pieces)):
        while depth:
            entries[index] = _switch(pieces[best[depth - 1]], pieces[index], aversion)
            if entries[index] > entries[best[depth - 1]]:
                break
            depth, entries[index] = depth - 1, 0.0
        best[depth], depth = index, depth + 1
    last = len(pieces) - 1
    entries[last + 1] = 2 * max(entries[last], pieces[last, _OPENS]) + scale
    for index in range(last, 0, -1):
        entries[index] = min(entries[index], entries[index + 1])

    count = 0
    for index in range(len(pieces)):
        piece, first, final = pieces[index], entries[index], entries[index + 1]
        # A jump passes through both ends of a piece, which keeps the spending exact on the way.
        count = _add(piece, first, piece[_START], curve, count)
        for level in (piece[_OPENS], piece[_CLOSES]):
            level = min(max(level, first), final)
            count = _add(piece, level, _best_draw(piece, level, aversion), curve, count)
        if index < last:
            count = _add(piece, final, piece[_END], curve, count)
    return count


@kernel
def _add(piece: Floats, level: float, draw: float, curve: Floats, count: int) -> int:
    spending = piece[_AMOUNT] + piece[_SLOPE] * (draw - piece[_START])
    last = curve[max(count - 1, 0)]
    same_place = count > 0 and level == last[KNOT_LEVEL] and draw == last[KNOT_DRAW]
    if same_place and abs(spending - last[KNOT_SPENDING]) <= 1e-12 * spending:
        return count
    curve[count, KNOT_LEVEL], curve[count, KNOT_DRAW] = level, draw
    curve[count, KNOT_SPENDING] = spending
    return count + 1


@kernel
def _best_draw(piece: Floats, level: float, aversion: float) -> float:
    if level >= piece[_CLOSES]:
        return piece[_END]
    slope = max(piece[_SLOPE], _LEAST_SLOPE)
    return piece[_START] + max(level - piece[_OPENS], 0.0) * slope ** (1 / aversion - 1)


@kernel
def _switch(lower: Floats, higher: Floats, aversion: float) -> float:
    """The level above which the piece with the higher draws is the better."""
    at_end = lower[_AMOUNT] + lower[_SLOPE] * (lower[_END] - lower[_START])
    joined = lower[_END] == higher[_START] and abs(higher[_AMOUNT] - at_end) <= 1e-12 * at_end
    if joined and higher[_SLOPE] <= lower[_SLOPE] + 1e-12:
        return lower[_CLOSES]
    size = higher[_AMOUNT] + higher[_START]
    low, high = 1e-6 * size, 1e6 * size
    for _ in range(36):
        middle = np.sqrt(low) * np.sqrt(high)
        if _worth(higher, middle, aversion) > _worth(lower, middle, aversion):
            high = middle
        else:
            low = middle
    return high


@kernel
def _worth(piece: Floats, level: float, aversion: float) -> float:
    draw = _best_draw(piece, level, aversion)
    spending = piece[_AMOUNT] + max(piece[_SLOPE], _LEAST_SLOPE) * (draw - piece[_START])
    logarithm, power = np.log(spending / level), 1 - aversion
    return (np.expm1(power * logarithm) / power if power else logarithm) - draw / level
