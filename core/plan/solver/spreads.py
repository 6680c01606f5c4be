"""The spread over the paths of the savings and of each decision, by year."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from core.numerics.arrays import Flags, Floats
from core.numerics.caching import cached_property
from core.numerics.distribution import Distribution
from core.numerics.sorting_kernels import sorted_rows
from core.plan.solver import simulation_kernels
from core.plan.solver.paths import Paths
from core.plan.solver.policy_kernels import DEATH_SUM, DRAW, HOLDINGS, INVESTED, SPENDING

_SHARES = 100


@dataclass(frozen=True)
class Spreads:
    """For any paths, by sorting each series."""

    paths: Paths

    def of(self, column: int) -> Distribution:
        return _spread(self.paths.draws if column == DRAW else self.paths.decided(column))

    @cached_property
    def savings(self) -> Distribution:
        return _spread(self.paths.savings)

    @property
    def fixed(self) -> Distribution:
        """The income that is fixed at a fork."""
        return Distribution.of_even(np.zeros(1) if self.paths.fixed is None else self.paths.fixed)

    @cached_property
    def taken(self) -> Distribution:
        return Distribution.of_even(self._sorted_taken)

    def taken_in(self, year: int) -> Floats:
        """On every path, in rising order."""
        return self._sorted_taken[year - self.paths.start]

    @property
    def spending(self) -> Distribution:
        return Distribution.of_even(self.paths.spending(self._sorted_taken))

    def through(self, rising: Callable[[Floats], Floats]) -> Distribution:
        """Of a function of what is taken, by year and path."""
        return Distribution.of_even(rising(self._sorted_taken))

    @property
    def taken_sample(self) -> Floats:
        """By year, at the middles of equal shares of the paths."""
        return _middles(self._sorted_taken)

    def chances(self, years: range, is_enough: Callable[[Floats], Flags]) -> Floats:
        """In each of the `years`, the share of paths on which what is taken `is_enough`."""
        return is_enough(self._sorted_taken[years.start : years.stop]).mean(axis=1)

    @cached_property
    def to_heirs(self) -> Distribution:
        return _spread(self.paths.to_heirs())

    @cached_property
    def weights(self) -> Floats:
        """The mean, by year and asset. A year with nothing invested repeats the one before."""
        sums = np.vstack([self.paths.strategy.policy.opening_weights, self._summed_weights])
        totals = sums.sum(axis=1)
        latest = np.maximum.accumulate(np.arange(len(sums)) * (totals > 0))[1:]
        return sums[latest] / totals[latest, None]

    @cached_property
    def _sorted_taken(self) -> Floats:
        return sorted_rows(self.paths.taken())

    @property
    def _summed_weights(self) -> Floats:
        assets = range(self.paths.returns.shape[2])
        held = np.array([self.paths.decided(HOLDINGS + asset) for asset in assets])
        return (held / np.maximum(held.sum(axis=0), 1e-300)).sum(axis=2).T


@dataclass(frozen=True)
class _RisingSpreads(Spreads):
    """Without a fork, every decision rises with the savings, and so has its percentiles at theirs.

    Each year's paths are in rising order.
    """

    means: Floats
    """By year, in the policy's columns."""

    def of(self, column: int) -> Distribution:
        return Distribution(self.means[:, column], *self._at_percentiles.decided(column).T)

    @cached_property
    def _at_percentiles(self) -> Paths:
        return replace(self.paths, savings=self.savings.percentiles)

    @cached_property
    def savings(self) -> Distribution:
        return Distribution.of_even(self.paths.savings)

    @cached_property
    def taken(self) -> Distribution:
        return self.of(DRAW)

    def taken_in(self, year: int) -> Floats:
        return self.paths.only(year).taken()[0]

    @property
    def spending(self) -> Distribution:
        return self.of(SPENDING)

    def through(self, rising: Callable[[Floats], Floats]) -> Distribution:
        taken = self.taken_sample
        values = rising(np.hstack([self.taken.percentiles, taken]))
        mean = self.taken.mean + (values[:, -_SHARES:] - taken).mean(axis=1)
        return Distribution(mean, *values[:, :-_SHARES].T)

    @property
    def taken_sample(self) -> Floats:
        return replace(self.paths, savings=_middles(self.paths.savings)).taken()

    def chances(self, years: range, is_enough: Callable[[Floats], Flags]) -> Floats:
        """The paths are in order, so two rounds of tries find the first that has enough."""
        paths = self.paths.only(years.start, len(years))
        count, short = paths.savings.shape[1], np.zeros((len(years), 1), int)
        width = math.isqrt(count) + 1
        for step in (width, 1):
            tried = np.minimum(short + step * np.arange(1, width + 1), count)
            savings = np.take_along_axis(paths.savings, tried - 1, 1)
            fails = ~is_enough(replace(paths, savings=savings).taken())
            short = np.maximum(short, (tried * fails).max(axis=1, keepdims=True))
        return (count - short[:, 0]) / count

    @cached_property
    def to_heirs(self) -> Distribution:
        return self.of(DEATH_SUM)

    @property
    def _summed_weights(self) -> Floats:
        return self.means[:, HOLDINGS:] * (self.means[:, [INVESTED]] > 0)


def spreads_of(paths: Paths) -> Spreads:
    if paths.fixed is not None:
        return Spreads(paths)
    problem, savings, start = paths.strategy.problem, paths.savings, paths.start
    tables = paths.strategy.policy.tables_in(paths.state)[start:]
    means = np.zeros((len(savings), tables.shape[2]))
    simulation_kernels.average_decisions(
        tables[: len(savings)],
        problem.inflows[paths.state, start:],
        problem.share_kept[start:],
        savings,
        means,
    )
    return _RisingSpreads(paths, means)


def _middles(samples: Floats) -> Floats:
    return samples[:, (2 * np.arange(_SHARES) + 1) * samples.shape[1] // (2 * _SHARES)]


def _spread(samples: Floats) -> Distribution:
    return Distribution.of_even(sorted_rows(samples))
