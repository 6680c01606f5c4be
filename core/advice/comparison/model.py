"""The current arrangement against the optimal plan, and what the difference is worth.

Both are judged by the plan's own objective, restated as the sure level income that is as good:

    [Σ weight · E(income^(1−a)) / Σ weight]^(1/(1−a)),   weight = own survival · exp(−ρt)

A death sum of zero has no finite utility for a client who wants one. So the optimum is found
again under the current arrangement's own rule for heirs, and only the incomes are weighed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp

from core.advice.comparison.current import Arrangement, Lives, current_weights, first_empty_year
from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.numerics.progress import Progress
from core.plan import model as lifetime_plan
from core.plan.model import LifetimePlan
from core.plan.payout_shape import impatience_for
from core.plan.policy import solve
from core.plan.policy_kernels import DEATH_SUM
from core.plan.problem import Problem
from core.plan.simulation import decisions, incomes, market_paths, simulate_savings

SET_ASIDE = {"income_floor": 0.0, "payout_years": None, "lump_sum_share": 0.0}
"""Wishes that the current arrangement knows nothing of."""
MOST_TIMES_RESOURCES = 1000


@dataclass(frozen=True)
class Strategy:
    income: Distribution
    death_sum: Distribution
    sure_income: float
    """In the money of the first payout."""
    run_out_chance: float
    """That the savings end while the client is alive."""
    run_out_age: int | None
    """The median, among those to whom it happens."""
    run_out_by_age: Floats
    """The share of paths whose savings have ended."""


@dataclass(frozen=True)
class Comparison:
    client: Client
    current: Strategy
    optimal: Strategy
    gain: float | None
    """The extra savings today that make the current arrangement as good; None if none do."""
    gain_from_fee: float | None
    """The same, against the current arrangement at the plan's fee."""
    within_limits: bool
    advised: LifetimePlan | None
    """The plan with all the client's wishes, where that is another."""


def like_for_like(client: Client) -> Client:
    rule = "none" if client.current_drawing == "annuity" else "savings"
    return client.changed(death_sum=rule, **SET_ASIDE)


def compute(client: Client, progress: Progress) -> Comparison:
    comparable = like_for_like(client)
    problem = Problem.of(comparable)
    policy, returns = solve(problem, impatience_for(problem)), market_paths(problem)
    savings = simulate_savings(problem, policy, returns)
    best = Lives(
        incomes(problem, policy, savings),
        decisions(problem, policy, savings, DEATH_SUM),
        first_empty_year(savings, client.working_years),
    )
    fee = client.fee if client.current_fee is None else client.current_fee
    current = Arrangement.of(client, problem, returns, fee)

    def worth(lives: Lives) -> float:
        progress.check()
        return sure_income(problem, policy.impatience, lives.income)

    @cache
    def worth_with(extra_savings: float) -> float:
        return worth(current.lives(extra_savings))

    best_worth = worth(best)
    cheaper_worth = worth(Arrangement.of(client, problem, returns, client.fee).lives())
    weights, (lowest, highest) = current_weights(client), client.weight_limits
    return Comparison(
        client=client,
        current=_summary(problem, current.lives(), worth_with(0.0)),
        optimal=_summary(problem, best, best_worth),
        gain=_extra_savings(problem, worth_with, best_worth),
        gain_from_fee=_extra_savings(problem, worth_with, cheaper_worth),
        within_limits=bool(np.all((weights >= lowest - 1e-9) & (weights <= highest + 1e-9))),
        advised=None if comparable == client else lifetime_plan.compute(client, progress),
    )


def sure_income(problem: Problem, impatience: float, income: Floats) -> float:
    """Of `income[year, path]`. It is zero if the client is ever left with nothing."""
    first, power = problem.client.working_years, 1 - problem.client.risk_aversion
    if income[first:].min() <= 0:
        return 0.0
    log_income = np.log(income[first:])
    log_patience = -impatience - problem.own.hazard[first:-1]
    log_weights = np.append(0.0, np.cumsum(log_patience))
    log_weights -= logsumexp(log_weights)
    if abs(power) < 1e-6:
        return math.exp(np.exp(log_weights) @ log_income.mean(axis=1))
    # Against each year's worst income the powers stay within 0 and 1.
    worst = log_income.min(axis=1)
    means = np.exp(power * (log_income - worst[:, None])).mean(axis=1)
    return math.exp(logsumexp(log_weights + power * worst + np.log(means)) / power)


def _extra_savings(
    problem: Problem, worth_with: Callable[[float], float], wanted: float
) -> float | None:
    """Negative when the current arrangement is the better, down to all of today's savings."""

    def shortfall(extra: float) -> float:
        return wanted - worth_with(extra)

    if abs(shortfall(0.0)) <= 1e-9 * wanted:
        return 0.0
    low, high = -problem.client.savings, 0.0
    if shortfall(0.0) > 0:
        if shortfall(MOST_TIMES_RESOURCES * problem.resources) > 0:
            return None
        low, high = 0.0, problem.resources / 2
        while shortfall(high) > 0:
            low, high = high, 4 * high
    elif shortfall(low) <= 0:
        return low
    return brentq(shortfall, low, high, xtol=1e-7 * problem.resources, rtol=1e-5)


def _summary(problem: Problem, lives: Lives, worth: float) -> Strategy:
    client, index = problem.client, problem.price_index
    years = lives.runs_out[np.isfinite(lives.runs_out)].astype(int)
    shares = np.bincount(years, minlength=len(index)) / len(lives.runs_out)
    while_alive = np.cumsum(shares * problem.own.survival)
    chance = float(while_alive[-1])
    return Strategy(
        income=Distribution.of(lives.income) * index,
        death_sum=Distribution.of(lives.death_sum) * index,
        sure_income=client.shown_at(client.payout_age, worth),
        run_out_chance=chance,
        run_out_age=client.ages[np.searchsorted(while_alive, chance / 2)] if chance else None,
        run_out_by_age=np.cumsum(shares),
    )
