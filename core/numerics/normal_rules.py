"""Rules of degree five for the mean of a function of independent standard normals.

Both are in Stroud, Approximate Calculation of Multiple Integrals (1971). Every weight is
positive, so that the approximated expected utility stays concave.
"""

import itertools
from functools import cache

import numpy as np

from core.numerics.arrays import Floats


@cache
def normal_rule(dimensions: int) -> tuple[Floats, Floats]:
    """Nodes, one to a row, and their probabilities."""
    groups = _axis_pairs(dimensions) if dimensions <= 4 else _cube_corners(dimensions)
    groups = [(nodes, weight) for nodes, weight in groups if weight > 0]
    return (
        np.concatenate([nodes for nodes, _ in groups]),
        np.concatenate([np.full(len(nodes), weight) for nodes, weight in groups]),
    )


def _axis_pairs(n: int) -> list[tuple[Floats, float]]:
    """The origin, the axes and each pair of axes. Past four dimensions a weight turns negative."""
    lattice = np.array(list(itertools.product((-1.0, 0.0, 1.0), repeat=n)))
    axes_used = np.count_nonzero(lattice, axis=1)
    weights = (1 + (n * n - 7 * n) / 18, (4 - n) / 18, 1 / 36)
    return [(np.sqrt(3) * lattice[axes_used == used], weights[used]) for used in range(3)]


def _cube_corners(n: int) -> list[tuple[Floats, float]]:
    corners = np.array(list(itertools.product((-1.0, 1.0), repeat=n)))
    if n > 5:  # Half of the corners then have the same moments up to the fifth.
        corners = corners[corners.prod(axis=1) > 0]
    axes = np.concatenate([np.eye(n), -np.eye(n)])
    return [
        (axes * np.sqrt((n + 2) / 2), 4 / (n + 2) ** 2),
        (corners * np.sqrt((n + 2) / (n - 2)), ((n - 2) / (n + 2)) ** 2 / len(corners)),
    ]


@cache
def rough_normal_rule(dimensions: int) -> tuple[Floats, Floats]:
    """Of degree three: the two ends of each axis."""
    axes = np.sqrt(dimensions) * np.eye(dimensions)
    return np.concatenate([axes, -axes]), np.full(2 * dimensions, 0.5 / dimensions)
