"""Correlation matrices: which ones assets can have, and the nearest to one that they cannot.

The search is Higham's (2002): project in turn on the matrices with large enough eigenvalues and on
those with a unit diagonal, with Dykstra's correction, so that it ends at the nearest of both kinds.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.errors import UserError
from core.inputs.declarations import Declaration, Number
from core.numerics.arrays import Floats
from core.text.translation import marked, tr
from core.text.units import Unit

Matrix = tuple[tuple[float, ...], ...]

DECIMALS = 3
"""As many as forms and reports show."""
_SMALLEST_EIGENVALUE = 1e-8
_TOLERANCE = 1e-10
_MOST_STEPS = 1000


@dataclass(frozen=True, eq=False)
class Correlations(Declaration):
    largest: int
    entry = Number(marked("Correlation"), marked("From −1 to 1."), Unit.NUMBER, -1, 1)

    def read(self, raw: Any, decimal_mark: str | None = None) -> Matrix:
        def is_short_list(items: Any) -> bool:
            return isinstance(items, list | tuple) and len(items) <= self.largest

        if not is_short_list(raw) or not all(map(is_short_list, raw)):
            raise UserError(
                tr("Give a row of numbers for each of up to {most} assets.", most=self.largest)
            )
        return tuple(tuple(self.entry.read(item, decimal_mark) for item in row) for row in raw)


def are_possible(correlations: ArrayLike) -> bool:
    """Whether assets can have these symmetric correlations, none being a mix of the others."""
    return bool(np.linalg.eigvalsh(np.asarray(correlations, float))[0] >= _SMALLEST_EIGENVALUE)


def nearest_valid(correlations: ArrayLike) -> Matrix:
    """The nearest possible correlations, by the sum of squares, rounded to `DECIMALS`."""
    wanted = np.asarray(correlations, float)
    # The nearest matrix is singular, and rounding can tip it over. Rounding moves an eigenvalue by
    # at most half a last digit for each other asset, so a few steps away from the edge suffice.
    floor, rounded = 0.0, wanted.round(DECIMALS)
    while not are_possible(rounded):
        floor += 10.0**-DECIMALS / 2
        rounded = _nearest_with_eigenvalues_above(floor, wanted).round(DECIMALS)
    return tuple(map(tuple, (rounded + 0.0).tolist()))  # Adding zero turns -0 into 0.


def _nearest_with_eigenvalues_above(floor: float, wanted: Floats) -> Floats:
    matrix, correction = wanted, np.zeros_like(wanted)
    for _ in range(_MOST_STEPS):
        start = matrix - correction
        values, vectors = np.linalg.eigh(start)
        definite = (vectors * np.maximum(values, floor)) @ vectors.T
        correction = definite - start
        matrix = (definite + definite.T) / 2
        np.fill_diagonal(matrix, 1.0)
        if np.abs(matrix - definite).max() < _TOLERANCE:
            break
    return matrix
