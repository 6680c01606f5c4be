"""Powers in arithmetic alone, since a loop that calls `pow` does not vectorise."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import vector_kernel

_LOG_2 = 0.6931471805599453
_FRACTION_BITS, _EXPONENT_BIAS = 52, 1023
_BITS_OF_ROOT_HALF = 0x3FE6A09E667F3BCD
_MOST_DOUBLINGS = 600.0
"""A result beyond 2 to that power is held there, which leaves room to add and scale it."""


@vector_kernel
def raise_to(bases: Floats, exponent: float) -> None:
    """In place, to about nine digits. A negative base gives NaN."""
    for index in range(len(bases)):
        base = bases[index]
        bases[index] = _exp2(exponent * _log2(base)) if base >= 0 else np.nan


@vector_kernel
def _log2(value: float) -> float:
    """The bits give the nearest power of two, and the series of artanh the rest."""
    bits = np.float64(value).view(np.int64)
    whole = (bits - _BITS_OF_ROOT_HALF) >> _FRACTION_BITS
    rest = np.int64(bits - (whole << _FRACTION_BITS)).view(np.float64)
    z = (rest - 1) / (rest + 1)
    s = z * z
    artanh = z * (1 + s * (1 / 3 + s * (1 / 5 + s * (1 / 7 + s * (1 / 9 + s * (1 / 11))))))
    return float(np.int32(whole) + artanh * (2 / _LOG_2))


@vector_kernel
def _exp2(doublings: float) -> float:
    doublings = min(max(doublings, -_MOST_DOUBLINGS), _MOST_DOUBLINGS)
    whole = np.rint(doublings)
    y = (doublings - whole) * _LOG_2
    tail = 1 / 120 + y * (1 / 720 + y * (1 / 5040 + y * (1 / 40320 + y * (1 / 362880))))
    rest = 1 + y * (1 + y * (1 / 2 + y * (1 / 6 + y * (1 / 24 + y * tail))))
    bits = np.int64((np.int32(whole) + _EXPONENT_BIAS) << _FRACTION_BITS)
    return float(rest * bits.view(np.float64))
