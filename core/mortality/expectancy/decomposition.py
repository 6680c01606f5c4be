"""A difference in life expectancy, split by age (Kryger 2010, section 5.4)."""

import math
from dataclasses import dataclass

import numpy as np

from core.mortality.expectancy.survival import Survival
from core.numerics.arrays import Floats
from core.numerics.gauss_legendre import gauss_legendre

MEAN_KERNEL, TWO_TABLE = "mean-kernel", "two-table"
TRUSTED_FACTORS = (0.5, 2.0)
_POINTS = 32


@dataclass(frozen=True)
class Decomposition:
    method: str
    gain: float
    by_age: Floats
    factor: float | None = None
    """What the mean kernel's terms were scaled by, so that they sum to the gain."""


def mean_kernel(rates: Floats) -> Decomposition | None:
    """From rates by age and year. None if the terms cancel too nearly for scaling to be trusted.

    Inner years with a NaN are left out of the mean.
    """
    first, last, survival = rates[:, 0], rates[:, -1], Survival(rates)
    gain = float(survival.remaining[0, -1] - survival.remaining[0, 0])
    complete = ~np.isnan(rates[:, :-1]).any(axis=0)
    positive = (first > 0) & (last > 0)
    fall = np.zeros_like(first)
    fall[positive] = np.log(first[positive]) - np.log(last[positive])
    raw = survival.kernel[:, :-1][:, complete].mean(axis=1) * fall
    factor = gain / total if (total := float(raw.sum())) else math.inf
    if not TRUSTED_FACTORS[0] <= factor <= TRUSTED_FACTORS[1]:
        return None
    return Decomposition(MEAN_KERNEL, gain, factor * raw, factor)


def two_table(first: Floats, last: Floats) -> Decomposition:
    """The slope of e, integrated along the straight line between two tables."""
    change = last - first
    places, weights = _quadrature(float(np.abs(change).sum()))
    slopes = Survival(np.outer(first, 1 - places) + np.outer(last, places)).slope
    gain = Survival(last).expectancy - Survival(first).expectancy
    return Decomposition(TWO_TABLE, gain, (first - last) * (slopes @ weights))


def _quadrature(steepness: float) -> tuple[Floats, Floats]:
    """Gauss-Legendre on 0..1, for integrands no steeper than exp(±steepness z).

    Real tables need one panel. For wilder ones the panels halve towards both ends.
    """
    halves = 0.5 ** np.arange(1, math.ceil(math.log2(max(steepness / _POINTS, 1))) + 1)
    edges = np.unique([0, 1, *halves, *(1 - halves)])
    nodes, weights = gauss_legendre(edges[:-1], edges[1:], _POINTS)
    return nodes.ravel(), weights.ravel()


def median_improvement(first: Floats, last: Floats, years: int) -> float | None:
    """The median yearly fall of these rates, leaving out ages where both are 0."""
    either = (first > 0) | (last > 0)
    with np.errstate(divide="ignore"):
        falls = 1 - (last[either] / first[either]) ** (1 / years)
    median = float(np.median(falls)) if either.any() else math.nan
    return median if math.isfinite(median) else None
