"""One figure of a plan, for searches that solve many plans."""

from core.household.client import Client
from core.numerics.progress import Progress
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
