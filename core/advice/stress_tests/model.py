"""The plan under bad news. The client's preferences stay, and the plan reacts as it would.

A crash or a death comes unannounced, so the same policy meets it. Lasting changes are known from
today, so the policy is found again. Guarantees keep the price at which they were bought.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.advice.advised.model import plan_of
from core.errors import InputError
from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.distribution import Distribution
from core.numerics.progress import Progress
from core.plan.ledger.common import Ledger
from core.plan.ledger.guarantees import needs
from core.plan.model import ledger_of, plan_for
from core.plan.result import LifetimePlan
from core.plan.running_out import RunningOut
from core.plan.solver.lives import ALL, CLIENT_ALONE, PARTNER_ALONE

YEARS_OF_INFLATION = 5


@dataclass(frozen=True)
class Stressed:
    income: Distribution
    spending: Distribution
    death_sum: Distribution
    lifelong: float
    """The sure spending of two, or of a survivor over their need. It leaves out the heirs."""
    run_out_chance: float | None
    """Of a chosen income."""

    @classmethod
    def of(cls, plan: LifetimePlan) -> "Stressed":
        chance = plan.running_out.chance if plan.client.chosen_income else None
        lifelong = _lifelong(plan, plan.spending_sample(), ALL)
        return cls(plan.income, plan.spending, plan.inheritance, lifelong, chance)


@dataclass(frozen=True)
class StressTests:
    client: Client
    plan: LifetimePlan
    planned: Stressed
    stresses: dict[str, Stressed]
    guarantees_lapse: bool
    """The pause in contributions leaves too little to pay for them, so that test is missing."""

    def loss(self, test: Stressed) -> float | None:
        """As a share of the plan's sure spending."""
        planned = self.planned.lifelong
        return 1 - test.lifelong / planned if planned else None

    @property
    def loss_chance_at_retirement(self) -> float | None:
        """That the account then buys less than what went into it. None for a retiree."""
        return self.plan.loss_chance_at_retirement if self.client.payout_year else None

    @cached_property
    def loss_chance_for_life(self) -> float | None:
        """That client and heirs together get less than was paid in. None for a couple."""
        return None if self.client.has_partner else _loss_chance_for_life(self.plan)

    @property
    def long_life_age(self) -> int:
        client = self.client
        return min(max(client.stress_age, client.age + client.pension_year), client.ages[-1])


def compute(client: Client, progress: Progress) -> StressTests:
    return of_plan(plan_of(client, progress), progress)


def of_plan(plan: LifetimePlan, progress: Progress) -> StressTests:
    client, ledger, returns = plan.client, plan.ledger, plan.returns

    def stressed(changed: Ledger, markets: Floats = returns) -> Stressed:
        progress.check()
        adjusted = plan if changed is ledger else plan_for(changed, plan.impatience)
        return Stressed.of(replace(adjusted, returns=markets))

    crashed = returns.copy("K")
    crashed[client.payout_year][:, client.assumptions.is_stock] = 1 - client.stress_crash
    drifts = tuple(drift - client.stress_returns for drift in ledger.market.drifts)
    fewer_deaths = 1 - client.stress_mortality
    stresses = {
        "crash": stressed(ledger, crashed),
        "lower_returns": stressed(
            replace(ledger, market=replace(ledger.market, drifts=drifts)),
            returns * math.exp(-client.stress_returns),
        ),
        "lower_mortality": stressed(
            replace(
                ledger,
                insured=ledger.insured.scaled(fewer_deaths),
                own=ledger.own.scaled(fewer_deaths),
            )
        ),
        "higher_fee": stressed(ledger.with_fees_raised(client.stress_fee)),
    }
    if any(each.cautious_return is not None for each in client.assumptions.assets):
        drifts = client.assumptions.cautious_market.drifts
        lower = np.exp(np.subtract(drifts, ledger.market.drifts)).astype(returns.dtype)
        stresses["cautious_returns"] = stressed(
            replace(ledger, market=replace(ledger.market, drifts=drifts)), returns * lower
        )
    guarantees_lapse = False
    if ledger.premiums.any():
        try:
            stresses["pause"] = stressed(ledger_of(client, client.stress_pause_years))
        except InputError:
            guarantees_lapse = True
    if (start := _first_year_not_indexed(ledger)) is not None:
        inflation = np.full(ledger.own.years, client.assumptions.inflation)
        inflation[start : start + YEARS_OF_INFLATION] = client.stress_inflation
        stresses["inflation"] = stressed(ledger.with_inflation(inflation))
    if client.has_partner:
        stresses["client_dies"] = _left_alone(plan, PARTNER_ALONE)
        stresses["partner_dies"] = _left_alone(plan, CLIENT_ALONE)
    return StressTests(client, plan, Stressed.of(plan), stresses, guarantees_lapse)


def _lifelong(plan: LifetimePlan, sample: Floats, state: int) -> float:
    """A mean of order 1 − aversion, over the paths and the years in which they have an income."""
    client, lives = plan.client, plan.ledger.own
    spending = sample / needs(client, lives)[state]
    staying = math.exp(-plan.impatience) * lives.moves[state, int(state != ALL) :, 0]
    weights = np.cumprod(np.append(1.0, staying))[: len(spending)] * spending.any(axis=1)
    counted, order = spending[weights > 0], 1 - client.risk_aversion
    if not counted.size or counted.min() <= 0:
        return 0.0
    order = min(order, -1e-6)  # Close enough to the geometric mean.
    logarithms = np.log(counted)  # The ratio of two incomes can overflow.
    least = logarithms.min()
    powers = np.exp(order * (logarithms - least)).mean(axis=1)
    return math.exp(least + math.log(np.average(powers, weights=weights[weights > 0])) / order)


def _first_year_not_indexed(ledger: Ledger) -> int | None:
    """From the first pension on, when an income first falls behind prices."""
    client = ledger.client
    spans = [
        (flow.from_age - age, flow.last_age - age)
        for flow in client.flows
        if flow.kind == "income" and flow.indexation < 1 and flow.amount
        for age in [client.owner_of(flow).age]
    ]
    if ledger.annuity and client.purchase_indexation < 1:
        spans.append((ledger.annuity.year, math.inf))
    starts = (
        (max(first, client.pension_year), min(last, len(client.ages) - 1)) for first, last in spans
    )
    return min((start for start, end in starts if start < end), default=None)


def _left_alone(plan: LifetimePlan, survivor: int) -> Stressed:
    """By a death this year, which also ends the dead person's contributions."""
    alone, wanted = plan.left_alone(survivor), plan.client.chosen_income

    def series(today: Distribution, from_then: Distribution) -> Distribution:
        return today[:1].followed_by(from_then * plan.price_index[1:])

    return Stressed(
        series(plan.income, alone.income),
        series(plan.spending, alone.spending),
        series(plan.inheritance, alone.inheritance),
        _lifelong(plan, alone.spending_sample, survivor),
        RunningOut.alone(alone.paths, wanted).chance if wanted else None,
    )


def _loss_chance_for_life(plan: LifetimePlan) -> float:
    """In today's money: getting back less buying power counts as a loss."""
    ledger, (paid_out, to_heirs) = plan.ledger, plan.money_back()
    paid_in = plan.client.total_savings + np.cumsum(ledger.premiums[ALL] + ledger.flows.windfalls)
    loses = np.cumsum(paid_out, axis=0) + to_heirs < paid_in[:, None] * (1 - 1e-9)
    return min(float(ledger.own.ends @ loses.mean(axis=1)), 1.0)
