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
            "The heirs count from the first unit of income, so a choice that may leave them "
            "nothing"
            "has no finite worth. Letting the secure income come before the heirs gives it one."
        )
    return tr("A choice that may leave someone with no income at all has no finite worth.")


def way_to_a_worth(client: Client) -> Action | None:
    offer = Action(tr("Put the secure income first"), {"bequest_threshold": None})
    return offer if _heirs_come_first(client) else None


def _heirs_come_first(client: Client) -> bool:
    return client.wanted_bequest_years > 0 and client.bequest_threshold == 0
