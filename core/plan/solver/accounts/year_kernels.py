"""One year of a strategy, for many paths at once. Valuing and simulating both go through here."""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import vector_kernel
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.drawing_kernels import (
    draw_on_the_reserve,
    draws_for,
    find_sources,
    make_draws,
    spend_down_to,
)
from core.plan.solver.accounts.layout_kernels import Books, Policy
from core.plan.solver.accounts.payment_kernels import add, is_any, open_year, total_up
from core.plan.solver.accounts.table_kernels import locate, read, table_of


@vector_kernel
def live_year(
    books: Books, policy: Policy, state: int, year: int, held: Floats, figures: Floats
) -> Floats:
    """Make the year's payments, and return the weights by asset and path."""
    terms, facts, count = books.terms[state, year], books.years[state, year], held.shape[1]
    open_year(books, state, year, held, figures)
    sources = find_sources(books, state, year, held, figures)
    flexible, committed = figures[at.IN_GROUP + at.FLEXIBLE], figures[at.IN_GROUP + at.COMMITTED]
    table, rows = table_of(policy, state, year)
    amounts = flexible.copy()
    add(amounts, figures[at.SPARE], 1.0)
    places = locate(table, rows, at.CASH, committed, amounts)
    is_best = facts[at.WAY] == at.BEST
    has_large_sum = (
        facts[at.OWED] != 0 or is_any(figures[at.LUMP_SUM]) or is_any(figures[at.TO_RESERVE])
    )

    if facts[at.NEED] and facts[at.WAY] == at.BY_RULE:
        _by_rule(facts, held, figures, amounts)
    elif facts[at.NEED] and is_best and not has_large_sum:
        read(table, places, at.KEPT, np.inf, amounts)
        for path in range(count):
            amounts[path] = flexible[path] - amounts[path]
    else:
        # The tax on a large sum differs by path. The savings bear that, not one year's spending.
        amounts.fill(facts[at.WANTED])
        if is_best:
            read(table, places, at.SPENT, np.inf, amounts)
        amounts = draws_for(books, state, year, held, figures, sources, amounts)
    make_draws(books, state, year, held, figures, sources, amounts)
    if facts[at.NEED] and facts[at.WEALTH_LIMIT] < np.inf:
        spend_down_to(facts[at.WEALTH_LIMIT], terms, held, figures)
    total_up(terms, held, figures)
    for row in range(at.FIRST_ACCOUNT, len(held)):
        if terms[row, at.ROLE] == at.RESERVE:
            if facts[at.NEED]:
                draw_on_the_reserve(facts, held[row], figures)
            add(figures[at.IN_RESERVE], held[row], 1.0)
        elif terms[row, at.IS_SAVINGS]:
            add(figures[at.INVESTED], held[row], 1.0)
        share = terms[row, at.HEIRS_GET]
        if share:
            add(figures[at.TO_HEIRS], held[row], share)
            add(figures[at.INHERITED], held[row], share * terms[row, at.HEIRS_KEEP])

    if not is_best:
        places = locate(table, rows, at.KEPT, committed, flexible)
    weights = np.empty((table.shape[1] - at.WEIGHTS, count))
    for asset in range(len(weights)):
        read(table, places, at.WEIGHTS + asset, 1.0, weights[asset])
    return weights


@vector_kernel
def _by_rule(facts: Floats, held: Floats, figures: Floats, draws: Floats) -> None:
    """What must be paid counts towards the rule. Expenses are on top, and lump sums are saved."""
    for path in range(len(draws)):
        lump_sum = figures[at.LUMP_SUM, path] - figures[at.LUMP_TAX, path]
        savings = figures[at.SAVINGS, path] - figures[at.PRICE, path]
        wanted = facts[at.AMOUNT] + facts[at.NEED] * held[at.FIXED_DRAW, path]
        wanted += facts[at.SHARE] * savings
        draws[path] = max(wanted - figures[at.FORCED, path], 0.0) + facts[at.OWED]
        draws[path] -= lump_sum * (1 - facts[at.SPENDS_LUMP]) - figures[at.TO_RESERVE, path]
