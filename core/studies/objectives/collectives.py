"""Funds that maximise the sum of their members' certainty equivalents, and what each loses."""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.numerics.arrays import Floats
from core.studies.objectives import glide_paths
from core.studies.objectives.strategies import MeanVariance, Setting, ShareByDate


@dataclass(frozen=True)
class Members:
    """One value for each member. Certainty equivalents are money, discounted to today."""

    savings: Floats
    in_group: Floats
    alone: Floats
    loss_share: Floats
    """The part of the gain from investing alone that joining destroys. It can exceed 1."""
    preferred_share: Floats
    """Of their own savings, in stocks today."""


def pool_variance(
    kind: type[MeanVariance], setting: Setting, stakes: Floats, aversions: Floats
) -> tuple[MeanVariance, Members]:
    """Reassessed, this serves exponential utility too, because wealth is then normal."""
    fund = kind(setting, float(stakes**2 @ aversions))
    savings = stakes * setting.wealth
    gain_alone = setting.discounts[0] * fund.reward / (2 * aversions)
    loss_share = (1 - stakes * aversions / fund.aversion) ** 2
    preferred = [
        kind(replace(setting, wealth=own), aversion).stock_share
        for own, aversion in zip(savings, aversions, strict=True)
    ]
    in_group, alone = savings + gain_alone * (1 - loss_share), savings + gain_alone
    return fund, Members(savings, in_group, alone, loss_share, np.array(preferred))


def pool_power(setting: Setting, stakes: Floats, aversions: Floats) -> tuple[ShareByDate, Members]:
    fund, log_in_group = glide_paths.power_collective(setting, stakes, aversions)
    log_alone = setting.opportunity[-1] / (2 * aversions)
    # Nobody gains by joining; this takes out the solver's last digits where nobody loses.
    log_in_group = np.minimum(log_in_group, log_alone)
    savings = stakes * setting.wealth
    return fund, Members(
        savings,
        savings * np.exp(log_in_group),
        savings * np.exp(log_alone),
        1 - np.expm1(log_in_group) / np.expm1(log_alone),
        setting.price_of_risk / (setting.volatility * aversions),
    )


def fund_value(setting: Setting, members: Members) -> float:
    """The sum of the certainty equivalents, at the horizon."""
    return math.fsum(members.in_group) / float(setting.discounts[0])
