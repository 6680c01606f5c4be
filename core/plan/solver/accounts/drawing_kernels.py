"""Which account pays a draw, and where what is not needed is saved.

Each person's unused allowance is filled from their own pension first. What the pensions hold beyond
the allowances to come is drawn in proportion with the free savings, and the rest of them last.
"""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import vector_kernel
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.layout_kernels import Books
from core.plan.solver.accounts.payment_kernels import add, from_free_savings
from core.plan.solver.accounts.tax_kernels import assess

# The lines of `sources`, by path. Up to _FREE there is one for each person.
_PENSION, _TAX_FREE, _AS_INCOME, _FINAL_RATE, _FILL, _BEYOND, _TAKEN, _TAXABLE = range(0, 16, 2)
_FREE, _FROM_FREE, _FINAL_TAX, _SECURE, _TAX, EXTRA_TAX, _LINES = range(16, 23)
_TINY, _MOST_ROUNDS, _CLOSE_ENOUGH, _LEAST_SLOPE = 1e-300, 12, 1e-11, 0.05


@vector_kernel
def find_sources(books: Books, state: int, year: int, held: Floats, figures: Floats) -> Floats:
    """What can be drawn, and how it would be taxed."""
    terms, facts, count = books.terms[state, year], books.years[state, year], held.shape[1]
    sources = np.zeros((_LINES, count))
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.ROLE] >= at.FREE:
            add(sources[_FREE], held[row], 1.0)
        elif terms[row, at.ROLE] == at.OPEN_PENSION:
            payer = int(terms[row, at.PAYER])
            add(sources[_PENSION + payer], held[row], 1.0)
            for line, column in (
                (_TAX_FREE, at.TAX_FREE),
                (_AS_INCOME, at.AS_INCOME),
                (_FINAL_RATE, at.FINAL_RATE),
            ):
                if terms[row, column]:
                    add(sources[line + payer], held[row], terms[row, column])
    add(figures[at.AVAILABLE], sources[_FREE], 1.0)
    for payer in range(2):
        if not _has_pension(terms, payer):
            continue
        untaxed, ahead = facts[at.UNTAXED + payer], facts[at.UNTAXED_AHEAD + payer]
        pension, tax_free = sources[_PENSION + payer], sources[_TAX_FREE + payer]
        as_income, final_rate = sources[_AS_INCOME + payer], sources[_FINAL_RATE + payer]
        fill, beyond = sources[_FILL + payer], sources[_BEYOND + payer]
        limit, taxable = held[payer], figures[at.TAXABLE + payer]
        for path in range(count):
            per_unit = 1 / max(pension[path], _TINY)
            tax_free[path] *= per_unit
            as_income[path] *= per_unit
            final_rate[path] *= per_unit
        for path in range(count):
            grossed_up = tax_free[path] / max(1 - tax_free[path], 1e-9)
            now = max(untaxed - taxable[path], 0.0)
            fill[path] = min(now + min(now * grossed_up, limit[path]), pension[path])
            in_all = ahead + min(ahead * grossed_up, limit[path])
            beyond[path] = max(pension[path] - max(in_all, fill[path]), 0.0)
        add(figures[at.AVAILABLE], pension, 1.0)
    return sources


@vector_kernel
def _has_pension(terms: Floats, payer: int) -> bool:
    for row in range(at.FIRST_ACCOUNT, len(terms)):
        if terms[row, at.ROLE] == at.OPEN_PENSION and terms[row, at.PAYER] == payer:
            return True
    return False


