"""A year in which the savings fix an income for good, as when an annuity is bought.

The income then depends on the path. So the later years are solved for a ladder of incomes, and a
path between two rungs follows a blend of their policies.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.caching import cached_property
from core.numerics.compiler import in_threads
from core.plan.solver.lives import ALL
from core.plan.solver.policy import Policy
from core.plan.solver.policy_kernels import CASH, LEVEL
from core.plan.solver.problem import Problem
from core.plan.solver.value import Valuation, value, weights_ahead

_MOST_TIMES_PAID_IN = 6


@dataclass(frozen=True)
class Exchange:
    year: int
    spent: Floats
    """By state, the share of the savings that is given up."""
    rates: Floats
    """By state, the income that each 1 of savings fixes."""
    payments: Floats
    """By state and year: what an income of 1 pays, on top of the draws."""
    to_heirs: Floats
    """By year: what it leaves on the last death."""

    def ladder(self, problem: Problem, rungs: int = 8) -> Floats:
        """None, then incomes that double up to more than the savings are likely to fix."""
        paid_in = problem.opening_savings + problem.inflows[ALL, : self.year].sum()
        top = _MOST_TIMES_PAID_IN * max(paid_in, 1e-4 * problem.resources) * self.rates[ALL]
        return np.append(0.0, top * 2.0 ** np.arange(1 - rungs, 1))


@dataclass(frozen=True)
class Branches:
    """For each income of the ladder, the problem and its policy from `year` on."""

    year: int
    ladder: Floats
    problems: Sequence[Problem]
    policies: Sequence[Policy]

    @classmethod
    def of(
        cls, year: int, ladder: Floats, branch: Callable[[float], tuple[Problem, Policy]]
    ) -> "Branches":
        return cls(year, ladder, *zip(*in_threads(branch, ladder.tolist()), strict=True))

    @cached_property
    def valuations(self) -> list[Valuation]:
        pairs = zip(self.problems, self.policies, strict=True)
        return in_threads(lambda pair: value(*pair, start=self.year), pairs)


@dataclass(frozen=True)
class Fork:
    exchange: Exchange
    branches: Branches

    def values(self, state: int, savings: Floats) -> Floats:
        """The sure income of coming to the fork with `savings`, after any lump sum."""
        if not self.exchange.rates[state]:
            return self.branches.valuations[0].at(state, self.exchange.year, savings)
        # Only the income lies between rungs. The value can bend sharply in what is left.
        exchange, ladder = self.exchange, self.branches.ladder
        left, incomes = (
            np.atleast_1d(savings) * part
            for part in (1 - exchange.spent[state], exchange.rates[state])
        )
        values = np.array(
            [each.at(state, exchange.year, left) for each in self.branches.valuations]
        )
        slopes, inner = _slopes(ladder, values), np.minimum(incomes, ladder[-1])
        below = np.clip(np.searchsorted(ladder, inner) - 1, 0, len(ladder) - 2)
        low, high = ((rung, np.arange(len(left))) for rung in (below, below + 1))
        width, chord = np.diff(ladder)[below], values[high] - values[low]
        along = (inner - ladder[below]) / width
        bend = (1 - along) * (slopes[low] * width - chord) - along * (slopes[high] * width - chord)
        cubic = values[low] + along * chord + along * (1 - along) * bend
        return (cubic + (incomes - inner) * slopes[-1]).reshape(np.shape(savings))

    def levels(self, state: int, savings: Floats) -> Floats:
        """What one more unit of them is worth there: see `policy_kernels`."""
        year, problem, policy = (
            self.exchange.year,
            self.branches.problems[0],
            self.branches.policies[0],
        )
        knots, values, slopes = (
            self._knots(state) if self.exchange.rates[state] else np.zeros((3, 2))
        )
        if slopes.min() <= 0:  # Nothing is bought, or nothing that is saved averts the worst.
            table = policy.tables_in(state)[year]
            return np.interp(
                savings + problem.inflows[state, year], table[:, CASH], table[:, LEVEL]
            )
        weight = weights_ahead(problem, policy.impatience)[state, year]
        levels = np.maximum.accumulate(values * (weight * slopes) ** (-1 / problem.aversion))
        onwards = max((levels[-1] - levels[-2]) / (knots[-1] - knots[-2]), 1e-6)
        return np.interp(savings, knots, levels) + np.maximum(savings - knots[-1], 0.0) * onwards

    def _knots(self, state: int) -> tuple[Floats, Floats, Floats]:
        """The savings that fix each income of the ladder, their sure incomes, and its slopes."""
        exchange, valuations = self.exchange, self.branches.valuations
        knots = self.branches.ladder / exchange.rates[state]
        left = knots * (1 - exchange.spent[state])
        values = np.array(
            [each.at(state, exchange.year, x) for each, x in zip(valuations, left, strict=True)]
        )
        return knots, values, _slopes(knots, values[:, None])[:, 0]


def _slopes(knots: Floats, values: Floats) -> Floats:
    """By column. Within three times the chords on either side, a cubic never falls."""
    chords = np.diff(values, axis=0) / np.diff(knots)[:, None]
    beside = np.pad(chords, ((1, 1), (0, 0)), "edge")
    return np.minimum(np.gradient(values, knots, axis=0), 3 * np.minimum(beside[:-1], beside[1:]))
