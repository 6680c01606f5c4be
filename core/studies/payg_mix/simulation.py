"""The plan along simulated markets, for a client who is alive at each age.

Optimal spending is known on each path. The funded account is then whatever balances the books,
R1 = F·(spending − floor) + H − q·R2, so no trading strategy has to be discretised.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.numerics.progress import Progress
from core.studies.payg_mix.rates import Claim, Rate, rates_of
from core.studies.payg_mix.simulation_kernels import advance_rate, claim_values, credit_account
from core.studies.payg_mix.valuation import Plan, Prices

_STEPS_PER_YEAR = 4
_NODES = 24
"""Fewer than today's plan uses, since every path is priced every year."""


@dataclass(frozen=True)
class Futures:
    ages: Floats
    consumption: Distribution
    funded_account: Distribution
    payg_account: Distribution
    final_funded: Floats
    final_total: Floats
    payg_shares: Floats
    """Of the total at retirement, by path. Above 1 where the funded account is in debt."""


class Paths:
    """Mirrored pairs of paths, all at one date."""

    def __init__(self, plan: Plan) -> None:
        self.inputs = inputs = plan.inputs
        self.elapsed = 0.0
        self.free_spending = np.full(inputs.paths, plan.free_spending)
        self.payg_account = np.full(inputs.paths, inputs.payg_wealth)
        self._safe_moves, self._payg_moves = np.zeros((2, inputs.paths))
        self._random = np.random.default_rng(inputs.seed)

    def advance_to(self, elapsed: float) -> None:
        inputs, (safe, payg) = self.inputs, rates_of(self.inputs)
        span = elapsed - self.elapsed
        step = span / _STEPS_PER_YEAR
        drawn = self._random.standard_normal((3, _STEPS_PER_YEAR, math.ceil(inputs.paths / 2)))
        shocks = np.concatenate([drawn, -drawn[..., : inputs.paths // 2]], axis=-1)

        interest = _integrated(safe, self._safe_moves, shocks[1], step).sum(axis=0)
        risk_prices = np.array([inputs.stock_risk_price, safe.risk_price, payg.risk_price])
        luck = math.sqrt(step) * risk_prices @ shocks.sum(axis=1)
        drift = (inputs.squared_risk_price / 2 - inputs.time_preference) * span
        self.free_spending *= np.exp((interest + drift + luck) / inputs.risk_aversion)

        starts = self.elapsed + step * np.arange(_STEPS_PER_YEAR)
        survivor_credits = -np.log(inputs.mortality.survival(inputs.current_age + starts, step))
        growth = _integrated(payg, self._payg_moves, shocks[2], step) + survivor_credits[:, None]
        pay = inputs.salary * np.exp(inputs.salary_growth * (starts + step / 2)) * step
        credit_account(self.payg_account, growth, inputs.payg_contribution_rate * pay)
        self.elapsed = elapsed

    def funded_account(self) -> Floats:
        prices = Prices.at(self.inputs, self.elapsed, _NODES)
        surplus = self.free_spending * self._worth(prices.annuity_factor)
        rights = self.payg_account * self._worth(prices.payg_unit)
        return surplus + self._worth(prices.floor_reserve) - rights

    def _worth(self, claim: Claim) -> Floats:
        # Rates without shocks are the same on every path.
        distinct = None if self.inputs.rate_volatility or self.inputs.payg_volatility else 1
        moves = self._safe_moves[:distinct], self._payg_moves[:distinct]
        return claim_values(claim.amounts, claim.safe_loadings, claim.payg_loadings, *moves)


def _integrated(rate: Rate, moves: Floats, shocks: Floats, step: float) -> Floats:
    target = rate.mean - rate.now
    return rate.now * step + advance_rate(
        moves, shocks, step, target, rate.reversion, rate.volatility
    )


def simulate(plan: Plan, progress: Progress) -> Futures:
    inputs, paths = plan.inputs, Paths(plan)
    times = np.append(np.arange(0, inputs.working_years), inputs.working_years)
    today = (plan.consumption, inputs.funded_wealth, inputs.payg_wealth)
    yearly = [[Distribution.of(np.array([amount])) for amount in today]]
    for elapsed in times[1:].tolist():
        progress.report(paths.elapsed / inputs.working_years, "Simulating markets")
        paths.advance_to(elapsed)
        spending = inputs.subsistence_consumption + paths.free_spending
        funded = paths.funded_account()
        yearly.append([Distribution.of(each) for each in (spending, funded, paths.payg_account)])
    consumption, funded_account, payg_account = map(Distribution.stacked, zip(*yearly, strict=True))
    total = inputs.minimum_wealth + inputs.wealth_years * paths.free_spending
    return Futures(
        inputs.current_age + times,
        consumption,
        funded_account,
        payg_account,
        funded,
        total,
        paths.payg_account / total,
    )
