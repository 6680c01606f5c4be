"""What a strategy for the accounts is worth, as a sure income."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import in_threads
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.paths import AccountPaths, market_paths
from core.plan.solver.accounts.strategy import AccountsStrategy
from core.plan.solver.accounts.value_kernels import (
    missed_by_the_tables,
    order_of,
    utility_of,
    value_backwards,
)
from core.plan.solver.lives import ALL
from core.plan.solver.value import summed_ahead

PATHS, _PATHS_WITH_A_FIXED_DRAW = 89, 1597
"""The tables know only the typical path's fixed draw, so they miss more."""
_MOST_MISSED = 0.5
"""Of the utility. More comes from a single path that ends with nothing, and is not a measure."""
_NO_SURE_INCOME = 1e-4
_NEGLIGIBLE = 1e-3
"""Of all the years' weight. Those that have less between them are not corrected."""


def sure_income_of(strategy: AccountsStrategy, paths: int = PATHS) -> float:
    """Zero if the household, or heirs who are wished for, can be left with nothing."""
    problem, policy = strategy.problem, strategy.policy
    books, tastes = problem.books, problem.tastes(strategy.impatience)
    yearly = problem.needs + tastes.heirs_weight
    weights = summed_ahead(problem.own, yearly, strategy.impatience)
    if not weights[ALL, 0]:
        return 0.0
    ahead = (weights - yearly) * tastes.patience.any(axis=2)
    values, today = _values(strategy, ahead), problem.opening[:, None].copy()
    utility = utility_of(books, tastes, policy, ahead, values, ALL, 0, today)[0]

    # The tables take each group to be mixed as on the typical path. Real paths correct them.
    count = _PATHS_WITH_A_FIXED_DRAW if books.years[..., at.FIXES].any() else paths
    share_left = (
        weights[ALL]
        * problem.own.chances[ALL]
        * np.exp(-strategy.impatience * np.arange(weights.shape[1]))
    )
    years = min(
        int(np.flatnonzero(share_left >= _NEGLIGIBLE * share_left[0])[-1]) + 1, problem.years
    )
    record = AccountPaths.from_today(
        strategy, market_paths(problem, count), years, in_full=True
    ).record
    missed = missed_by_the_tables(
        books, tastes, problem.markets, policy, ahead, values, ALL, record.closing, record.weights
    )
    if abs(missed) < _MOST_MISSED * utility:
        utility += missed
    in_units = float(utility / weights[ALL, 0]) ** (1 / order_of(tastes))
    return in_units * problem.unit if in_units > _NO_SURE_INCOME else 0.0


def _values(strategy: AccountsStrategy, ahead: Floats) -> Floats:
    problem, policy, mix = strategy.problem, strategy.policy, strategy.typical.mix
    books, tastes = problem.books, problem.tastes(strategy.impatience)
    values = np.zeros(policy.tables.shape[:3])

    def fill(state: int) -> None:
        years = int(problem.years_in[state])
        value_backwards(books, tastes, problem.markets, policy, mix, ahead, state, years, values)

    in_threads(fill, problem.own.states[1:])
    fill(ALL)
    return values
