"""The sure income of each plan on a menu, on a grid that is just fine enough to rank them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.household.holdings import with_extra_savings
from core.numerics.compiler import in_threads
from core.numerics.progress import Progress
from core.plan.accounts import AccountsPlan
from core.plan.benefit import in_reach
from core.plan.ledger.accounts import AccountsLedger
from core.plan.model import plan_for
from core.plan.result import LifetimePlan
from core.plan.solver.accounts.strategy import FINE, AccountsStrategy, Grid
from core.plan.solver.accounts.value import PATHS, sure_income_of
from core.plan.solver.lives import ALL
from core.recommendation.means import Picks
from core.recommendation.menu import NEVER, Menu
from core.recommendation.search import Point

_USUAL, _CLOSE = Grid(32, 14, 7, rough_below=0.03), FINE._replace(rough_below=0.03)
"""A wish for heirs, a chosen income or much caution bends the value more."""
_PATHS, _CAUTIOUS = 34, 7
_NO_GAIN, _NOISE = 5e-4, 5e-3
"""Of a year's spending. Where lean years before a pension opens outweigh all else, more in it
gains nothing, and the grid's own error must serve as the tie."""
_LOCKED = 0.001
_A_YEAR_UNFUNDED = 10
"""Times a year's spending. The yardstick leaves such a year out, so it must count for more."""


@dataclass(frozen=True)
class Scales:
    menu: Menu
    progress: Progress
    _picks: dict[Point, Picks] = field(default_factory=dict)
    _values: dict[tuple[object, ...], float] = field(default_factory=dict)

    def value(self, point: Point, ahead: Iterable[Point] = ()) -> float:
        """A second thread values the first of those `ahead` that is not yet known."""
        if (key := self._key(point)) not in self._values:
            self.progress.check()
            new = (each for each in ahead if self._key(each) not in (key, *self._values))
            points = [point, *islice(new, 1)]
            values = in_threads(self._weigh, map(self.picks, points))
            self._values.update(zip(map(self._key, points), values, strict=True))
        return self._values[key]

    def tied(self, point: Point) -> float:
        """Instalments that could all have been capital count too, but for far less."""
        picks = self.picks(point)
        is_locked = self.menu.may_take_it_all and picks["lump_sum_share"] < 1
        return self.menu.means.tied(picks) + _LOCKED * is_locked

    def width(self, point: Point) -> float:
        """What the tie's savings would add to that plan's value."""
        richer = with_extra_savings(self.menu.settled(self.picks(point)), self.menu.basis.tie)
        gain = self._of(richer) - self.value(point)
        plain = self.menu.basis.plain.sure_income_today
        return gain if _NO_GAIN * plain < gain < self.menu.basis.affordable else _NOISE * plain

    def ties_ahead(self, point: Point, other: Point, width: float) -> float:
        """On the plan's own grid and paths, which the options are ranked by."""
        ahead, behind = (self.menu.settled(self.picks(each)) for each in (point, other))
        clients = (ahead, behind, with_extra_savings(behind, self.menu.basis.tie))
        first, second, richer = in_threads(lambda each: self._plan(each).sure_income_today, clients)
        is_measured = richer > second and not self.is_noise(width)
        return (first - second) / (richer - second if is_measured else width)

    def eased(self, point: Point, enough: float) -> Picks:
        """A limit on wealth that waits for its benefit to be due, as far as is worth `enough`."""
        picks = self.picks(point)
        if (start := picks.get("benefit_age", NEVER)) == NEVER:
            return {}
        plan = self._plan(self.menu.settled(picks))
        assert isinstance(plan, AccountsPlan)
        due = plan.client.age + np.flatnonzero(in_reach(plan, 1.0))
        for age in range(min(due[due >= start], default=start), int(start), -2):
            if self._weigh(picks | {"benefit_age": age}) >= enough:
                return {"benefit_age": age}
        return {}

    def is_noise(self, width: float) -> bool:
        return width == _NOISE * self.menu.basis.plain.sure_income_today

    def picks(self, point: Point) -> Picks:
        if point not in self._picks:
            self._picks[point] = self.menu.picks(point)
        return self._picks[point]

    @property
    def tried(self) -> list[Point]:
        """Those that were valued, and can be had."""
        return [p for p in self._picks if self._values.get(self._key(p), -math.inf) > -math.inf]

    def _plan(self, client: Client) -> LifetimePlan:
        return plan_for(self.menu.means.plain.ledger.choosing(client), client.impatience or 0.0)

    def _key(self, point: Point) -> tuple[object, ...]:
        return tuple(self.picks(point).values())

    def _weigh(self, picks: Picks) -> float:
        return self._of(self.menu.settled(picks)) if self.menu.is_allowed(picks) else -math.inf

    def _of(self, client: Client) -> float:
        basis, plain = self.menu.basis, self.menu.basis.plain.ledger
        assert isinstance(plain, AccountsLedger)
        bends = client.bequest_years or client.chosen_income or client.risk_aversion >= _CAUTIOUS
        grid, paths = _CLOSE if bends else _USUAL, _PATHS
        try:
            ledger = plain.choosing(client)
            strategy = AccountsStrategy.first(
                ledger.problem, client.impatience or 0.0, ledger.guess, grid
            )
        except InputError:
            return -math.inf
        if client.chosen_income:
            strategy, paths = strategy.spending(client.chosen_income), PATHS
        alone = (ledger.unfunded & ~plain.unfunded)[1:].any()
        unfunded = int(ledger.unfunded[ALL].sum() + alone)
        return sure_income_of(strategy, paths) - _A_YEAR_UNFUNDED * basis.affordable * unfunded
