"""A client's savings as accounts, and the changes that move them all."""

from typing import Any

from core.assumptions.countries.catalogue import product_in
from core.household.accounts import Account
from core.household.client import Client
from core.household.flows import OWNERS
from core.household.national import coming_with
from core.household.variants import Variant

POTS = ("savings", "partner_savings", "free_savings")


def pots_as_accounts(client: Client) -> dict[str, Account]:
    """By input, those of the `POTS` that hold anything."""
    if not any(getattr(client, pot) for pot in POTS):
        return {}
    pots = {
        name: pension_like_the_pot(client, owner, person.savings)
        for name, owner, person in zip(POTS, OWNERS, client.people, strict=False)
    }
    free = product_in(client.country, "tax_free").key
    pots["free_savings"] = Account(kind=free, balance=client.free_savings)
    return {name: account for name, account in pots.items() if account.balance}


def pension_like_the_pot(client: Client, owner: str, balance: float) -> Account:
    """Of the kind that is nearest to the one pot's terms, among those that the country has."""
    person, terms = client.people[owner == "partner"], dict[str, Any]()
    pooling_is_sold = client.rules.sells("pooled") or not (client.country or client.accounts)
    if pooling_is_sold and client.product == "pooled" and client.death_sum != "savings":
        kind = "lifelong"
        terms["death_share"] = {"share": client.death_sum_share, "none": 0.0}.get(client.death_sum)
    elif person.tax_free_taken:
        kind = "crystallised"
    elif client.payout_years not in (None, client.statutory_term):
        kind, terms["years"] = "instalments", min(client.payout_years or 0, 60)
    else:
        kind = "pension"
    return Account(kind=product_in(client.country, kind).key, owner=owner, balance=balance, **terms)


def into_accounts(client: Client) -> dict[str, Any]:
    """The changes that turn one pot into accounts. Pinned plans keep the pot that they had."""
    pensions = [
        pension_like_the_pot(client, owner, person.savings)
        for owner, person in zip(OWNERS, client.people, strict=False)
    ]
    free = pots_as_accounts(client).get("free_savings")
    emptied: dict[str, Any] = dict.fromkeys(POTS, 0.0) | {"payout_years": None}
    emptied |= dict.fromkeys(("tax_free_taken", "partner_tax_free_taken"), False)
    if not client.has_partner:
        del emptied["partner_savings"]
    as_it_was = {"accounts": []} | {name: getattr(client, name) for name in emptied}
    variants = tuple(
        Variant(name=each.name, inputs=as_it_was | each.inputs)
        if each.inputs.keys() & emptied.keys()
        else each
        for each in client.variants
    )
    return {"accounts": (*pensions, *filter(None, [free])), **emptied, "variants": variants}


def into_advice(client: Client) -> dict[str, Any]:
    """The changes that hand a client's choices to the app, with their pots as accounts."""
    usual = {"product": coming_with(client.country).get("product")}
    return {"recommend": True} | ({} if client.accounts else into_accounts(client)) | usual


def in_accounts(client: Client) -> Client:
    """With every pot as an account, and at least one account."""
    if client.accounts and not any(getattr(client, pot) for pot in POTS):
        return client
    unpooled = {"product": "drawdown"} if "product" in client.left_open else {}
    pot = client.model_copy(update=unpooled)
    if not client.accounts:
        return client.model_copy(update=into_accounts(pot) | {"variants": client.variants})
    accounts = (*client.accounts, *pots_as_accounts(pot).values())
    return client.model_copy(update=dict.fromkeys(POTS, 0.0) | {"accounts": accounts})


def with_savings_times(client: Client, factor: float) -> Client:
    pots = {name: round(getattr(client, name) * factor, 10) for name in POTS}
    accounts = [each.changed(balance=each.balance * factor) for each in client.accounts]
    return client.changed(accounts=accounts, **pots)


def places_in(client: Client, pot: str) -> list[int]:
    """Of the accounts that one of the `POTS` stands for."""

    def pot_of(account: Account) -> str:
        is_pension = account.product(client.country).is_pension
        return POTS[account.person] if is_pension else "free_savings"

    return [place for place, account in enumerate(client.accounts) if pot_of(account) == pot]


def total_in(client: Client, pot: str) -> float:
    accounts = (client.accounts[place] for place in places_in(client, pot))
    return getattr(client, pot) + sum(account.balance for account in accounts)


def with_total(client: Client, pot: str, total: float) -> Client:
    """The pot and its accounts keep their proportions. If they are empty, the first takes all."""
    changes: dict[str, Any] = {pot: total}
    if places := places_in(client, pot):
        accounts, now = list(client.accounts), total_in(client, pot)
        for place in places:
            share = accounts[place].balance / now if now else float(place == places[0])
            accounts[place] = accounts[place].changed(balance=share * total)
        changes = {"accounts": accounts, pot: total * getattr(client, pot) / now if now else 0.0}
    return client.changed(**changes)


def with_extra_savings(client: Client, extra: float) -> Client:
    """They go to the client's pension, and a negative amount comes from there first."""
    own = max(client.pension_savings + extra, 0.0)
    extra -= own - client.pension_savings
    client = with_total(client, "savings", own)
    if extra >= 0:
        return client
    if client.accounts:
        return with_savings_times(client, max(1 + extra / (client.total_savings or 1), 0.0))
    pots = {}
    for name in (*["partner_savings"] * client.has_partner, "free_savings"):
        pots[name] = max(getattr(client, name) + extra, 0.0)
        extra -= pots[name] - getattr(client, name)
    return client.changed(**pots)


def with_fees_moved(client: Client, step: float) -> dict[str, Any]:
    """The inputs, unchecked, with every fee that much higher."""
    accounts = tuple(
        each if each.fee is None else each.model_copy(update={"fee": round(each.fee + step, 10)})
        for each in client.accounts
    )
    return {"fee": round(client.fee + step, 10), "accounts": accounts}
