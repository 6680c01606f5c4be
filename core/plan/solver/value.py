"""The one yardstick: the sure income that is as good as following a policy.

It is the level spending of the household, with a survivor's share of it for a survivor, and the
wished-for years of it for the heirs, that has the policy's expected utility.
"""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads
from core.plan.solver.lives import ALL, Lives
from core.plan.solver.policy import Ending, Policy, spans, years_of
from core.plan.solver.policy_kernels import CASH
from core.plan.solver.problem import Problem
from core.plan.solver.value_kernels import value_backwards


@dataclass(frozen=True)
class Valuation:
    problem: Problem
    policy: Policy
    values: tuple[Floats, ...]
    """By state, year and row of the policy: the sure income from then on."""

    def at(self, state: int, year: int, savings: Floats | float) -> Floats:
        """Of `savings` that are left after any lump sum."""
        cash = savings + self.problem.inflows[state, year]
        rows = self.policy.tables_in(state)[year, :, CASH]
        return np.interp(cash, rows, self.values[state][year])


def value(
    problem: Problem, policy: Policy, *, start: int = 0, ending: Ending | None = None
) -> Valuation:
    lives, weights = problem.own, weights_ahead(problem, policy.impatience)
    values, alone = np.zeros(policy.tables.shape[:2]), np.zeros(policy.survivor_tables.shape[:3])

    def value_state(state: int) -> None:
        tables, own = policy.tables_in(state), alone[state - 1] if state else values
        if ending:
            savings = tables[ending.year, :, CASH] - problem.inflows[state, ending.year]
            own[ending.year] = ending.worth(state, np.maximum(savings, 0.0))
        years = years_of(problem, state, policy.impatience)
        for span, terms in spans(problem, start, ending.year if ending else lives.years_in(state)):
            value_backwards(
                years,
                terms,
                problem.needs[state] * problem.paying,
                problem.share_kept,
                span,
                weights[state:],
                tables,
                own,
                problem.inflows[1:],
                policy.survivor_tables,
                alone,
            )

    in_threads(value_state, lives.states[1:])
    value_state(ALL)
    return Valuation(problem, policy, (values, *alone))


def weights_ahead(problem: Problem, impatience: float) -> Floats:
    """W, by state and year: the policy's expected utility from then on is W·u(sure income)."""
    yearly = np.outer(problem.needs, problem.paying) + problem.heirs.years * problem.own.last_death
    return summed_ahead(problem.own, yearly, impatience)


def summed_ahead(lives: Lives, yearly: Floats, impatience: float) -> Floats:
    """By state and year: what is expected of `yearly` from then on, discounted."""
    weights = yearly.copy()
    patience = np.exp(-impatience) * lives.moves
    for state in reversed(lives.states):
        if state == ALL and len(weights) > 1:
            weights[ALL, :-1] += (patience[ALL, :-1, 1:] * weights[1:, 1:].T).sum(axis=1)
        own, staying = weights[state].tolist(), patience[state, :, 0].tolist()
        for year in reversed(range(lives.years - 1)):
            own[year] += staying[year] * own[year + 1]
        weights[state] = own
    return weights
