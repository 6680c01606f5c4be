"""Normal shocks that are spread evenly, against each other and against their own order.

A path that is given the shock of its rank then meets what its neighbours do not, and the paths
together stay close to the true distribution. This is the array-RQMC of L'Ecuyer, Lécot and Tuffin.
"""

import math
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from core.numerics.arrays import Floats, Integers

_MOST_CANDIDATES = 500
_IMPORTANCE = (1.0, 0.1, 0.03, 0.01)
"""Of the first dimensions. The rest have the last's."""


def even_shocks(count: int, dimensions: int, generator: np.random.Generator) -> Floats:
    """By rank and dimension. On its own, each row is as good as drawn at random."""
    places = _places(count, dimensions) + generator.integers(count, size=dimensions)
    return _folded_scores(count).take(places, mode="wrap")


@lru_cache(maxsize=8)
def normal_scores(count: int) -> Floats:
    """The standard normal at the middles of equal shares."""
    return np.array([*map(NormalDist().inv_cdf, ((np.arange(count) + 0.5) / count).tolist())])


@lru_cache(maxsize=8)
def _folded_scores(count: int) -> Floats:
    """Up and down again, since a lattice is best on what has no jump at its ends."""
    scores = normal_scores(count) / normal_scores(count).std()
    return np.append(scores[::2], scores[1::2][::-1]).astype(np.float32)


@lru_cache(maxsize=8)
def _places(count: int, dimensions: int) -> Integers:
    """A rank-1 lattice. Each step in turn is the one that leaves the least worst-case error."""
    ranks = np.arange(count)
    error = 2 * math.pi**2 * ((ranks / count - 0.5) ** 2 - 1 / 12)
    steps = [step for step in range(1, count // 2 + 1) if math.gcd(step, count) == 1]
    steps = steps[:: math.ceil(len(steps) / _MOST_CANDIDATES)]
    errors = np.array([error[step * ranks % count] for step in steps])
    so_far, chosen = 1 + error, []
    for dimension in range(dimensions):
        # Steps come in equally good pairs, and rounding must not choose between them.
        best = int(np.argmin((errors @ so_far).round(6)))
        so_far = so_far * (1 + _IMPORTANCE[min(dimension, len(_IMPORTANCE) - 1)] * errors[best])
        chosen.append(steps[best])
    return np.outer(ranks, chosen) % count
