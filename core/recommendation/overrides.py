"""The choices that the adviser has made, and what the app would choose in their place."""

from typing import Any

from core.household.client import Client
from core.numerics.progress import Progress
from core.plan.ledger.contracts import given_contracts
from core.recommendation.menu import Menu
from core.recommendation.model import Recommendation, search

_OF_THE_HOUSEHOLD = (
    *("lump_sum_share", "purchase_share", "purchase_age"),
    *("purchase_indexation", "purchase_survivor_share", "benefit_age"),
)
_OF_AN_ACCOUNT = ("from_age", "years", "moved_share")
"""Cover on death that was entered is a fact, and is never lowered."""


def emptied(client: Client) -> dict[str, Any]:
    """The changes that leave every choice to the app. What is in payment is no choice."""
    accounts = tuple(
        each.account
        if each.payout.has_begun
        else each.account.model_copy(update=dict.fromkeys(_OF_AN_ACCOUNT))
        for each in given_contracts(client)
    )
    names = (*_OF_THE_HOUSEHOLD[:2], "benefit_age") if client.purchase_rate else _OF_THE_HOUSEHOLD
    return dict.fromkeys(names) | {"accounts": accounts}


def free_menu(found: Recommendation) -> Menu:
    client = found.menu.client
    changes = emptied(client)
    is_same = all(value == dict(client)[name] for name, value in changes.items())
    return found.menu if is_same else Menu(client.changed(**changes), found.basis)


def overridden(found: Recommendation) -> list[str]:
    """The inputs that the app would otherwise choose."""
    if not found.entered.recommend:
        return []
    names = (name for choice in free_menu(found).choices for name in choice.names)
    idle = set(found.menu.idle(found.picks))
    return [name for name in names if found.entered_at(name) is not None and name not in idle]


def without_overrides(found: Recommendation, progress: Progress) -> Recommendation:
    menu = free_menu(found)
    return search(menu.client, menu, progress) if overridden(found) else found
