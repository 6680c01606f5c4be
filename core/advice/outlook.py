"""The plan's incomes on every path, for searches that solve many plans."""

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Floats
from core.plan.choosing import strategy_for
from core.plan.ledger.accounts import Ledger
from core.plan.payout_shape import impatience_for
from core.plan.solver.lives import ALL
from core.plan.solver.paths import Paths
from core.plan.solver.simulation import market_paths


def incomes(ledger: Ledger, years: range, *, after_tax: bool) -> Floats:
    """The lifetime plan's own figures, by year and path, in today's money."""
    strategy = strategy_for(ledger, impatience_for(ledger))
    paths = Paths.from_today(strategy, market_paths(strategy.problem), years.stop)
    paths = paths.only(years.start, len(years))
    taken = paths.taken()
    return paths.spending(taken) if after_tax else ledger.before_tax(taken, ALL, years.start)


def first_median_income(changed: Client, client: Client) -> float:
    """After tax, of a `changed` client, at the price index of the `client`'s own first pension.

    With an index of its own, inflation would pass for a gain from retiring later.
    """
    year = changed.pension_year
    first = incomes(Ledger.of(changed), range(year, year + 1), after_tax=True)
    return client.shown_at(client.age + client.pension_year, float(np.median(first)))
