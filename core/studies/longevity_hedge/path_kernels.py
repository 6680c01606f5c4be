"""Paths of the short rate, mortality, the survivors and the best surplus."""

import math

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel


@kernel
def follow(
    opening: Floats,
    trends: Floats,
    reversions: Floats,
    volatilities: Floats,
    risk_prices: Floats,
    exposures: Floats,
    shocks: Floats,
    step: float,
) -> Floats:
    """The rate, the force, and the logs of survivors and surplus, by path, after all the steps.

    `opening` has the same four rows. Risks are in the order rate, mortality, stock. The first two
    revert to `trends`, their means, so that stepping leaves the means exact.
    """
    closing = opening.copy()
    kept = np.exp(-reversions * step)
    for path in range(shocks.shape[0]):
        state = closing[:, path]
        for now in range(shocks.shape[1]):
            rate, force = state[0], state[1]
            for risk in range(3):
                root = math.sqrt(max(state[risk], 0.0)) if risk < 2 else 1.0
                shock = shocks[path, now, risk] * math.sqrt(step)
                exposure = exposures[now, risk] * root
                state[3] += exposure * ((risk_prices[risk] * root - exposure / 2) * step + shock)
                if risk < 2:
                    gap = (state[risk] - trends[now, risk]) * kept[risk]
                    state[risk] = trends[now + 1, risk] + gap + volatilities[risk] * root * shock
            state[2] -= (force + state[1]) / 2 * step
            state[3] += (rate + state[0]) / 2 * step
    return closing
