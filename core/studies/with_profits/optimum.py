"""The best risk: a scan, then a refinement around its best point."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from core.numerics.arrays import Floats
from core.numerics.progress import Progress

CAP = 1.9
"""The highest risk that is tried, over the market price of risk. At 2 the reserve dwindles."""
_SCAN = np.append([0.0005, 0.005, 0.03], np.linspace(0.1, CAP, 19))


@dataclass(frozen=True)
class Optimum:
    risk: float
    value: float
    scanned_risks: Floats
    scanned_values: Floats

    @property
    def is_capped(self) -> bool:
        return bool(self.risk == self.scanned_risks[-1])


def maximise(
    value_at: Callable[[float], float],
    market_price_of_risk: float,
    progress: Progress,
    *,
    coarse: bool = False,
) -> Optimum:
    """`coarse` suits a simulated value, which is slow and too noisy for more digits."""

    def loss(risk: float) -> float:
        progress.check()
        return -value_at(risk)

    risks = market_price_of_risk * (_SCAN[1::2] if coarse else _SCAN)
    values = -np.array([loss(risk) for risk in risks.tolist()])
    best = int(values.argmax())
    found = minimize_scalar(
        loss,
        bounds=(risks[max(best - 1, 0)], risks[min(best + 1, len(risks) - 1)]),
        method="bounded",
        options={"xatol": market_price_of_risk * (2e-3 if coarse else 1e-5)},
    )
    value, risk = max((-found.fun, found.x), (values[best], risks[best]))
    return Optimum(float(risk), float(value), risks, values)
