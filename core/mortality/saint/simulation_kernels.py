"""One person's life expectancy and annuity along paths of the spread."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel


@kernel
def value_paths(
    starts: Floats,
    shocks: Floats,
    autoregression: Floats,
    rates: Floats,
    shapes: Floats,
    discount: float,
    largest_log_ratio: float,
    values: Floats,
) -> None:
    """Fill the rows of `values` with each path's expectancy and annuity-due.

    A path is the spread's distance from the mean that `rates` already holds. Each row of
    `starts` and `shocks[pair, year]` serves two mirrored paths.
    """
    gap, moved = np.empty(3), np.empty(3)
    for path in range(values.shape[1]):
        pair, sign = path // 2, 1 - 2 * (path % 2)
        gap[:] = starts[pair]
        alive, price, expectancy, annuity = 1.0, 1.0, 0.0, 0.0
        for year in range(len(rates)):
            log_ratio = 0.0
            for row in range(3):
                log_ratio += sign * gap[row] * shapes[year, row]
                moved[row] = shocks[pair, year, row]
                for column in range(3):
                    moved[row] += autoregression[row, column] * gap[column]
            gap, moved = moved, gap
            rate = rates[year] * np.exp(min(max(log_ratio, -largest_log_ratio), largest_log_ratio))
            dying = -alive * np.expm1(-rate)
            expectancy += dying / rate
            annuity += alive * price
            alive -= dying
            price *= discount
        values[0, path], values[1, path] = expectancy, annuity
