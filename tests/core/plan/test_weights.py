"""A Newton step's quadratic program, against a general solver."""

import numpy as np
import pytest
from scipy.optimize import minimize

from core.plan.solver.portfolio_kernels import Limits, improve_weights


def gain(step, slope, curvature):
    return slope @ step - step @ curvature @ step / 2


@pytest.mark.parametrize("seed", range(20))
def test_every_point_gets_its_best_weights_within_the_limits(seed):
    random = np.random.default_rng(seed)
    assets, points = random.integers(2, 9), 11
    # With few factors, some assets are copies or mixes of others.
    loadings = random.normal(0.1, 0.1, (assets, random.integers(1, 9)))
    curvatures = (loadings @ loadings.T)[..., None] * random.uniform(1, 20, points)
    slopes = random.uniform(0, 0.06, (assets, points))
    lowest, highest = np.full(assets, -0.5 * (seed % 2)), np.full(assets, random.uniform(0.5, 2))
    start = np.full((assets, points), 1 / assets)

    is_stock = 1.0 * (np.arange(assets) >= assets // 2)
    ceiling = min(is_stock.mean() + random.uniform(0, 0.2), 0.99) if seed % 3 else 1.0
    room = ceiling - is_stock.mean() if ceiling < 1 else 99.0

    found = improve_weights(
        start, slopes.copy(), curvatures, Limits(lowest, highest, is_stock, ceiling)
    )

    assert found.sum(axis=0) == pytest.approx(1)
    assert lowest[0] <= found.min() <= found.max() <= highest[0]
    assert (is_stock @ (found - start)).max() <= room + 1e-12
    for point in range(points):
        terms = (slopes[:, point], curvatures[..., point])
        best = minimize(
            lambda step, *terms: -gain(step, *terms),
            np.zeros(assets),
            terms,
            bounds=[(lowest[0] - 1 / assets, highest[0] - 1 / assets)] * assets,
            constraints=[
                {"type": "eq", "fun": np.sum},
                {"type": "ineq", "fun": lambda step: room - is_stock @ step},
            ],
            tol=1e-13,
        )
        assert gain(found[:, point] - 1 / assets, *terms) == pytest.approx(-best.fun, abs=1e-6)
