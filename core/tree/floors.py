"""Whether the floors can be met in every scenario, and if not, the highest that can.

Each question is a linear program, which settles it more surely than a failure of the main one.
The limit rests on one scenario and varies much from tree to tree, so a floor works if most of the
trees can meet it. The others are left out, and the presenter says how many.
"""

import math
from collections.abc import Callable
from statistics import median_low

import numpy as np

from core.errors import InputError
from core.numerics.arrays import Flags, Floats
from core.numerics.progress import Progress
from core.plan.ledger.guarantees import as_a_limit
from core.text.translation import marked, tr
from core.tree.constraints import Account
from core.tree.program import Infeasible
from core.tree.scenarios import ScenarioTree
from core.tree.stages import Schedule

OverTrees = Callable[[Callable[[ScenarioTree], float]], list[float]]

# At the very limit nothing is left for a death sum, and the utility is −∞.
_MARGIN = 1e-4
_DUST = 1e-7


def floors_hold(schedule: Schedule, over_trees: OverTrees, progress: Progress) -> Flags | None:
    """On which trees they do; None if there is nothing to check. Too few raise `InputError`."""
    client = schedule.client
    income_floor = client.income_floor if schedule.horizon >= client.working_years else 0.0

    def highest(field: str, other_floor: float) -> tuple[Floats, float]:
        """On each tree, and on most of them."""
        limits = over_trees(lambda tree: _highest(tree, schedule, field, other_floor, progress))
        return np.array(limits), median_low(limits)

    if income_floor:
        limits, limit = highest("income_floor", client.savings_floor)
        if income_floor <= limit:
            return income_floor <= limits
        if limit >= 0:
            raise _too_high(
                "income_floor",
                marked("The highest floor that works is {limit} a year with this savings floor.")
                if client.savings_floor
                else marked("The highest floor that works is {limit} a year."),
                limit,
            )
    elif not (client.savings_floor or any(stage.fixed_cover for stage in schedule.stages)):
        return None

    limits, limit = highest("savings_floor", income_floor)
    if client.savings_floor <= limit:
        return client.savings_floor <= limits
    if limit >= 0:
        raise _too_high("savings_floor", marked("The highest floor that works is {limit}."), limit)
    if income_floor and (limit := highest("savings_floor", 0.0)[1]) >= 0:
        raise _too_high(
            "savings_floor",
            marked("The highest floor that works is {limit}, with no income floor."),
            limit,
        )
    raise InputError(
        "death_sum_amount", tr("In the worst scenarios the savings cannot insure this.")
    )


def _too_high(field: str, sentence: str, limit: float) -> InputError:
    highest = tr(sentence, limit=as_a_limit(limit))
    return InputError(field, " ".join([tr("The worst scenarios fall short of this."), highest]))


def _highest(
    tree: ScenarioTree, schedule: Schedule, field: str, other_floor: float, progress: Progress
) -> float:
    """The highest value of the floor `field`, or −∞ if even none is too much."""
    account = Account.on(tree, schedule)
    if field == "income_floor":
        account.require_floors(0.0, other_floor)
        series = account.incomes
        pensions = [stage.state_pension for stage in schedule.stages if stage.retired_years]
    else:
        account.require_floors(other_floor, 0.0)
        series, pensions = [account.final_savings], []
    floor = account.program.variables(1)
    for amounts in series:
        account.program.require_nonnegative(amounts - floor[np.zeros(len(amounts), dtype=int)])
    try:
        limit = float(floor.at(account.program.maximise(floor, progress))[0])
    except Infeasible:
        return -math.inf
    # Up to the state pension a floor costs nothing, and needs no margin.
    free = min(pensions, default=0.0)
    limit = limit * schedule.money_unit if limit > _DUST else 0.0
    return free if math.isclose(limit, free, rel_tol=_MARGIN) else limit * (1 - _MARGIN)
