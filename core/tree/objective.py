"""Eq. 1: the utility of income, of the death sum and of the end effect.

With the multiple c = n·(q̃/q)^(1/a), the death sum's q̃·k·u(D) is q·c·u(D/c). So every term is some
years of the utility of an income-sized level, and k = n^a, which overflows, is never formed.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from core.numerics.arrays import Floats
from core.tree.affine import Affine
from core.tree.constraints import Account
from core.tree.program import Utility
from core.tree.scenarios import ScenarioTree
from core.tree.stages import Schedule

_LEAST_RELATIVE_LEVEL = 1e-4


@dataclass(frozen=True)
class _Term:
    date: int
    """An index into the schedule's dates."""
    years: float
    """Its weight in the utility, and also the price of one more unit of its level."""
    level: Affine
    free_level: float
    """What the client has without drawing on the savings."""


def expected_utility(account: Account, tree: ScenarioTree) -> Utility | None:
    schedule, terms = account.schedule, _terms(account)
    if not terms:
        return None
    log_patience = np.array([schedule.log_patience(schedule.dates[term.date]) for term in terms])
    log_weights = [
        patience + np.log(term.years * tree.nodes[term.date].probabilities)
        for term, patience in zip(terms, log_patience, strict=True)
    ]
    return Utility(
        amounts=[term.level for term in terms],
        log_weights=np.concatenate(log_weights),
        aversion=schedule.client.risk_aversion,
        guesses=np.concatenate(_rough_levels(schedule, tree, terms, log_patience)),
    )


def _terms(account: Account) -> list[_Term]:
    """Without money there is nothing to choose, and a utility of zero would be −∞."""
    schedule, terms = account.schedule, []
    unit = schedule.money_unit
    for date, (stage, choices) in enumerate(zip(schedule.stages, account.choices, strict=True)):
        if stage.has_money and stage.retired_years:
            secure = max(stage.state_pension, schedule.client.income_floor)
            terms.append(_Term(date, stage.retired_years, choices.income, secure / unit))
        if stage.has_money and (multiple := stage.death_sum_multiple):
            level = choices.death_sum * (1 / multiple)
            terms.append(_Term(date, stage.death_chance * multiple, level, 0.0))
    if (end := schedule.end) and schedule.stages[-1].has_money:
        # As in the lifetime plan, a lump sum still to come is valued like the rest.
        secure = max(end.future_income, 0) / end.annuity_factor / unit
        terms.append(
            _Term(len(schedule.stages), end.annuity_factor, account.final_level(0), secure)
        )
    return terms


def _rough_levels(
    schedule: Schedule, tree: ScenarioTree, terms: list[_Term], log_patience: Floats
) -> list[Floats]:
    """The best levels if the one-period portfolio grew at its median, times each node's luck."""
    client, weights = schedule.client, schedule.ledger.problem.one_period_weights
    prices, luck = [1.0], [np.ones(1)]
    for stage, branches in zip(schedule.stages, tree.branches, strict=True):
        growth = branches.returns @ weights
        median = math.exp(branches.probabilities @ np.log(growth))
        prices.append(prices[-1] / median / (1 + stage.death_chance * (1 - client.heirs_share)))
        luck.append(np.outer(luck[-1], growth / median).ravel())
    premiums = np.dot(prices[:-1], [stage.premiums for stage in schedule.stages])
    means = (client.savings + premiums) / schedule.money_unit

    price = np.array([prices[term.date] for term in terms])
    cost, free = price * [term.years for term in terms], np.array([t.free_level for t in terms])
    log_shape = (log_patience - np.log(price)) / client.risk_aversion
    shape = np.maximum(np.exp(log_shape - log_shape.max()), _LEAST_RELATIVE_LEVEL)

    def bought(log_size: float) -> Floats:
        return np.maximum(math.exp(log_size) * shape - free, 0)

    extra = bought(brentq(lambda log_size: cost @ bought(log_size) - means, -200, 200))
    return [term.free_level + own * luck[term.date] for term, own in zip(terms, extra, strict=True)]
