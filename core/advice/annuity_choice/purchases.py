"""The sure income of buying an annuity with any share of the savings, at any age and quote."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace

from scipy.optimize import brentq

from core.plan.choosing import best_strategy
from core.plan.ledger.accounts import AccountsLedger
from core.plan.ledger.annuity import Annuity
from core.plan.ledger.common import Ledger
from core.plan.ledger.one_pot import PotLedger
from core.plan.model import plan_for
from core.plan.solver.accounts.strategy import AccountsStrategy
from core.plan.solver.accounts.value import sure_income_of
from core.plan.solver.fork import Branches, Fork
from core.plan.solver.strategy import Strategy, best_branches

_GRID_POINTS, _RUNGS = 24, 11
_A_TRACE = 1e-5
_QUOTES = (0.1, 5.0)
"""The range of the break-even quote, over the insurer's rate."""


@dataclass(frozen=True)
class Purchases(ABC):
    """On a rough grid."""

    ledger: Ledger
    impatience: float
    years: range
    """In which a purchase is considered."""
    _offers: dict[int, Annuity] = field(default_factory=dict)
    _without: dict[int, float] = field(default_factory=dict)

    @property
    def is_the_same_at_any_age(self) -> bool:
        """Whether further ages cost little to try."""
        return False

    def offer(self, year: int) -> Annuity:
        if year not in self._offers:
            self._offers[year] = self.ledger.offer(year)
        return self._offers[year]

    def gain(self, share: float, year: int, quote: float | None = None) -> float:
        """Against buying nothing by the same route, so that the grids' errors cancel."""
        if year not in self._without:
            self._without[year] = self._sure_income(0.0, year)
        return self._sure_income(share, year, quote) - self._without[year]

    def break_even_rate(self, share: float, year: int) -> float | None:
        """The lowest quote at which that purchase beats none."""

        def gain(quote: float) -> float:
            return self.gain(share, year, quote)

        if not gain(_QUOTES[0]) < 0 < gain(_QUOTES[1]):
            return None
        quote = brentq(gain, *_QUOTES, xtol=1e-4)
        # One Newton step on the plan's own grid, so that the plan agrees with the figure.
        slope = (gain(1.01 * quote) - gain(quote)) / 0.01
        step = self.exact_gain(share, year, quote) / slope if slope > 0 else 0.0
        return replace(self.offer(year), quote=quote).rate * (1 - min(max(step, -0.05), 0.05))

    @abstractmethod
    def exact_gain(self, share: float, year: int, quote: float) -> float:
        """On the plan's own grid."""

    @abstractmethod
    def _sure_income(self, share: float, year: int, quote: float | None = None) -> float: ...


@dataclass(frozen=True)
class PotPurchases(Purchases):
    """The years after a purchase are solved once for a ladder of annuity incomes.

    That serves every share and quote, and every age too if what the annuity pays does not depend on
    when it was bought.
    """

    ledger: PotLedger
    _branches: dict[int, Branches] = field(default_factory=dict)

    @property
    def is_the_same_at_any_age(self) -> bool:
        client = self.ledger.client
        return client.purchase_indexation == 1 and client.purchase_guarantee_years <= 1

    def branches(self, year: int) -> Branches:
        first, last = (
            (self.years[0], self.years[-1]) if self.is_the_same_at_any_age else (year, year)
        )
        if first not in self._branches:
            ledger = replace(self.ledger, annuity=self.offer(first))
            exchange = self.offer(first).bought_with(1.0)
            ladder = self.offer(last).bought_with(1.0).ladder(ledger.without_annuity, _RUNGS)
            self._branches[first] = best_branches(
                exchange, ladder, ledger.problem_with, self.impatience
            )
        return self._branches[first]

    def _sure_income(self, share: float, year: int, quote: float | None = None) -> float:
        offer = self.offer(year) if quote is None else replace(self.offer(year), quote=quote)
        fork = Fork(offer.bought_with(share), self.branches(year))
        return Strategy.best(
            self.ledger.without_annuity, self.impatience, fork, _GRID_POINTS
        ).sure_income

    def exact_gain(self, share: float, year: int, quote: float) -> float:
        ledger, offer = self.ledger, replace(self.offer(year), quote=quote)
        buying = replace(ledger, client=ledger.client.changed(purchase_share=share), annuity=offer)
        without = Strategy.best(ledger.without_annuity, self.impatience)
        return best_strategy(buying, self.impatience).sure_income - without.sure_income


@dataclass(frozen=True)
class AccountPurchases(Purchases):
    """Each is solved on its own."""

    ledger: AccountsLedger

    def exact_gain(self, share: float, year: int, quote: float) -> float:
        bought = plan_for(self._buying(share, year, quote), self.impatience)
        return (
            bought.sure_income_today
            - plan_for(self._buying(0.0, year, quote), self.impatience).sure_income_today
        )

    def _sure_income(self, share: float, year: int, quote: float | None = None) -> float:
        ledger = self._buying(max(share, _A_TRACE), year, quote)
        return sure_income_of(AccountsStrategy.first(ledger.problem, self.impatience, ledger.guess))

    def _buying(self, share: float, year: int, quote: float | None) -> AccountsLedger:
        client, offer = self.ledger.client, self.offer(year)
        rate = offer.rate if quote is None else replace(offer, quote=quote).rate
        terms = {"purchase_share": share, "purchase_age": client.age + year, "purchase_rate": rate}
        return self.ledger.buying(client.model_copy(update=terms))


def purchases_for(ledger: Ledger, impatience: float, years: range) -> Purchases:
    if isinstance(ledger, AccountsLedger):
        return AccountPurchases(ledger, impatience, years)
    assert isinstance(ledger, PotLedger)
    return PotPurchases(ledger, impatience, years)
