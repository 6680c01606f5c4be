"""What a row of a table does to a stored client, so that no money is counted twice."""

import math
from collections.abc import Sequence

from core.errors import InputError
from core.files.client_columns.headings import Heading
from core.files.client_rows.record import Values, joined
from core.household.accounts import Account
from core.household.client import Client
from core.household.holdings import POTS, places_in, total_in, with_total
from core.text.translation import tr, tr_list


def updated(before: Client, values: Values, headings: Sequence[Heading]) -> tuple[Client, str]:
    """The client, and a note on what became of their accounts.

    A row with `accounts` means what it says. In any other, a pot is the total of its accounts.
    """
    if "accounts" in values or not before.accounts:
        client = before.changed(**values)
        if client.accounts and not before.accounts:
            _refuse_pots_left_behind(client, values)
            if "variants" not in values:
                client = _with_pinned_pots_alone(client)
        return client, note_on_pots(client)

    client = before.changed(**{name: values[name] for name in values if name not in POTS})
    if "variants" in values:
        client = _with_pinned_pots_alone(client)
    if "savings" in values:
        _refuse_other_products_in_savings(client, headings)
    notes = []
    for pot in filter(values.__contains__, POTS):
        accounts = [client.accounts[place] for place in places_in(client, pot)]
        if not math.isclose(total_in(client, pot), values[pot], rel_tol=1e-12):
            client = with_total(client, pot, values[pot])
            notes.append(_note_on_total(client, pot, accounts))
    return client, joined(*notes)


def note_on_pots(client: Client) -> str:
    if not client.accounts:
        return ""
    return joined(
        *(
            tr("“{label}” is counted on top of the accounts.", label=_label(pot))
            for pot in _filled_pots(client)
        )
    )


def _note_on_total(client: Client, pot: str, accounts: Sequence[Account]) -> str:
    if not accounts:
        return tr("“{label}” is counted on top of the accounts.", label=_label(pot))
    titles = tr_list([account.title(client.country) for account in accounts])
    return tr("“{label}” is taken as the total of {accounts}.", label=_label(pot), accounts=titles)


def _refuse_pots_left_behind(client: Client, values: Values) -> None:
    """The row's accounts may or may not be that same money."""
    for pot in _filled_pots(client):
        if pot not in values:
            reason = tr(
                "The book holds an amount here, which the row's accounts would be added to. "
                "Give it in the row too: 0 if the accounts replace it."
            )
            raise InputError(pot, reason)


def _refuse_other_products_in_savings(client: Client, headings: Sequence[Heading]) -> None:
    """A column such as "Aldersopsparing" is added to the savings, but its account is no pension."""
    words = {word for each in headings if each.name == "savings" for word in each.units.words}
    for account in client.accounts:
        product = account.product(client.country)
        is_beside = account.owner == "client" and account.balance and not product.is_pension
        if is_beside and product.key in words:
            reason = tr(
                "The row adds {product} to the pensions, but this client has it as an account of "
                "its own. Ignore that column, or read it as “{label}”.",
                product=product.shown_title,
                label=_label("free_savings"),
            )
            raise InputError("savings", reason)


def _with_pinned_pots_alone(client: Client) -> Client:
    """A plan that was pinned before there were accounts would take the client's on top."""
    variants = [
        each.changed(inputs={"accounts": []} | each.inputs) if each.inputs.keys() & POTS else each
        for each in client.variants
    ]
    return client.changed(variants=variants)


def _filled_pots(client: Client) -> list[str]:
    in_use = (pot for pot in POTS if client.has_partner or pot != "partner_savings")
    return [pot for pot in in_use if getattr(client, pot)]


def _label(pot: str) -> str:
    return tr(Client.declarations()[pot].label)
