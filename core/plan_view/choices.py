"""A plan's choices in a few words each, by the names of its products."""

from collections.abc import Iterator
from typing import Any

from core.household.client import Client
from core.plan.accounts import AccountsPlan
from core.plan.benefit import paid
from core.plan.ledger.cash_flows import benefit_year
from core.plan.ledger.contracts import Contract, contract_for
from core.plan.result import LifetimePlan
from core.plan_view.accounts.names import names_of
from core.plan_view.annuity_wording import buyers_age
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count, tr_list

_SHOWN_WHERE_EMPTY = (
    *("lump_sum_share", "purchase_share", "purchase_age", "purchase_indexation"),
    *("purchase_survivor_share", "stock_ceiling", "cash_reserve", "benefit_age"),
)
# By whether it is tax-free, and is held down by the law.
# Translators: noun phrases, listed in {ways}.
_LUMP_SUMS = {
    (True, False): marked("taking {share} of the {products} as tax-free cash"),
    (True, True): marked("taking all the tax-free cash that the law allows from the {products}"),
    (False, False): marked("taking {share} of the {products} as capital"),
    (False, True): marked("taking all that the law allows of the {products} as capital"),
}
# By whether it is bought today, and is indexed.
# Translators: noun phrases, listed in {ways}. {money} is "40% of the SIPP", or "the rest".
_ANNUITIES = {
    (True, True): marked("buying an indexed life annuity now with {money}"),
    (True, False): marked("buying a level life annuity now with {money}"),
    (False, True): marked("buying an indexed life annuity at {age} with {money}"),
    (False, False): marked("buying a level life annuity at {age} with {money}"),
}


def ways(plan: LifetimePlan, formatter: Formatter) -> list[str]:
    """The weightiest first. What changes nothing is named only where nothing else is."""
    if not isinstance(plan, AccountsPlan):
        return []
    ledger = plan.ledger
    given = [
        e
        for at, e in enumerate(ledger.contracts)
        if ledger.deposits.size(at) and (e.place or e.product.is_pension)
    ]
    named = dict(zip(given, names_of(plan.client, given), strict=True))
    pensions = {each: name for each, name in named.items() if each.product.is_pension}
    changes = [
        *_the_annuity(plan, pensions, formatter),
        *_the_moves(plan, pensions, formatter),
        *(way for each in pensions.items() for way in _the_terms(plan, *each, formatter)),
    ]
    lump_sum = list(_the_lump_sum(plan, pensions, formatter))
    rest = changes or (
        [] if lump_sum and takes_it_all(plan) else list(_as_they_are(pensions or named))
    )
    products = [*lump_sum, *rest] if _takes_the_rest(plan) else [*rest, *lump_sum]
    return [*products, *_the_benefit(plan)]


def _the_benefit(plan: AccountsPlan) -> Iterator[str]:
    benefit, year = plan.client.rules.benefit, benefit_year(plan.client)
    if benefit and year is not None and paid(plan).any():
        yield tr(
            # Translators: a noun phrase, listed in {ways}.
            "staying within the wealth limit of the {benefit} from {age}",
            benefit=benefit.name,
            age=plan.client.age + year,
        )


def takes_it_all(plan: LifetimePlan) -> bool:
    """Whether lump sums empty every pension, in the median case."""
    return isinstance(plan, AccountsPlan) and not any(
        each.kept[each.contract.opens :].any() or each.for_annuities.any()
        for each in plan.statements
        if each.contract.product.is_pension
    )


def _is_capped(plan: AccountsPlan) -> bool:
    """Whether the law holds a lump sum below its share."""
    share = plan.client.lump_sum_share * (1 - 1e-6)
    return any(
        0 < each.lump_sum[year] < share * each.balance[year]
        for each in plan.statements
        if (year := each.contract.opens) < plan.years
    )


def _takes_the_rest(plan: AccountsPlan) -> bool:
    client = plan.client
    is_named = client.lump_sum_share and client.lump_sum_share >= client.rules.tax_free_part()
    return bool(plan.ledger.annuity and is_named)


