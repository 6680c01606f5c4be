"""The sure income in words, and what to say when a choice has none."""

from core.household.client import Client
from core.presentation.tables import Action
from core.text.translation import tr


def meaning() -> str:
    return tr(
        "The sure income is the certain, level income that is as good, given the wishes on risk "
        "and for the heirs."
    )


def why_no_worth(client: Client) -> str:
    if _heirs_come_first(client):
        return tr(
            "A dash marks a choice that cannot be valued: it may leave the heirs nothing, and they "
            "count from the first unit of income. Putting the secure income first gives it a value."
        )
    return tr("A dash marks a choice that cannot be valued: it may leave someone with no income.")


def way_to_a_worth(client: Client) -> Action | None:
    offer = Action(tr("Put the secure income first"), {"bequest_threshold": None})
    return offer if _heirs_come_first(client) else None


def _heirs_come_first(client: Client) -> bool:
    return client.wanted_bequest_years > 0 and client.bequest_threshold == 0
