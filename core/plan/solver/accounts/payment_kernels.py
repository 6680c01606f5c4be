"""What the accounts must pay in a year, and how they pass into the next."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import vector_kernel
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.layout_kernels import Books
from core.plan.solver.accounts.tax_kernels import assess

_OF_THE_PENSIONS = 0.5
"""The most that the reserve takes. The rest must bear the tax, and that year's spending."""


@vector_kernel
def open_year(books: Books, state: int, year: int, held: Floats, figures: Floats) -> None:
    """Make the lump sums, contributions, purchases and payments that the terms fix."""
    terms, facts, count = books.terms[state, year], books.years[state, year], held.shape[1]
    figures.fill(0.0)
    from_lumps, has_lumps = np.zeros((2, count)), False
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.IS_SAVINGS]:
            add(figures[at.SAVINGS], held[row], 1.0)
        if terms[row, at.LUMP_SHARE]:
            take_lump_sum(terms[row], row, held, from_lumps, figures)
            has_lumps = True
        inflow = terms[row, at.INFLOW]
        if inflow:
            for path in range(count):
                held[row, path] = max(held[row, path] + inflow, 0.0)
    spare = figures[at.SPARE]
    spare.fill(-facts[at.OWED] - facts[at.IDLE_INCOME])
    if has_lumps and facts[at.SPENDS_LUMP]:
        add(spare, figures[at.LUMP_SUM], -1.0)
    for row in range(at.FIRST_ACCOUNT, len(held)):  # Annuities have the last rows.
        if terms[row, at.MOVES]:
            transfer(terms[row], row, held)
        if terms[row, at.BUYS]:
            buy(terms[row], row, held, figures)
        if terms[row, at.PAYS]:
            _pay(terms[row], row, held, figures)
    if facts[at.FIXES]:
        for path in range(count):
            held[at.FIXED_DRAW, path] = facts[at.FIXES] * figures[at.SAVINGS, path]

    formula, taxable = books.taxes[state, year], figures[at.TAXABLE : at.TAXABLE + 2]
    assess(formula, taxable, figures[at.SECURE], figures[at.TAX])
    if has_lumps:  # They bear the tax that they add.
        add(figures[at.LUMP_TAX], figures[at.TAX], -1.0)
        for person in range(2):
            add(taxable[person], from_lumps[person], 1.0)
        assess(formula, taxable, figures[at.SECURE], figures[at.TAX])
        add(figures[at.LUMP_TAX], figures[at.TAX], 1.0)
        add(spare, figures[at.LUMP_TAX], facts[at.SPENDS_LUMP])
    for line in (at.SECURE, at.FORCED, at.ANNUITY, at.LUMP_SUM):
        add(spare, figures[line], 1.0)
    for line in (at.TAX, at.FINAL_TAX):
        add(spare, figures[line], -1.0)
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.FILLED_TO]:
            _fill_reserve(terms, row, 1 - facts[at.SPENDS_LUMP], held, figures)
    if facts[at.NEED] and not facts[at.SPENDS_LUMP] and facts[at.WAY] != at.BY_RULE:
        _save_lump_sums(max(facts[at.OWED], 0.0), held[books.sink], figures)
    total_up(terms, held, figures)


@vector_kernel
def _save_lump_sums(owed: float, savings: Floats, figures: Floats) -> None:
    """What a debt and the reserve leave of them. Spent first, they would waste a low tax band."""
    for path in range(len(savings)):
        left = figures[at.LUMP_SUM, path] - figures[at.LUMP_TAX, path] - owed
        saved = max(left - figures[at.TO_RESERVE, path], 0.0)
        savings[path] += saved
        figures[at.SPARE, path] -= saved


@vector_kernel
def _fill_reserve(terms: Floats, row: int, saved: float, held: Floats, figures: Floats) -> None:
    """From the bank, the `saved` share of a lump sum, the other free savings, and last a draw."""
    level, reserve = terms[row, at.FILLED_TO], held[row]
    missing = np.empty(len(reserve))
    for path in range(len(reserve)):
        missing[path] = max(level - reserve[path], 0.0)
    add(reserve, missing, 1.0)
    from_free_savings(terms, at.FREE, held, missing)
    for path in range(len(reserve)):
        lump_sum = saved * (figures[at.LUMP_SUM, path] - figures[at.LUMP_TAX, path])
        taken = min(missing[path], lump_sum)
        figures[at.SPARE, path] -= taken
        figures[at.TO_RESERVE, path] = taken
        missing[path] -= taken
    for role in range(at.FREE + 1, at.SHELTERED + 1):
        from_free_savings(terms, role, held, missing)
    pensions = np.zeros(len(reserve))
    for other in range(at.FIRST_ACCOUNT, len(held)):
        if terms[other, at.ROLE] == at.OPEN_PENSION:
            add(pensions, held[other], _OF_THE_PENSIONS)
    for path in range(len(reserve)):
        drawn = min(missing[path], pensions[path])
        figures[at.SPARE, path] -= drawn
        figures[at.TO_RESERVE, path] += drawn
        reserve[path] = max(reserve[path] - missing[path] + drawn, 0.0)


