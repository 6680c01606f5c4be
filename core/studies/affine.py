"""Rates x with dx = (a − βx)dt + σ·q·dW, where q is 1 (Ornstein-Uhlenbeck) or √x (CIR).

A bond on such a rate is worth exp(−∫a·B − B·x), and B solves a Riccati equation.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError
from core.mortality.gompertz import Gompertz
from core.numerics.arrays import Floats


def loading(term: ArrayLike, reversion: float, curvature: float, source: float = 1.0) -> Floats:
    """B(term), where B' = source − reversion·B − curvature·B²/2 and B(0) = 0.

    For a bond, the curvature is σ² under CIR and zero under Ornstein-Uhlenbeck.
    """
    root = math.sqrt(_discriminant(reversion, curvature, source))
    faded = -np.expm1(-root * np.asarray(term, dtype=float))
    return 2 * source * faded / ((reversion - root) * faded + 2 * root)


def has_loading(term: float, reversion: float, curvature: float, source: float) -> bool:
    """Whether `loading` holds as far as `term`, which is sure if curvature · source > 0."""
    discriminant = _discriminant(reversion, curvature, source)
    if discriminant <= 0:
        return False
    root = math.sqrt(discriminant)
    return (root - reversion) * -math.expm1(-root * term) < 2 * root


def mortality_drift(law: Gompertz, reversion: float, age: ArrayLike) -> Floats:
    """The a(age) that keeps the mean of a reverting force of mortality on `law`."""
    return reversion * law.force(age) + law.slope(age)


def require_feller(field: str, volatility: float, drift: float, what: str) -> None:
    """Refuse a CIR volatility, the input `field`, under which `what` could reach zero."""
    if volatility**2 >= 2 * drift:
        raise InputError(
            field,
            f"Must be below {math.sqrt(2 * drift):.4g}, or {what} could reach zero "
            "(Feller's condition).",
        )


def _discriminant(reversion: float, curvature: float, source: float) -> float:
    return reversion**2 + 2 * curvature * source
