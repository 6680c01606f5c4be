"""The lifetime plan: how to invest, what to draw and what to leave, at every birthday.

Konicz and Mulvey's problem without transaction costs has one state, the savings X. With q the
insurer's and q̃ the client's own chance of dying, premium P, draw B, death sum D and weights w:

    X' = (X + P − B − q·D)/(1 − q) · (w·R) · (1 − fee)
    maximise  Σ own survival · exp(−ρt) · [u(B + state pension) if retired + q̃·k·u(D)]

Every series is "if alive at that age". The problem and its policy are in today's money; the
results are in the terms that the client chose.
"""

from dataclasses import dataclass

import numpy as np

from core.household import career
from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads, pieces
from core.numerics.distribution import Distribution
from core.numerics.progress import Progress
from core.plan import simulation_kernels
from core.plan.payout_shape import impatience_for
from core.plan.policy import Policy, solve
from core.plan.policy_kernels import DEATH_SUM, DRAW, HOLDINGS, INVESTED
from core.plan.problem import Problem
from core.plan.simulation import decisions, incomes, incomes_in, market_paths, simulate_savings

_YEARS_PER_PIECE = 10


@dataclass(frozen=True)
class LifetimePlan:
    problem: Problem
    policy: Policy
    allocation: Floats
    """Mean weights, by age and asset."""
    income: Distribution
    income_after_tax: Distribution | None
    """None when there are no tax bands."""
    death_sum: Distribution
    savings: Distribution
    """Before that year's payments."""
    lump_sum: Distribution
    invested: Floats
    """The median amount invested at each age. Today's is certain."""
    sorted_savings: Floats
    """The account on every path, by age, in rising order and today's money."""

    @property
    def client(self) -> Client:
        return self.problem.client

    @property
    def secure_income(self) -> Floats:
        return self.problem.secure_income * self.problem.price_index

    @property
    def state_pension(self) -> float:
        """When it first forms part of the income."""
        start = max(career.state_pension_age(self.client), self.client.payout_age)
        return self.client.shown_at(start, career.state_pension(self.client))

    def target_at(self, age: int) -> float:
        return self.client.shown_at(age, career.target_pension(self.client))

    def incomes_at(self, age: int) -> Floats:
        """The total income on every path at one age, in rising order."""
        year = age - self.client.age
        real = incomes_in(year, self.problem, self.policy, self.sorted_savings[year])
        return real * self.problem.price_index[year]


def compute(client: Client, progress: Progress) -> LifetimePlan:
    problem = Problem.of(client)
    impatience = impatience_for(problem)
    progress.check()
    policy = solve(problem, impatience)
    progress.check()
    return follow(problem, policy, market_paths(problem))


def follow(problem: Problem, policy: Policy, returns: Floats) -> LifetimePlan:
    """What becomes of a client who follows `policy` through these `returns`."""
    savings = simulate_savings(problem, policy, returns)
    means = _sort_and_average(problem, policy, savings)
    account = Distribution.of_sorted(savings)
    client, index = problem.client, problem.price_index

    def distribution(column: int, certain: Floats) -> Distribution:
        # Every decision rises with the savings, so it has its percentiles where they have theirs.
        percentiles = decisions(problem, policy, account.percentiles, column)
        uncertain = Distribution(means[:, column], *percentiles.T)
        return uncertain.map(lambda values: values + certain) * index

    after_tax = None
    if client.tax_rules.income_tax_bands:
        net = client.tax_rules.after_income_tax(incomes(problem, policy, savings))
        after_tax = Distribution.of_sorted(net) * index
    spent_today = np.zeros(len(savings))
    spent_today[0] = problem.guarantees.from_savings
    return LifetimePlan(
        problem=problem,
        policy=policy,
        allocation=_mean_weights(policy, means),
        income=distribution(DRAW, problem.secure_income),
        income_after_tax=after_tax,
        death_sum=distribution(DEATH_SUM, problem.guarantees.death_sum),
        savings=account.map(lambda values: values + spent_today) * index,
        lump_sum=(account * index)[client.working_years] * client.lump_sum_share,
        invested=decisions(problem, policy, account.p50[:, None], INVESTED)[:, 0] * index,
        sorted_savings=savings,
    )


def _sort_and_average(problem: Problem, policy: Policy, savings: Floats) -> Floats:
    means = np.zeros((len(savings), policy.tables.shape[2]))
    share_kept = problem.share_kept

    def work(years: slice) -> None:
        savings[years].sort()
        simulation_kernels.average_decisions(
            policy.tables[years],
            problem.premiums[years],
            share_kept[years],
            savings[years],
            means[years],
        )

    in_threads(work, pieces(len(savings), _YEARS_PER_PIECE))
    return means


def _mean_weights(policy: Policy, means: Floats) -> Floats:
    """A year in which no path invests anything repeats the weights of the year before."""
    weights = np.empty((len(means), means.shape[1] - HOLDINGS))
    latest = policy.opening_weights
    for year, row in enumerate(means):
        if row[INVESTED] > 0:
            latest = row[HOLDINGS:] / row[INVESTED]
        weights[year] = latest
    return weights
