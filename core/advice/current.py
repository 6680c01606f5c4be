"""Today's arrangement as a strategy, so that it is valued and followed as the plan is."""

from dataclasses import replace

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.mortality.curve import FINAL_AGE
from core.numerics.arrays import Floats
from core.plan import accounts, one_pot
from core.plan.choosing import best_strategy
from core.plan.ledger.accounts import AccountsLedger
from core.plan.ledger.one_pot import PotLedger
from core.plan.result import LifetimePlan
from core.plan.solver import rules
from core.plan.solver.fork import Branches, Exchange, Fork
from core.plan.solver.policy import Policy
from core.plan.solver.problem import Problem
from core.plan.solver.strategy import Strategy
from core.text.translation import tr

_RULE_OF_THUMB = 0.04


def as_today(client: Client) -> Client:
    """The same household and wishes, in plain drawdown or with everything in an annuity."""
    changes = client.in_drawdown | {
        "fee": client.fee if client.current_fee is None else client.current_fee
    }
    if client.current_fee is not None:
        changes["accounts"] = [each.changed(fee=None) for each in client.accounts]
    if client.current_drawing == "annuity":
        changes |= {
            "purchase_share": 1.0,
            "purchase_age": client.age + client.pension_year,
            "purchase_rate": client.current_annuity_rate,
            "purchase_indexation": 1.0,
            "purchase_survivor_share": client.current_survivor_share,
            "purchase_guarantee_years": 0,
        }
    return client.changed(**changes)


def current_plan(client: Client, impatience: float, *, best_mix: bool = False) -> LifetimePlan:
    """Of a client `as_today`. With `best_mix`, it invests as the plan would."""
    if not client.accounts:
        ledger = PotLedger.of(client)
        return one_pot.follow(ledger, _for_one_pot(ledger, impatience, best_mix))
    best = accounts.best_plan(AccountsLedger.of(client), impatience)
    rule = {
        "amount": {"amount": client.current_amount},
        "percentage": {"share": client.current_percentage},
        "annuity": {"share": _RULE_OF_THUMB},  # For money that is not in it.
        "four_percent": {"first_share": _RULE_OF_THUMB},
    }[client.current_drawing]
    investing = best.strategy if best_mix else best.strategy.investing(current_weights(client))
    return replace(best, strategy=investing.drawing(**rule))


def _for_one_pot(ledger: PotLedger, impatience: float, best_mix: bool) -> Strategy:
    client, problem = ledger.client, ledger.problem
    keeping = best_strategy(ledger, impatience) if best_mix else _in_todays_mix(ledger, impatience)

    def drawing(amount: float = 0.0, share: float = 0.0) -> Strategy:
        def change(each: Problem, policy: Policy) -> Policy:
            return rules.drawing(each, policy, np.outer(each.needs, each.paying) * amount, share)

        return keeping.changed(change)

    if client.current_drawing == "amount":
        return drawing(client.current_amount)
    if client.current_drawing == "percentage":
        return drawing(share=min(client.current_percentage, 1 - 1e-9))
    if client.current_drawing == "annuity":  # For money that is not in it.
        return drawing(share=_RULE_OF_THUMB)
    if not problem.payout_year:
        return drawing(_RULE_OF_THUMB * problem.opening_savings * problem.share_kept[0])
    nothing, states = np.zeros(problem.inflows.shape), np.ones(len(problem.own.states))
    exchange = Exchange(
        problem.payout_year, 0 * states, _RULE_OF_THUMB * states, nothing, nothing[0]
    )
    branches = Branches.of(
        exchange.year, exchange.ladder(problem), lambda amount: (problem, drawing(amount).policy)
    )
    return Strategy.forking(problem, drawing().policy, Fork(exchange, branches))


def _in_todays_mix(ledger: PotLedger, impatience: float) -> Strategy:
    weights = current_weights(ledger.client)
    policy = rules.fixed_mix(ledger.problem, impatience, weights)
    if not (exchange := ledger.later_purchase):
        return Strategy(ledger.problem, policy)
    ladder = exchange.ladder(ledger.problem)
    branches = Branches.of(
        exchange.year, ladder, lambda income: (ledger.problem_with(income), policy)
    )
    return Strategy(ledger.problem, policy, Fork(exchange, branches))


def current_weights(client: Client) -> Floats:
    """By birthday and asset."""
    is_stock = np.array(client.assumptions.is_stock)
    is_bond = np.array([asset.kind == "bonds" for asset in client.assumptions.assets]) & ~is_stock
    rest = is_bond if is_bond.any() else ~is_stock
    stocks = is_stock / is_stock.sum()
    bonds = rest / rest.sum() if rest.any() else stocks

    if client.current_weights is None:
        today = client.current_stock_share * stocks + (1 - client.current_stock_share) * bonds
    else:
        today = client.per_asset("current_weights", 0.0)
        if abs(today.sum() - 1) > 1e-6:
            raise InputError("current_weights", tr("These must add up to 100%."))
    final = today
    if client.current_mix == "glide" and client.working_years:
        share = client.current_final_stock_share
        final = share * stocks + (1 - share) * bonds
    years = np.arange(FINAL_AGE - min(person.age for person in client.people))
    progress = np.minimum(years / max(client.working_years, 1), 1)
    return today + np.outer(progress, final - today)