@vector_kernel
def from_free_savings(terms: Floats, role: int, held: Floats, wanted: Floats) -> None:
    """Take what the accounts in that role have of `wanted`, and leave the rest in it."""
    total, has_any = np.empty(0), False
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.ROLE] == role and is_any(held[row]):
            total, has_any = total if has_any else np.zeros(len(wanted)), True
            add(total, held[row], 1.0)
    if not (has_any and is_any(wanted)):
        return
    for path in range(len(wanted)):
        taken = min(wanted[path], total[path])
        wanted[path] -= taken
        total[path] = 1 - taken / max(total[path], 1e-300)
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.ROLE] == role:
            for path in range(len(wanted)):
                held[row, path] *= total[path]


@vector_kernel
def total_up(terms: Floats, held: Floats, figures: Floats) -> None:
    """The flexible and the committed."""
    figures[at.IN_GROUP : at.IN_GROUP + 2].fill(0.0)
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.GROUP] != at.CERTAIN:
            add(figures[at.IN_GROUP + int(terms[row, at.GROUP])], held[row], 1.0)


@vector_kernel
def add(total: Floats, amounts: Floats, factor: float) -> None:
    for path in range(len(total)):
        total[path] += factor * amounts[path]


@vector_kernel
def is_any(amounts: Floats) -> bool:
    above = 0
    for path in range(len(amounts)):
        above += amounts[path] > 0
    return above > 0


@vector_kernel
def take_lump_sum(terms: Floats, row: int, held: Floats, taxable: Floats, figures: Floats) -> None:
    """What would be tax-free, but for the payer's limit, stays where it is."""
    payer, share = int(terms[at.PAYER]), terms[at.LUMP_SHARE]
    for path in range(held.shape[1]):
        is_small = held[row, path] < terms[at.SMALL_POT]
        asked = held[row, path] * (share if is_small else min(share, terms[at.LUMP_LIMIT]))
        taxed = asked * (1 - terms[at.LUMP_TAX_FREE])
        free = min(asked - taxed, held[payer, path])
        held[payer, path] -= free
        held[row, path] = max(held[row, path] - free - taxed, 0.0)
        taxable[payer, path] += taxed * terms[at.LUMP_AS_INCOME]
        figures[at.LUMP_SUM, path] += free + taxed
        figures[at.LUMP_TAX, path] += taxed * terms[at.LUMP_FINAL_RATE]
        figures[at.FINAL_TAX, path] += taxed * terms[at.LUMP_FINAL_RATE]


@vector_kernel
def transfer(terms: Floats, row: int, held: Floats) -> None:
    add(held[int(terms[at.MOVES_TO])], held[row], terms[at.MOVES])
    for path in range(held.shape[1]):
        held[row, path] *= 1 - terms[at.MOVES]


@vector_kernel
def buy(terms: Floats, row: int, held: Floats, figures: Floats) -> None:
    """The tax-free part comes out as a lump sum."""
    payer, annuity = int(terms[at.PAYER]), int(terms[at.ANNUITY_ROW])
    for path in range(held.shape[1]):
        amount = held[row, path] * terms[at.BUYS]
        free = min(amount * terms[at.TAX_FREE], held[payer, path])
        held[payer, path] -= free
        held[row, path] -= amount
        held[annuity, path] += (amount - free) * terms[at.ANNUITY_WORTH]
        figures[at.LUMP_SUM, path] += free
        figures[at.PRICE, path] += amount - free


@vector_kernel
def _pay(terms: Floats, row: int, held: Floats, figures: Floats) -> None:
    payer, share, tax_free = int(terms[at.PAYER]), terms[at.PAYS], terms[at.TAX_FREE]
    as_income, final_rate = terms[at.AS_INCOME], terms[at.FINAL_RATE]
    balance, limit = held[row], held[payer]
    paid = figures[at.FORCED if terms[at.IS_SAVINGS] else at.ANNUITY]
    taxable, final_tax = figures[at.TAXABLE + payer], figures[at.FINAL_TAX]
    for path in range(len(balance)):
        amount = balance[path] * share
        free = min(amount * tax_free, limit[path])
        limit[path] -= free
        balance[path] -= amount
        paid[path] += amount
        taxable[path] += (amount - free) * as_income
        final_tax[path] += (amount - free) * final_rate


@vector_kernel
def grow(books: Books, year: int, weights: Floats, returns: Floats, held: Floats) -> None:
    """One mix serves every account, at its own costs. Both are by asset and path."""
    growth = np.empty(held.shape[1])
    for row in range(at.FIRST_ACCOUNT, len(held)):
        scales, offsets = books.scales[year, row], books.offsets[year, row]
        if not (scales[0] and is_any(held[row])):  # An annuity earns nothing.
            continue
        growth.fill(0.0)
        for asset in range(len(weights)):
            scale, offset = scales[asset], offsets[asset]
            for path in range(len(growth)):
                growth[path] += weights[asset, path] * (scale * returns[asset, path] + offset)
        for path in range(len(growth)):
            held[row, path] *= max(growth[path], 0.0)


@vector_kernel
def carry(books: Books, state: int, year: int, move: int, held: Floats) -> None:
    """Into next year: with any credits for survival, and what a death passes on."""
    terms = books.terms[state, year]
    for row in range(len(held)):
        carried, passed = terms[row, at.CARRIED + move], terms[row, at.PASSED + move]
        if passed:
            add(held[int(terms[row, at.PASSED_TO])], held[row], passed)
        if carried != 1:
            for path in range(held.shape[1]):
                held[row, path] *= carried
