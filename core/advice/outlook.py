"""One figure of a plan, for searches that solve many plans."""

import numpy as np

from core.household.client import Client
from core.numerics.progress import Progress
from core.plan.ledger.cash_flows import CashFlows
from core.plan.ledger.taxation import after_tax
from core.plan.model import compute, ledger_of, plan_for
from core.plan.payout_shape import impatience_for


def leanest_income(client: Client) -> float:
    """What every year reaches with the goal's chance, in today's money and the goal's terms."""
    ledger = ledger_of(client)
    return plan_for(ledger, impatience_for(ledger)).leanest_income()


def first_median_income(changed: Client, client: Client) -> float:
    """After tax, of a `changed` client, at the price index of the `client`'s own first pension.

    With an index of its own, inflation would pass for a gain from retiring later.
    """
    plan = compute(changed, Progress())
    median = float((plan.spending.p50 / plan.price_index)[changed.pension_year])
    return client.shown_at(client.age + client.pension_year, median)


def take_home(client: Client) -> float:
    """This year's secure income, after tax and what is paid in."""
    everyone = np.ones((1, len(client.people)), bool)
    return float(after_tax(client, CashFlows.of(client, everyone, 1))[0, 0])
