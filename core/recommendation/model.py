"""From a client as entered to the one whose plan is advised, with every choice made."""

import datetime
import json
import math
import threading
from collections import OrderedDict
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from core.household.case_file import CaseFile
from core.household.client import Client
from core.household.holdings import POTS, in_accounts
from core.household.new_clients import filled_in
from core.household.wishes import TASTES
from core.numerics.progress import Progress
from core.recommendation.basis import Basis
from core.recommendation.means import Picks
from core.recommendation.menu import Menu
from core.recommendation.scales import Scales
from core.recommendation.search import Point, Search

_MOST_ROUNDS, _THE_EDGE, _PAST_IT, _NEXT_TO_NOTHING = 4, 0.6, 1.03, 0.05
_GUESSED_YIELD = 0.04
"""Of savings, as sure income. It only sets how small a gain the first climb ignores."""


@dataclass(frozen=True)
class Recommendation:
    entered: Client
    menu: Menu
    advised: Point
    best: Point
    """It may be worth up to the tie's width more."""
    runner_up: Point | None
    """The best that ties up money if the advice does not, and the reverse; or else no change.

    Where a small pot could be taken whole and is not, that.
    """
    has_a_worth: bool = True
    """Whether more savings would help enough for a difference to be put in savings."""
    eased: Picks = field(default_factory=dict)
    """Values off the menu, which ask less of the client and are as good."""

    @cached_property
    def picks(self) -> Picks:
        return self.menu.picks(self.advised) | self.eased

    @cached_property
    def client(self) -> Client:
        """Settled."""
        return self.menu.settled(self.picks)

    @property
    def basis(self) -> Basis:
        return self.menu.basis

    @property
    def chosen(self) -> dict[str, Any]:
        """As JSON: the inputs that give the same plan without `recommend`."""
        entered, settled = (each.model_dump(mode="json") for each in (self.entered, self.client))
        filled = filled_in(self.entered) if self.entered.recommend else ()
        return {name: v for name, v in settled.items() if v != entered[name] or name in filled}

    @property
    def unusual(self) -> Picks:
        """The picks that change something."""
        usual, picks = self.menu.picks(self.menu.usual), self.menu.picks(self.advised)
        return {name: value for name, value in picks.items() if value != usual.get(name)}

    @property
    def unchanged(self) -> Client:
        """Settled, with nothing bought or moved that the adviser did not choose."""
        return self.at(self.menu.usual)

    def entered_at(self, name: str) -> Any:
        """The value of one of the `Picks`."""
        if "." not in name:
            return dict(self.menu.client)[name]
        _, place, term = name.split(".")
        return getattr(self.menu.client.accounts[int(place)], term)

    def at(self, point: Point) -> Client:
        return self.menu.settled(self.menu.picks(point))

    def carried_to(self, client: Client) -> Client:
        """Settled on the same choices, as far as they are open to them. Nothing is sought."""
        menu = Menu(_with_accounts(client), self.basis.carried_to(client))
        if (
            client.differs_only_in(self.entered, TASTES)
            and client.left_open == self.entered.left_open
        ):
            return menu.settled(self.picks)
        return menu.settled(menu.picks(menu.point(self.menu.unusual(self.advised))))

    def choices_for(self, client: Client) -> dict[str, Any]:
        """The changes that hold a slightly different client to the same choices."""
        menu = Menu(_with_accounts(client), self.basis.carried_to(client))
        return self.for_the_form(
            menu.changes(menu.picks(menu.point(self.menu.unusual(self.advised))))
        )

    def for_the_form(self, changes: dict[str, Any]) -> dict[str, Any]:
        """Accounts that were made from pots take their place."""
        if "accounts" not in changes:
            return changes
        return changes | {pot: 0.0 for pot in POTS if getattr(self.entered, pot)}

    def can_carry_to(self, client: Client) -> bool:
        def shape(each: Client) -> tuple[Any, ...]:
            kinds = [(account.kind, account.owner) for account in _with_accounts(each).accounts]
            return each.recommend, each.country, each.age, each.partner_age, kinds

        return client.is_open and shape(client) == shape(self.entered)


def settled(client: Client, progress: Progress) -> Client:
    """The client whose plan is the advised one."""
    return recommend(client, progress).client if client.is_open else client


