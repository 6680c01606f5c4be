"""Annuities that are bought from the accounts: only with a pension that its owner may draw."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.household.income_choices import ANNUITY_TERMS
from core.inputs.remembering import Memo
from core.numerics.arrays import Floats
from core.plan.ledger.annuity import Annuity, purchase_year
from core.plan.ledger.cash_flows import CashFlows
from core.plan.ledger.contracts import Contract
from core.plan.ledger.contributions import Deposits
from core.plan.ledger.guarantees import Guarantees, floor_out_of_reach, floor_shares
from core.plan.solver.lives import Lives
from core.text.translation import tr


def sources(client: Client, deposits: Deposits) -> list[Contract]:
    """The contracts that have, or will have, money for an annuity."""
    return [
        each
        for place, each in enumerate(deposits.contracts)
        if each.can_buy_annuity
        and deposits.size(place)
        and client.purchase_owner in (None, each.account.owner)
    ]


def usual_year(client: Client, deposits: Deposits) -> int:
    """The first payout, or else the first year in which anyone may buy."""
    first = min((each.opens for each in sources(client, deposits)), default=0)
    return min(max(client.payout_year, first), len(client.ages) - 1)


def buyers(client: Client, deposits: Deposits, year: int) -> list[int]:
    return sorted({each.person for each in sources(client, deposits) if each.opens <= year})


def offer(client: Client, insured: Lives, deposits: Deposits, year: int | None = None) -> Annuity:
    """To the first who may buy in that year. A quote is for the first buyer at its own age."""
    usual = usual_year(client, deposits)
    quoted = purchase_year(client, usual)
    own = Annuity.offered(client, insured, None, (*buyers(client, deposits, quoted), 0)[0], usual)
    if year in (None, quoted):
        return own
    assert year is not None
    then = Annuity.at_cost(client, insured, year, owner=(*buyers(client, deposits, year), 0)[0])
    return replace(then, quote=own.quote)


def offers(client: Client, insured: Lives, deposits: Deposits, memo: Memo) -> list[Annuity]:
    """One share and one day serve both."""
    if not client.purchase_share:
        return []

    def priced() -> list[Annuity]:
        first = offer(client, insured, deposits)
        return [
            first
            if person == first.owner
            else replace(
                Annuity.at_cost(client, insured, first.year, owner=person), quote=first.quote
            )
            for person in buyers(client, deposits, first.year)
        ]

    terms = (
        getattr(client, name) for name in ("purchase_age", "purchase_enhanced", *ANNUITY_TERMS)
    )
    return memo.of(
        (*terms, *((each.person, each.opens) for each in sources(client, deposits))), priced
    )


def buy_floor(
    client: Client, insured: Lives, flows: CashFlows, contracts: Sequence[Contract]
) -> tuple[Guarantees, dict[int, float]]:
    """Today, from the pensions that are open when it first pays. With each one's part."""
    if not client.income_floor:
        return Guarantees.none(insured), {}
    price_of_one = insured.chances * np.exp(-client.riskless_rate * np.arange(insured.years))

    def annuity_for(floor: float) -> Floats:
        return np.maximum(floor * floor_shares(client, insured) - flows.incomes, 0.0)

    def price_with(floor: float) -> float:
        return float((annuity_for(floor) * price_of_one).sum())

    annuity, price = annuity_for(client.income_floor), price_with(client.income_floor)
    first = int((annuity * price_of_one).any(axis=0).argmax())
    means = {
        place: each.balance * (1 - client.lump_sum_share * (each.gives_lump_sum and not each.opens))
        for place, each in enumerate(contracts)
        if each.can_buy_annuity and each.opens <= first and each.balance
    }
    total = sum(means.values())
    if price > total:
        error = floor_out_of_reach(client, insured, flows.incomes, price_with, total)
        cause = tr(
            "A floor is bought today, and only with a pension that may be drawn freely by its "
            "first payment."
        )
        raise InputError(error.field, f"{error.reason} {cause}")
    guarantees = replace(Guarantees.none(insured), annuity=annuity, price=price, from_savings=price)
    return guarantees, {place: price * own / total for place, own in means.items() if own and price}