def _the_annuity(
    plan: AccountsPlan, pensions: dict[Contract, str], formatter: Formatter
) -> Iterator[str]:
    client, annuities = plan.client, plan.ledger.annuities
    if annuities:
        year, owners = annuities[0].year, [each.owner for each in annuities]
        buying = [
            e for e in pensions if e.can_buy_annuity and e.person in owners and e.opens <= year
        ]
        products = [pensions[each] for each in buying]
        gives_cash = client.rules.tax_free_part() and any(each.kind == "pension" for each in buying)
        yield tr(
            _ANNUITIES[not year, client.purchase_indexation > 0],
            age=buyers_age(plan),
            money=tr(
                # Translators: a noun phrase, for {money}.
                marked("the rest of the {products}")
                if _takes_the_rest(plan) and client.purchase_share == 1
                # Translators: a noun phrase, for {money}.
                else marked("{share} of the rest of the {products}")
                if _takes_the_rest(plan)
                # Translators: a noun phrase, for {money}.
                else marked("{share} of the {products}, less its tax-free cash")
                if gives_cash
                # Translators: a noun phrase, for {money}.
                else marked("{share} of the {products}"),
                share=formatter.percent(client.purchase_share),
                products=tr_list(products),
            ),
        )


def _the_moves(
    plan: AccountsPlan, pensions: dict[Contract, str], formatter: Formatter
) -> Iterator[str]:
    for target in plan.ledger.contracts:
        if target.source is not None and (
            name := pensions.get(plan.ledger.contracts[target.source])
        ):
            yield tr(
                # Translators: a noun phrase, listed in {ways}.
                "moving {share} of the {product} to a new {target} at {age}",
                share=formatter.percent(target.account.moved_share or 0),
                product=name,
                target=target.product.shown_title,
                age=target.payout.age,
            )


def _the_lump_sum(
    plan: AccountsPlan, pensions: dict[Contract, str], formatter: Formatter
) -> Iterator[str]:
    client = plan.client
    products = [name for each, name in pensions.items() if each.gives_lump_sum]
    only_fills_the_reserve = (
        client.recommend
        and client.lump_sum_share < client.rules.tax_free_part()
        and client.cash_reserve
    )
    if client.lump_sum_share and products and not only_fills_the_reserve:
        yield tr(
            _LUMP_SUMS[client.lump_sum_share <= client.rules.tax_free_part(), _is_capped(plan)],
            share=formatter.percent(client.lump_sum_share),
            products=tr_list(products),
        )


def _the_terms(
    plan: AccountsPlan, contract: Contract, name: str, formatter: Formatter
) -> Iterator[str]:
    """Where they are not the usual ones."""
    account, payout = contract.account, contract.payout
    if (
        payout.has_begun
        or account.moved_share == 1
        or (account.from_age, account.years) == (None, None)
    ):
        return
    plain = account.model_copy(update={"from_age": None, "years": None})
    usual = contract_for(plan.client, plain, contract.place).payout
    if contract.kind == "instalments" and (payout.age, payout.years) != (usual.age, usual.years):
        yield _instalments(contract, name)
    elif payout.age != usual.age:
        # Translators: a noun phrase, listed in {ways}.
        yield tr("starting the {product} at {age}", product=name, age=payout.age)


def _as_they_are(named: dict[Contract, str]) -> Iterator[str]:
    free = [name for each, name in named.items() if not each.pays_by_rule]
    begun = [name for each, name in named.items() if each.pays_by_rule and each.payout.has_begun]
    if free:
        # Translators: a noun phrase, listed in {ways}.
        yield tr("drawing as needed from the {products}", products=tr_list(free))
    for each, name in named.items():
        if each.kind == "instalments" and name not in begun:
            yield _instalments(each, name)
        elif each.kind == "lifelong" and name not in begun:
            # Translators: a noun phrase, listed in {ways}.
            yield tr("starting the {product} at {age}", product=name, age=each.payout.age)
    if begun:
        # Translators: a noun phrase, listed in {ways}.
        yield tr("keeping the present payments from the {products}", products=tr_list(begun))


def _instalments(contract: Contract, name: str) -> str:
    return tr_count(
        # Translators: a noun phrase, listed in {ways}.
        "having the {product} paid over {count} year from {age}",
        "having the {product} paid over {count} years from {age}",
        contract.payout.years or 1,
        product=name,
        age=contract.payout.age,
    )


def for_empty_fields(client: Client) -> dict[str, Any]:
    """What a settled client has for each input that may be left to the app."""
    choices = {name: getattr(client, name) for name in _SHOWN_WHERE_EMPTY}
    if not client.purchase_share:
        choices = {
            name: v
            for name, v in choices.items()
            if name == "purchase_share" or "purchase" not in name
        }
    for place, account in enumerate(client.accounts):
        choices[f"accounts.{place}.death_share"] = account.cover
        choices[f"accounts.{place}.moved_share"] = account.moved_share or 0.0
    return choices
