"""All the accounts and annuities together, as the solver's books."""

from collections.abc import Sequence

import numpy as np

from core.assumptions.market import Costs
from core.numerics.arrays import Floats
from core.plan.ledger.account_rows import Rows
from core.plan.ledger.annuity import Annuity
from core.plan.ledger.common import Ledger
from core.plan.ledger.contracts import Contract
from core.plan.ledger.contributions import Deposits
from core.plan.ledger.tax_table import Taxes
from core.plan.ledger.taxation import rules_on_payments
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.layout_kernels import Books
from core.plan.solver.lives import ALL


def books_of(
    ledger: Ledger,
    maker: Rows,
    taxes: Taxes,
    deposits: Deposits,
    costs: Sequence[Costs],
    annuities: Sequence[Annuity],
    floor_prices: dict[int, float],
) -> tuple[Books, Floats]:
    """With each row's balance today. The columns of the years are left to fill."""
    client, lives, contracts = ledger.client, ledger.insured, maker.contracts
    accounts = [
        maker.account(each, deposits.contributions[place], deposits.fund_share(place))
        for place, each in enumerate(contracts)
    ]
    rows = [_tax_free_cash(ledger, maker)] * 2 + [maker.blank(at.CERTAIN), *accounts]
    opening = [*_tax_free_cash_left(ledger, contracts), 0.0, *(each.balance for each in contracts)]
    for place, room in deposits.room.items():
        accounts[place][..., at.ROOM] = room * lives.alive[:, [contracts[place].person]]
        accounts[place][..., at.IS_PREFERRED] = bool(contracts[place].place)

    for place, each in enumerate(contracts):
        if each.source is not None and each.opens < lives.years:
            then = accounts[each.source][:, each.opens]
            then[:, at.MOVES] = (each.account.moved_share or 0.0) * lives.alive[:, each.person]
            then[:, at.MOVES_TO] = at.FIRST_ACCOUNT + place

    for account in accounts:
        account[..., at.PASSED_TO] = at.FIRST_ACCOUNT + deposits.sink
    if (inherited := maker.inherited(accounts, len(rows))) is not None:
        rows.append(inherited)
        opening.append(0.0)
        pensions = [
            (each.balance, place) for place, each in enumerate(contracts) if each.product.is_pension
        ]
        costs = [*costs, costs[max(pensions)[1]]]

    for place, price in floor_prices.items():
        payments = ledger.guarantees.annuity * price / ledger.guarantees.price
        row, worth = maker.annuity(contracts[place], payments, np.zeros(lives.years), at.CERTAIN)
        row[..., at.TAX_FREE] = accounts[place][..., at.TAX_FREE]
        accounts[place][ALL, 0, at.INFLOW] -= price
        rows.append(row)
        opening.append(float(worth[ALL, 0]))
    for annuity in annuities:
        own = [
            place
            for place, each in enumerate(contracts)
            if each.person == annuity.owner and each.can_buy_annuity and each.opens <= annuity.year
        ]
        group = at.COMMITTED if annuity.year else at.CERTAIN
        row, worth = maker.annuity(contracts[own[0]], annuity.payments, annuity.to_heirs, group)
        rates = annuity.quote * annuity.insurers_rates
        for place in own:
            then = accounts[place][:, annuity.year]
            then[:, at.BUYS] = client.purchase_share * (rates > 0)
            then[:, at.ANNUITY_ROW], then[:, at.ANNUITY_WORTH] = (
                len(rows),
                rates * worth[:, annuity.year],
            )
        rows.append(row)
        opening.append(0.0)

    terms = np.stack(rows, axis=2)
    table = taxes.table if terms[..., at.AS_INCOME].any() else taxes.table_without_payments
    scales, offsets = _growth(ledger, costs, len(rows))
    if client.cash_reserve:  # It keeps pace with prices.
        reserve = at.FIRST_ACCOUNT + len(contracts) - 1
        scales[:, reserve], offsets[:, reserve] = 0.0, 1.0
    years = np.zeros((*terms.shape[:2], at.YEAR_COLUMNS))
    books = Books(terms, years, table, scales, offsets, at.FIRST_ACCOUNT + deposits.sink)
    return books, np.array(opening)


def _tax_free_cash(ledger: Ledger, maker: Rows) -> Floats:
    """The limit is in cash, so prices erode what is left of it."""
    row = maker.blank(at.CERTAIN)
    row[..., at.CARRIED : at.PASSED] = 1 / (1 + ledger.client.assumptions.inflation)
    return row


def _tax_free_cash_left(ledger: Ledger, contracts: Sequence[Contract]) -> list[float]:
    """A crystallised pension is taken to be what its tax-free cash left."""
    rules = rules_on_payments(ledger.client)
    left, part = [rules.tax_free_allowance()] * 2, min(rules.tax_free_part(), 0.99)
    for each in contracts:
        left[each.person] -= (each.kind == "crystallised") * each.balance * part / (1 - part)
    return [max(amount, 0.0) for amount in left]


def _growth(ledger: Ledger, costs: Sequence[Costs], rows: int) -> tuple[Floats, Floats]:
    """The scales and offsets. A short first year has that share of the mean and the variance."""
    shape = (ledger.own.years, rows, len(ledger.market.drifts))
    scales, offsets = np.zeros(shape), np.ones(shape)
    accounts = slice(at.FIRST_ACCOUNT, at.FIRST_ACCOUNT + len(costs))
    scales[:, accounts] = [each.scales for each in costs]
    offsets[:, accounts] = [each.offsets for each in costs]
    length, means = ledger.client.first_year, np.exp(ledger.market.drifts)
    net_means = 1 + length * (scales[0] * means + offsets[0] - 1)
    scales[0] *= np.sqrt(length)
    offsets[0] = net_means - scales[0] * means
    return scales, offsets
