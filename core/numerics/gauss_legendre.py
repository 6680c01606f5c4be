"""Gauss-Legendre integration."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Floats


def gauss_legendre(start: ArrayLike, end: ArrayLike, count: int = 96) -> tuple[Floats, Floats]:
    """Nodes and weights along a new last axis, for one interval or an array of them."""
    roots, weights = _unit_rule(count)
    starts, ends = (np.asarray(limit, dtype=float)[..., None] for limit in (start, end))
    return starts + (ends - starts) * roots, (ends - starts) * weights


@cache
def _unit_rule(count: int) -> tuple[Floats, Floats]:
    roots, weights = np.polynomial.legendre.leggauss(count)  # type: ignore[no-untyped-call, unused-ignore]
    return (roots + 1) / 2, weights / 2
