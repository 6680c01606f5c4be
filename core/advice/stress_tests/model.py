"""The plan under bad news. The client's preferences stay, and the plan reacts as it would.

A crash comes unannounced, so the same policy meets it. Lasting changes are known from today,
so the policy is found again. Guarantees keep the price at which they were bought.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.numerics.progress import Progress
from core.plan import model as lifetime_plan
from core.plan.guarantees import yearly_premiums
from core.plan.model import LifetimePlan, follow
from core.plan.policy import solve
from core.plan.policy_kernels import DEATH_SUM, DRAW
from core.plan.problem import Problem
from core.plan.simulation import decisions, market_paths, simulate_savings


@dataclass(frozen=True)
class Stressed:
    income: Distribution
    death_sum: Distribution


@dataclass(frozen=True)
class StressTests:
    client: Client
    plan: LifetimePlan
    stresses: dict[str, Stressed]
    guarantees_lapse: bool
    """The pause in contributions leaves too little to pay for them, so that test is missing."""
    loss_chance_at_retirement: float | None
    """That the account is then below what went into it. None for a retiree."""
    loss_chance_for_life: float
    """That client and heirs together get less than was paid in."""

    @property
    def long_life_age(self) -> int:
        return max(self.client.stress_age, self.client.payout_age)


def compute(client: Client, progress: Progress) -> StressTests:
    plan = lifetime_plan.compute(client, progress)
    problem, returns = plan.problem, market_paths(plan.problem)

    def stressed(changed: Problem, markets: Floats = returns) -> Stressed:
        progress.check()
        policy = plan.policy if changed is problem else solve(changed, plan.policy.impatience)
        result = follow(changed, policy, markets)
        return Stressed(result.income, result.death_sum)

    crashed = returns.copy()
    crashed[client.working_years][:, client.assumptions.is_stock] = 1 - client.stress_crash
    drifts = tuple(drift - client.stress_returns for drift in problem.market.drifts)
    fewer_deaths = 1 - client.stress_mortality
    stresses = {
        "crash": stressed(problem, crashed),
        "lower_returns": stressed(
            replace(problem, market=replace(problem.market, drifts=drifts)),
            returns * math.exp(-client.stress_returns),
        ),
        "lower_mortality": stressed(
            replace(
                problem,
                insured=problem.insured.scaled(fewer_deaths),
                own=problem.own.scaled(fewer_deaths),
            )
        ),
        "higher_fee": stressed(
            replace(
                problem, client=client.model_copy(update={"fee": client.fee + client.stress_fee})
            )
        ),
    }
    guarantees_lapse, premiums = False, yearly_premiums(client)
    if premiums.any():
        premiums[: client.stress_pause_years] = 0.0
        try:
            stresses["pause"] = stressed(Problem.of(client, premiums))
        except InputError:
            guarantees_lapse = True
    return StressTests(client, plan, stresses, guarantees_lapse, *_loss_chances(plan, returns))


def _loss_chances(plan: LifetimePlan, returns: Floats) -> tuple[float | None, float]:
    """Both are in today's money: getting back less buying power counts as a loss."""
    problem, policy, client = plan.problem, plan.policy, plan.client
    first, guarantees = client.working_years, problem.guarantees
    savings = simulate_savings(problem, policy, returns)
    into_account = problem.opening_savings + problem.premiums.sum()
    at_retirement = float(np.mean(savings[first] < into_account * (1 - 1e-9))) if first else None

    paid_out = decisions(problem, policy, savings, DRAW) + guarantees.annuity[:, None]
    paid_out[first] += client.lump_sum_share * savings[first]
    to_heirs = decisions(problem, policy, savings, DEATH_SUM) + guarantees.death_sum[:, None]
    paid_in = client.savings + np.cumsum(yearly_premiums(client))
    loses = np.cumsum(paid_out, axis=0) + to_heirs < paid_in[:, None] * (1 - 1e-9)
    dies = problem.own.survival * problem.own.death_chance
    return at_retirement, min(float(dies @ loses.mean(axis=1)), 1.0)
