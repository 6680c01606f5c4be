"""What the policy needs to know of the accounts, taken from the typical path."""

from typing import NamedTuple

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import kernel
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.drawing_kernels import EXTRA_TAX, find_sources, try_draws
from core.plan.solver.accounts.layout_kernels import Books
from core.plan.solver.accounts.payment_kernels import carry, open_year

LIQUID, TAXABLE, COMMITTED = 0, 1, 3
"""The lines of a transition. TAXABLE has two. Its columns are the two groups, then a constant."""
OUTLAY, SPENT, LEVEL = range(3)
_SAMPLES, _LEAST_DRAW, _STEP = 18, 0.04, 1.4
_LEAST_SLOPE = 0.05


class Typical(NamedTuple):
    """By state and year."""

    opening: Floats
    """Each row's balance."""
    mix: Floats
    """At the year's end: each row's share of its group, or its balance if that is certain."""
    sizes: Floats
    """Of the two groups then."""
    scales: Floats
    offsets: Floats
    """By group and asset. A third group is all that is invested."""
    from_pay: Floats
    """What the savings cannot meet of an expense, in a year outside the plan."""


@kernel
def compose(terms: Floats, mix: Floats, flexible: Floats, committed: Floats) -> Floats:
    """Balances by row and path."""
    held = np.empty((len(mix), len(flexible)))
    for row in range(len(mix)):
        group = terms[row, at.GROUP]
        amounts = flexible if group == at.FLEXIBLE else committed
        for path in range(len(flexible)):
            held[row, path] = mix[row] * (1.0 if group == at.CERTAIN else amounts[path])
    return held


@kernel
def transition(
    books: Books, typical: Typical, state: int, year: int, move: int, unit: float
) -> Floats:
    """How next year opens, as straight lines in what the two groups have grown to.

    The cash then is what is liquid, with the secure income, less the tax on what is taxable.
    """
    sizes, later = typical.sizes[state, year], state + move
    points = np.empty((2, 3))
    for group in range(2):
        for point in range(3):
            points[group, point] = sizes[group] + 1e-3 * unit * (group == point)
    held = compose(books.terms[state, year], typical.mix[state, year], points[0], points[1])
    carry(books, state, year, move, held)
    figures, lines = np.empty((at.FIGURES, 3)), np.empty((4, 3))
    open_year(books, later, year + 1, held, figures)
    for point in range(3):
        cash = figures[at.IN_GROUP + at.FLEXIBLE, point] + figures[at.SPARE, point]
        lines[LIQUID, point] = cash - figures[at.SECURE, point] + figures[at.TAX, point]
        for person in range(2):
            lines[TAXABLE + person, point] = figures[at.TAXABLE + person, point]
        lines[COMMITTED, point] = figures[at.IN_GROUP + at.COMMITTED, point]
    for line in range(4):
        for group in range(2):
            lines[line, group] = (lines[line, group] - lines[line, 2]) / (1e-3 * unit)
        lines[line, 2] -= lines[line, 0] * sizes[0] + lines[line, 1] * sizes[1]
    lines[LIQUID, 2] += typical.from_pay[later, year + 1]
    return lines


@kernel
def spending_curves(
    books: Books,
    typical: Typical,
    state: int,
    year: int,
    factors: Floats,
    aversion: float,
    unit: float,
) -> Floats:
    """By block, knot and column: the best outlay and spending at each level of money's worth.

    A block has `factors` times the typical committed amount. Each curve starts at no spending, and
    is straight beyond its end.
    """
    terms, need = books.terms[state, year], books.years[state, year, at.NEED]
    is_taxed = False
    for row in range(at.FIRST_ACCOUNT, len(terms)):
        is_taxed |= terms[row, at.ROLE] == at.OPEN_PENSION
    curves = np.zeros((len(factors), _SAMPLES + 2 if is_taxed else 2, 3))
    if not is_taxed:
        for block in range(len(factors)):
            curves[block, 1, OUTLAY] = curves[block, 1, SPENT] = unit
            curves[block, 1, LEVEL] = unit / need
        return curves

    count = len(factors) * _SAMPLES
    held, figures = np.empty((len(terms), count)), np.empty((at.FIGURES, count))
    for row in range(len(terms)):
        varies = terms[row, at.GROUP] == at.COMMITTED
        for path in range(count):
            factor = factors[path // _SAMPLES] if varies else 1.0
            held[row, path] = typical.opening[state, year, row] * factor
    open_year(books, state, year, held, figures)
    draws = np.zeros(count)
    for path in range(count):
        sample = path % _SAMPLES
        if sample:
            draws[path] = max(-figures[at.SPARE, path], 0.0) + unit * _LEAST_DRAW * _STEP**sample
        # Whoever draws so much has the savings for it.
        more = 2 * draws[path] / max(figures[at.IN_GROUP + at.FLEXIBLE, path], 1e-300)
        for row in range(at.FIRST_ACCOUNT, len(terms)):
            held[row, path] *= max(more, 1.0) if terms[row, at.GROUP] == at.FLEXIBLE else 1.0
    sources = find_sources(books, state, year, held, figures)
    try_draws(books, state, year, held, figures, sources, draws.copy())
    for block in range(len(factors)):
        own = slice(block * _SAMPLES, (block + 1) * _SAMPLES)
        spare = figures[at.SPARE, own.start]
        _trace(spare, draws[own], sources[EXTRA_TAX][own], need, aversion, curves[block])
    return curves


@kernel
def _trace(
    spare: float, draws: Floats, taxes: Floats, need: float, aversion: float, curve: Floats
) -> None:
    """Where a draw of 1 leaves m, the best spending is need·level·m^(1/a). Saving leaves all."""
    curve[1, OUTLAY] = curve[1, SPENT] = max(spare, 0.0)
    curve[1, LEVEL] = max(spare, 0.0) / need
    for sample in range(len(draws)):
        before, after = max(sample - 1, 0), min(sample + 1, len(draws) - 1)
        slope = 1 - (taxes[after] - taxes[before]) / (draws[after] - draws[before])
        slope = min(max(slope, _LEAST_SLOPE), 1.0)
        outlay = spare + draws[sample]
        spent, knot = outlay - taxes[sample], curve[sample + 2]
        if spent <= 0:  # All of it goes to an expense.
            for earlier in range(sample + 3):
                curve[earlier, OUTLAY] = outlay - spent / slope
            continue
        knot[OUTLAY] = max(outlay, curve[sample + 1, OUTLAY])
        knot[SPENT] = max(spent, curve[sample + 1, SPENT])
        level = spent / need / slope ** (1 / aversion)
        knot[LEVEL] = max(level, curve[sample + 1, LEVEL] * (1 + 1e-6))
