"""A plan's choices in a few words each, by the names of its products."""

import math
from collections.abc import Iterator
from typing import Any

from core.assumptions.countries.products import KINDS
from core.household.client import Client
from core.plan.accounts import AccountsPlan
from core.plan.ledger.account_rows import largest_lump_sum
from core.plan.ledger.cash_flows import benefit_year
from core.plan.ledger.contracts import Contract, contract_for
from core.plan.result import LifetimePlan
from core.plan_view.accounts.names import in_a_sentence, titles_of
from core.plan_view.annuity_wording import buyers_age
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count

_YEARS_TO_HALVE, _FOR_GOOD = 10, 4
_SHOWN_WHERE_EMPTY = (
    *("lump_sum_share", "purchase_share", "purchase_age", "purchase_indexation"),
    *("purchase_survivor_share", "stock_ceiling", "cash_reserve", "benefit_age"),
)
# By whether it is tax-free, and is held down by the law.
# Translators: noun phrases, listed in {ways}.
_LUMP_SUMS = {
    (True, False): marked("taking {share} of {products} as tax-free cash"),
    (True, True): marked("taking all the tax-free cash that the law allows from {products}"),
    (False, False): marked("taking {share} of {products} as capital"),
    (False, True): marked("taking all that the law allows of {products} as capital"),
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
        return list(_of_one_pot(plan, formatter))
    ledger = plan.ledger
    given = [
        e
        for at, e in enumerate(ledger.contracts)
        if ledger.deposits.size(at) and (e.place or e.product.is_pension)
    ]
    named = dict(zip(given, titles_of(given), strict=True))
    pensions = {each: name for each, name in named.items() if each.product.is_pension}
    moves = list(_the_moves(plan, pensions, formatter))
    bridges = [way for weight, way in moves if weight == math.inf]
    weighed = [
        *(each for each in moves if each[0] < math.inf),
        *(
            (_weight(plan, each), way)
            for each, name in pensions.items()
            for way in _the_terms(plan, each, name, formatter)
        ),
    ]
    by_weight = sorted(weighed, key=lambda each: -each[0])
    changes = [*_the_annuity(plan, pensions, formatter), *(way for _, way in by_weight)]
    lump_sum = list(_the_lump_sum(plan, pensions, formatter))
    is_all_said = changes or (lump_sum and takes_it_all(plan))
    paying = [each.contract for each in plan.statements if each.pays]
    unmoved = {
        e: name for e, name in (pensions or named).items() if e in paying or not e.pays_by_rule
    }
    rest = changes if is_all_said else list(_as_they_are(plan.client, unmoved))
    comes_first = _takes_the_rest(plan) or not plan.client.rules.tax_free_part()
    products = [*lump_sum, *rest] if comes_first else [*rest, *lump_sum]
    return [*bridges, *products, *_the_benefit(plan)]


def _left_of(plan: AccountsPlan, pensions: dict[Contract, str]) -> str:
    """Those products, after any part that bridges to the pension age."""
    products = in_a_sentence(plan.client, pensions)
    is_bridged = any(each.account.moved_share and each.can_buy_annuity for each in pensions)
    # Translators: a noun phrase, for {products}.
    return tr("what is then left in {products}", products=products) if is_bridged else products


def _of_one_pot(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client, annuity = plan.client, plan.ledger.annuity
    # Translators: a noun phrase, for {products}.
    pot, age = tr("the pension savings"), client.age + client.payout_year
    if annuity:
        share = formatter.percent(client.purchase_share)
        yield tr(
            _ANNUITIES[not annuity.year, client.purchase_indexation > 0],
            age=buyers_age(plan),
            money=tr("{share} of {products}", share=share, products=pot),
        )
    if client.purchase_share == 1:
        return
    if client.payout_years:
        yield _paid_over(pot, client.payout_years, age)
    elif client.product == "drawdown":
        yield tr("drawing as needed from {products}", products=pot)
    else:
        product = tr(client.rules.product_names.get("pooled", KINDS["lifelong"]))
        # Translators: a noun phrase, listed in {ways}.
        yield tr("keeping {products} in a {target}", products=pot, target=product)


def _the_benefit(plan: AccountsPlan) -> Iterator[str]:
    benefit, year = plan.client.rules.benefit, benefit_year(plan.client)
    if benefit and year is not None:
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
        if each.contract.product.is_pension and not each.contract.product.bridges_to_pension_age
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
        gives_cash = client.rules.tax_free_part() and any(each.kind == "pension" for each in buying)
        yield tr(
            _ANNUITIES[not year, client.purchase_indexation > 0],
            age=buyers_age(plan),
            money=tr(
                # Translators: a noun phrase, for {money}.
                marked("the rest of {products}")
                if _takes_the_rest(plan) and client.purchase_share == 1
                # Translators: a noun phrase, for {money}.
                else marked("{share} of the rest of {products}")
                if _takes_the_rest(plan)
                # Translators: a noun phrase, for {money}.
                else marked("{share} of {products}, less its tax-free cash")
                if gives_cash
                # Translators: a noun phrase, for {money}.
                else marked("{share} of {products}"),
                share=formatter.percent(client.purchase_share),
                products=_left_of(plan, {each: pensions[each] for each in buying}),
            ),
        )


def _weight(plan: AccountsPlan, contract: Contract) -> float:
    """Its money, which counts for less the later it opens."""
    size = plan.ledger.deposits.size(plan.ledger.contracts.index(contract))
    return size / (1 + contract.opens / _YEARS_TO_HALVE)


def _the_moves(
    plan: AccountsPlan, pensions: dict[Contract, str], formatter: Formatter
) -> Iterator[tuple[float, str]]:
    """With their weights. A move weighs more than a change of terms, since it is for good."""
    for target in plan.ledger.contracts:
        source = None if target.source is None else plan.ledger.contracts[target.source]
        if source and source in pensions:
            share = target.account.moved_share or 0
            way = tr(
                # Translators: a noun phrase, listed in {ways}.
                marked(
                    "moving {share} of {products} to a new {target} ({cover} cover on death) at "
                    "{age}"
                )
                if target.kind == "lifelong" and target.account.cover
                # Translators: a noun phrase, listed in {ways}.
                else marked("moving {share} of {products} to a new {target} at {age}"),
                cover=formatter.percent(target.account.cover),
                share=formatter.percent(share),
                products=in_a_sentence(plan.client, {source: pensions[source]}),
                target=target.product.shown_title,
                age=target.payout.age,
            )
            is_first = target.product.bridges_to_pension_age
            yield math.inf if is_first else _FOR_GOOD * share * _weight(plan, source), way


def takes_a_lump_sum(client: Client) -> bool:
    """Other than tax-free cash that only fills the reserve."""
    is_for_the_reserve = client.recommend and client.cash_reserve
    least = client.rules.tax_free_part() if is_for_the_reserve else 0.0
    return client.lump_sum_share > 0 and client.lump_sum_share >= least


def _the_lump_sum(
    plan: AccountsPlan, pensions: dict[Contract, str], formatter: Formatter
) -> Iterator[str]:
    client = plan.client
    products = {each: name for each, name in pensions.items() if each.gives_lump_sum}
    by_law = {each: largest_lump_sum(client, each) for each in products}
    # The markets, or the fund's own rates, decide whether these are small.
    limits = [most for e, (most, small) in by_law.items() if e.opens or e.balance > small / 2]
    if limits and client.lump_sum_share == 1 > min(limits) and not _is_capped(plan):
        yield tr(
            # Translators: a noun phrase, listed in {ways}.
            "taking all of {products} as capital if it is within the law's limit for a small "
            "pot ({share} if not)",
            products=_left_of(plan, products),
            share=formatter.percent(min(limits)),
        )
    elif products and takes_a_lump_sum(client):
        yield tr(
            _LUMP_SUMS[client.lump_sum_share <= client.rules.tax_free_part(), _is_capped(plan)],
            share=formatter.percent(client.lump_sum_share),
            products=_left_of(plan, products),
        )


def _the_terms(
    plan: AccountsPlan, contract: Contract, name: str, formatter: Formatter
) -> Iterator[str]:
    """Where they are not the usual ones."""
    account, payout = contract.account, contract.payout
    if (
        plan.client.recommend
        and contract.kind == "lifelong"
        and account.cover
        and not payout.has_begun
    ):
        yield tr(
            # Translators: a noun phrase, listed in {ways}.
            "covering {share} of {products} on death",
            share=formatter.percent(account.cover),
            products=in_a_sentence(plan.client, {contract: name}),
        )
    if (
        payout.has_begun
        or account.moved_share == 1
        or (account.from_age, account.years) == (None, None)
    ):
        return
    plain = account.model_copy(update={"from_age": None, "years": None})
    usual = contract_for(plan.client, plain, contract.place).payout
    is_another_term = contract.kind == "instalments" and payout.years != usual.years
    if is_another_term or payout.age != usual.age:
        yield _the_start(plan.client, contract, name)


def _as_they_are(client: Client, named: dict[Contract, str]) -> Iterator[str]:
    free = {each: name for each, name in named.items() if not each.pays_by_rule}
    begun = {e: name for e, name in named.items() if e.pays_by_rule and e.payout.has_begun}
    if free:
        # Translators: a noun phrase, listed in {ways}.
        yield tr("drawing as needed from {products}", products=in_a_sentence(client, free))
    for each, name in named.items():
        if each not in free and each not in begun:
            yield _the_start(client, each, name)
    if begun:
        products = in_a_sentence(client, begun)
        # Translators: a noun phrase, listed in {ways}.
        yield tr("keeping the present payments from {products}", products=products)


def _the_start(client: Client, contract: Contract, name: str) -> str:
    products, payout = in_a_sentence(client, {contract: name}), contract.payout
    if contract.kind != "instalments":
        # Translators: a noun phrase, listed in {ways}.
        return tr("starting {products} at {age}", products=products, age=payout.age)
    if contract.product.kind == "instalments":
        return _paid_over(products, payout.years or 1, payout.age)
    return tr(
        # Translators: a noun phrase, listed in {ways}. {form} is "Durata definita, 19 years".
        "having {products} paid in instalments from {age} ({form})",
        products=products,
        form=client.rules.term_name(payout.years or 1),
        age=payout.age,
    )


def _paid_over(products: str, years: int, age: int) -> str:
    return tr_count(
        # Translators: a noun phrase, listed in {ways}.
        "having {products} paid over {count} year from {age}",
        "having {products} paid over {count} years from {age}",
        years,
        products=products,
        age=age,
    )


def paid_into(plan: LifetimePlan) -> str:
    """The accounts that take contributions, or else all that are invested."""
    assert isinstance(plan, AccountsPlan)
    invested = [e for e in plan.statements if e.kept[0] and not e.contract.is_reserve]
    contracts = [each.contract for each in [e for e in invested if e.paid_in[0]] or invested]
    return in_a_sentence(plan.client, dict(zip(contracts, titles_of(contracts), strict=True)))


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
