"""How much stock suits a trade-off, a return target, or a fund that several people share."""

import math
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.numerics.progress import Progress
from core.presentation.result import Figure
from core.studies.objectives import collectives, glide_paths, limits
from core.studies.objectives.collectives import Members
from core.studies.objectives.inputs import ObjectivesInputs
from core.studies.objectives.strategies import (
    Committed,
    MeanVariance,
    Reassessed,
    Setting,
    ShareByDate,
    Strategy,
)
from core.text.units import Unit


@dataclass(frozen=True)
class Solution:
    inputs: ObjectivesInputs
    strategy: Strategy
    value: float
    """Of the objective. For the habit it is a loss, in money squared."""
    members: Members | None = None


def compute(inputs: ObjectivesInputs, progress: Progress) -> Solution:
    progress.check()
    solution = _solve(inputs, Setting.of(inputs))
    limits.check(inputs, solution.strategy, solution.members)
    return solution


def key_figures(inputs: ObjectivesInputs, progress: Progress) -> list[Figure]:
    solution = compute(inputs, progress)
    strategy, members = solution.strategy, solution.members
    return [
        Figure("Share in stocks today", strategy.stock_share, Unit.PERCENT),
        Figure("Mean final savings", strategy.mean),
        Figure("Standard deviation", strategy.sd),
        Figure("Largest share of gain lost", float(members.loss_share.max()), Unit.PERCENT)
        if members
        else Figure("Bad case, 1 in 20", float(strategy.spread.p5[-1])),
    ]


def constant_share_value(inputs: ObjectivesInputs, share: float) -> float:
    """Mean less penalised standard deviation, for a saver who commits to one share."""
    strategy = ShareByDate.constant(Setting.of(inputs), share)
    return strategy.mean - inputs.sd_penalty * strategy.sd


def _solve(inputs: ObjectivesInputs, setting: Setting) -> Solution:
    match inputs.objective:
        case "mean_variance":
            strategy = _mean_variance_kind(inputs)(setting, _aversion(inputs, setting))
            return Solution(inputs, strategy, strategy.value)
        case "mean_standard_deviation":
            return Solution(
                inputs, ShareByDate.constant(setting, 0), constant_share_value(inputs, 0)
            )
        case "habit":
            return _habit(inputs, setting)
        case _:
            return _collective(inputs, setting)


def _mean_variance_kind(inputs: ObjectivesInputs) -> type[MeanVariance]:
    return Committed if inputs.commits else Reassessed


def _aversion(inputs: ObjectivesInputs, setting: Setting) -> float:
    """Per unit of money: as given, or the one that meets the required mean or the target."""
    reward = _mean_variance_kind(inputs)(setting, 1).reward
    for name, gain_at_unit_aversion in (("required_mean", reward), ("target_wealth", reward + 1)):
        if (aim := getattr(inputs, name)) is not None:
            safe = float(setting.safe_wealth[-1])
            if aim <= safe:
                raise InputError(name, f"Must be above {safe:.2f}, which needs no risk at all.")
            return gain_at_unit_aversion / (aim - safe)
    return inputs.per_money(inputs.variance_aversion, setting.wealth)


def _habit(inputs: ObjectivesInputs, setting: Setting) -> Solution:
    strategy = glide_paths.habit(setting, inputs.excess_target_return)
    target = setting.safe_wealth[-1] * math.exp(inputs.excess_target_return * setting.horizon)
    return Solution(inputs, strategy, float(strategy.sd**2 + (strategy.mean - target) ** 2) / 2)


def _collective(inputs: ObjectivesInputs, setting: Setting) -> Solution:
    stakes, aversions = np.array(inputs.stakes) / sum(inputs.stakes), inputs.members_aversions
    fund: Strategy
    if inputs.objective == "power_collective":
        fund, members = collectives.pool_power(setting, stakes, np.array(aversions))
    else:
        per_money = np.array(list(map(inputs.per_money, aversions, stakes * setting.wealth)))
        kind = _mean_variance_kind(inputs)
        fund, members = collectives.pool_variance(kind, setting, stakes, per_money)
    return Solution(inputs, fund, collectives.fund_value(setting, members), members)
