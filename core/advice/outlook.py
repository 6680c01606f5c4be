"""One figure of a plan, for searches that solve many plans."""

import math

from core.household.client import Client
from core.numerics.progress import Progress
from core.plan.choosing import strategy_for
from core.plan.ledger.one_pot import Ledger
from core.plan.model import compute
from core.plan.payout_shape import impatience_for
from core.plan.reach import years_to_last
from core.plan.solver.lives import ALL
from core.plan.solver.paths import Paths
from core.plan.solver.simulation import market_paths


def leanest_income(client: Client) -> float:
    """What every year reaches with the goal's chance, in today's money and the goal's terms."""
    ledger = Ledger.of(client)
    strategy, years = strategy_for(ledger, impatience_for(ledger)), years_to_last(ledger)
    paths = Paths.from_today(strategy, market_paths(strategy.problem), years.stop)
    return leanest_on(paths, ledger)


def leanest_on(paths: Paths, ledger: Ledger) -> float:
    client, years, count = ledger.client, years_to_last(ledger), paths.savings.shape[1]
    paths = paths.only(years.start, len(years))
    taken = paths.taken_at(count - math.ceil(client.goal_chance * count - 1e-9))
    if client.goal_is_after_tax:
        return float(paths.spending(taken).min())
    return float(ledger.before_tax(taken, ALL, years.start).min())


def first_median_income(changed: Client, client: Client) -> float:
    """After tax, of a `changed` client, at the price index of the `client`'s own first pension.

    With an index of its own, inflation would pass for a gain from retiring later.
    """
    plan = compute(changed, Progress())
    median = float(plan.spreads.spending.p50[changed.pension_year])
    return client.shown_at(client.age + client.pension_year, median)
