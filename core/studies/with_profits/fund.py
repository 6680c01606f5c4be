"""A fund that invests its bonus reserve at a constant risk, and pays out above a barrier."""

import math
from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats


@dataclass(frozen=True)
class Fund:
    """Its *depth* is how far the log reserve lies under the barrier, in yearly deviations.

    Each year the depth falls by a Normal(drift, 1) step. An overshoot past 0 is paid as bonus.
    """

    market_price_of_risk: float
    risk: float
    barrier: float
    floor: float = 1.0

    @property
    def drift(self) -> float:
        return self.market_price_of_risk - self.risk / 2

    @property
    def full_reserve(self) -> float:
        return self.barrier - self.floor

    def depth(self, funding: Floats | float) -> Floats:
        return np.log(self.full_reserve / (np.asarray(funding) - self.floor)) / self.risk

    def funding(self, depth: Floats) -> Floats:
        return self.floor + self.full_reserve * np.exp(-self.risk * depth)

    def bonus(self, overshoot: Floats) -> Floats:
        """The log of the factor by which benefits rise."""
        return np.log1p(self.full_reserve / self.barrier * np.expm1(self.risk * overshoot))


def certainty_equivalent(benefits: Floats, risk_aversion: float) -> float:
    """The sure benefit that is worth as much as these equally likely ones."""
    if is_logarithmic(risk_aversion):
        return math.exp(np.log(benefits).mean())
    power = 1 - risk_aversion
    # Measured from the benefit that weighs most, no power overflows.
    anchor = benefits.max() if power > 0 else benefits.min()
    return float(anchor * np.mean((benefits / anchor) ** power) ** (1 / power))


def is_logarithmic(risk_aversion: float) -> bool:
    """So close to 1, the limit is more accurate than the power."""
    return abs(risk_aversion - 1) < 1e-6
