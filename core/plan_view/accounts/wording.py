"""What only a plan with accounts has to say: lean years, lump sums, expenses and death."""

from collections.abc import Iterator

import numpy as np

from core.plan import benefit
from core.plan.accounts import AccountsPlan
from core.plan.ledger.common import settled_year
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.lives import ALL, CLIENT_ALONE
from core.plan_view.accounts.names import in_use
from core.plan_view.ages import shown_years
from core.plan_view.estate_wording import on_the_tax
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_WORTH_SAYING, _NOTABLE_BENEFIT, _YEARS_OF_PENSION = 0.01, 0.2, 20


def on_unfunded_years(plan: AccountsPlan) -> Iterator[str]:
    if len(years := np.flatnonzero(plan.ledger.unfunded[ALL])) and years[-1] + 1 < plan.years:
        first, last = plan.client.age + years[[0, -1]]
        yield tr(
            marked("At {first} there is too little to live on: no pension may be drawn yet.")
            if first == last
            else marked(
                "From {first} to {last} there is too little to live on: no pension may be drawn "
                "yet."
            ),
            first=first,
            last=last,
        )


def on_the_order(plan: AccountsPlan) -> Iterator[str]:
    """Why money moves as it does."""
    paying = slice(plan.client.payout_year, plan.client.pension_year + 1)
    free = [each for each in plan.statements if not each.contract.product.is_pension]
    saved = -sum((each.payment[paying] for each in free), np.zeros(1))
    lump_sums = (plan.typically(at.LUMP_SUM) + plan.ledger.shown(plan.ledger.flows.windfalls))[
        paying
    ]
    if np.any(saved - lump_sums > 1):
        yield tr("Not all of the income is spent at first. The rest is saved, for the later years.")


def on_the_lump_sums(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    if not (amount := float(plan.lump_sum.p50)):
        return
    yield tr(
        marked(
            "Lump sums of about {amount} in all are paid on top of the income, and count as spent."
        )
        if plan.client.lump_sum_use == "spent"
        else marked(
            "Lump sums of about {amount} in all join the other savings, and can pay a debt."
        ),
        amount=formatter.money(amount),
    )
    if (left := plan.lump_sum_after_tax) < amount * (1 - 1e-9):
        yield tr("Tax leaves {amount} of the lump sum.", amount=formatter.money(left))


def better_paid_into(plan: AccountsPlan) -> str | None:
    """A kind of product that should come first, unless everyone pays into one already."""
    client, ledger = plan.client, plan.ledger
    if not (client.recommend and ledger.premiums[ALL, 1:].any()):
        return None
    first = min(settled_year(client), plan.years - 1)
    years = slice(first, min(first + _YEARS_OF_PENSION, plan.years))
    pensions = plan.paths.typical[at.TAXABLE : at.TAXABLE + 2, years].sum(axis=0)
    pensions += ledger.flows.people.pensions[:, ALL, years].sum(axis=0)
    kind = client.rules.best_paid_into(float(np.median(pensions)), len(client.people))
    paid = [each.contract.product.key for each in plan.statements if each.paid_in[0]]
    return None if paid.count(kind or "") == len(client.people) else kind


def warnings(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    client, ledger = plan.client, plan.ledger
    for name, unfunded in zip(client.names, ledger.unfunded[CLIENT_ALONE:], strict=False):
        if (unfunded & ~ledger.unfunded[ALL]).any():
            yield tr(
                "After an early death of the other, {name} would have years with too little to "
                "live on, or to meet the expenses. The plan does not provide for them.",
                name=name,
            )
    yield from _on_a_benefit_left_out(plan, formatter)
    if better_paid_into(plan):
        yield from client.rules.on_where_to_pay_in(formatter)
    are_pensioners = ledger.flows.people.of_pension_age[:, ALL, : plan.years].all(axis=0)
    incomes = (plan.income.p50 / plan.price_index)[shown_years(client)]
    if (counted := (are_pensioners & ledger.paying[: plan.years])[shown_years(client)]).any():
        is_low = incomes[counted].min() < client.rules.guaranteed_income(len(client.people))
        yield from client.rules.on_the_guaranteed_income() if is_low else ()
    if not ledger.expenses.any():
        return
    is_idle = plan.strategy.problem.needs[ALL, : plan.years] == 0
    if (from_pay := float(plan.typically(at.UNMET) @ is_idle)) >= 1:
        yield tr(
            "Before retirement, about {amount} of the expenses must come from the pay: the "
            "savings that may be drawn do not cover them.",
            amount=formatter.money(from_pay),
        )
    unmet = (plan.paths.of(at.UNMET) >= 1) & ~is_idle[:, None]
    if (chance := plan.paths.by_life(unmet).any(axis=0).mean()) >= _WORTH_SAYING:
        yield tr(
            "In {chance} of cases, an expense cannot be met in full.",
            chance=formatter.chance(chance),
        )


def on_the_benefit(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    rules = plan.client.rules.benefit
    if not rules or plan.client.benefit_age is None:
        return
    amounts = benefit.paid(plan)[shown_years(plan.client)]
    if amounts.any():
        year = int((amounts > 0).argmax())
        yield tr(
            "From {age} the income includes the {benefit}, at first about {amount} a year before "
            "tax.",
            age=plan.client.age + year,
            benefit=rules.name,
            amount=formatter.money(amounts[year] * plan.price_index[year]),
        )


def _on_a_benefit_left_out(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    client, rules = plan.client, plan.client.rules.benefit
    if not rules or client.benefit_age is not None:
        return
    if (due := benefit.in_reach(plan, 1.0)).max() >= _NOTABLE_BENEFIT * rules.most:
        yield tr(
            marked(
                "From {age} the income would allow the {benefit}, of up to {amount} a year. "
                "Keeping the liquid wealth within {limit} for it was weighed, and is not clearly "
                "better."
            )
            if client.recommend and (client.cash_reserve or 0) <= rules.wealth_limit
            else marked(
                "From {age} the income would allow the {benefit}, of up to {amount} a year. It is "
                "not counted, since it needs a liquid wealth of at most {limit}."
            ),
            age=client.age + int((due > 0).argmax()),
            benefit=rules.name,
            amount=formatter.money(due.max()),
            limit=formatter.exact_money(rules.wealth_limit),
        )


def on_death(plan: AccountsPlan, formatter: Formatter) -> Iterator[str]:
    client, money = plan.client, formatter.money
    pooled = [(name, each) for name, each in in_use(plan) if each.contract.kind == "lifelong"]
    before = plan.today(at.TO_HEIRS)
    if client.has_partner:
        yield tr(
            marked("Apart from the pensions for life, the accounts pass to the survivor.")
            if pooled
            else marked("The accounts pass to the survivor.")
        )
    if before >= 1:
        yield tr(
            marked("If both die this year, the heirs get {amount}.")
            if client.has_partner
            else marked("On a death this year, the heirs get {amount}."),
            amount=money(before),
        )
    yield from on_the_tax(plan, formatter)
    lost = {
        name: each.kept[year] * (1 - each.contract.account.cover)
        for name, each in pooled
        for year in [0 if each.contract.source is None else each.contract.opens]
    }
    if amounts := [f"{name} {money(amount)}" for name, amount in lost.items() if amount >= 1]:
        yield tr(
            "On its owner's death now, or just after a move, this goes to the other policyholders: "
            "{amounts}. In return, a pension for life grows with their deaths.",
            amounts="; ".join(amounts),
        )
