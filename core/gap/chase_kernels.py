"""The target-chasing strategy along market paths."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel


@kernel
def chase_level(
    shocks: Floats,
    levels: Floats,
    contributions: Floats,
    eagerness: float,
    safe_growth: float,
    log_excess_mean: float,
    log_excess_spread: float,
    funds: Floats,
) -> None:
    """Fill `funds[year, path]` from its first row. Each column of `shocks` serves two paths."""
    steps_per_year = len(levels) // (len(funds) - 1)
    pairs = shocks.shape[1]
    fund = np.empty(pairs)
    for mirror in range(2):
        spread = log_excess_spread * (1 - 2 * mirror)
        fund[:] = funds[0, 0]
        for step in range(len(levels)):
            level, contribution, shock = levels[step], contributions[step], shocks[step]
            for pair in range(pairs):
                at_risk = min(max(eagerness * (level - fund[pair]), 0.0), fund[pair])
                # Two weeks' returns are small. This series for exp(z) − 1 runs on vector units.
                z = log_excess_mean + spread * shock[pair]
                excess = z * (1 + z * (1 / 2 + z * (1 / 6 + z * (1 / 24))))
                fund[pair] = (fund[pair] + at_risk * excess) * safe_growth + contribution
            if (step + 1) % steps_per_year == 0:
                for path in range(mirror, funds.shape[1], 2):
                    funds[(step + 1) // steps_per_year, path] = fund[path // 2]
