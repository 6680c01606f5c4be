"""What tax takes at a death, with the home and the rest of the estate."""

from collections.abc import Iterator

import numpy as np

from core.plan.accounts import AccountsPlan
from core.plan.ledger.account_estates import first_death_taxes
from core.plan.ledger.estates import possessions
from core.plan.result import LifetimePlan
from core.plan.solver.lives import ALL
from core.plan_view.ages import shown_years
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_NOTABLY_MORE, _ABOUT_THE_SAME = 0.03, 0.01
_NOTABLY_HIGHER = 1.1


def year_of_the_highest_tax(plan: LifetimePlan) -> int:
    """The first in which its share of the savings is about that high."""
    rates = (1 - plan.heirs_keep)[shown_years(plan.client)]
    return int((rates >= rates.max() - _ABOUT_THE_SAME).argmax())


def on_the_tax(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    """It follows a sentence on what the heirs get this year."""
    client, money, bequests = plan.client, formatter.money, plan.bequests
    rates = (1 - plan.heirs_keep)[shown_years(client)]
    if plan.death_sum.p50[0] - plan.inheritance.p50[0] >= 1:
        yield tr(
            "Tax takes {rate} of that, which leaves them {amount}.",
            rate=formatter.percent(rates[0]),
            amount=money(plan.inheritance.p50[0]),
        )
    year = year_of_the_highest_tax(plan)
    this_year, next_year = bequests.inheritance_tax.p50[0], plan.next_years_inheritance_tax
    has_jumped = next_year > 2 * this_year + _NOTABLY_MORE * plan.death_sum.p50[0]
    if has_jumped:  # As when a law begins.
        yield from client.rules.coming_death_taxes(client.tax_year)
        yield tr(
            "On the same savings, the inheritance tax a year from now would be about {tax}.",
            tax=money(next_year),
        )
    is_rising = rates[year] > rates[0] + _NOTABLY_MORE
    if is_rising:
        first = int((rates > rates[0] + _NOTABLY_MORE).argmax())
        # A couple's tax rises in two steps, as each comes of age.
        if client.has_partner and rates[year] > rates[first] + _NOTABLY_MORE and first > has_jumped:
            yield _on_a_death(plan, first, formatter)
        yield _on_a_death(plan, year, formatter)
    else:
        year = 0
    if not (client.country and client.has_full_rules):
        return
    if possessions(client) and (is_rising or not has_jumped):
        tax = bequests.inheritance_tax.p50[year]
        yield tr(
            marked("The whole estate is then about {estate}, and its inheritance tax {tax}.")
            if tax >= 1
            else marked("The whole estate is then about {estate}, and bears no inheritance tax."),
            estate=money(bequests.estate.p50[year]),
            tax=money(tax),
        )
    taxes = bequests.inheritance_tax.p50[shown_years(client)]
    said = max(taxes[year], next_year * has_jumped)
    if taxes.max() > _NOTABLY_HIGHER * said + _ABOUT_THE_SAME * plan.death_sum.p50.max():
        yield tr(
            marked("The inheritance tax is highest when {client} is {age}: about {tax}.")
            if client.has_partner
            else marked("The inheritance tax is highest at {age}: about {tax}."),
            client=client.names[0],
            age=client.age + int(taxes.argmax()),
            tax=money(taxes.max()),
        )
    if client.home_value is None:
        yield tr("No home was entered, so the inheritance tax leaves it out.")
    if client.has_partner and client.are_married is False:
        yield from _between_partners(plan, formatter)


def _on_a_death(plan: LifetimePlan, year: int, formatter: Formatter) -> str:
    client = plan.client
    return tr(
        marked(
            "If both die when {client} is {age} and {partner} is {partner_age}, tax takes about "
            "{rate} of the savings."
        )
        if client.has_partner
        else marked("On a death at {age}, tax takes about {rate} of the savings."),
        client=client.names[0],
        age=client.age + year,
        partner=client.names[1],
        partner_age=(client.partner_age or 0) + year,
        rate=formatter.percent(1 - plan.heirs_keep[year]),
    )


def _between_partners(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    yield tr(
        "An unmarried partner inherits only by a will or a nomination. These figures assume that "
        "both are made, as far as the law allows."
    )
    if not isinstance(plan, AccountsPlan):
        yield tr(
            "Between unmarried partners the first death is taxed too. One pot leaves that out."
        )
        return
    client, money = plan.client, formatter.money
    if possessions(client):
        yield tr("Each is taken to own half of the home and the other estate.")
    yield tr("If both die, all is taxed as one person's estate.")
    terms = plan.ledger.before_estate.books.terms[ALL, : plan.years]
    taxes = first_death_taxes(client, terms, plan.paths.typical_closing) * plan.price_index
    for name, own in zip(client.names, taxes[:, shown_years(client)], strict=True):
        if own.max() >= 1:
            yield tr(
                marked(
                    "On the death of {name}, the survivor's inheritance tax is about {today} this "
                    "year, and most when {client} is {age}: about {most}."
                )
                if own.argmax()
                else marked(
                    "On the death of {name} this year, the survivor's inheritance tax is about "
                    "{today}."
                ),
                name=name,
                today=money(own[0]),
                client=client.names[0],
                age=client.age + int(own.argmax()),
                most=money(np.max(own)),
            )
