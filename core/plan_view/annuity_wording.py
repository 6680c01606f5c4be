"""An annuity in sentences: what to ask for, and what its price rests on."""

import math

from core.household.client import Client
from core.plan.accounts import AccountsPlan
from core.plan.ledger.annuity import Annuity
from core.plan.result import LifetimePlan
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_count

# A quote over the insurer's rate. An enhanced annuity can pay half as much again.
_USUAL_QUOTES, _AS_IF_MONTHLY = (0.65, 1.6), (0.05, 0.14)


def buyers_age(plan: LifetimePlan) -> int:
    """If both buy, the client's."""
    annuity = plan.ledger.annuity
    assert annuity
    return plan.client.people[annuity.owner].age + annuity.year


def purchase(plan: LifetimePlan, formatter: Formatter) -> str:
    client, annuity = plan.client, plan.ledger.annuity
    assert annuity
    if client.accounts:
        return " ".join([_from_the_pensions(plan, annuity, formatter), *terms(client, formatter)])
    what = tr(
        marked(
            "At {age}, {share} of the savings, about {price}, buys a life annuity of about "
            "{income} a year before tax."
        )
        if annuity.year
        else marked(
            "Today {share} of the savings, {price}, buys a life annuity of {income} a year before "
            "tax."
        ),
        age=client.age + annuity.year,
        share=formatter.percent(client.purchase_share),
        price=formatter.money(float(plan.purchase_price.p50)),
        income=formatter.money(plan.annuity_income.p50[annuity.year]),
    )
    return " ".join([what, *terms(client, formatter)])


def _from_the_pensions(plan: LifetimePlan, annuity: Annuity, formatter: Formatter) -> str:
    client = plan.client
    both = isinstance(plan, AccountsPlan) and plan.ledger.partners_annuity
    if not annuity.year:
        sentence = marked(
            "Today {share} of the pensions goes to a life annuity: {price} after any lump sum, "
            "for {income} a year before tax."
        )
    elif client.has_partner:
        # Translators: a name may be "the client", so make it a subject.
        sentence = marked(
            "When {name} is {age}, {share} of the pensions goes to a life annuity: about {price} "
            "after any lump sum, for about {income} a year before tax."
        )
    else:
        sentence = marked(
            "At {age}, {share} of the pensions goes to a life annuity: about {price} after any "
            "lump sum, for about {income} a year before tax."
        )
    name = client.names[annuity.owner]
    bought = tr(
        sentence,
        name=name,
        age=buyers_age(plan),
        share=formatter.percent(client.purchase_share),
        price=formatter.money(float(plan.purchase_price.p50)),
        income=formatter.money(plan.annuity_income.p50[annuity.year]),
    )
    if both or not client.has_partner:
        return bought
    # Translators: a name may be "the client", so make it a subject.
    return " ".join([bought, tr("Only {name} buys one.", name=name)])


def instruction(plan: LifetimePlan, formatter: Formatter) -> str:
    client, annuity = plan.client, plan.ledger.annuity
    assert annuity
    ask = tr(
        marked(
            "At {age}, ask for a quote for a life annuity on {share} of the savings: about "
            "{price}, for about {income} a year."
        )
        if annuity.year
        else marked("Ask for a quote for a life annuity of {income} a year, for {price}."),
        age=client.age + annuity.year,
        share=formatter.percent(client.purchase_share),
        price=formatter.money(float(plan.purchase_price.p50)),
        income=formatter.money(plan.annuity_income.p50[annuity.year]),
    )
    if client.accounts and annuity.year:
        ask = _from_the_pensions(plan, annuity, formatter)
    return " ".join([ask, *terms(client, formatter)])


def on_quotes(break_even_rate: float, formatter: Formatter) -> str:
    return tr(
        "Compare quotes. One that pays under {rate} of the price a year is not worth taking.",
        rate=rounded_up(break_even_rate, formatter),
    )


def terms(client: Client, formatter: Formatter) -> list[str]:
    indexation = client.purchase_indexation
    sentences = [
        {1.0: tr("It rises with prices."), 0.0: tr("It is level, so it loses buying power.")}.get(
            indexation, tr("It rises by {share} of inflation.", share=formatter.percent(indexation))
        )
    ]
    if indexation == 1 and client.rules.on_indexed_annuities:
        sentences = list(map(tr, client.rules.on_indexed_annuities))
    if client.has_partner and client.accounts:
        share = formatter.percent(client.purchase_survivor_share)
        sentences.append(
            tr("After its owner's death, the survivor gets {share} of it.", share=share)
        )
    elif client.has_partner:
        sentences.append(
            tr(
                # Translators: a name may be "the client", so make it a subject.
                marked("After the death of {client}, {share} of it goes on.")
                if client.purchase_survivor_share
                # Translators: a name may be "the client", so make it a subject.
                else marked("It ends with the death of {client}."),
                client=client.names[0],
                share=formatter.percent(client.purchase_survivor_share),
            )
        )
    if years := client.purchase_guarantee_years:
        sentences.append(
            tr_count(
                "It is guaranteed for {count} year.", "It is guaranteed for {count} years.", years
            )
        )
    return sentences


def on_the_price(client: Client, annuity: Annuity, formatter: Formatter) -> str:
    return tr(
        marked(
            "The quote gives {rate} at {age}; at cost it would be {cost}, with a safe rate of "
            "{safe_rate} above inflation."
        )
        if client.purchase_rate
        else marked(
            "The annuity is priced at {rate} at {age}, from a safe rate of {safe_rate} above "
            "inflation. A real quote may differ."
        ),
        rate=formatter.percent(annuity.rate, 2),
        cost=formatter.percent(annuity.rate / annuity.quote, 2),
        age=client.people[annuity.owner].age + annuity.year,
        safe_rate=formatter.percent(client.riskless_rate, 2),
    )


def queries(client: Client, annuity: Annuity | None, formatter: Formatter) -> dict[str, str]:
    """About a quote that is far from the insurer's price."""
    if not annuity or _USUAL_QUOTES[0] <= annuity.quote <= _USUAL_QUOTES[1]:
        return {}
    query = tr(
        marked(
            "The quote of {quote} looks like a month's income. The rate for a year would be "
            "{yearly}."
        )
        if _AS_IF_MONTHLY[0] <= annuity.quote <= _AS_IF_MONTHLY[1]
        else marked(
            "The quote of {quote} is far from the insurer's price of {cost}. Check its age and "
            "its terms."
        ),
        quote=formatter.percent(client.purchase_rate or 0, 2),
        yearly=formatter.percent(12 * (client.purchase_rate or 0), 2),
        cost=formatter.percent((client.purchase_rate or 0) / annuity.quote, 2),
    )
    return {"purchase_rate": query}


def rounded_up(rate: float, formatter: Formatter) -> str:
    """A rate to beat must not flatter the purchase."""
    return formatter.percent(math.ceil(rate * 1000 - 1e-9) / 1000, 1)