def is_known(client: Client) -> bool:
    """Whether `recommend` would answer at once."""
    return _key(client) in _remembered


def recommend(client: Client, progress: Progress) -> Recommendation:
    """Every page asks for it, so the latest few are remembered."""
    key = _key(client)
    with _lock:
        known = _remembered.get(key)
    if known:
        menu = Menu(_with_accounts(client), known.basis)
        return replace(known, entered=client, menu=menu)
    within = _with_accounts(client)
    found = search(client, Menu(within, Basis.of(within.model_copy(update=_ANY_SEED))), progress)
    with _lock:
        _remembered[key] = found
        while len(_remembered) > _MOST_REMEMBERED:
            _remembered.popitem(last=False)
    return found


def search(entered: Client, menu: Menu, progress: Progress) -> Recommendation:
    if not menu.choices:
        return Recommendation(entered, menu, (), (), None)
    scales = Scales(Menu(menu.client.model_copy(update=_ANY_SEED), menu.basis), progress)
    climber = Search(menu.choices, scales)
    scales.value(menu.usual, menu.starts)
    advised = best = climber.best(menu.starts, menu.peaks, _GUESSED_YIELD * menu.basis.tie)
    for plain in (simplest := climber.singly(best)):
        scales.value(plain, simplest)
    scales.value(menu.point({"lump_sum_share": 1.0}))  # It may be the runner-up.
    # The tie is in savings for the advised plan, which only the search can name.
    width = scales.width(best)
    for turn in range(_MOST_ROUNDS):
        enough = max(map(scales.value, scales.tried or [best])) - width
        good = [each for each in scales.tried if scales.value(each) >= enough] or [best]
        start = min(good, key=lambda each: (scales.tied(each), climber.changes(each)))
        before, advised = advised, climber.freest(start, enough, width)
        is_near = scales.value(advised) >= max(map(scales.value, scales.tried or [best])) - width
        if is_near and scales.picks(advised) == scales.picks(before):
            break
        width = min(scales.width(advised), width if turn else math.inf)  # So that it settles.
    best = max(scales.tried or [best], key=scales.value)
    # At the tie's edge, the coarse grid's error could hide a plan that is clearly better.
    is_at_the_edge = scales.value(best) - scales.value(advised) > _THE_EDGE * width
    for _ in range(_MOST_ROUNDS * is_at_the_edge):
        if advised == best or (ties := scales.ties_ahead(best, advised, width)) <= _PAST_IT:
            break
        lead = scales.value(best) - scales.value(advised)
        advised = climber.freest(best, scales.value(best) - lead / ties, width)
    as_good = min(
        scales.value(best) - _THE_EDGE * width, scales.value(advised) - _NEXT_TO_NOTHING * width
    )
    return Recommendation(
        entered,
        menu,
        advised,
        best,
        _runner_up(scales, advised, menu.usual),
        not scales.is_noise(width),
        scales.eased(advised, as_good),
    )


def _runner_up(scales: Scales, advised: Point, usual: Point) -> Point | None:
    others = [each for each in scales.tried if scales.picks(each) != scales.picks(advised)]

    def ties_up(point: Point) -> bool:
        return bool(scales.menu.means.tied(scales.picks(point)))

    unlike = [each for each in others if ties_up(each) != ties_up(advised)]
    if scales.menu.may_take_it_all and scales.picks(advised)["lump_sum_share"] < 1:
        unlike = [each for each in others if scales.picks(each)["lump_sum_share"] == 1] or unlike
    return max(unlike or [usual] * (usual in others) or others, key=scales.value, default=None)


def _with_accounts(client: Client) -> Client:
    return in_accounts(client) if client.needs_accounts else client


def _key(client: Client) -> str:
    inputs = client.model_dump(mode="json", exclude=_NO_PART_OF_THE_ADVICE)
    return json.dumps([inputs, str(datetime.date.today())])


_ANY_SEED = {"seed": 0}
"""The advice must not depend on the client's."""
_NO_PART_OF_THE_ADVICE = {
    *CaseFile.model_fields,
    *("name", "partner_name", "override_reason", "variants", "seed", "paths"),
}
_MOST_REMEMBERED = 16
_remembered: OrderedDict[str, Recommendation] = OrderedDict()
_lock = threading.Lock()
