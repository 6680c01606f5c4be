"""Konicz and Mulvey's own method: a stochastic program on scenario trees (their section 3).

The years up to a horizon are a few stages, each of which branches into a few market outcomes.
One convex program picks the decisions at every node, and the closed form values what is left.
Results are means over several trees, and every series is "if alive at that age".
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import compress
from typing import TypeVar

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.household.one_life import one_life
from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.plan import model as lifetime_plan
from core.plan.ledger.one_pot import PotLedger
from core.plan.result import LifetimePlan
from core.text.translation import tr
from core.tree.end_effect import Beyond
from core.tree.floors import floors_hold
from core.tree.moment_matching import moment_errors
from core.tree.program import Infeasible, Unsolved
from core.tree.scenarios import ScenarioTree, grow_tree
from core.tree.shape import Shape
from core.tree.solution import Solution, solve
from core.tree.stages import Schedule
from core.tree.summary import Series, mean_weights, standard_error, summarise

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class TreeProgram:
    """Series have a value for each of `ages`, in the money terms that the client chose."""

    household: Client
    """As entered. The trees, and the plan beside them, are for one life."""
    schedule: Schedule
    shape: Shape
    trees_left_out: int
    """Those on which the floors cannot be met: always fewer than half."""
    allocation: Floats
    """Mean weights, by age and asset."""
    allocation_error: Floats | None
    opening_holdings: Floats
    """Mean amounts by asset, after today's trades."""
    income: Series
    death_sum: Series
    savings: Series
    """Before that stage's payments."""
    lump_sum: float
    """Its mean."""
    beyond: Beyond | None
    moment_errors: list[dict[str, float]]
    """By stage, the worst of any tree."""
    first_tree: Solution
    """Every node of one tree, in today's money."""
    plan: LifetimePlan
    """The first opinion, in today's money. It lacks the income floor if it cannot afford it."""

    @property
    def client(self) -> Client:
        return self.schedule.client

    @property
    def ages(self) -> list[int]:
        return [self.client.age + year for year in self.schedule.dates]

    @property
    def paying(self) -> list[bool]:
        """Whether there is an income at each of the ages."""
        schedule = self.schedule
        at_horizon = schedule.horizon >= self.client.working_years
        return [*(stage.retired_years > 0 for stage in schedule.stages), at_horizon]

    @property
    def price_index(self) -> Floats:
        return self.client.price_index(self.schedule.dates)

    @property
    def trees_used(self) -> int:
        return self.shape.trees - self.trees_left_out


def compute(household: Client, progress: Progress) -> TreeProgram:
    client = one_life(household)
    shape = Shape.of(client)
    progress.report(0.0, tr("Solving the lifetime plan"))
    plan = _first_opinion(client, progress)
    schedule = Schedule.of(client, PotLedger.of(plan.client), plan.impatience, shape.stage_years)
    market = client.costs.net_market(client.assumptions.market)

    trees = []
    for index, random in enumerate(np.random.default_rng(client.seed).spawn(shape.trees)):
        progress.report(0.15 * index / shape.trees, tr("Matching moments"))
        trees.append(grow_tree(market, shape, random))
    solutions = _solve_all(trees, schedule, progress)

    price_index = client.price_index(schedule.dates)
    weights = np.array([mean_weights(solution, schedule) for solution in solutions])
    savings = summarise(solutions, "savings", price_index)
    beyond = _beyond(schedule, float(savings.mean[-1] / price_index[-1]))
    return TreeProgram(
        household=household,
        schedule=schedule,
        shape=shape,
        trees_left_out=len(trees) - len(solutions),
        allocation=weights.mean(axis=0),
        allocation_error=standard_error(weights),
        opening_holdings=np.mean([solution.holdings[0][0] for solution in solutions], axis=0),
        income=summarise(solutions, "income", price_index),
        death_sum=summarise(solutions, "death_sum", price_index),
        savings=savings,
        lump_sum=_mean_lump_sum(schedule, savings, beyond) + schedule.ledger.guarantees.lump_sum,
        beyond=beyond,
        moment_errors=[
            _worst([moment_errors(tree.branches[stage], market, years) for tree in trees])
            for stage, years in enumerate(shape.stage_years)
        ],
        first_tree=solutions[0],
        plan=plan,
    )


def _first_opinion(client: Client, progress: Progress) -> LifetimePlan:
    try:
        return lifetime_plan.compute(client, progress)
    except InputError as error:
        if error.field != "income_floor":
            raise
    # A floor that is too dear for life may still hold up to the horizon.
    return lifetime_plan.compute(client.changed(income_floor=0), progress)


def _solve_all(trees: list[ScenarioTree], schedule: Schedule, progress: Progress) -> list[Solution]:
    def over_trees(work: Callable[[ScenarioTree], float]) -> list[float]:
        return _in_parallel(work, trees, lambda _: progress.report(0.15, tr("Checking the floors")))

    def report(share_done: float) -> None:
        progress.report(0.15 + 0.85 * share_done, tr("Solving the trees"))

    try:
        if (usable := floors_hold(schedule, over_trees, progress)) is not None:
            trees = list(compress(trees, usable))
        return _in_parallel(lambda tree: solve(tree, schedule, progress), trees, report)
    except (Infeasible, Unsolved):
        raise InputError(
            "stage_years",
            tr(
                "The solver found no reliable answer on one of the trees. Try shorter stages, a "
                "lower floor or risk aversion, or another seed."
            ),
        ) from None


def _in_parallel(
    work: Callable[[_Item], _Result], items: Sequence[_Item], report: Callable[[float], None]
) -> list[_Result]:
    """On threads of its own: in the kernels' pool, long solves would hold up the live plan."""
    results = []
    report(0.0)
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8), thread_name_prefix="tree")
    try:
        for result in pool.map(work, items):
            results.append(result)
            report(len(results) / len(items))
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def _beyond(schedule: Schedule, mean_savings: float) -> Beyond | None:
    if schedule.end is None:
        return None
    beyond = schedule.end.beyond(mean_savings)
    index = schedule.client.price_index(np.array(beyond.ages) - schedule.client.age)
    return replace(
        beyond,
        income=beyond.income * index,
        death_sum=beyond.death_sum * index,
        savings=beyond.savings * index,
    )


def _mean_lump_sum(schedule: Schedule, savings: Series, beyond: Beyond | None) -> float:
    client = schedule.client
    if beyond and client.working_years >= schedule.horizon:
        at_payout = max(beyond.savings[client.working_years - schedule.horizon], 0.0)
        return client.lump_sum_share * float(at_payout)
    return float(savings.mean[:-1] @ [stage.lump_sum_share for stage in schedule.stages])


def _worst(errors: list[dict[str, float]]) -> dict[str, float]:
    return {moment: max(each[moment] for each in errors) for moment in errors[0]}
