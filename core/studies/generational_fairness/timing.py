"""When bonuses come, in a fund whose cash flows leave its funding ratio alone."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr

from core.numerics.arrays import Floats
from core.studies.generational_fairness.inputs import GenerationalFairnessInputs
from core.studies.with_profits.chain import Chain
from core.studies.with_profits.fund import Fund

_FEWEST_YEARS = 30


@dataclass(frozen=True)
class Timing:
    """Each series is a cumulative chance, from year 1."""

    first_bonus_continuous: Floats
    first_bonus_yearly: Floats
    gap_at_most: Floats
    small_bonus: float
    """The chance that a bonus next year is at most `bonus_level`, if the factor were F/k."""
    small_bonus_with_flows: float


def bonus_timing(inputs: GenerationalFairnessInputs, fund: Fund) -> Timing | None:
    """None unless the flows are equal and buy the standard guarantee."""
    if inputs.guarantee_rule == "solidary" or not math.isclose(
        inputs.inflow_rate, inputs.outflow_rate
    ):
        return None
    years = max(inputs.years, _FEWEST_YEARS)
    depth = -math.log(inputs.cushion_share) / fund.risk
    return Timing(
        first_passage(fund.drift, depth, np.arange(1.0, years + 1)),
        Chain(fund.drift, years).bonus_chances(depth, years, first_only=True).cumsum(),
        gap_chances(fund.drift, years).cumsum(),
        small_bonus_chance(fund, depth, inputs.bonus_level, 0),
        small_bonus_chance(fund, depth, inputs.bonus_level, inputs.outflow_rate),
    )


def first_passage(drift: float, depth: float, years: Floats) -> Floats:
    """The chance of touching the barrier by then, if it were watched at every instant."""
    distance, trend = depth / np.sqrt(years), drift * np.sqrt(years)
    return ndtr(trend - distance) + np.exp(2 * drift * depth + log_ndtr(-trend - distance))


def gap_chances(drift: float, years: int) -> Floats:
    """The chance that the next bonus comes 1, 2, … years after a bonus (Sparre Andersen)."""
    ahead = ndtr(drift * np.sqrt(np.arange(1, years + 1)))
    terms = np.ones(years + 1)
    for year in range(1, years + 1):
        terms[year] = -(ahead[:year] @ terms[year - 1 :: -1]) / year
    return -terms[1:]


def small_bonus_chance(fund: Fund, depth: float, level: float, flow_rate: float) -> float:
    """Given a bonus next year, the chance that the log of its factor is at most `level`."""
    price_of_bonus = fund.barrier - flow_rate * fund.full_reserve
    overshoot = math.log1p(math.expm1(level) * price_of_bonus / fund.full_reserve) / fund.risk
    return -math.expm1(log_ndtr(fund.drift - depth - overshoot) - log_ndtr(fund.drift - depth))
