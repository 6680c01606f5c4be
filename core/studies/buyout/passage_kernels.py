"""Paths of a Brownian motion with drift, stopped at a level."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel


@kernel
def stopped_paths(
    shocks: Floats, chances: Floats, distance: float, step_mean: float, step_spread: float
) -> Floats:
    """Positions by step and path, from zero; NaN once the path has reached `distance`.

    A path may touch the level and come back within a step. The Brownian bridge gives the chance
    of that, to be set against the uniform `chances`, so the result is exact for any step.
    """
    steps, paths = shocks.shape
    positions = np.full((steps + 1, paths), np.nan)
    positions[0] = 0.0
    for step in range(steps):
        for path in range(paths):
            before = positions[step, path]
            after = before + step_mean + step_spread * shocks[step, path]
            if after < distance:
                touched = np.exp(-2 * (distance - before) * (distance - after) / step_spread**2)
                if chances[step, path] >= touched:
                    positions[step + 1, path] = after
    return positions
