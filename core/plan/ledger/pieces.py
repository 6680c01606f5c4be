"""A piecewise-linear formula of the draw, turned into its pieces."""

from collections.abc import Callable

import numpy as np

from core.assumptions.countries.facts import Bends
from core.numerics.arrays import Floats
from core.plan.solver.net_income import NetIncome

_MOST_PIECES = 80
_NUDGE, _LEAST_SLOPE = 1e-10, 1e-9


def pieces_of(
    formula: Callable[[Floats, Bends], Floats], shape: tuple[int, ...]
) -> list[NetIncome]:
    """Walk from each bend to the next, for every state and year, and each of the formula's results.

    A draw with an imaginary part of 1 gives the exact slope of the formula and of all that it
    compares with zero, and so how far off the nearest of those zeros is.
    """
    start = np.zeros(shape)
    at_zero, pieces = formula(start, Bends()), []
    for _ in range(_MOST_PIECES):
        nudge, bends = _NUDGE * (1 + start + np.abs(at_zero).max(axis=0)), Bends()
        value = formula(start + nudge + 1j, bends)
        pieces.append((start + 0 * at_zero, value.real - value.imag * nudge, value.imag))
        moving = [each.reshape(-1, *shape) for each in bends.seen if np.iscomplexobj(each)]
        seen = np.concatenate([np.zeros((1, *shape), complex), *moving])
        distances = -seen.real / np.where(np.abs(seen.imag) > _LEAST_SLOPE, seen.imag, np.inf)
        nearest = np.where(distances > 0, distances, np.inf).min(axis=0)
        if np.isinf(nearest).all():
            break
        start = np.where(np.isinf(nearest), start, start + nudge + nearest)
    starts, amounts, slopes = np.ascontiguousarray(np.moveaxis(np.array(pieces), 0, -1))
    amounts = np.where(starts == 0, at_zero[..., None], amounts)
    return list(map(NetIncome, starts, np.maximum(amounts, 0.0), np.maximum(slopes, 0.0)))
