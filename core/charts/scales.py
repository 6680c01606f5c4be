"""Round limits and ticks for an axis."""

import math

from core.charts.chart import Axis, Chart
from core.formatting import Formatter
from core.units import Unit

Limits = tuple[float, float]


def limits(chart: Chart, *, horizontal: bool) -> Limits:
    axis = chart.x if horizontal else chart.y
    if axis.limits and axis.limits[0] < axis.limits[1]:
        return axis.limits
    if axis.limits:
        return axis.limits[0] - 1, axis.limits[0] + 1
    low, high = chart.extent(horizontal=horizontal)
    if axis.logarithmic or not axis.from_zero:
        margin = (high - low) / 25 or abs(high) / 10 or 1.0
        return low - margin, high + margin
    low, high = min(low, 0.0) * 1.02, max(high, 0.0) * 1.02
    if high - low < 1e-9:
        return 0.0, 1.0
    step = round_step((high - low) / 6)
    return math.floor(low / step + 1e-6) * step, math.ceil(high / step - 1e-6) * step


def ticks(axis: Axis, span: Limits, most: int, formatter: Formatter) -> list[tuple[float, str]]:
    if axis.named_ticks is not None:
        return list(axis.named_ticks)
    if axis.logarithmic:
        return [(math.log10(v), formatter.tick(v, axis.unit)) for v in _round_values(span, most)]
    step = round_step((span[1] - span[0]) / max(most, 2))
    if axis.unit in (Unit.AGE, Unit.YEARS):
        step = max(step, 1)
    steps = range(math.ceil(span[0] / step - 1e-9), math.floor(span[1] / step + 1e-9) + 1)
    return [(index * step, formatter.tick(index * step, axis.unit)) for index in steps]


def _round_values(log_span: Limits, most: int) -> list[float]:
    powers = range(math.floor(log_span[0]), math.ceil(log_span[1]) + 1)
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
