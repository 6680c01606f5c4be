"""Where an adviser starts: the choices that suit advice rather than the papers."""

from typing import Any

from core.assumptions.countries.catalogue import COUNTRIES
from core.household.client import RETIREMENT_AGES, Client
from core.text.translation import language, tr, tr_shipped


def new_client(country: str | None = None, **given: Any) -> Client:
    """Every input then counts as entered, as on a form."""
    values = {"recommend": True, "country": country, "language": language()}
    return Client.read(values | given).changed()


def filled_in(client: Client) -> list[str]:
    """The inputs that are a new client's, and would be others in a file without `recommend`."""
    whose = {"country": client.country, "age": client.age, "partner_age": client.partner_age}
    new, bare = (dict(Client.read(whose | {"recommend": each})) for each in (True, False))
    differing = (name for name, value in client if bare[name] != value == new[name])
    ages = (name for name in RETIREMENT_AGES if name not in client.model_fields_set)
    return [name for name in {*differing, *ages} if name != "recommend"]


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
