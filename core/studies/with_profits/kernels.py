"""The fund along simulated paths. Shocks have a row for each year."""

import math

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel


@kernel
def benefits(
    starts: Floats,
    shocks: Floats,
    payments: Floats,
    drift: float,
    risk: float,
    reserve_share: float,
) -> Floats:
    """What `payments`, the first on joining, grow to from each starting depth.

    `reserve_share` is the reserve's share of the assets at the barrier.
    """
    depths = starts.copy()
    saved = np.full(len(depths), payments[0])
    paying = np.empty(len(depths), np.int64)
    for year in range(len(shocks)):
        # Listing the paths with a bonus first avoids a branch that cannot be predicted.
        count = 0
        for path in range(len(depths)):
            depths[path] -= drift + shocks[year, path]
            paying[count] = path
            count += depths[path] < 0
        for path in paying[:count]:
            saved[path] *= 1 + reserve_share * (math.exp(-risk * depths[path]) - 1)
            depths[path] = 0
        saved += payments[year + 1]
    return saved


@kernel
def depths_by_year(start: float, shocks: Floats, drift: float) -> Floats:
    """The depth after bonus, with the start as the first row."""
    years, paths = shocks.shape
    depths = np.full((years + 1, paths), start)
    for year in range(years):
        for path in range(paths):
            depths[year + 1, path] = max(depths[year, path] - drift - shocks[year, path], 0)
    return depths
