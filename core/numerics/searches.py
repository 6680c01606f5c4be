"""Searches over whole numbers, where each trial is dear."""

import math
from collections.abc import Callable


def least_enough(
    value_at: Callable[[int], float], goal: float, lowest: int, start: int, highest: int
) -> int | None:
    """The least whole number in the range at which the rising `value_at` reaches `goal`."""
    low, high = lowest, start
    if value_at(start) >= goal:
        if value_at(lowest) >= goal:
            return lowest
    else:
        stride = max(start - lowest, min((highest - lowest) // 8, 100), 1)
        while value_at(high) < goal:
            if high == highest:
                return None
            low, high, stride = high, min(high + stride, highest), 8 * stride

    # Interpolate, and halve when that makes slow progress.
    slow_rounds = 0
    while high - low > 1:
        below, above = value_at(low), value_at(high)
        share = (goal - below) / (above - below) if slow_rounds < 3 and below > -math.inf else 0.5
        guess, width = (
            min(max(low + math.ceil(share * (high - low)), low + 1), high - 1),
            high - low,
        )
        low, high = (low, guess) if value_at(guess) >= goal else (guess, high)
        slow_rounds = slow_rounds + 1 if 2 * (high - low) > width + 1 else 0
    return high
