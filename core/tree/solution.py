"""The best decisions at every node of one tree, in today's money."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.plan.solver.lives import ALL
from core.tree.constraints import Account
from core.tree.objective import expected_utility
from core.tree.scenarios import ScenarioTree
from core.tree.stages import Schedule

# Smaller shares of the account are the solver's rounding.
_DUST = 1e-7


@dataclass(frozen=True)
class Solution:
    """Each list has an array of nodes for every date. The horizon has no holdings."""

    tree: ScenarioTree
    savings: list[Floats]
    income: list[Floats]
    death_sum: list[Floats]
    holdings: list[Floats]
    """By node and asset."""


def solve(tree: ScenarioTree, schedule: Schedule, progress: Progress) -> Solution:
    client, unit = schedule.client, schedule.money_unit
    account = Account.on(tree, schedule)
    account.require_floors(client.income_floor, client.savings_floor)
    if utility := expected_utility(account, tree):
        values = account.program.maximise_utility(utility, progress)
    else:  # There is nothing to share out.
        values = account.program.maximise(account.final_savings, progress)
    values[values < _DUST] = 0.0

    savings = [unit * choices.savings.at(values) for choices in account.choices]
    income = [unit * choices.income.at(values) for choices in account.choices]
    death_sum = [unit * choices.death_sum.at(values) for choices in account.choices]
    holdings = [
        unit * np.column_stack([held.at(values) for held in choices.holdings])
        for choices in account.choices
    ]
    savings[0] = np.array([client.savings])
    # The solver meets a floor to eight digits, which would be shown rounded down to below it.
    savings.append(np.maximum(unit * account.final_savings.at(values), client.savings_floor))
    last_income, last_death_sum = _at_horizon(schedule, savings[-1])
    floors = [client.income_floor * (stage.retired_years > 0) for stage in schedule.stages]
    floors.append(client.income_floor * schedule.pays_at_horizon)
    income = [np.maximum(*pair) for pair in zip([*income, last_income], floors, strict=True)]
    return Solution(tree, savings, income, [*death_sum, last_death_sum], holdings)


def _at_horizon(schedule: Schedule, savings: Floats) -> tuple[Floats, Floats]:
    """The income and the death sum with which the closed form takes over."""
    guarantees, end = schedule.ledger.guarantees, schedule.end
    year = min(schedule.horizon, len(guarantees.death_sum) - 1)
    kept = savings * (1 - schedule.horizon_lump_sum_share)
    death_sum = schedule.client.heirs_share * kept + guarantees.death_sum[year]
    if end is None:
        return np.full(len(savings), schedule.ledger.flows.state_pensions[ALL, year]), death_sum
    level = (kept + end.future_income) / end.annuity_factor
    if schedule.client.wanted_bequest_years:
        death_sum = level * end.closed.death_sum_multiple[end.year]
    return level * schedule.pays_at_horizon, death_sum
