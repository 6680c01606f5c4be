"""Where a plan breaks a rule of the products."""

from collections.abc import Iterator

from core.assumptions.countries.facts import Choices
from core.household import career
from core.household.circumstances import Circumstances
from core.household.client import Client
from core.household.members import PARTNER, PARTNER_INPUTS
from core.plan.ledger.contracts import earliest_age
from core.plan.ledger.one_pot import PotLedger
from core.plan.one_pot import PotPlan
from core.text.formatting import Formatter
from core.text.translation import tr


def queries(ledger: PotLedger, formatter: Formatter) -> dict[str, str]:
    """By input. The term and the product are the household's, so they are judged on the client."""
    client, taxation = ledger.client, ledger.taxation
    found: dict[str, str] = {}
    on_lump_sums: dict[int, str] = {}
    if not client.country:
        return found
    for index, (person, saver) in enumerate(zip(client.people, taxation.savers, strict=True)):
        choices = Choices(
            is_pooled=not client.keeps_the_pot,
            annuity_share=client.purchase_share,
            annuity_rate=1 / career.annuity_price(person),
            contribution=_contribution(person),
            free_share=float(taxation.lump_sums[-1]),
        )
        for name, reason in client.rules.queries(saver, choices, formatter):
            if name == "lump_sum_share":
                on_lump_sums[index] = reason
            elif PARTNER + name in PARTNER_INPUTS:
                found[PARTNER * index + name] = about(client, index, reason)
            elif not index:
                found[name] = reason
    if on_lump_sums:
        found["lump_sum_share"] = " ".join(_on_lump_sums(ledger, on_lump_sums, formatter))
    if client.has_full_rules:
        draw_at_work = [person.paying_years > client.payout_year for person in client.people]
        found |= on_paying_in(client, draw_at_work, formatter)
    return found


def about(client: Client, person: int, reason: str) -> str:
    """A couple's warning says whom it concerns."""
    if not client.has_partner:
        return reason
    return tr("For {name}: {reason}", name=client.names[person], reason=reason)


def _on_lump_sums(
    ledger: PotLedger, reasons: dict[int, str], formatter: Formatter
) -> Iterator[str]:
    """One field stands for both pensions, and the `reasons` are by person."""
    client = ledger.client
    has_free_part = bool(client.rules.tax_free_part())
    if len(reasons) > 1 and reasons[0] == reasons[1] and not client.tax_free_taken:
        yield reasons[0]
        return
    for index, saver in enumerate(ledger.taxation.savers):
        if index in reasons and has_free_part and saver.tax_free_taken:
            had = tr("The tax-free cash has been taken, so this lump sum is taxed as income.")
            yield about(client, index, had)
        elif index in reasons:
            yield about(client, index, reasons[index])
        elif has_free_part and saver.savings and not client.payout_year:
            amount = formatter.money(saver.savings * saver.lump_sum_share)
            yield about(client, index, tr("The lump sum of {amount} is tax-free.", amount=amount))


def on_paying_in(client: Client, have_drawn: list[bool], formatter: Formatter) -> dict[str, str]:
    """By person, whether they draw a pension freely while they pay in."""
    return {
        PARTNER * index + name: about(client, index, reason)
        for index, person in enumerate(client.people)
        for name, reason in client.rules.on_paying_in(
            _contribution(person), formatter, have_drawn[index]
        )
    }


def broken_by_one_pot(plan: PotPlan) -> Iterator[str]:
    """What it does that separate accounts could not."""
    client, first = plan.client, plan.client.payout_year
    for place, (name, person) in enumerate(zip(client.names, client.people, strict=False)):
        age = earliest_age(client, place) if client.country else 0
        if person.age + first >= age or not plan.ledger.taxation.pots[place, first]:
            continue
        if client.lump_sum_share or plan.spreads.taken.p50[first : age - person.age].any():
            yield tr(
                "As one pot, this plan draws on the pension of {name} at {drawn}. It may not be "
                "drawn before {age}.",
                name=name,
                drawn=person.age + first,
                age=age,
            )
    have_taken = [person.tax_free_taken for person in client.people]
    if client.lump_sum_share and client.rules.tax_free_part() and len(set(have_taken)) > 1:
        yield tr(
            "As one pot, this plan takes a lump sum from both pensions, though {name} has had the "
            "tax-free cash.",
            name=client.names[have_taken.index(True)],
        )
    has_free = client.free_savings or plan.ledger.flows.windfalls.any()
    if client.purchase_share and (
        client.free_savings or (client.has_partner and client.partner_savings)
    ):
        yield tr(
            "As one pot, this plan buys the annuity with all the savings. Only its owner's "
            "pension can buy one."
        )
    if has_free and (client.payout_years or not client.keeps_the_pot) and client.country:
        yield tr(
            "As one pot, this plan ties up the other savings with the pension. They should stay "
            "free, and go on paying."
        )
    pays_instalments = not client.rules.sells("drawdown") and client.keeps_the_pot
    if (
        pays_instalments
        and client.payout_years
        and client.purchase_share < 1
        and plan.ledger.taxation.pots[:, first].any()
    ):
        yield tr(
            "As one pot, this plan draws as it likes. The law's instalment is the balance over "
            "the years left."
        )
    if client.lump_sum_share and (
        plan.ledger.expenses[first:].any() or client.lump_sum_use == "saved"
    ):
        yield tr(
            "As one pot, this plan counts the lump sum as spent, so it pays no expense or debt."
        )


def _contribution(person: Circumstances) -> float:
    return bool(person.paying_years) * person.own_contribution_rate * person.salary
