"""Means, percentiles and standard errors over the nodes of all the trees."""

from dataclasses import dataclass, replace

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.distribution import PERCENTS, Distribution
from core.tree.solution import Solution
from core.tree.stages import Schedule

# Below this share of the account, a node's weights are the solver's rounding.
_LEAST_INVESTED = 1e-5


@dataclass(frozen=True)
class Series:
    """One quantity at every date."""

    spread: Distribution
    lowest: Floats
    standard_error: Floats | None
    """Of the mean, from its spread across the trees; one tree has none."""

    @property
    def mean(self) -> Floats:
        return self.spread.mean


def summarise(solutions: list[Solution], quantity: str, price_index: Floats) -> Series:
    spreads, lowest, means = [], [], []
    for date, index in enumerate(price_index):
        values = index * np.array([getattr(each, quantity)[date] for each in solutions])
        chances = np.array([each.tree.nodes[date].probabilities for each in solutions])
        spreads.append(_weighted(values.ravel(), chances.ravel()))
        lowest.append(values.min())
        means.append((values * chances).sum(axis=1))
    return Series(
        Distribution.stacked(spreads), np.array(lowest), standard_error(np.array(means).T)
    )


def standard_error(by_tree: Floats) -> Floats | None:
    return by_tree.std(axis=0, ddof=1) / np.sqrt(len(by_tree)) if len(by_tree) > 1 else None


def mean_weights(solution: Solution, schedule: Schedule) -> Floats:
    """By date and asset. A stage that invests nothing repeats the weights before it."""
    lowest, highest = schedule.client.weight_limits
    rows = [schedule.ledger.problem.one_period_weights]
    for holdings, nodes in zip(solution.holdings, solution.tree.nodes, strict=False):
        invested = holdings.sum(axis=1)
        counted = invested > _LEAST_INVESTED * schedule.money_unit
        if counted.any():
            weights = holdings[counted] / invested[counted, None]
            mean = np.average(weights, axis=0, weights=nodes.probabilities[counted])
            rows.append(np.clip(mean, lowest, highest))
        else:
            rows.append(rows[-1])
    final_savings = float(solution.savings[-1] @ solution.tree.nodes[-1].probabilities)
    final = _horizon_weights(schedule, final_savings)
    return np.array([*rows[1:], rows[-1] if final is None else final])


def _horizon_weights(schedule: Schedule, mean_savings: float) -> Floats | None:
    """The closed form's gearing by (x + g)/x, but within the client's limits."""
    kept = mean_savings * (1 - schedule.horizon_lump_sum_share)
    if not schedule.end or kept <= _LEAST_INVESTED * schedule.money_unit:
        return None
    gearing = max(1 + schedule.end.future_income / kept, 1e-3)
    problem = schedule.ledger.problem
    return replace(problem, aversion=problem.aversion / gearing).one_period_weights


def _weighted(values: Floats, chances: Floats) -> Distribution:
    percentiles = np.percentile(values, PERCENTS, weights=chances, method="inverted_cdf")
    # Measured from one of the values, so that a certain amount comes back exactly.
    return Distribution(values[0] + np.average(values - values[0], weights=chances), *percentiles)
