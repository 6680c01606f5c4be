"""This year's money, beyond each account's own lines: what they pay, and how it adds up."""

from collections.abc import Iterator

import numpy as np

from core.plan import benefit
from core.plan.accounts import AccountsPlan
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.lives import ALL
from core.plan.statements import Statement
from core.plan_view.accounts.actions import kept_as_reserve
from core.plan_view.accounts.names import in_use
from core.presentation.result import Figure, Panel
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_list
from core.text.units import Unit

_MOST_FIGURES = 8


def panels(plan: AccountsPlan) -> list[Panel]:
    """What each account pays this year, in all. Beside one that pays, a deposit is negative."""
    staying = sum(kept_as_reserve(plan, each) for each in plan.statements)

    def paid_by(each: Statement) -> int:
        """What stays in the bank as the reserve does not move."""
        stays = -staying if each.contract.is_reserve else kept_as_reserve(plan, each)
        return round(float(each.balance[0] - each.kept[0] - stays))

    paid = {name: paid_by(each) for name, each in in_use(plan, briefly=True) if paid_by(each)}
    if not paid:
        return []
    largest = sorted(paid, key=lambda name: -abs(paid[name]))[:_MOST_FIGURES]
    sign = 1 if max(paid.values()) > 0 else -1
    figures = [Figure(name, sign * paid[name], Unit.MONEY) for name in paid if name in largest]
    return [Panel(tr("Pays this year") if sign > 0 else tr("Paid in this year"), figures)]


def for_the_benefit(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    client, limits = plan.client, plan.ledger.wealth_limits
    if client.rules.benefit and limits.min() < np.inf:
        year = int(limits.argmin())
        yield tr(
            "From {age}, keep all the money outside the pensions within {limit} on each 1 January, "
            "for the {benefit}. The plan spends what is above that.",
            age=client.age + year,
            limit=formatter.exact_money(limits[year]),
            benefit=client.rules.benefit.name,
        )
        if not benefit.paid(plan).any():
            yield tr(
                "The {benefit} is due only if the income falls.", benefit=client.rules.benefit.name
            )


def what_is_left(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    """So that the accounts' lines add up to the income."""
    client, ledger = plan.client, plan.ledger

    def exactly(amount: float) -> str:
        return formatter.exact_money(round(amount))

    if due := [
        client.flows[index].title for index, each in ledger.flows.expenses.items() if each[0]
    ]:
        yield tr(
            "Pay {amount} this year for: {expenses}.",
            amount=exactly(ledger.expenses[0]),
            expenses=tr_list(due),
        )
    if not plan.strategy.problem.needs[ALL, 0]:
        return
    floor = plan.today(at.ANNUITY) - plan.annuity_income.p50[0]
    other = plan.today(at.SECURE) + floor + ledger.flows.windfalls[0]
    tax = plan.today(at.TAX) + plan.today(at.LUMP_TAX)
    yield tr(
        marked(
            "With {other} of other income, and after {tax} of tax, that leaves about {spending} to "
            "spend."
        )
        if round(tax)
        else marked("With {other} of other income, that leaves about {spending} to spend."),
        other=exactly(other),
        tax=exactly(tax),
        spending=formatter.money(plan.spending.p50[0]),
    )
    if on_lump_sums := round(plan.today(at.LUMP_TAX)):
        yield tr("{amount} of that tax is on the lump sum.", amount=exactly(on_lump_sums))
    if client.lump_sum_use == "spent" and plan.today(at.LUMP_SUM):
        yield tr("The lump sum comes on top, and the later figures count it as spent.")
