"""A generation's years in the fund.

The state is the reserve F − 1, and a guarantee g is held as its discount 1 − g, because a reserve
can be far too small to show in F.
"""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel

STANDARD, SOLIDARY, INDEMNIFYING = range(3)
Terms = tuple[float, float, float]
"""The barrier, and the yearly inflow and outflow over liabilities."""


@kernel
def discount(rule: int, reserve: float, terms: Terms) -> float:
    """1 − g, where g is the guarantee that a unit paid in buys."""
    barrier, inflow, outflow = terms
    if rule == SOLIDARY:
        return min(reserve / (1 + reserve - outflow), 1 - 1 / barrier)
    if rule == INDEMNIFYING:
        return (1 - outflow / inflow) * reserve / (1 + reserve)
    return 0.0


@kernel
def year_end(rule: int, reserve: float, terms: Terms) -> tuple[float, float, float]:
    """The guarantee per unit paid in, the bonus factor, and the reserve after bonus and flows."""
    barrier, inflow, outflow = terms
    withheld = discount(rule, reserve, terms)
    guarantee = 1 - withheld
    surplus = 1 + reserve - inflow * (barrier * guarantee - 1)
    bonus = max(1.0, surplus * (1 / (barrier - outflow * (barrier - 1))))
    left = (reserve + inflow * withheld) / (1 + guarantee * inflow - outflow)
    return guarantee, bonus, min(left, barrier - 1)


@kernel
def benefits(rule: int, start: float, growth: Floats, payments: Floats, terms: Terms) -> Floats:
    """What `payments`, the first on joining, come to. `growth` has a row for each year."""
    years, paths = growth.shape
    first = 1 / (1 + start) if rule == SOLIDARY else 1 - discount(rule, start, terms)
    saved, reserves = np.full(paths, first * payments[0]), np.full(paths, start)
    for year in range(years):
        payment = payments[year + 1]
        for path in range(paths):  # Innermost, so that it is vectorised.
            guarantee, bonus, reserves[path] = year_end(
                rule, reserves[path] * growth[year, path], terms
            )
            saved[path] = saved[path] * bonus + guarantee * payment
    return saved
