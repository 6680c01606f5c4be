"""The two objectives whose share in stocks solves a differential equation in the time left."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import softmax

from core.errors import InputError
from core.numerics.arrays import Floats
from core.studies.objectives.strategies import Setting, ShareByDate

_LARGEST_EXPONENT = 300
"""Products of two such exponentials, and of money, still fit in a float."""


def habit(setting: Setting, excess_target: float) -> ShareByDate:
    """Its state is the portfolio's volatility q = σ·share: q' = (e − L·q − q²)(q + L)."""
    price = setting.price_of_risk
    strategy, _ = _integrate(
        setting,
        states=1,
        risk_of=lambda state: state[0],
        slopes=lambda risk: (excess_target - price * risk - risk**2) * (risk + price),
    )
    # The solver's last digits wobble around the long-run share, which is never passed.
    shares = np.maximum.accumulate(strategy.shares[::-1])[::-1]
    return replace(
        strategy, shares=np.minimum(shares, long_run_habit_share(setting, excess_target))
    )


def long_run_habit_share(setting: Setting, excess_target: float) -> float:
    price = setting.price_of_risk
    return (
        2 * excess_target / (math.sqrt(price**2 + 4 * excess_target) + price) / setting.volatility
    )


def committed_habit_share(setting: Setting, excess_target: float) -> float:
    """Today's share for a saver who keeps today's target, whatever the savings do."""
    return setting.price_of_risk / setting.volatility * math.expm1(excess_target * setting.horizon)


def power_collective(
    setting: Setting, stakes: Floats, aversions: Floats
) -> tuple[ShareByDate, Floats]:
    """The fund's strategy, and the logarithm y of each member's certainty equivalent per unit.

    The fund's aversion g is the members' mean, weighted by stake·exp(y), and its volatility is L/g.
    """
    price, log_stakes = setting.price_of_risk, np.log(stakes)
    _check_size(setting.opportunity[-1] / (2 * aversions.min()))
    strategy, log_equivalents = _integrate(
        setting,
        states=len(stakes),
        risk_of=lambda state: price / (softmax(log_stakes + state) @ aversions),
        slopes=lambda risk: price * risk - aversions * risk**2 / 2,
    )
    _check_size(max(strategy.excess_return[-1], strategy.log_variance[-1]))
    return strategy, log_equivalents


def _integrate(
    setting: Setting,
    states: int,
    risk_of: Callable[[Floats], float],
    slopes: Callable[[float], Floats | float],
) -> tuple[ShareByDate, Floats]:
    """Back from the horizon, where the state is zero. Returns the strategy and today's state."""

    def derivatives(_: float, values: Floats) -> Floats:
        risk = risk_of(values[2:])
        return np.append([setting.price_of_risk * risk, risk**2], slopes(risk))

    solved = solve_ivp(
        derivatives,
        (0, setting.horizon),
        np.zeros(2 + states),
        method="DOP853",
        t_eval=setting.years,
        rtol=1e-10,
        atol=1e-13,
        # A longer first step could overflow the habit's cubic before it is rejected.
        first_step=setting.horizon / 1000,
    )
    by_date = solved.y[:, ::-1]
    shares = np.array([risk_of(state) for state in by_date[2:].T]) / setting.volatility
    excess_return, log_variance = np.maximum(by_date[:2, :1] - by_date[:2], 0)
    return ShareByDate(setting, shares, excess_return, log_variance), by_date[2:, 0]


def _check_size(exponent: float) -> None:
    if exponent > _LARGEST_EXPONENT:
        raise InputError(
            "relative_aversions",
            "The boldest member would borrow so much that the outcomes are too large to work out. "
            "Raise the lowest aversion, or invest for fewer years.",
        )
