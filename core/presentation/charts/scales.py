"""Round limits and ticks for an axis."""

import math

from core.presentation.charts.chart import Axis, Chart
from core.text.formatting import Formatter
from core.text.units import Unit

Limits = tuple[float, float]
_FLAT = 1e-9
"""A smaller difference, relative to the values, is only rounding."""
_LARGEST_POWER = 307


def limits(chart: Chart, *, horizontal: bool) -> Limits:
    axis = chart.x if horizontal else chart.y
    if axis.limits and axis.limits[0] < axis.limits[1]:
        return axis.limits
    if axis.limits:
        return axis.limits[0] - 1, axis.limits[0] + 1
    low, high = chart.extent(horizontal=horizontal)
    if axis.logarithmic or not axis.from_zero:
        margin = (high - low) / 25
        if math.isclose(low, high, rel_tol=_FLAT, abs_tol=_FLAT**2):
            margin = abs(high) / 10 if abs(high) > _FLAT else 1.0
        return low - margin, high + margin
    low, high = min(low, 0.0) * 1.02, max(high, 0.0) * 1.02
    if high - low < 1e-9:
        return 0.0, 1.0
    step = round_step((high - low) / 6)
    return math.floor(low / step + 1e-6) * step, math.ceil(high / step - 1e-6) * step


def ticks(axis: Axis, span: Limits, most: int, formatter: Formatter) -> list[tuple[float, str]]:
    """Places and labels: about `most` of them, and never too few to read a scale from."""
    if axis.named_ticks is not None:
        return list(axis.named_ticks)
    if axis.logarithmic:
        values = _round_values(span, most)
        if len(values) < 2:
            values = _even_values((10 ** span[0], 10 ** span[1]), most)
        return [(math.log10(v), formatter.tick(v, axis.unit)) for v in values if v > 0]
    values = _even_values(span, most, whole=axis.unit in (Unit.AGE, Unit.YEARS))
    return [(value, formatter.tick(value, axis.unit)) for value in values]


def _even_values(span: Limits, most: int, *, whole: bool = False) -> list[float]:
    """Multiples of a round step. It is `whole` only where that leaves two of them."""
    low, high = span
    step = max(round_step((high - low) / max(most, 2)), 1 if whole else 0)
    while len(steps := range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)) < 2:
        step = round_step(step / 2.5)
    return [index * step for index in steps]


def _round_values(log_span: Limits, most: int) -> list[float]:
    lowest, highest = math.floor(log_span[0]), math.ceil(log_span[1])
    powers = range(max(lowest, -_LARGEST_POWER), min(highest, _LARGEST_POWER) + 1)
    for sizes in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1,)):
        candidates = (size * 10.0**power for power in powers for size in sizes)
        values = [value for value in candidates if log_span[0] <= math.log10(value) <= log_span[1]]
        if len(values) <= most:
            break
    return values[:: math.ceil(len(values) / max(most, 2)) or 1]


def axis_title(axis: Axis, formatter: Formatter) -> str:
    if not axis.unit.is_money:
        return axis.title
    symbol = formatter.currency_symbol
    return f"{axis.title} ({symbol})" if axis.title else symbol


def round_step(at_least: float) -> float:
    """The next of 1, 2, 5, 10, 20, … at any power of ten."""
    power = 10.0 ** math.floor(math.log10(at_least))
    return next(size * power for size in (1, 2, 5, 10) if size * power >= at_least * (1 - 1e-9))
