"""The accounts as they were entered, with the terms that the plan gave them."""

from core.plan.accounts import AccountsPlan
from core.plan.ledger.contracts import Contract
from core.plan_view.accounts.names import owners, titles_of
from core.presentation.tables import Cell, Table, column
from core.text.translation import tr, tr_count
from core.text.units import Unit


def accounts_table(plan: AccountsPlan) -> Table:
    client, ledger = plan.client, plan.ledger
    shown = [
        each
        for place, each in enumerate(ledger.contracts)
        if each.place and ledger.deposits.size(place)
    ]

    def if_for_life(each: Contract, value: float) -> Cell:
        return value if each.kind == "lifelong" else None

    cells: list[tuple[str, Unit, list[Cell]]] = [
        (tr("Product"), Unit.TEXT, list(titles_of(shown))),
        (
            tr("Whose"),
            Unit.TEXT,
            [owners(client)[each.person] if client.has_partner else None for each in shown],
        ),
        (tr("Balance"), Unit.MONEY, [each.account.balance for each in shown]),
        (
            tr("Duty owed"),
            Unit.MONEY,
            [each.account.balance - each.balance or None for each in shown],
        ),
        (
            tr("Fee"),
            Unit.PERCENT,
            [client.fee if each.account.fee is None else each.account.fee for each in shown],
        ),
        (tr("Pays from"), Unit.AGE, [each.payout.age if each.opens else None for each in shown]),
        (tr("Pays"), Unit.TEXT, [_how_it_pays(plan, each) for each in shown]),
        (
            tr("Assumed return"),
            Unit.PERCENT,
            [each.account.assumed_return if each.kind == "lifelong" else None for each in shown],
        ),
        (
            tr("Paid on death"),
            Unit.PERCENT,
            [if_for_life(each, each.account.cover) for each in shown],
        ),
    ]
    columns = [column(*each) for each in cells if any(cell is not None for cell in each[2])]
    return Table(tr("Accounts"), columns or [column(tr("Product"), Unit.TEXT, [tr("None")])])


def _how_it_pays(plan: AccountsPlan, contract: Contract) -> str:
    [statement] = (each for each in plan.statements if each.contract is contract)
    if not statement.pays and contract.product.is_pension:
        if statement.for_annuities.any():
            return tr("An annuity")
        return tr("Lump sum") if statement.lump_sum.any() else tr("It is moved")
    if contract.kind == "instalments":
        return tr_count("Over {count} year", "Over {count} years", contract.payout.years or 0)
    return tr("For life") if contract.kind == "lifelong" else tr("Any amount")
