"""This year's money, beyond each account's own lines: what they pay, and how it adds up."""

from collections.abc import Iterator

import numpy as np

from core.plan import benefit
from core.plan.accounts import AccountsPlan
from core.plan.ledger.cash_flows import benefit_year
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.lives import ALL
from core.plan.statements import Statement
from core.plan_view.accounts.actions import kept_as_reserve
from core.plan_view.accounts.names import in_use
from core.plan_view.ages import is_for_later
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
    client, rules, first = plan.client, plan.client.rules.benefit, benefit_year(plan.client)
    if not rules or first is None or is_for_later(client):
        return
    yield tr(
        "For the {benefit}, have at most {limit} outside the pensions on each 1 January from "
        "{age}. The plan spends what is above that beforehand.",
        benefit=rules.name,
        limit=formatter.exact_money(rules.wealth_limit),
        age=client.age + first,
    )
    due = np.flatnonzero(benefit.paid(plan))
    if not len(due):
        yield tr("The {benefit} is due only if the income falls.", benefit=rules.name)
    elif due[0] > first:
        yield tr(
            "It is typically due from {age}, and sooner if the income falls.",
            age=client.age + int(due[0]),
        )


def on_gifts(plan: AccountsPlan, _: Formatter) -> Iterator[str]:
    savers = (each for each in plan.statements if not each.contract.is_reserve)
    if (
        plan.client.are_married is False
        and plan.client.has_partner
        and any(e.payment[0] < 0 for e in savers)
    ):
        yield tr(
            "Money that one of you puts in the other's account is a gift: it cannot be claimed "
            "back, and may be taxed. Each may keep their own instead."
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
