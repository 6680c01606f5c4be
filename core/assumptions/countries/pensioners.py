"""The plainest case of a country's rules: pensioners with nothing but pensions."""

import numpy as np

from core.assumptions.countries.facts import Bends, Incomes
from core.assumptions.countries.rules import Rules
from core.numerics.arrays import Floats

_HALVINGS = 48


def pensioners(pensions: Floats, year: int, region: str | None) -> Incomes:
    """Only a means-tested state pension is added to the `pensions`."""
    yes, nothing = np.ones(pensions.shape, bool), np.zeros(pensions.shape)
    return Incomes(
        yes, yes, yes, nothing, nothing, nothing, pensions, np.array(year), year, 0.0, region
    )


def before_tax(rules: Rules, net: float, year: int, region: str | None) -> float:
    """The income of one pensioner that leaves `net`."""
    low, high = net, 20 * net
    for _ in range(_HALVINGS):
        middle = np.array([(low + high) / 2])
        left = middle - rules.income_tax(pensioners(middle, year, region), middle, Bends())
        low, high = (middle[0], high) if left[0] < net else (low, middle[0])
    return round(float(high), 2)
