"""Growth is exponential and borrowing unlimited, so valid inputs can give senseless amounts."""

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError
from core.studies.objectives.collectives import Members
from core.studies.objectives.inputs import ObjectivesInputs
from core.studies.objectives.strategies import Strategy

_LARGEST_FIGURE = 1e19
_OUTER_SCORES = (-3, 0, 3)


def within_reason(*figures: ArrayLike) -> bool:
    return all(np.abs(each).max() < _LARGEST_FIGURE for each in figures)


def is_reasonable(strategy: Strategy) -> bool:
    outer = [rule(score) for rule in (strategy.wealth, strategy.stock) for score in _OUTER_SCORES]
    return within_reason(strategy.mean, strategy.sd, strategy.glide_path, *outer)


def check(inputs: ObjectivesInputs, strategy: Strategy, members: Members | None) -> None:
    reason = "The amounts grow too large to mean anything."
    if not within_reason(strategy.setting.safe_wealth):
        raise InputError("horizon_years", f"{reason} Shorten it, or lower the safe rate.")
    by_member = []
    if members:
        gains = np.array([members.alone, members.in_group]) / members.savings
        by_member = [*vars(members).values(), gains, members.preferred_share * members.savings]
    if not (is_reasonable(strategy) and within_reason(*by_member)):
        raise InputError(inputs.risk_input, f"{reason} Take less risk, or invest for fewer years.")
