"""Two generations in one design: one joins in bad times, and the other at the barrier."""

import math
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads
from core.studies.generational_fairness import kernels
from core.studies.generational_fairness.inputs import GenerationalFairnessInputs
from core.studies.with_profits.draws import cached_draws
from core.studies.with_profits.fund import Fund
from core.studies.with_profits.laplace import Laplace

CAP = 1.99
"""The highest risk whose own stationary state is used, over the market price of risk."""
_RULE_CODES = {
    "standard": kernels.STANDARD,
    "solidary": kernels.SOLIDARY,
    "indemnifying": kernels.INDEMNIFYING,
}


@dataclass(frozen=True)
class Generations:
    """Benefits on each path, in first payments and net of interest."""

    low: Floats
    full: Floats

    @property
    def ratios(self) -> Floats:
        return self.low / self.full

    def fairness(self, tolerated_gap: float) -> float:
        return float(np.mean(self.ratios > 1 - tolerated_gap))

    def two_sided_fairness(self, tolerated_gap: float) -> float:
        ratios, least = self.ratios, 1 - tolerated_gap
        return float(np.mean((ratios > least) & (ratios < 1 / least)))

    def outcomes(self) -> tuple[Floats, Floats, Floats]:
        """What efficiency is measured on: each generation, and the two together."""
        return self.low, self.full, self.low + self.full


def low_reserve(inputs: GenerationalFairnessInputs, fund: Fund) -> float:
    """The funding ratio in bad times, less 1."""
    if inputs.case == "A":
        return inputs.low_funding - 1
    price = fund.market_price_of_risk
    stationary = Laplace(Fund(price, min(fund.risk, CAP * price), fund.barrier))
    without_bonus = 1 - stationary.bonus_probability
    if inputs.tail_probability >= without_bonus:
        raise InputError(
            "tail_probability",
            f"Must be under {math.floor(1000 * without_bonus) / 10:g}%, the share of years without "
            f"a bonus at a risk of {100 * fund.risk:g}%.",
        )
    return fund.full_reserve * stationary.reserve_quantile(inputs.tail_probability)


def simulate(inputs: GenerationalFairnessInputs, fund: Fund, rule: str) -> Generations:
    """The two live through independent markets, which are the same for every design."""
    payments = np.exp(inputs.contribution_growth * np.arange(inputs.horizon_years + 1))
    terms = (float(fund.barrier), float(inputs.inflow_rate), float(inputs.outflow_rate))

    def generation(market: int, start: float) -> Floats:
        draws = cached_draws(inputs.seed, market, inputs.horizon_years, inputs.paths)

        def block_benefits(block: slice) -> Floats:
            growth = draws.growth(block, fund)
            return kernels.benefits(_RULE_CODES[rule], start, growth, payments, terms)

        return np.concatenate(in_threads(block_benefits, draws.blocks))

    return Generations(generation(0, low_reserve(inputs, fund)), generation(1, fund.full_reserve))
