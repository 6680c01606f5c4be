"""How fair and how efficient each design on the grid is, and which to choose."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Flags, Floats
from core.numerics.progress import Progress
from core.studies.generational_fairness.generations import low_reserve, simulate
from core.studies.generational_fairness.inputs import GenerationalFairnessInputs
from core.studies.with_profits.fund import Fund, certainty_equivalent


@dataclass(frozen=True)
class Design:
    risk: float
    bonus_barrier: float
    low_reserve: float
    mean_low: float
    mean_full: float
    fairness: float
    fairness_two_sided: float
    efficiency_low: float
    efficiency_full: float
    efficiency_joint: float
    dominated: bool


def evaluate(inputs: GenerationalFairnessInputs, progress: Progress) -> list[Design]:
    """By barrier, then by risk."""
    funds = [
        Fund(inputs.market_price_of_risk, risk, barrier)
        for barrier in inputs.barriers
        for risk in inputs.risks
    ]
    reserves = [low_reserve(inputs, fund) for fund in funds]  # A refusal comes before the work.
    simulated, worths = [], []
    for index, fund in enumerate(funds):
        progress.report(index / len(funds), f"Simulating design {index + 1} of {len(funds)}")
        pair = simulate(inputs, fund, inputs.guarantee_rule)
        simulated.append(pair)
        worths.append(
            [certainty_equivalent(each, inputs.risk_aversion) for each in pair.outcomes()]
        )
    targets = (1 - inputs.cost_limit) * np.max(worths, axis=0)
    efficiencies = np.array(
        [
            [np.mean(each > target) for each, target in zip(pair.outcomes(), targets, strict=True)]
            for pair in simulated
        ]
    )
    beaten = dominated(efficiencies[:, :2])
    return [
        Design(
            risk=fund.risk,
            bonus_barrier=fund.barrier,
            low_reserve=reserves[index],
            mean_low=float(pair.low.mean()),
            mean_full=float(pair.full.mean()),
            fairness=pair.fairness(inputs.redistribution_limit),
            fairness_two_sided=pair.two_sided_fairness(inputs.redistribution_limit),
            efficiency_low=float(efficiencies[index, 0]),
            efficiency_full=float(efficiencies[index, 1]),
            efficiency_joint=float(efficiencies[index, 2]),
            dominated=bool(beaten[index]),
        )
        for index, (fund, pair) in enumerate(zip(funds, simulated, strict=True))
    ]


def dominated(scores: Floats) -> Flags:
    """For each row, whether another is at least as high in every column and higher in one."""
    lead = scores - scores[:, None]
    return np.any((lead >= 0).all(axis=2) & (lead > 0).any(axis=2), axis=1)


def most_efficient(designs: Sequence[Design], least_fairness: float) -> Design | None:
    """Problem (3.8). A tie goes to the fairer design."""
    allowed = (each for each in designs if not each.dominated and each.fairness >= least_fairness)
    return max(allowed, key=lambda each: (each.efficiency_joint, each.fairness), default=None)


def fairest(designs: Sequence[Design], least_efficiency: float) -> Design | None:
    """Problem (3.9). A tie goes to the more efficient design."""
    allowed = (each for each in designs if each.efficiency_joint >= least_efficiency)
    return max(allowed, key=lambda each: (each.fairness, each.efficiency_joint), default=None)
