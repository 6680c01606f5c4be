"""Sure incomes, restated as savings today."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.inputs.declarations import LARGEST_AMOUNT
from core.plan.choosing import strategy_for
from core.plan.ledger.one_pot import Ledger
from core.plan.model import LifetimePlan
from core.plan.solver.strategy import Strategy

_MOST_TIMES_RESOURCES = 1000
_MOST_ROUNDS, _CLOSE_ENOUGH = 8, 2e-5


@dataclass(frozen=True)
class InSavings:
    """How the sure income of one way of doing things moves with today's savings."""

    ledger: Ledger
    strategy: Strategy
    again: Callable[[Client], Strategy]
    """The same way, for a richer or a poorer client."""
    follows_savings: bool = False
    """Whether its rule is itself set by today's savings."""
    _tried: dict[float, float] = field(default_factory=dict)

    @classmethod
    def of(cls, plan: LifetimePlan) -> "InSavings":
        return cls(
            plan.ledger,
            plan.strategy,
            lambda richer: strategy_for(Ledger.of(richer), plan.impatience),
        )

    def extra_for(self, sure_income: float) -> float:
        """Infinite if no savings give so much, and minus infinity if none give so little."""
        own = self.strategy.sure_income
        if abs(sure_income - own) <= 1e-9 * own:
            return 0.0
        if not (own and sure_income):
            return math.copysign(math.inf, sure_income - own)
        extra = self._from_the_policy(sure_income)
        return extra if self._policy_is_exact else self._by_trial(sure_income, extra)

    @property
    def _policy_is_exact(self) -> bool:
        """It is, unless the savings have set something before the policy sees them."""
        ledger, client = self.ledger, self.ledger.client
        several_pots = client.has_partner or client.free_savings or ledger.flows.windfalls.any()
        shares_matter = several_pots and (client.is_taxed or client.lump_sum_share)
        return not (
            self.follows_savings
            or ledger.bought_today
            or shares_matter
            or ledger.guarantees.pledged.any()
        )

    def _from_the_policy(self, sure_income: float) -> float:
        problem = self.strategy.problem
        savings = problem.resources * np.append(
            0.0, np.geomspace(1e-5, _MOST_TIMES_RESOURCES, 4000)
        )
        incomes = np.maximum.accumulate(self.strategy.sure_income_with(savings))
        return (
            float(np.interp(sure_income, incomes, savings, -np.inf, np.inf))
            - problem.opening_savings
        )

    def _by_trial(self, sure_income: float, extra: float) -> float:
        """By secants, since the sure income is nearly linear in the savings."""
        resources = self.strategy.problem.resources
        least = -self.ledger.account_today * (1 - 1e-9)
        most = min(_MOST_TIMES_RESOURCES * resources, LARGEST_AMOUNT - self.ledger.client.savings)
        self._tried[0.0] = self.strategy.sure_income
        extra = min(extra, resources)
        for _ in range(_MOST_ROUNDS):
            extra = min(max(extra, least), most)
            if extra not in self._tried:
                try:
                    self._tried[extra] = self.again(
                        _with_extra(self.ledger.client, extra)
                    ).sure_income
                except InputError:  # Too little for the guarantees.
                    return -math.inf
            missing = sure_income - self._tried[extra]
            if abs(missing) <= _CLOSE_ENOUGH * sure_income:
                break
            if extra == (most if missing > 0 else least):
                return math.copysign(math.inf, missing)
            other = min(
                (x for x in self._tried if x != extra),
                key=lambda x: abs(self._tried[x] - sure_income),
                default=None,
            )
            slope = (
                0.0
                if other is None
                else (self._tried[extra] - self._tried[other]) / (extra - other)
            )
            extra = extra + missing / slope if slope > 0 else math.copysign(math.inf, missing)
        return extra


def _with_extra(client: Client, extra: float) -> Client:
    """A negative amount comes from the client's pension first."""
    pots = {}
    for name in ("savings", *["partner_savings"] * client.has_partner, "free_savings"):
        pots[name] = max(getattr(client, name) + extra, 0.0)
        extra -= pots[name] - getattr(client, name)
    return client.changed(**pots)
