"""The plan's income at one age, for searches that solve many plans."""

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Floats
from core.plan.choosing import strategy_for
from core.plan.ledger.accounts import Ledger
from core.plan.payout_shape import impatience_for
from core.plan.solver.lives import ALL
from core.plan.solver.paths import Paths
from core.plan.solver.simulation import market_paths


def sorted_incomes(client: Client, age: int, *, after_tax: bool = False) -> Floats:
    """The lifetime plan's own figures for that age, in today's money."""
    ledger, year = Ledger.of(client), age - client.age
    strategy = strategy_for(ledger, impatience_for(ledger))
    paths = Paths.from_today(strategy, market_paths(strategy.problem), year + 1).only(year)
    taken = np.sort(paths.taken())
    return (paths.spending(taken) if after_tax else ledger.before_tax(taken, ALL, year))[0]


def first_median_income(changed: Client, client: Client) -> float:
    """After tax, of a `changed` client, at the price index of the `client`'s own first pension.

    With an index of its own, inflation would pass for a gain from retiring later.
    """
    incomes = sorted_incomes(changed, changed.age + changed.pension_year, after_tax=True)
    return client.shown_at(client.age + client.pension_year, float(np.median(incomes)))
