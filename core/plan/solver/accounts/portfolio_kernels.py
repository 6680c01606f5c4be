"""A portfolio's return as three points, and the mix for a tolerance of risk.

The mix is on the frontier of mean and variance, so one number settles it: the local aversion of
next year's value to the portfolio's return. Three points show that, whatever the number of assets.
"""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel, vector_kernel
from core.plan.solver.accounts.layout_kernels import Markets

NODES, CHANCES = 3, (1 / 6, 2 / 3, 1 / 6)
HALF_BOLD = 2.0
"""The aversion in the middle of the frontier. Boldness is this over its sum with the aversion."""
_LEAST_VARIANCE, _MOST_BEND = 1e-8, 0.3


@kernel
def weights_at(frontier: Floats, boldness: Floats) -> Floats:
    """By asset and point."""
    weights, last = np.empty((frontier.shape[1], len(boldness))), len(frontier) - 1
    for point in range(len(boldness)):
        step = min(int(boldness[point] * last), last - 1)
        share = boldness[point] * last - step
        for asset in range(len(weights)):
            low = frontier[step, asset]
            weights[asset, point] = low + share * (frontier[step + 1, asset] - low)
    return weights


@vector_kernel
def returns_at(markets: Markets, weights: Floats) -> Floats:
    """By asset, node and point. Each asset moves with the portfolio as it does on average."""
    assets, count = weights.shape
    variance, third_moment = np.zeros(count), np.zeros(count)
    with_it = np.full((assets, count), _LEAST_VARIANCE)
    for one in range(assets):
        own = with_it[one]
        for other in range(assets):
            covariance = markets.covariance[one, other] * markets.means[other]
            for point in range(count):
                own[point] += weights[other, point] * covariance
        for point in range(count):
            part = weights[one, point] * markets.means[one] * own[point]
            variance[point] += part
            third_moment[point] += 3 * part * own[point]
    shocks = np.empty((NODES, count))
    for point in range(count):
        deviation = np.sqrt(variance[point])
        # Gauss and Hermite's points, bent into a parabola that has the portfolio's skew.
        bend = min(max(third_moment[point] / deviation**3 / 6, 0.0), _MOST_BEND)
        size = 1 / deviation / np.sqrt(1 + 2 * bend * bend)
        for node in range(NODES):
            normal = np.sqrt(3.0) * (node - 1)
            shocks[node, point] = size * (normal + bend * (normal * normal - 1))
    returns = np.empty((assets, NODES, count))
    for asset in range(assets):
        for node in range(NODES):
            for point in range(count):
                shock = with_it[asset, point] * shocks[node, point]
                returns[asset, node, point] = markets.means[asset] * (1 + shock)
    return returns
