"""Paths of mortality, of the annuity's price and of the pot. Arrays are by path, then time."""

import math

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel

_NEGLIGIBLE = -20.0


@kernel
def follow_mortality(
    opening: Floats,
    trends: Floats,
    reversions: Floats,
    volatilities: Floats,
    is_cir: bool,
    shocks: Floats,
    step: float,
) -> tuple[Floats, Floats]:
    """Both forces' gaps from their trends, and the root that scales the reference's shock.

    Only the roots are floored. Flooring a force would raise its mean above the trend.
    """
    gaps = np.empty((len(shocks), len(trends), 2))
    roots = np.ones((len(shocks), len(trends)))
    for path in range(len(shocks)):
        reference, members, own_root = opening[0], opening[1], 1.0
        for now in range(len(trends)):
            gaps[path, now, 0], gaps[path, now, 1] = reference, members
            if is_cir:
                roots[path, now] = math.sqrt(max(trends[now, 0] + reference, 0.0))
                own_root = math.sqrt(max(trends[now, 1] + members, 0.0))
            shared, own = roots[path, now] * shocks[path, now, 0], own_root * shocks[path, now, 1]
            members -= (reversions[1, 0] * reference + reversions[1, 1] * members) * step
            members += volatilities[1, 0] * shared + volatilities[1, 1] * own
            reference -= reversions[0, 0] * reference * step
            reference += volatilities[0, 0] * shared
    return gaps, roots


@kernel
def price_annuities(
    levels: Floats, loadings: Floats, risks: Floats, gaps: Floats
) -> tuple[Floats, Floats]:
    """The sum over terms of exp(level − gaps · loadings), plain and weighted by `risks`."""
    price, risk = np.zeros(gaps.shape[:2]), np.zeros(gaps.shape[:2])
    for path in range(gaps.shape[0]):
        for now in range(gaps.shape[1]):
            reference, members = gaps[path, now, 0], gaps[path, now, 1]
            total = weighted = 0.0
            for term in range(len(risks)):
                level = levels[now, term]
                exponent = level - reference * loadings[0, term] - members * loadings[1, term]
                if exponent < _NEGLIGIBLE:
                    break
                payment = math.exp(exponent)
                total += payment
                weighted += payment * risks[term]
            price[path, now], risk[path, now] = total, weighted
    return price, risk


@kernel
def follow_pot(
    divisors: Floats,
    exposures: Floats,
    roots: Floats,
    shocks: Floats,
    rate: float,
    stock_price: float,
    longevity_price: float,
    step: float,
) -> Floats:
    """The log of the pot's growth. The prices are those of risk."""
    growth = np.zeros(divisors.shape)
    for path in range(growth.shape[0]):
        for now in range(growth.shape[1] - 1):
            exposure = exposures[path, now] * roots[path, now]
            drawn = (1 / divisors[path, now] + 1 / divisors[path, now + 1]) / 2
            drift = rate + stock_price**2 / 2 - drawn
            drift += exposure * (longevity_price * roots[path, now] - exposure / 2)
            noise = exposure * shocks[path, now, 0] + stock_price * shocks[path, now, 2]
            growth[path, now + 1] = growth[path, now] + drift * step + noise
    return growth
