"""The options to weigh, each as the inputs that would make it the plan."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core.advice.annuity_choice.model import buying
from core.assumptions.countries.catalogue import product_in
from core.household.client import Client
from core.household.holdings import POTS
from core.plan.ledger.accounts import AccountsLedger
from core.plan.ledger.annuity import Annuity
from core.plan.ledger.common import Ledger
from core.plan.ledger.contracts import opened

Way = tuple[str, dict[str, Any]]
_SHORTEST_TERM = 5


def ways(ledger: Ledger, expected_age: int) -> Iterator[Way]:
    client = ledger.client
    drawdown = client.in_drawdown
    yield from (
        _of_accounts(ledger)
        if isinstance(ledger, AccountsLedger)
        else _of_one_pot(client, expected_age)
    )
    if client.wanted_spending:
        yield "chosen_income", drawdown | {"drawing": "amount"}
    year = annuity_year(ledger)
    if not ledger.can_buy(year):
        return
    quote, owner = (
        ledger.offer().quote if client.purchase_rate else 1.0,
        ledger.offer(year).owner if client.accounts else 0,
    )
    for name, indexation in (("indexed_annuity", 1.0), ("level_annuity", 0.0)):
        terms = {"purchase_indexation": indexation}
        offer = Annuity.at_cost(client.changed(**terms), ledger.insured, year, owner=owner)
        yield name, drawdown | terms | buying(ledger, 1.0, replace(offer, quote=quote))


def annuity_year(ledger: Ledger) -> int:
    """In which the options put everything into one."""
    return max(ledger.client.pension_year, ledger.usual_purchase_year)


def _of_one_pot(client: Client, expected_age: int) -> Iterator[Way]:
    drawdown = client.in_drawdown
    yield "drawdown", drawdown
    rule = "optimal" if client.keeps_the_pot else client.death_sum
    yield "pooled", drawdown | {"product": "pooled", "death_sum": rule}
    first_age = client.age + client.payout_year
    usual = client.rules.usual_term(first_age) or max(expected_age - first_age, _SHORTEST_TERM)
    latest = client.rules.latest_age(opened(client, "instalments", 0).payout)
    if client.payout_years or latest is None or first_age <= latest:
        yield "term", drawdown | {"payout_years": client.payout_years or usual}


def _of_accounts(ledger: AccountsLedger) -> Iterator[Way]:
    """Money can be tied up further, but never freed; and what is in payment stays as it is."""
    client, plain = ledger.client, ledger.client.in_drawdown
    given = [each for each in ledger.contracts if each.place]
    has_money = [bool(ledger.deposits.size(place)) for place in range(len(given))]
    kinds = {each.kind for each, has in zip(given, has_money, strict=True) if has}

    def moved(sources: tuple[str, ...], kind: str, **terms: Any) -> Iterator[dict[str, Any]]:
        key = product_in(client.country, kind).key
        moves = [
            has and each.kind in sources and each.gives_lump_sum
            for each, has in zip(given, has_money, strict=True)
        ]
        if any(moves):
            accounts = tuple(
                each.account.changed(kind=key, **terms) if move else each.account
                for each, move in zip(given, moves, strict=True)
            )
            pots = {each.place: 0.0 for each in given if each.place in POTS}
            yield plain | {"accounts": accounts} | pots

    if client.rules.sells("drawdown"):
        yield "drawdown", plain
    elif "instalments" in kinds and "lifelong" not in kinds:
        yield "term", plain
    cover = client.purchase_survivor_share * client.has_partner
    for changes in moved(("pension", "instalments"), "lifelong", death_share=cover):
        yield "pooled", changes
    for changes in moved(("pension",), "instalments"):
        yield "term", changes
