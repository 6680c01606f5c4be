"""Sure incomes, restated as savings today."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.household.holdings import with_extra_savings
from core.inputs.declarations import LARGEST_AMOUNT
from core.plan.ledger.one_pot import PotLedger
from core.plan.model import ledger_of, plan_for
from core.plan.one_pot import PotPlan
from core.plan.result import LifetimePlan
from core.plan.solver.strategy import Strategy

_MOST_TIMES_RESOURCES = 1000
_MOST_ROUNDS, _CLOSE_ENOUGH = 8, 2e-5


@dataclass(frozen=True)
class InSavings:
    """How the sure income of one way of doing things moves with today's savings."""

    plan: LifetimePlan
    again: Callable[[Client], LifetimePlan]
    """The same way, for a richer or a poorer client."""
    follows_savings: bool = False
    """Whether its rule is itself set by today's savings."""
    _tried: dict[float, float] = field(default_factory=dict)

    @classmethod
    def of(cls, plan: LifetimePlan) -> "InSavings":
        return cls(plan, lambda richer: plan_for(ledger_of(richer), plan.impatience))

    def extra_for(self, sure_income: float) -> float:
        """Infinite if no savings give so much, and minus infinity if none give so little."""
        own = self.plan.sure_income_today
        if abs(sure_income - own) <= 1e-9 * own:
            return 0.0
        if not (own and sure_income):
            return math.copysign(math.inf, sure_income - own)
        if not isinstance(self.plan, PotPlan):
            return self._by_trial(sure_income, self.plan.resources * (sure_income / own - 1))
        extra = _from_the_policy(self.plan.strategy, sure_income)
        return extra if self._is_exact(self.plan.ledger) else self._by_trial(sure_income, extra)

    def _is_exact(self, ledger: PotLedger) -> bool:
        """The policy is, unless the savings have set something before it sees them."""
        client = ledger.client
        several_pots = client.has_partner or client.free_savings or ledger.flows.windfalls.any()
        shares_matter = several_pots and (client.is_taxed or client.lump_sum_share)
        return not (
            self.follows_savings
            or ledger.bought_today
            or shares_matter
            or ledger.guarantees.pledged.any()
        )

    def _by_trial(self, sure_income: float, extra: float) -> float:
        """By secants, since the sure income is nearly linear in the savings."""
        client, resources = self.plan.client, self.plan.resources
        least = -self.plan.spare_savings * (1 - 1e-9)
        most = min(_MOST_TIMES_RESOURCES * resources, LARGEST_AMOUNT - client.pension_savings)
        self._tried[0.0] = self.plan.sure_income_today
        extra = min(extra, resources)
        for _ in range(_MOST_ROUNDS):
            extra = min(max(extra, least), most)
            if extra not in self._tried:
                try:
                    self._tried[extra] = self.again(
                        with_extra_savings(client, extra)
                    ).sure_income_today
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


def _from_the_policy(strategy: Strategy, sure_income: float) -> float:
    problem = strategy.problem
    savings = problem.resources * np.append(0.0, np.geomspace(1e-5, _MOST_TIMES_RESOURCES, 4000))
    incomes = np.maximum.accumulate(strategy.sure_income_with(savings))
    return (
        float(np.interp(sure_income, incomes, savings, -np.inf, np.inf)) - problem.opening_savings
    )
