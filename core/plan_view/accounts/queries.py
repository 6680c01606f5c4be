"""What to say at the accounts' fields: where an input breaks a rule, and what a blank means."""

from collections.abc import Iterator
from typing import Any

from core.assumptions.countries.rules import Query
from core.plan.accounts import AccountsPlan
from core.plan.ledger.account_rows import largest_lump_sum
from core.plan.ledger.purchases import buyers, sources
from core.plan.ledger.taxation import rules_on_payments
from core.plan.solver.accounts import layout_kernels as at
from core.plan_view.accounts.names import names_of
from core.plan_view.limits import about, on_paying_in
from core.text.formatting import Formatter
from core.text.translation import tr

_NEARLY_ALL = 0.9


def queries(plan: AccountsPlan, formatter: Formatter) -> dict[str, str]:
    found = (
        *_of_each(plan),
        *_on_the_lump_sum(plan, formatter),
        *_on_the_annuity(plan),
        *_on_the_reserve(plan, formatter),
    )
    have_drawn = [
        any(
            each.contract.person == place
            and each.contract.can_buy_annuity
            and (each.contract.payout.has_begun or each.payment[: person.paying_years].any())
            for each in plan.statements
        )
        for place, person in enumerate(plan.client.people)
    ]
    return dict(found) | on_paying_in(plan.client, have_drawn, formatter)


def derived(plan: AccountsPlan) -> dict[str, Any]:
    client, ledger, values = plan.client, plan.ledger, dict[str, Any]()
    for place, each in enumerate(ledger.contracts[: len(client.accounts)]):
        premium = ledger.flows.premiums[each.person, 0]
        own = {
            "fee": client.fee,
            "from_age": each.payout.age,
            "years": each.payout.years,
            "assumed_return": round(each.assumed_return, 4),
            "contribution_share": float(
                premium and ledger.deposits.contributions[place][0] / premium
            ),
        }
        values |= {each.input_for(name): value for name, value in own.items()}
    return values


def _of_each(plan: AccountsPlan) -> Iterator[Query]:
    client, rules = plan.client, plan.client.rules
    given = [each for each in plan.ledger.contracts if each.place]
    for name, each in zip(names_of(client, given), given, strict=True):
        age = rules.earliest_age(each.payout)
        if each.product.has_earliest_age and each.payout.age < age:
            reason = tr(
                "The law's earliest age is {age}. Check that ill health, a protected age or an "
                "older contract allows {entered}.",
                age=age,
                entered=each.account.from_age,
            )
            yield each.input_for("from_age"), tr("{name}: {step}", name=name, step=reason)
        if each.kind == "lifelong" and client.country and not rules.sells("pooled"):
            reason = tr("A pooled contract is not on sale in this country.")
            yield each.input_for("kind"), tr("{name}: {step}", name=name, step=reason)


def _on_the_lump_sum(plan: AccountsPlan, formatter: Formatter) -> Iterator[Query]:
    client, share = plan.client, plan.client.lump_sum_share
    if not share:
        return
    giving = [
        each
        for each in plan.statements
        if each.contract.opens < plan.years and each.contract.gives_lump_sum and each.lump_sum.any()
    ]
    free = rules_on_payments(client).tax_free_part()
    if not giving:
        yield "lump_sum_share", tr("None of these accounts can pay a lump sum.")
    elif free and share > free:
        yield (
            "lump_sum_share",
            tr(
                "Only {share} of the pension is tax-free; the rest of the lump sum is taxed as "
                "income.",
                share=formatter.percent(free, 1),
            ),
        )
    reasons = []
    for each in giving:
        year, (limit, small) = each.contract.opens, largest_lump_sum(client, each.contract)
        if each.lump_sum[year] >= share * each.balance[year] * (1 - 1e-6):
            continue
        reason = (
            tr(
                "A lump sum may be at most {share}, unless the fund is under {amount}. The plan "
                "takes that much.",
                share=formatter.percent(limit),
                amount=formatter.money(small),
            )
            if share > limit
            else tr(
                "A person's tax-free cash is limited to {amount} in all, so the lump sum is "
                "smaller.",
                amount=formatter.exact_money(client.rules.tax_free_allowance()),
            )
        )
        reasons.append(about(client, each.contract.person, reason))
    if reasons:
        yield "lump_sum_share", " ".join(dict.fromkeys(reasons))


def _on_the_annuity(plan: AccountsPlan) -> Iterator[Query]:
    client, ledger = plan.client, plan.ledger
    if not client.purchase_share:
        return
    if not (owners := {each.person for each in sources(client, ledger.deposits)}):
        yield "purchase_share", tr("None of the accounts can buy an annuity.")
        return
    for person in sorted(owners - set(buyers(client, ledger.deposits, ledger.offer().year))):
        yield (
            "purchase_age",
            tr(
                "At that age {name} may not draw a pension yet, and so buys no annuity.",
                name=client.names[person],
            ),
        )


def _on_the_reserve(plan: AccountsPlan, formatter: Formatter) -> Iterator[Query]:
    if not (wanted := plan.client.cash_reserve):
        return
    if (limit := plan.ledger.wealth_limits.min()) < wanted:
        reason = tr(
            "It is above the benefit's limit of {limit}.", limit=formatter.exact_money(limit)
        )
        yield "benefit_age", tr("{name}: {step}", name=tr("Cash reserve"), step=reason)
    kept = plan.paths.typical[at.IN_RESERVE, : plan.client.payout_year + 1].max()
    if kept < _NEARLY_ALL * wanted:
        reason = tr("Only about {amount} can be set aside by then.", amount=formatter.money(kept))
        yield "cash_reserve", tr("{name}: {step}", name=tr("Cash reserve"), step=reason)
