"""Account by account, what is held and paid each year in the median case."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.plan.ledger.contracts import Contract
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.paths import AccountPaths
from core.plan.solver.accounts.payment_kernels import buy, take_lump_sum, transfer
from core.plan.solver.lives import ALL

_A_TRACE, _NEARLY_ALL = 1e-9, 0.999


@dataclass(frozen=True)
class Statement:
    """By year, before tax. The first year's amounts are certain."""

    contract: Contract
    tax_free_today: float
    """Of the first `payment`."""
    balance: Floats
    paid_in: Floats
    """Contributions."""
    lump_sum: Floats
    for_annuities: Floats
    moved: Floats
    """To another product; negative in that one."""
    payment: Floats
    """All else that it pays; negative when money is saved in it."""
    kept: Floats

    @property
    def pays(self) -> bool:
        """Beyond a lump sum, an annuity or a move that takes the whole of it."""
        year = min(self.contract.opens, len(self.balance) - 1)
        gone = (self.lump_sum + self.for_annuities + np.maximum(self.moved, 0.0))[year]
        return bool(self.payment.any() and not gone >= _NEARLY_ALL * self.balance[year] > 0)


def statements_of(
    paths: AccountPaths, contracts: tuple[Contract, ...], prices: Floats
) -> list[Statement]:
    """Of the accounts that were given, and those that the median case opens."""
    problem = paths.strategy.problem
    terms = problem.books.terms[ALL, : paths.years]
    opening, closing = paths.in_the_middle(paths.record.opening), paths.typical_closing.copy()
    opening[0], closing[0] = problem.opening, paths.record.closing[0, :, 0]
    inflows, lump_sums = terms[..., at.INFLOW], np.zeros(opening.shape)
    paid_in, bought = np.maximum(inflows, 0.0), np.maximum(-inflows, 0.0)
    moved = np.zeros(opening.shape)
    for year in np.flatnonzero(terms[..., [at.LUMP_SHARE, at.MOVES, at.BUYS]].any(axis=(1, 2))):
        held, rows = opening[year, :, None].copy(), range(at.FIRST_ACCOUNT, terms.shape[1])
        figures = np.zeros((terms.shape[1], at.FIGURES, 1))
        for row in rows:
            take_lump_sum(terms[year, row], row, held, np.zeros((2, 1)), figures[row])
        held += inflows[year, :, None]
        moved[year] = held[:, 0]
        for row in rows:
            transfer(terms[year, row], row, held)
        moved[year] -= held[:, 0]
        for row in rows:
            buy(terms[year, row], row, held, figures[row])
        lump_sums[year] = figures[:, at.LUMP_SUM, 0]
        bought[year] += figures[:, at.PRICE, 0]
    payments = opening + paid_in - lump_sums - bought - moved - closing
    parts = np.array([opening, paid_in, lump_sums, bought, moved, payments, closing])
    parts[np.abs(parts) < _A_TRACE * problem.unit] = 0.0
    tax_free = _tax_free(terms[0], parts[5, 0], closing[0], opening[0])
    return [
        Statement(contract, float(tax_free[row]), *parts[:, :, row] * prices)
        for row, contract in enumerate(contracts, at.FIRST_ACCOUNT)
        if contract.place or parts[:, :, row].any()
    ]


def _tax_free(terms: Floats, payments: Floats, closing: Floats, opening: Floats) -> Floats:
    """By row. Where a person's limit is reached, their payments share what was left of it."""
    free, payers = np.maximum(payments, 0.0) * terms[:, at.TAX_FREE], terms[:, at.PAYER]
    for person in range(2):
        own = payers == person
        if not closing[person] and free[own].any():
            free[own] *= min(opening[person] / free[own].sum(), 1.0)
    return free