@vector_kernel
def try_draws(
    books: Books,
    state: int,
    year: int,
    held: Floats,
    figures: Floats,
    sources: Floats,
    draws: Floats,
) -> bool:
    """Share out the `draws`, which are first held to what there is. Say if a pension is open."""
    count, terms = len(draws), books.terms[state, year]
    for path in range(count):
        draws[path] = min(draws[path], figures[at.AVAILABLE, path])
    if not (_has_pension(terms, 0) or _has_pension(terms, 1)):
        for path in range(count):
            sources[_FROM_FREE, path] = max(draws[path], 0.0)
        return False
    shares, last_resort = np.zeros(count), np.zeros(count)  # At first the pool and the fills.
    for payer in range(2):
        add(shares, sources[_BEYOND + payer], 1.0)
        add(last_resort, sources[_FILL + payer], 1.0)
    free, from_free, available = sources[_FREE], sources[_FROM_FREE], figures[at.AVAILABLE]
    for path in range(count):
        pool, fills = free[path] + shares[path], last_resort[path]
        rest, left = max(draws[path] - fills, 0.0), available[path] - fills - pool
        shares[path] = min(rest / max(pool, _TINY), 1.0)
        last_resort[path] = min(max(rest - pool, 0.0) / max(left, _TINY), 1.0)
    for path in range(count):
        from_free[path] = shares[path] * free[path]
    final_tax = sources[_FINAL_TAX]
    final_tax.fill(0.0)
    for payer in range(2):
        taken, taxable = sources[_TAKEN + payer], sources[_TAXABLE + payer]
        for path in range(count):
            taxable[path] = figures[at.TAXABLE + payer, path]
        if not _has_pension(terms, payer):
            continue
        fill, beyond, pension = sources[_FILL + payer], sources[_BEYOND + payer], sources[payer]
        for path in range(count):
            left = pension[path] - fill[path] - beyond[path]
            taken[path] = fill[path] + shares[path] * beyond[path] + last_resort[path] * left
        tax_free, limit = sources[_TAX_FREE + payer], held[payer]
        as_income, final_rate = sources[_AS_INCOME + payer], sources[_FINAL_RATE + payer]
        for path in range(count):
            taxed = taken[path] - min(taken[path] * tax_free[path], limit[path])
            taxable[path] += taxed * as_income[path]
            final_tax[path] += taxed * final_rate[path]
    secure, tax, extra = sources[_SECURE], sources[_TAX], sources[EXTRA_TAX]
    assess(books.taxes[state, year], sources[_TAXABLE : _TAXABLE + 2], secure, tax)
    for path in range(count):
        lost = figures[at.SECURE, path] - secure[path]
        extra[path] = tax[path] - figures[at.TAX, path] + final_tax[path] + lost
    return True


@vector_kernel
def draws_for(
    books: Books,
    state: int,
    year: int,
    held: Floats,
    figures: Floats,
    sources: Floats,
    wanted: Floats,
) -> Floats:
    """Those that leave `wanted` to spend, if there is enough. By secants."""
    count = len(wanted)
    draws, before, short_before = np.empty(count), np.zeros(count), np.zeros(count)
    for path in range(count):
        draws[path] = wanted[path] - figures[at.SPARE, path]
    for tried in range(_MOST_ROUNDS):
        if not try_draws(books, state, year, held, figures, sources, draws):
            break
        unsettled = 0
        for path in range(count):
            draw = draws[path]
            short = wanted[path] - figures[at.SPARE, path] - draw + sources[EXTRA_TAX, path]
            can_rise = draw < figures[at.AVAILABLE, path]
            unsettled += abs(short) > _CLOSE_ENOUGH * (abs(draw) + 1) and (can_rise or short < 0)
            moved = draw - before[path]
            slope = (short_before[path] - short) / moved if tried and moved else 1.0
            before[path], short_before[path] = draw, short
            draws[path] += short / min(max(slope, _LEAST_SLOPE), 1.0)
        if not unsettled:
            break
    return draws


@vector_kernel
def make_draws(
    books: Books,
    state: int,
    year: int,
    held: Floats,
    figures: Floats,
    sources: Floats,
    draws: Floats,
) -> None:
    """A negative draw is saved, as is what fills an allowance and is not needed."""
    terms, count = books.terms[state, year], len(draws)
    if try_draws(books, state, year, held, figures, sources, draws):
        _from_pensions(terms, held, figures, sources)
    spending, unmet, tax, saved = (
        figures[at.SPENDING],
        figures[at.UNMET],
        figures[at.TAX],
        np.zeros(count),
    )
    add(spending, figures[at.SPARE], 1.0)
    add(spending, draws, 1.0)
    add(spending, sources[EXTRA_TAX], -1.0)
    for path in range(count):
        unmet[path], spending[path] = max(-spending[path], 0.0), max(spending[path], 0.0)
    add(tax, figures[at.FINAL_TAX], 1.0)
    add(tax, figures[at.LUMP_TAX], -1.0)
    if books.years[state, year, at.NEED]:
        add(figures[at.INCOME], spending, 1.0)
        add(figures[at.INCOME], tax, 1.0)
    for line in (_TAKEN, _TAKEN + 1, _FROM_FREE):
        add(saved, sources[line], 1.0)
    for path in range(count):
        saved[path] = max(saved[path] - draws[path], 0.0)
    for role in range(at.FREE, at.SHELTERED + 1):
        from_free_savings(terms, role, held, sources[_FROM_FREE])
    _save(terms, books.sink, held, saved)


