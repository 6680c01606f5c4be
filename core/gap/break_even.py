"""The value of one input at which the state pension alone would meet the target (Figure 9)."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from core.household import career
from core.household.client import Client
from core.numerics.arrays import Floats

_POINTS = 25
_GROWTH_RANGE = (-0.02, 0.1)


@dataclass(frozen=True)
class BreakEven:
    name: str
    today: float
    values: Floats
    gaps: Floats
    point: float | None
    """None when the gap does not change sign over `values`."""


def break_evens(client: Client) -> list[BreakEven]:
    """One for each of the conversion rate, GDP growth and salary growth that moves the gap."""
    target = career.target_pension(client)
    capital, conversion = career.notional_capital_at_start(client), career.conversion_rate(client)

    def gap_with(**change: float) -> float:
        changed = client.model_copy(update=change)
        pension = career.state_pension(client)
        if client.has_notional_account:
            pension = conversion * career.notional_capital_at_start(changed)
        return career.target_pension(changed) - pension

    curves = []
    if client.has_notional_account and capital > 0:
        span = (0.02, min(max(0.14, 1.1 * target / capital), 0.5))
        growth = client.state_pension_rules.gdp_growth
        curves += [
            _curve("conversion_rate", conversion, span, lambda rate: target - rate * capital),
            _curve("gdp_growth", growth, _GROWTH_RANGE, lambda w: gap_with(gdp_growth=w)),
        ]
    lowest, highest = _GROWTH_RANGE
    if client.salary_path == "linear":
        lowest = max(lowest, -1 / max(client.working_years, 1))
    span = (lowest, highest)
    curves.append(
        _curve("salary_growth", client.salary_growth, span, lambda g: gap_with(salary_growth=g))
    )
    index = client.price_index(client.working_years)
    return [replace(curve, gaps=index * curve.gaps) for curve in curves if np.ptp(curve.gaps) > 0]


def _curve(
    name: str, today: float, span: tuple[float, float], gap_at: Callable[[float], float]
) -> BreakEven:
    values = np.linspace(min(span[0], today), max(span[1], today), _POINTS)
    gaps = np.array([gap_at(value) for value in values.tolist()])
    crossings = np.flatnonzero(np.sign(gaps[:-1]) != np.sign(gaps[1:]))
    points = [brentq(gap_at, values[index], values[index + 1]) for index in crossings]
    nearest = min(points, key=lambda point: abs(point - today), default=None)
    return BreakEven(name, today, values, gaps, nearest)
