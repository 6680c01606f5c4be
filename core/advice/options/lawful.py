"""The options beside a recommendation: plans from its own menu, so that each is lawful."""

from collections.abc import Iterator
from typing import Any

from core.household.client import Client
from core.household.health import is_ill
from core.numerics.progress import Progress
from core.recommendation.means import Picks
from core.recommendation.menu import Menu
from core.recommendation.model import Recommendation
from core.recommendation.overrides import emptied, free_menu, without_overrides

Way = tuple[str, dict[str, Any] | None, Client]
"""Its name, the inputs that hold it, and its settled client."""


def lawful_ways(found: Recommendation, progress: Progress) -> Iterator[Way]:
    free, menu = without_overrides(found, progress), free_menu(found)
    seen = [found.client, found.at(found.advised)]
    for name, picks in _candidates(found, free):
        client = menu.settled(picks)
        if menu.is_allowed(picks) and not any(_same(client, each) for each in seen):
            seen.append(client)
            changes = emptied(menu.client) if name == "apps_own" else menu.changes(picks)
            yield name, found.for_the_form(changes), client
    yield from _estimate(found, menu)
    if found.client.wanted_spending and not found.client.chosen_income:
        yield "chosen_income", {"drawing": "amount"}, found.client.changed(drawing="amount")
    elif found.client.chosen_income:
        yield "best_income", {"drawing": "optimal"}, found.client.changed(drawing="optimal")


def _candidates(found: Recommendation, free: Recommendation) -> Iterator[tuple[str, Picks]]:
    menu, law = free.menu, found.client.rules.choices
    most = {each.name: each.values[-1] for each in menu.choices}

    # A bridge to the pension age belongs to every way of taking what comes after it.
    kept = [each.name for each in menu.choices if each.role == "term" and "moved" in each.name]
    bridges = {name: free.picks[name] for name in kept}

    def picking(**picks: Any) -> Picks:
        return menu.picks(menu.point(bridges | picks))

    if free is not found:
        yield "apps_own", free.picks
    yield "drawdown" if found.client.rules.sells("drawdown") else "term", menu.picks(menu.usual)
    if found.runner_up is not None:
        entered = {name: found.entered_at(name) for name in free.picks}
        yield "next_best", entered | found.menu.picks(found.runner_up)
    if "purchase_share" in most:
        yield "indexed_annuity", picking(purchase_share=1.0)
        if min(law.indexations) == 0:
            yield "level_annuity", picking(purchase_share=1.0, purchase_indexation=0.0)
    if moves := {name: 1.0 for name in most if "moved" in name and name not in kept}:
        yield "pooled", picking(**moves)
    if "lump_sum_share" in most:
        yield "capital", picking(lump_sum_share=most["lump_sum_share"])
    yield "top", menu.picks(free.best)


def _estimate(found: Recommendation, menu: Menu) -> Iterator[Way]:
    """What an annuity might give someone who is too ill for one to be advised unquoted."""
    client, ledger = menu.client, found.basis.plain.ledger
    is_wanted = any(map(is_ill, client.people)) and not client.purchase_rate
    if (
        is_wanted
        and max(client.rules.choices.annuity_shares)
        and ledger.can_buy(ledger.usual_purchase_year)
    ):
        plain = menu.settled(menu.picks(menu.usual))
        yield "estimate", None, plain.model_copy(update={"purchase_share": 1.0})


def _same(one: Client, other: Client) -> bool:
    return _choices_of(one) == _choices_of(other)


def _choices_of(client: Client) -> tuple[Any, ...]:
    terms = (client.purchase_age, client.purchase_indexation, client.purchase_survivor_share)
    accounts = [
        (each.from_age, each.years, each.cover, each.moved_share or 0) for each in client.accounts
    ]
    purchase = client.purchase_share and (client.purchase_share, *terms)
    return client.lump_sum_share, purchase, client.benefit_age, accounts
