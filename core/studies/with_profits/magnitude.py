"""Axes for benefits, which extreme inputs compound past what a tick can show."""

import math

from core.numerics.arrays import Floats
from core.presentation.charts.chart import Axis
from core.text.units import Unit

_LONGEST_TICK = 1e7


def scaled_axis(title: str, values: Floats, *, from_zero: bool = True) -> tuple[Axis, Floats]:
    """The values in a power of ten that the title names, if they need one."""
    largest = values.max(initial=0)
    if largest >= _LONGEST_TICK:
        power = math.floor(math.log10(largest))
        title, values = f"{title} (× 1e{power})", values / 10.0**power
    return Axis(title, Unit.PRECISE, from_zero=from_zero), values
