"""This year's instruction for each account."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.assumptions.countries.catalogue import products_of
from core.household.client import Client
from core.household.members import YEARS_OF_ADVICE
from core.plan.accounts import AccountsPlan
from core.plan.ledger.contracts import Contract, years_overdue
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.lives import ALL
from core.plan.statements import Statement
from core.plan_view.accounts.names import in_use
from core.presentation.result import Figure, Panel
from core.text.dates import in_words
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count, tr_list
from core.text.units import Unit

_MOST_FIGURES, _YEARS_OF_NOTICE = 8, 2
_WORTH_AN_ACCOUNT = 0.02
"""Of a year's spending."""


def by_account(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    for name, statement in in_use(plan):
        if statement.contract.is_reserve:
            yield tr("{name}: {step}", name=name, step=_the_reserve(plan, statement, formatter))
        elif _is_small_change(plan, statement):
            if amount := round(statement.kept[0]):
                yield tr(
                    "Keep the {amount} that is left over in the bank.",
                    amount=formatter.exact_money(amount),
                )
        elif statement.balance[0] or statement.kept[0] or statement.moved[0]:
            step = " ".join(_for(plan, statement, formatter))
            yield tr("{name}: {step}", name=name, step=step)
    yield from _for_the_benefit(plan, formatter)
    yield from _what_is_left(plan, formatter)


def _for_the_benefit(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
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


def panels(plan: AccountsPlan) -> list[Panel]:
    """What each account pays this year, in all. Beside one that pays, a deposit is negative."""
    paid = {
        name: amount
        for name, each in in_use(plan, briefly=True)
        if (amount := round(each.balance[0] - each.kept[0]))
    }
    if not paid:
        return []
    largest = sorted(paid, key=lambda name: -abs(paid[name]))[:_MOST_FIGURES]
    sign = 1 if max(paid.values()) > 0 else -1
    figures = [Figure(name, sign * paid[name], Unit.MONEY) for name in paid if name in largest]
    return [Panel(tr("Pays this year") if sign > 0 else tr("Paid in this year"), figures)]


def _kept_as_reserve(plan: AccountsPlan, statement: Statement) -> float:
    """Bank accounts fill it first, each in proportion."""
    if statement.contract.kind != "cash" or not statement.balance[0]:
        return 0.0
    in_the_bank = sum(each.balance[0] for each in plan.statements if each.contract.kind == "cash")
    return float(statement.balance[0] * min(plan.today(at.IN_RESERVE) / in_the_bank, 1.0))


def _is_small_change(plan: AccountsPlan, statement: Statement) -> bool:
    """Too little to open an account for."""
    is_new = not (statement.contract.place or statement.contract.product.is_pension)
    return is_new and statement.kept[0] < _WORTH_AN_ACCOUNT * plan.spending.p50[0]


def _the_reserve(plan: AccountsPlan, statement: Statement, formatter: Formatter) -> str:
    client, today = plan.client, round(statement.kept[0])
    later = round(client.cash_reserve or 0) if client.payout_year else today
    return tr(
        marked("Keep {today} in cash, apart from the investments. It is spent last.")
        if later <= today
        else marked("Keep {today} in cash, and raise that to {later} at {age}. It is spent last.")
        if today
        else marked(
            "From {age}, keep {later} in cash, apart from the investments. It is spent last."
        ),
        today=formatter.exact_money(today),
        later=formatter.exact_money(later),
        age=client.age + client.payout_year,
    )


def _for(plan: AccountsPlan, statement: Statement, formatter: Formatter) -> Iterator[str]:
    contract, payment = statement.contract, round(statement.payment[0])

    def exactly(amount: float) -> str:
        return formatter.exact_money(round(amount))

    if not contract.place:
        yield tr("Open one.")
    if reserve := round(_kept_as_reserve(plan, statement)):
        yield tr("Leave {amount} in it, for the cash reserve.", amount=exactly(reserve))
        payment -= reserve
    if statement.paid_in[0]:
        person = plan.client.people[contract.person]
        yearly = statement.paid_in[0] / plan.client.first_year_of(person)
        yield tr("It takes {amount} a year of the contributions.", amount=exactly(yearly))
    if statement.lump_sum[0]:
        yield tr(
            marked("Take a lump sum of {amount}, before tax.")
            if plan.today(at.LUMP_TAX) >= 1
            else marked("Take {amount} as tax-free cash."),
            amount=exactly(statement.lump_sum[0]),
        )
    if statement.for_annuities[0]:
        yield tr("Use {amount} for the annuity.", amount=exactly(statement.for_annuities[0]))
    if statement.moved[0] > 0:
        yield _the_move(plan, statement, formatter)
    elif statement.moved[0]:
        yield tr("It takes the {amount} that is moved.", amount=exactly(-statement.moved[0]))
    if payment < 0:
        yield tr("Put in {amount} this year.", amount=exactly(-payment))
    elif payment and contract.pays_by_rule:
        yield _by_its_rule(statement, exactly(payment))
    elif payment and contract.product.is_pension:
        yield tr("Draw {amount} this year, before tax.", amount=exactly(payment))
        if round(statement.tax_free_today):
            yield tr("{amount} of that is tax-free.", amount=exactly(statement.tax_free_today))
    elif payment:
        yield tr("Take out {amount} this year.", amount=exactly(payment))
        if contract.kind == "taxable" and plan.client.country:
            yield tr("Check the tax on any gain: the plan allows only a yearly tax on returns.")
    elif statement.kept[0] and not (reserve or statement.lump_sum[0] or statement.for_annuities[0]):
        yield from _later(plan, statement, formatter)
    yield from _limits(plan, statement, formatter)


def _the_move(plan: AccountsPlan, statement: Statement, formatter: Formatter) -> str:
    contracts = plan.ledger.contracts
    target = next(
        e for e in contracts if e.source is not None and contracts[e.source] is statement.contract
    )
    year = target.opens
    move = tr(
        marked("At {age}, move {share} of it, about {amount}, to a new {target}.")
        if year
        else marked("Move {amount} to a new {target}."),
        age=target.payout.age,
        share=formatter.percent(target.account.moved_share or 0),
        amount=formatter.money(statement.moved[year])
        if year
        else formatter.exact_money(round(statement.moved[0])),
        target=target.product.shown_title,
    )
    if target.kind != "lifelong":
        terms = tr(
            "It pays until the pension age, at first about {amount} a year before tax. It needs "
            "the end of work, 20 years of state contributions and 5 in a fund.",
            amount=formatter.money(statement.moved[year] / (target.payout.years or 1)),
        )
    elif target.account.cover:
        terms = tr(
            "It pays for life, with {share} of its balance paid on death. The move cannot be "
            "undone.",
            share=formatter.percent(target.account.cover),
        )
    else:
        terms = tr("It pays for life, with nothing paid on death. The move cannot be undone.")
    sentences = [move, terms]
    if target.kind != "lifelong":
        sentences.append(
            tr("The pension age may come some months after that birthday: keep cash for them.")
        )
    elif year > YEARS_OF_ADVICE:
        sentences.append(tr("Decide on it only then."))
    if target.account.moved_share != 1:
        sentences.append(tr("The rest stays where it is."))
    return " ".join(sentences)


def _limits(plan: AccountsPlan, statement: Statement, formatter: Formatter) -> Iterator[str]:
    contract, rules = statement.contract, plan.client.rules
    is_soon = contract.opens <= _YEARS_OF_NOTICE and not contract.payout.has_begun
    if contract.pays_by_rule and is_soon and statement.payment.any():
        if contract.kind == "lifelong":
            yield tr("Once begun, this cannot be undone.")
        elif not rules.sells("drawdown"):
            yield tr("Once begun, the instalments cannot be stopped.")
    if plan.client.recommend and contract.place and years_overdue(plan.client, contract):
        yield tr("This takes it that its payments have not begun.")
    first_day, planned = rules.first_day(contract.payout), contract.payout.day
    if first_day and planned and first_day > planned and not contract.payout.has_begun:
        yield tr("It may not pay before {date}.", date=in_words(first_day))
    if duty := rules.duty_owed(contract.product):
        yield tr("All its figures here are after the duty of {rate}.", rate=formatter.percent(duty))
    latest = rules.latest_age(contract.payout) if contract.product.waits_for_retirement else None
    if latest and not contract.opens and statement.kept[0]:
        yield tr("It must be paid out by {age}.", age=latest)
    if (
        contract.kind == "lifelong"
        and contract.place
        and plan.client.recommend
        and contract.account.cover
    ):
        yield tr(
            "Make sure that {share} of its balance is paid on death.",
            share=formatter.percent(contract.account.cover),
        )
    if contract.kind == "cash" and statement.kept[0]:
        yield tr("The plan counts what else stays in it as invested, in the mix below.")


def _by_its_rule(statement: Statement, amount: str) -> str:
    payout = statement.contract.payout
    if statement.contract.kind == "lifelong":
        return tr(
            marked("It pays {amount} this year before tax, and goes on for life.")
            if payout.has_begun
            else marked("Start its payments for life: {amount} this year, before tax."),
            amount=amount,
        )
    years = payout.years or 1
    if payout.has_begun:
        return tr_count(
            "It makes its last payment this year: {amount} before tax.",
            "It pays {amount} this year before tax, with {count} years left.",
            years,
            amount=amount,
        )
    return tr_count(
        "Have it paid out this year: {amount} before tax.",
        "Start instalments over {count} years: {amount} this year, before tax.",
        years,
        amount=amount,
    )


def _later(plan: AccountsPlan, statement: Statement, formatter: Formatter) -> Iterator[str]:
    """Of an account that pays nothing this year. Ages are its owner's."""
    contract, money = statement.contract, formatter.money
    age, year = contract.payout.age, contract.opens
    if not statement.paid_in[0]:
        yield tr("Take nothing from it this year.")
    if plan.client.recommend and plan.client.decides_later:
        return
    if statement.moved[1:].max(initial=0.0) > 0:
        yield _the_move(plan, statement, formatter)
    if not 0 < year < plan.years:
        return
    if year > plan.client.payout_year and not contract.pays_by_rule:
        yield tr("The plan leaves it alone until {age}.", age=age)
    if year > plan.client.payout_year and contract.product.is_pension and not plan.client.recommend:
        yield from _earlier_products(plan.client, contract)
    if lump_sum := statement.lump_sum[year]:
        share = plan.typically(at.LUMP_TAX)[year] / plan.typically(at.LUMP_SUM)[year]
        yield tr(
            marked("At {age}, take a lump sum of about {amount}, of which tax leaves {left}.")
            if share > 1e-6
            else marked("At {age}, take about {amount} as tax-free cash."),
            age=age,
            amount=money(lump_sum),
            left=money(lump_sum * (1 - share)),
        )
    amount = money(statement.payment[year])
    if contract.pays_by_rule and statement.payment[year] > 0:
        yield (
            tr(
                "From {age} it pays for life, at first about {amount} a year before tax.",
                age=age,
                amount=amount,
            )
            if contract.kind == "lifelong"
            else tr_count(
                "At {age} it pays about {amount} before tax.",
                "From {age} it pays for {count} years, at first about {amount} a year before tax.",
                contract.payout.years or 1,
                age=age,
                amount=amount,
            )
        )


def _earlier_products(client: Client, contract: Contract) -> Iterator[str]:
    """For a pension that the law keeps shut after its owner has stopped work."""
    retires, opens = client.people[contract.person].payout_age, contract.payout.age
    for product in products_of(client.country):
        if product.is_pension and contract.account.from_age is None:
            age = max(client.rules.earliest_age(replace(contract.payout, product=product)), retires)
            if age < opens:
                yield tr(
                    "For those who qualify, a part moved to {product} can pay from {age}. That "
                    "may raise the income until {later}.",
                    product=product.shown_title,
                    age=age,
                    later=opens,
                )


def _what_is_left(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    """So that the steps add up to the income."""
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
    other = plan.today(at.SECURE) + plan.today(at.ANNUITY) + ledger.flows.windfalls[0]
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
