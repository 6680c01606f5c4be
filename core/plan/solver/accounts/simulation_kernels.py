"""Following a strategy: along many market paths, and along the typical one."""

from typing import NamedTuple

import numpy as np

from core.numerics.arrays import Floats, Integers
from core.numerics.compiler import kernel, vector_kernel
from core.numerics.sorting_kernels import sort_into
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.layout_kernels import Books, Markets, Policy
from core.plan.solver.accounts.payment_kernels import add, carry, grow
from core.plan.solver.accounts.year_kernels import live_year


class Record(NamedTuple):
    """Each array has the year first and the place last."""

    figures: Floats
    lives: Integers
    """Which life is in each place."""
    summed_weights: Floats
    """By year and asset: summed over the paths that invest anything."""
    watched: Integers
    """The places for which the rest is kept."""
    opening: Floats
    closing: Floats
    weights: Floats


@vector_kernel
def follow(
    books: Books,
    policy: Policy,
    state: int,
    start: int,
    returns: Floats,
    by_rank: bool,
    held: Floats,
    record: Record,
) -> None:
    """From the balances `held` in the year `start`. `returns` are by year, asset and market.

    By rank, each year's paths are put in order of all that they hold before they meet the markets.
    """
    count = held.shape[1]
    figures, spare = np.empty((at.FIGURES, count)), np.empty_like(held)
    places = np.arange(count).astype(np.int32)
    wealth, ordered, order = np.empty(count), np.empty(count), places.copy()
    for index in range(len(record.figures)):
        year = start + index
        if by_rank:
            wealth.fill(0.0)
            for row in range(at.FIRST_ACCOUNT, len(held)):
                add(wealth, held[row], 1.0)
            sort_into(wealth, places, ordered, order)
            _pick(held, order, spare)
            held, spare = spare, held
        lives, before = record.lives[index], record.lives[index - 1] if index else places
        for place in range(count):
            lives[place] = before[order[place]]

        _pick(held, record.watched, record.opening[index])
        weights = live_year(books, policy, state, year, held, figures)
        _pick(held, record.watched, record.closing[index])
        _pick(weights, record.watched, record.weights[index])
        recorded, found = record.figures[index].reshape(-1), figures.reshape(-1)
        for place in range(len(recorded)):
            recorded[place] = found[place]
        for asset in range(len(weights)):
            total = 0.0
            for place in range(count):
                total += weights[asset, place] * (figures[at.INVESTED, place] > 0)
            record.summed_weights[index, asset] = total
        grow(books, year, weights, returns[year], held)
        carry(books, state, year, 0, held)


@kernel
def in_order(figures: Floats, line: int) -> Floats:
    """One line, sorted within each year. The ranks have often done that already."""
    years, _, count = figures.shape
    ordered, tags = np.empty((years, count)), np.zeros((2, count), np.int32)
    for year in range(years):
        amounts, falls = figures[year, line], 0
        for place in range(count):
            ordered[year, place] = amounts[place]
        for place in range(count - 1):
            falls += amounts[place + 1] < amounts[place]
        if falls:
            sort_into(amounts, tags[0], ordered[year], tags[1])
    return ordered


@kernel
def _pick(values: Floats, places: Integers, picked: Floats) -> None:
    for row in range(len(values)):
        for index in range(len(places)):
            picked[row, index] = values[row, np.uint32(places[index])]


@kernel
def follow_typical(
    books: Books,
    policy: Policy,
    markets: Markets,
    arrivals: Floats,
    years_in: Integers,
    opening: Floats,
    closing: Floats,
    recorded: Floats,
) -> None:
    """At each year's median return. The results are by state and year, from `opening[0, 0]`.

    A survivor's balances are the mean over the years in which the other may have died. `arrivals`
    has, by state and year, the share of those in it that has only just come.
    """
    rows, assets = opening.shape[2], len(markets.means)
    held, figures = np.empty((rows, 1)), np.empty((at.FIGURES, 1))
    returns = np.empty((assets, 1), np.float32)
    for state in range(len(opening)):
        for year in range(min(state, 1), years_in[state]):
            for row in range(rows):
                held[row, 0] = opening[state, year, row]
            weights = live_year(books, policy, state, year, held, figures)
            for row in range(rows):
                closing[state, year, row] = held[row, 0]
            for line in range(at.FIGURES):
                recorded[state, year, line] = figures[line, 0]
            variance = 0.0
            for one in range(assets):
                for other in range(assets):
                    variance += weights[one, 0] * markets.covariance[one, other] * weights[other, 0]
            for asset in range(assets):
                returns[asset, 0] = markets.means[asset] * np.exp(-variance / 2)
            grow(books, year, weights, returns, held)
            for move in range(1 if state else len(opening)):
                later = state + move
                if year + 1 < years_in[later]:
                    share = arrivals[later, year + 1] if move else 1 - arrivals[state, year + 1]
                    moved = held.copy()
                    carry(books, state, year, move, moved)
                    for row in range(rows):
                        opening[later, year + 1, row] += share * moved[row, 0]
