"""How the wind-up threshold moves with each assumption."""

from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.numerics.arrays import Floats
from core.studies.buyout.inputs import BuyoutInputs
from core.studies.buyout.strategy import Strategy

_POINTS = 51


@dataclass(frozen=True)
class Thresholds:
    values: Floats
    thresholds: Floats


def thresholds_by_input(scheme: BuyoutInputs) -> dict[str, Thresholds]:
    """Over a range around each input's value, less any part of it that the model refuses."""
    sponsor, insurer = scheme.sponsor_life_expectancy, scheme.insurer_life_expectancy
    interest, stock = scheme.interest_rate, scheme.stock_return
    ranges = {
        "sponsor_life_expectancy": (min(15, sponsor), max(50, sponsor)),
        "insurer_life_expectancy": (sponsor, max(sponsor + 5, insurer)),
        "interest_rate": (interest - 0.01, interest + 0.015),
        "discount_rate": (scheme.discount_rate - 0.025, scheme.discount_rate + 0.025),
        "stock_return": (stock - 0.025, stock + 0.025),
        "stock_volatility": (scheme.stock_volatility / 2, scheme.stock_volatility * 1.5),
        "minimum_funding": (0, max(0.99, scheme.minimum_funding)),
        "deficit_payment_rate": (0, max(0.01, 2 * scheme.deficit_payment_rate)),
    }
    return {name: _vary(scheme, name, *ends) for name, ends in ranges.items()}


def _vary(scheme: BuyoutInputs, name: str, start: float, end: float) -> Thresholds:
    insurers_margin = scheme.insurer_life_expectancy - scheme.sponsor_life_expectancy
    found = {getattr(scheme, name): Strategy(scheme).threshold}
    for value in np.linspace(start, end, _POINTS).round(10).tolist():
        changes = {name: value}
        if name == "sponsor_life_expectancy":
            changes["insurer_life_expectancy"] = value + insurers_margin
        try:
            found[value] = Strategy(scheme.changed(**changes)).threshold
        except InputError:
            continue
    return Thresholds(*np.array(sorted(found.items())).T)