@vector_kernel
def _from_pensions(terms: Floats, held: Floats, figures: Floats, sources: Floats) -> None:
    count = held.shape[1]
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.ROLE] == at.OPEN_PENSION:
            payer = int(terms[row, at.PAYER])
            taken, pension, balance = sources[_TAKEN + payer], sources[payer], held[row]
            for path in range(count):
                balance[path] *= max(1 - taken[path] / max(pension[path], _TINY), 0.0)
    for payer in range(2):
        if not _has_pension(terms, payer):
            continue
        taken, tax_free, limit = sources[_TAKEN + payer], sources[_TAX_FREE + payer], held[payer]
        for path in range(count):
            limit[path] = max(limit[path] - taken[path] * tax_free[path], 0.0)
        for path in range(count):
            figures[at.TAXABLE + payer, path] = sources[_TAXABLE + payer, path]
    for path in range(count):
        figures[at.SECURE, path], figures[at.TAX, path] = (
            sources[_SECURE, path],
            sources[_TAX, path],
        )
    add(figures[at.FINAL_TAX], sources[_FINAL_TAX], 1.0)


@vector_kernel
def _save(terms: Floats, sink: int, held: Floats, saved: Floats) -> None:
    """Sheltered accounts are filled to their limits, from the other free savings too."""
    count, room = len(saved), np.zeros(2)
    for row in range(at.FIRST_ACCOUNT, len(held)):
        room[int(terms[row, at.IS_PREFERRED])] += terms[row, at.ROOM]
    add(held[sink], saved, 1.0)
    if not room[0] + room[1]:
        return
    unused = np.full(count, room[0] + room[1])
    for role in range(at.SHELTERED - 1, at.FREE - 1, -1):
        from_free_savings(terms, role, held, unused)
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.ROOM]:
            tier = int(terms[row, at.IS_PREFERRED])
            share, ahead = terms[row, at.ROOM] / room[tier], 0.0 if tier else room[1]
            for path in range(count):
                moved = room[0] + room[1] - unused[path]
                held[row, path] += share * min(max(moved - ahead, 0.0), room[tier])


@vector_kernel
def spend_down_to(limit: float, terms: Floats, held: Floats, figures: Floats) -> None:
    """The liquid wealth. The reserve counts towards it, but stays."""
    excess = np.full(held.shape[1], -limit)
    for row in range(at.FIRST_ACCOUNT, len(held)):
        add(excess, held[row], terms[row, at.IS_LIQUID])
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.IS_LIQUID] and terms[row, at.ROLE] != at.RESERVE:
            for path in range(len(excess)):
                spent = min(max(excess[path], 0.0), held[row, path])
                excess[path] -= spent
                held[row, path] -= spent
                figures[at.SPENDING, path] += spent
                figures[at.INCOME, path] += spent


@vector_kernel
def draw_on_the_reserve(facts: Floats, reserve: Floats, figures: Floats) -> None:
    """When all else is gone: for an expense, and for an income that was chosen."""
    wanted = facts[at.WANTED] * (facts[at.WAY] == at.FOR_SPENDING)
    for path in range(len(reserve)):
        for_expenses = min(figures[at.UNMET, path], reserve[path])
        to_spend = min(max(wanted - figures[at.SPENDING, path], 0.0), reserve[path] - for_expenses)
        figures[at.UNMET, path] -= for_expenses
        figures[at.SPENDING, path] += to_spend
        figures[at.INCOME, path] += to_spend
        reserve[path] = reserve[path] - for_expenses - to_spend
