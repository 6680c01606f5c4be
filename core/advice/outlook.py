"""The plan's income at one age, for searches that solve many plans."""

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Floats
from core.plan.payout_shape import impatience_for
from core.plan.policy import solve
from core.plan.problem import Problem
from core.plan.simulation import incomes_in, market_paths, simulate_savings


def sorted_incomes(client: Client, age: int) -> Floats:
    """The lifetime plan's own figures for that age, in today's money."""
    problem, year = Problem.of(client), age - client.age
    policy = solve(problem, impatience_for(problem))
    savings = simulate_savings(problem, policy, market_paths(problem)[: year + 1])
    return incomes_in(year, problem, policy, np.sort(savings[year]))


def first_median_income(changed: Client, client: Client) -> float:
    """Of a `changed` client, at the price index of the `client`'s own first payout.

    With an index of its own, inflation would pass for a gain from retiring later.
    """
    median = float(np.median(sorted_incomes(changed, changed.payout_age)))
    return client.shown_at(client.payout_age, median)
