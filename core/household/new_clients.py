"""Where an adviser starts: the choices that suit advice rather than the papers."""

from typing import Any

from core.assumptions.countries.catalogue import COUNTRIES
from core.assumptions.sets import set_for_new_clients
from core.household import career
from core.household.accounts import usual_accounts
from core.household.client import Client
from core.household.holdings import POTS
from core.text.translation import language, tr, tr_shipped

_FOR_ADVICE: dict[str, Any] = {
    "bequest_years": 1,
    "bequest_threshold": None,
    "purchase_survivor_share": 0.5,
    "fee": 0.005,
    "partner_contribution_rate": 0,
}
_WITHOUT_A_COUNTRY: dict[str, Any] = {
    "retirement_age": 67,
    "salary": 40_000,
    "state_pension": 0,
    "conversion": "statutory",
    "target": "replacement_ratio",
}


def new_client(country: str | None = None, **given: Any) -> Client:
    """In a country, they retire at its pension age, with the products that are usual there.

    Savings that are `given` as pots stay one pot.
    """
    given = {"language": language()} | given
    if not country:
        return Client.read(_FOR_ADVICE | _WITHOUT_A_COUNTRY | given)
    usual = COUNTRIES[country]
    values = _FOR_ADVICE | usual.defaults | usual.new_client | {"country": country}
    values["accounts"] = () if given.keys() & set(POTS) else usual_accounts(country)
    values["assumptions"] = set_for_new_clients(country)
    if values["accounts"] and (given.get("partner_age") or given.get("partner_date_of_birth")):
        values["marital_status"] = "married"
    client = Client.read(values | given)
    age = given.get("retirement_age", career.state_pension_age(client))
    partners = given.get("partner_retirement_age", age)
    client = client.changed(retirement_age=age, partner_retirement_age=partners)
    term = None if client.accounts else client.statutory_term
    return client.changed(payout_years=given.get("payout_years", term))


def national_example(country: str, title: str) -> Client:
    client = new_client(country, **COUNTRIES[country].examples[title])
    return client.changed(
        name=tr_shipped(client.name),
        partner_name=tr_shipped(client.partner_name),
        flows=[flow.changed(name=tr_shipped(flow.name)) for flow in client.flows],
    )


def opening_example(country: str | None) -> Client:
    """An ordinary, invented client."""
    if country:
        return national_example(country, next(iter(COUNTRIES[country].examples)))
    return new_client(name=tr("Example client"), age=55, savings=180_000, state_pension=14_000)
