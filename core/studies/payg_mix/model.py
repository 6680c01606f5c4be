"""Is a unit paid to the state account worth more than a unit saved?

The surplus is linear in the contribution rate, so the best rate is always at one of its limits.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.presentation.result import Figure
from core.studies.payg_mix.inputs import HIGHEST_CONTRIBUTION_RATE, PaygMixInputs
from core.studies.payg_mix.simulation import Futures, simulate
from core.studies.payg_mix.valuation import Plan, Prices

_BREAK_EVEN_SEARCH = (-0.5, 0.5)
_PAYG_RATES = np.linspace(-0.02, 0.08, 41)
_CONTRIBUTION_RATES = np.linspace(0, HIGHEST_CONTRIBUTION_RATE, 11)


@dataclass(frozen=True)
class PaygMix:
    plan: Plan
    futures: Futures
    break_even_payg_rate: float | None
    unit_values: Floats
    """q at each of the futures' ages."""
    payg_rates: Floats
    advantages: Floats
    """At each of `payg_rates`."""
    contribution_rates: Floats
    surpluses: Floats
    """At each of `contribution_rates`."""

    @property
    def best_contribution_rate(self) -> float | None:
        """None if it makes no difference."""
        if not self.plan.payg_gain:
            return None
        return HIGHEST_CONTRIBUTION_RATE if self.plan.payg_gain > 0 else 0.0

    @property
    def chance_funded_negative(self) -> float:
        """At retirement. Exact, unless the state account is itself random."""
        if self.plan.inputs.payg_volatility:
            return float(np.mean(self.futures.payg_shares > 1))
        return self.plan.chance_of_total_below(self.plan.payg_lump_sum)


def compute(inputs: PaygMixInputs, progress: Progress) -> PaygMix:
    plan = Plan.of(inputs)
    futures = simulate(plan, progress)
    elapsed = futures.ages - inputs.current_age
    return PaygMix(
        plan,
        futures,
        break_even_payg_rate(inputs),
        np.array([Prices.at(inputs, years).payg_unit.value for years in elapsed]),
        _PAYG_RATES,
        np.array([_advantage(rate, inputs) for rate in _PAYG_RATES]),
        _CONTRIBUTION_RATES,
        plan.surplus + (_CONTRIBUTION_RATES - inputs.payg_contribution_rate) * plan.payg_gain,
    )


def key_figures(inputs: PaygMixInputs, progress: Progress) -> list[Figure]:
    return headline_figures(Plan.of(inputs))


def headline_figures(plan: Plan) -> list[Figure]:
    return [
        Figure("Worth of 100 paid in", 100 * (1 + plan.prices.advantage)),
        Figure("Gain from the scheme", plan.membership_value),
        Figure("Spending this year", plan.consumption),
        Figure("Held in stocks", plan.stock_amount),
    ]


def break_even_payg_rate(inputs: PaygMixInputs) -> float | None:
    """Today's state rate at which Γ = 0. A long-run level that was given stays put."""
    low, high = _BREAK_EVEN_SEARCH
    if not _advantage(low, inputs) < 0 < _advantage(high, inputs):
        return None
    return brentq(_advantage, low, high, args=(inputs,))


def _advantage(payg_rate: float, inputs: PaygMixInputs) -> float:
    # Unchecked, since the break-even rate may lie outside the input's range.
    return Prices.at(inputs.model_copy(update={"payg_rate": payg_rate})).advantage
